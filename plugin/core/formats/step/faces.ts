import { boundsOf, diagonalOf, type Vec3 } from "../../math/bounds.js";
import { mean, subtract } from "../../math/vec3.js";
import { distance, lengthOfPath } from "../../solids/model/bezier.js";
import type { Interval, SplineFace } from "../../solids/model/splineModel.js";
import { isBSpline, readBSplineSurface } from "./bSplines.js";
import { lineCurve, readEdge, type Stretch } from "./curves.js";
import type { Entity } from "./exchangeFile.js";
import { coordinatesOf } from "./placements.js";
import { readSurface } from "./surfaces.js";
import { rectanglesOf } from "./trimming.js";

/** An edge is checked at so many steps. */
const STEPS = 10;
/** How far an edge may stray from a parameter line, as parts of the face's size, whatever the file's own tolerance. */
const [TIGHTEST, LOOSEST] = [1e-5, 1e-3];

export interface FaceContext {
  radians: number;
  /** In the file's unit of length. */
  uncertainty: number;
}

/** The patches or the cap of an ADVANCED_FACE, or of a bare surface. */
export function readFace(face: Entity, context: FaceContext): SplineFace[] {
  if (face.is("ORIENTED_FACE") && !face.child(2).is("ORIENTED_FACE")) return readFace(face.child(2), context);
  if (!face.is("ADVANCED_FACE", "FACE_SURFACE")) return readBareSurface(face);
  const name = `face #${face.id}`;
  const basis = face.child(2);
  const loops = face.children(1).map(readLoop);
  if (basis.is("PLANE")) {
    const curvesOf = (loop: Stretch[]) =>
      loop.flatMap(({ curve, range }) => (range[0] < range[1] ? curve.pieces(range) : []));
    return [{ kind: "cap", name, loops: loops.map((loop) => curvesOf(withoutSeams(loop))) }];
  }
  const all = withoutSeams(loops.flat());
  const sampled = all.map(samplesOf);
  const size = diagonalOf(boundsOf(sampled.flat(2)));
  const tolerance = Math.min(Math.max(context.uncertainty, TIGHTEST * size), LOOSEST * size);
  const kept = [...all.keys()].filter((i) => lengthOfPath(sampled[i]) > tolerance);
  const surface = readSurface(basis, context.radians, sampled.length > 0 ? mean(sampled.flat()) : undefined);
  const edges = kept.map((i) =>
    all[i].forward === (face.flag(3) !== surface.reversed) ? sampled[i] : sampled[i].toReversed(),
  );
  const rectangles = rectanglesOf(surface, edges, tolerance);
  if (typeof rectangles === "number") {
    face.fail(
      `is a curved face with a general trim: its edge #${all[kept[rectangles]].id} follows no parameter line of its surface. ` +
        "Only flat faces may have any boundary. Convert it to untrimmed patches in the CAD system, or remove the cut.",
      true,
    );
  }
  const strays = (point: Vec3): boolean =>
    !(distance(surface.point(...surface.invert(point)), point) <= 10 * LOOSEST * size);
  if (!rectangles || edges.some((points) => strays(points[1])))
    face.fail("has edges that enclose no part of its surface.");
  return rectangles.flatMap(([u, v]) => surface.patches(u, v)).map((patch) => ({ ...patch, name }));
}

function readBareSurface(surface: Entity): SplineFace[] {
  if (isBSpline(surface, "SURFACE")) return [readBSplineSurface(surface)];
  if (!surface.is("RECTANGULAR_TRIMMED_SURFACE") || !isBSpline(surface.child(1), "SURFACE"))
    surface.fail("is not a face or an untrimmed B-spline surface. Export the model as a solid (a B-rep).", true);
  const rangeAt = (at: number): Interval =>
    [surface.numberAt(at), surface.numberAt(at + 1)].sort((a, b) => a - b) as Interval;
  return [{ ...readBSplineSurface(surface.child(1)), ranges: [rangeAt(2), rangeAt(4)] }];
}

function readLoop(bound: Entity): Stretch[] {
  const loop = bound.child(1);
  if (loop.is("VERTEX_LOOP")) return [];
  if (loop.is("POLY_LOOP")) return readPolygon(loop);
  return loop.children(1).map((edge) => readEdge(edge.child(3), edge.flag(4) === bound.flag(2)));
}

function readPolygon(loop: Entity): Stretch[] {
  const corners = loop.children(1).map(coordinatesOf);
  return corners.map((corner, i) => {
    const curve = lineCurve(corner, subtract(corners[(i + 1) % corners.length], corner));
    return { id: -1 - i, curve, range: [0, 1], forward: true };
  });
}

/** An edge that a face has twice has the face on both sides. */
function withoutSeams(edges: Stretch[]): Stretch[] {
  const uses = new Map<number, number>();
  for (const { id } of edges) uses.set(id, (uses.get(id) ?? 0) + 1);
  return edges.filter(({ id }) => uses.get(id) === 1);
}

function samplesOf({ curve, range: [start, end] }: Stretch): Vec3[] {
  return Array.from({ length: STEPS + 1 }, (_, i) => curve.point(start + ((end - start) * i) / STEPS));
}
