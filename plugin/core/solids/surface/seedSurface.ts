import { CurvedError } from "../../curvedError.js";
import { lengthOfPath, onSide } from "../model/bezier.js";
import type { Corner } from "./charts.js";
import { metricOf } from "./ellipsoid.js";
import { type Facet, facetPoint, inPlane } from "./facets.js";
import { divideSeams, evenStops, isStraight, seamsByFacet } from "./seamDivision.js";
import { curveOf, footOn, pointOfSeam, type Seam } from "./seams.js";
import { solveRising, SurfaceMesh } from "./surfaceMesh.js";
import { triangulateLoops } from "./triangulateLoops.js";
import { type Body, describePlace } from "./watertight.js";

/** Whether a seam's curve has to be kept with its edges, because no curved facet gives it. */
const needsArc = (seam: Seam, noise: number): boolean => !seam.uses[0].facet.element && !isStraight(seam, 4 * noise);

/** The lowest degree of tetrahedra whose faces can hold the body's surface exactly. */
export function exactDegreeOf({ facets, seams, noise }: Body): number {
  const arcs = seams.filter((seam) => needsArc(seam, noise)).map(({ uses }) => curveOf(uses[0]).length - 1);
  return [...facets.map(({ degree }) => degree), ...arcs].reduce((a, b) => Math.max(a, b), 1);
}

/** The first compatible mesh of a body: its seams are divided, and then each facet is triangulated in its chart. */
export function seedSurface(body: Body, size: number, exactDegree: number): SurfaceMesh {
  const mesh = new SurfaceMesh(exactDegree);
  const numbers = new Map<number, number>();
  for (const end of new Set(body.seams.flatMap(({ ends }) => ends)))
    numbers.set(end, mesh.points.push(body.vertices[end]) - 1);
  mesh.cornerCount = mesh.points.length;
  const chains = new Map<Seam, number[]>();
  for (const [seam, stops] of divideSeams(body, size)) {
    const inner = stops.slice(1, -1).map((s) => mesh.points.push(pointOfSeam(seam, s)) - 1);
    const chain = [numbers.get(seam.ends[0])!, ...inner, numbers.get(seam.ends[1])!];
    const [use] = seam.uses;
    const curve = needsArc(seam, body.noise) ? curveOf(use) : undefined;
    const ts = stops.map((s) => use.from + s * (use.to - use.from));
    for (let i = 1; i < chain.length; i++)
      mesh.addEdge(chain[i - 1], chain[i], true, curve && { curve, from: ts[i - 1], to: ts[i] });
    chains.set(seam, chain);
  }
  for (const [facet, seams] of seamsByFacet(body)) {
    if (seams.length === 0 || fillFacet(mesh, facet, outlineOf(mesh, facet, seams, chains), size)) continue;
    throw new CurvedError(
      "invalid-mesh",
      `The boundary of ${facet.name} crosses or touches itself, or is not closed, near ` +
        `${describePlace(pointOfSeam(seams[0], 0), body)}. Mend that face.`,
    );
  }
  return mesh;
}

interface Outline {
  corners: Corner[];
  segments: [Corner, Corner][];
}

function outlineOf(mesh: SurfaceMesh, facet: Facet, seams: Seam[], chains: Map<Seam, number[]>): Outline {
  const corners = new Map<number, Corner>();
  const segments: Outline["segments"] = [];
  for (const seam of seams) {
    const chain = chains.get(seam)!;
    for (const use of seam.uses.filter((other) => other.facet === facet)) {
      const along = chain.map((vertex, i) => {
        if (corners.has(vertex)) return corners.get(vertex)!;
        const point = mesh.points[vertex];
        const t = (): number => (i === 0 ? use.from : i === chain.length - 1 ? use.to : footOn(use, point).t);
        const [u, v] = facet.plane ? inPlane(facet.plane, point) : onSide(use.side, t());
        return corners.set(vertex, { vertex, u, v, pole: facet.pole && v === 0 }).get(vertex)!;
      });
      for (let i = 1; i < along.length; i++) segments.push([along[i - 1], along[i]]);
    }
  }
  return { corners: [...corners.values()], segments };
}

function fillFacet(mesh: SurfaceMesh, facet: Facet, outline: Outline, size: number): boolean {
  const { corners, segments } = facet.pole ? cutOffPole(mesh, facet, outline, size) : outline;
  const [width, height] = facet.plane ? [1, 1] : dimensionsOf(facet);
  if (facet.element && !facet.pole)
    corners.push(...gridOf(width / size, height / size).map(([u, v]) => addCorner(mesh, facet, u, v)));
  for (let attempt = 0; attempt < 8; attempt++) {
    const numbers = new Map(corners.map((corner, i) => [corner, i]));
    const triangles = triangulateLoops(
      corners.map(({ u, v }) => [u * width, v * height]),
      segments.map(([a, b]) => [numbers.get(a)!, numbers.get(b)!]),
    )?.map((triangle) => triangle.map((i) => corners[i]));
    if (!triangles?.length || triangles.flat().includes(undefined!)) return false;
    // An edge is known by its ends, so no two facets may both join the same two vertices.
    const own = new Set(segments.map(([a, b]) => mesh.edge(a.vertex, b.vertex)));
    const taken = triangles
      .flatMap((triangle) => triangle.map((a, i) => [a, triangle[(i + 1) % 3]]))
      .filter(
        ([a, b]) => a.vertex < b.vertex && mesh.edge(a.vertex, b.vertex) && !own.has(mesh.edge(a.vertex, b.vertex)),
      );
    if (taken.length === 0) {
      for (const triangle of triangles) mesh.addTriangle(facet, triangle);
      return true;
    }
    corners.push(...taken.map(([a, b]) => addCorner(mesh, facet, (a.u + b.u) / 2, (a.v + b.v) / 2)));
  }
  return false;
}

/** Gives a pole its triangles, and returns the outline of the rest, with rings of points inside it. */
function cutOffPole(mesh: SurfaceMesh, facet: Facet, outline: Outline, size: number): Outline {
  const pole = outline.corners.find((corner) => corner.pole)!;
  const spokes = outline.segments.filter((ends) => ends.includes(pole));
  const [left, right] = spokes.map(([a, b]) => (a === pole ? b : a)).sort((a, b) => a.u - b.u);
  const v = Math.min(left.v, right.v);
  const apart = (u: number, end: number): number =>
    metricOf(facet.ellipsoid!)(facetPoint(facet, u, v), facetPoint(facet, end, v));
  const ringAt = (at: number, longest: number): Corner[] =>
    evenStops((u) => facetPoint(facet, u, at), longest, 2)
      .slice(1, -1)
      .map((u) => addCorner(mesh, facet, u, at));
  const first = facet.ellipsoid
    ? [
        addCorner(
          mesh,
          facet,
          solveRising((u) => apart(u, 0) - apart(u, 1)),
          v,
        ),
      ]
    : ringAt(v, size);
  const rim = [left, ...first, right].flatMap((corner, i, all): [Corner, Corner][] =>
    i ? [[all[i - 1], corner]] : [],
  );
  for (const [a, b] of rim) mesh.addTriangle(facet, [pole, b, a]);
  const levels = evenStops((at) => facetPoint(facet, 0.5, v + at * (1 - v)), size, 1).slice(1, -1);
  return {
    corners: [
      ...outline.corners.filter((corner) => corner !== pole),
      ...first,
      ...levels.flatMap((at) => ringAt(v + at * (1 - v), size)),
    ],
    segments: [...outline.segments.filter((ends) => !spokes.includes(ends)), ...rim],
  };
}

function addCorner(mesh: SurfaceMesh, facet: Facet, u: number, v: number): Corner {
  return { vertex: mesh.points.push(facetPoint(facet, u, v)) - 1, u, v };
}

/** The lengths of an element's middle lines. */
function dimensionsOf(facet: Facet): [width: number, height: number] {
  const steps = [0, 0.25, 0.5, 0.75, 1];
  return [
    lengthOfPath(steps.map((u) => facetPoint(facet, u, 0.5))),
    lengthOfPath(steps.map((v) => facetPoint(facet, 0.5, v))),
  ];
}

/** The inner points of a grid on the unit square, with about so many steps each way. */
function gridOf(across: number, up: number): [u: number, v: number][] {
  const [columns, rows] = [across, up].map((steps) => Math.max(1, Math.ceil(steps - 0.2)));
  return Array.from({ length: (columns - 1) * (rows - 1) }, (_, n) => [
    (1 + (n % (columns - 1))) / columns,
    (1 + Math.floor(n / (columns - 1))) / rows,
  ]);
}
