import type { Vec3 } from "../../math/bounds.js";
import {
  type BezierCurve,
  curvePoint,
  distance,
  lengthOfPath,
  nearestParameter,
  sampleCurve,
} from "../model/bezier.js";
import { createBoxSearch } from "./boxSearch.js";
import type { Facet } from "./facets.js";

/** A stretch of one facet's side. */
export interface SeamUse {
  facet: Facet;
  side: number;
  /** The side's parameter at the seam's two ends. */
  from: number;
  to: number;
}

/** A curve between two vertices along which facets meet: two of them, in a closed surface. */
export interface Seam {
  ends: [number, number];
  /** The first one gives the curve; it is a curved facet's, if there is one. */
  uses: SeamUse[];
}

export interface Sewing {
  facets: Facet[];
  vertices: Vec3[];
  seams: Seam[];
  /** The widest gap that was closed, but for those of `trimGap`. */
  gap: number;
  /** How far a cap's outline is from the edge of the curved wall that takes its place. */
  trimGap: number;
}

export const curveOf = ({ facet, side }: SeamUse): BezierCurve => facet.sides[side];

export function pointOfSeam({ uses: [use] }: Seam, s: number): Vec3 {
  return curvePoint(curveOf(use), use.from + s * (use.to - use.from));
}

/** The parameter on a stretch that is nearest to a point, and the distance there. */
export function footOn(use: SeamUse, point: Vec3): { t: number; gap: number } {
  const curve = curveOf(use);
  const t = nearestParameter((at) => curvePoint(curve, at), point, use.from, use.to);
  return { t, gap: distance(curvePoint(curve, t), point) };
}

/**
 * Finds where facets meet, from their shapes alone. Corners are welded, each side is cut at the corners that lie on it
 * (T-junctions), and stretches that run together make a seam, however each is parameterised.
 */
export function sew(facets: Facet[], tolerance: number): Sewing {
  // A curved facet's corner is welded first, so that the vertex lies on it.
  const sides = facets
    .toSorted((a, b) => +!a.element - +!b.element)
    .flatMap((facet) => facet.sides.map((_, side): SeamUse => ({ facet, side, from: 0, to: 1 })));
  const samples = sides.map((side) => sampleCurve(curveOf(side), 4));
  const { vertices, numbers } = weld(
    samples.flatMap((points) => [points[0], points[4]]),
    tolerance,
  );
  const verticesNear = createBoxSearch(vertices.map((vertex) => [vertex]));
  const byEnds = new Map<string, Seam[]>();
  const widest = { gap: 0, trimGap: 0 };
  sides.forEach((side, index) => {
    const length = lengthOfPath(samples[index]);
    const [first, last] = [numbers[2 * index], numbers[2 * index + 1]];
    if (first === last && length <= 8 * tolerance) return;
    const stops = verticesNear(samples[index], tolerance + length / 8)
      .filter((vertex) => vertex !== first && vertex !== last)
      .map((vertex) => ({ vertex, ...footOn(side, vertices[vertex]) }))
      .filter(({ gap, t }) => gap <= tolerance && t > 0 && t < 1)
      .sort((a, b) => a.t - b.t);
    const chain = [{ vertex: first, t: 0 }, ...stops, { vertex: last, t: 1 }];
    for (let i = 1; i < chain.length; i++) {
      const [a, b] = chain[i - 1].vertex <= chain[i].vertex ? [chain[i - 1], chain[i]] : [chain[i], chain[i - 1]];
      const use = { ...side, from: a.t, to: b.t };
      const key = `${a.vertex} ${b.vertex}`;
      const seams = byEnds.get(key) ?? byEnds.set(key, []).get(key)!;
      const seam = seams.find((other) => [0.3, 0.7].every((s) => footOn(use, pointOfSeam(other, s)).gap <= tolerance));
      if (seam) {
        seam.uses.push(use);
        const kind = use.facet.plane && !seam.uses[0].facet.plane ? "trimGap" : "gap";
        widest[kind] = Math.max(widest[kind], footOn(use, pointOfSeam(seam, 0.4)).gap);
      } else seams.push({ ends: [a.vertex, b.vertex], uses: [use] });
    }
  });
  return { facets, vertices, ...widest, seams: joinAlongCaps([...byEnds.values()].flat()) };
}

function weld(points: Vec3[], tolerance: number): { vertices: Vec3[]; numbers: Int32Array } {
  const near = createBoxSearch(points.map((point) => [point]));
  const numbers = new Int32Array(points.length).fill(-1);
  const vertices: Vec3[] = [];
  points.forEach((point, index) => {
    if (numbers[index] >= 0) return;
    for (const other of near([point], tolerance)) {
      if (numbers[other] < 0 && distance(point, points[other]) <= tolerance) numbers[other] = vertices.length;
    }
    vertices.push(point);
  });
  return { vertices, numbers };
}

/** A cap takes its wall's curve, so the knots of the cap's own curve need no vertex. */
function joinAlongCaps(seams: Seam[]): Seam[] {
  const atVertex = new Map<number, Seam[]>();
  for (const seam of seams) for (const end of seam.ends) atVertex.set(end, [...(atVertex.get(end) ?? []), seam]);
  const kept = new Set(seams);
  for (const [vertex, [a, b, third]] of atVertex) {
    if (!b || third || a === b || a.uses.length !== 2 || b.uses.length !== 2) continue;
    const [[wall, cap], [nextWall, nextCap]] = [a.uses, b.uses];
    if (curveOf(wall) !== curveOf(nextWall) || cap.facet !== nextCap.facet || !cap.facet.plane) continue;
    const [here, far] = [a.ends.indexOf(vertex), 1 - b.ends.indexOf(vertex)];
    a.ends[here] = b.ends[far];
    wall[here ? "to" : "from"] = far ? nextWall.to : nextWall.from;
    const around = atVertex.get(b.ends[far])!;
    around[around.indexOf(b)] = a;
    kept.delete(b);
  }
  return [...kept];
}
