import { boundsOf, diagonalOf, type Vec3 } from "../../math/bounds.js";
import { cross, mean, norm, pointAt, subtract, unit } from "../../math/vec3.js";
import { distance, lengthOfPath } from "../../solids/model/bezier.js";
import type { Interval, SplineFace } from "../../solids/model/splineModel.js";
import { fitPlane } from "../../solids/surface/facets.js";
import { periodOf } from "./axes.js";
import { isBSpline, readBSplineSurface } from "./bSplines.js";
import { lineCurve, readEdge, type Stretch } from "./curves.js";
import type { Entity } from "./exchangeFile.js";
import { coordinatesOf } from "./placements.js";
import { readSurface, sphereAbout, type Surface } from "./surfaces.js";
import { rectanglesOf } from "./trimming.js";

/** An edge is checked at so many steps. */
const STEPS = 10;
/** How far an edge may stray from a parameter line, as parts of the face's size, whatever the file's own tolerance. */
const [TIGHTEST, LOOSEST] = [1e-5, 1e-3];
/** A surface that leaves a plane by less than this part of the face's size is that plane. */
const FLAT = 1e-9;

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
  if (basis.is("PLANE")) return [capOf(loops, name)];
  const all = withoutSeams(loops.flat());
  const sampled = all.map(samplesOf);
  const size = diagonalOf(boundsOf(sampled.flat(2)));
  const tolerance = Math.min(Math.max(context.uncertainty, TIGHTEST * size), LOOSEST * size);
  const kept = [...all.keys()].filter((i) => lengthOfPath(sampled[i]) > tolerance);
  let surface = readSurface(basis, context.radians, sampled.length > 0 ? mean(sampled.flat()) : undefined);
  const edges = kept.map((i) =>
    all[i].forward === (face.flag(3) !== surface.reversed) ? sampled[i] : sampled[i].toReversed(),
  );
  let rectangles = rectanglesOf(surface, edges, tolerance);
  for (const axis of basis.is("SPHERICAL_SURFACE") ? axesOfCircles(edges) : []) {
    if (typeof rectangles !== "number") break;
    surface = sphereAbout(basis, axis);
    rectangles = rectanglesOf(surface, edges, tolerance);
  }
  if (typeof rectangles === "number") {
    if (isFlat(surface, edges, size)) return [capOf(loops, name)];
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

function capOf(loops: Stretch[][], name: string): SplineFace {
  const curvesOf = (loop: Stretch[]) =>
    loop.flatMap(({ curve, range }) => (range[0] < range[1] ? curve.pieces(range) : []));
  return { kind: "cap", name, loops: loops.map((loop) => curvesOf(withoutSeams(loop))) };
}

/** Some systems write a plane as a B-spline or a swept surface. */
function isFlat(surface: Surface, edges: Vec3[][], size: number): boolean {
  const [u, v] = surface.axes.map((axis): Interval => (periodOf(axis) < Infinity ? axis.domain : [0, size]));
  const points = surface
    .patches(u, v)
    .flatMap(({ points: own }) => Array.from({ length: own.length / 3 }, (_, i) => pointAt(own, i)));
  const heightOf = (some: Vec3[]): number => fitPlane(some, FLAT * size).height;
  return points.length > 0 && heightOf(points) <= FLAT * size && heightOf(edges.flat()) <= LOOSEST * size;
}

/** The axes about which a sphere's first edges are parallels, or two of them meridians. A file's own axis is arbitrary. */
function axesOfCircles(edges: Vec3[][]): Vec3[] {
  const normals = edges
    .slice(0, 4)
    .map((points) => unit(cross(subtract(points[3], points[0]), subtract(points[7], points[0]))));
  const meetings = normals.flatMap((normal, i) => normals.slice(0, i).map((other) => cross(normal, other)));
  return [...normals, ...meetings].filter((axis) => norm(axis) > 1e-3).map(unit);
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
