import type { Steps } from "../job.js";
import { boundsOf } from "../math/bounds.js";
import { cross, dot, pointAt } from "../math/vec3.js";
import { INFINITELY_SHARP, type PolygonMesh } from "../polygons/polygonMesh.js";
import { gather } from "../polygons/rearrange.js";
import { resolveTolerance } from "../tessellation/tolerance.js";
import { type APatchOptions, DEFAULT_CREASE_ANGLE, DEFAULT_REPAIR_DEPTH } from "./aPatchOptions.js";
import { Mesher } from "./mesher.js";
import { Projector } from "./projector.js";
import { Quadrics } from "./quadric.js";
import { flipSlivers, longestSideOf, splitEdges } from "./remesh.js";
import { type Failure, type Repair, RepairLog } from "./repairReport.js";
import { findFaceNormals, Scaffold } from "./scaffold.js";
import { markSharpHalfEdges } from "./sectors.js";
import { SharpCurves } from "./sharpCurves.js";
import { Spline } from "./spline.js";
import { lengthOf } from "./vertexNormals.js";

/** Repair takes at most this many rounds. What fails in the last but one is left as its triangles, which cannot fail. */
export const MOST_REPAIR_ROUNDS = 64;
/** After this round nothing is flipped or subdivided, and after the next figure a failing face is left flat at once. */
const LAST_REMESHING_ROUND = 40;
const LAST_GENTLE_ROUND = 52;
/** Up to this round, subdivision that has not helped is undone. */
const LAST_UNDOING_ROUND = 32;
const MOST_FAILING_PARTS = 5;
const SLIVER_ASPECT = 0.1;
const MOST_TIDYING_ROUNDS = 4;

export interface RepairedSpline {
  quadrics: Quadrics;
  /** The spline with all controls at zero, and its triangles at the default tolerance. */
  mesher: Mesher;
  rounds: number;
  repairs: Repair[];
}

export function findFailures(spline: Spline): Failure[] {
  return [...spline.failures, ...new SharpCurves(new Projector(spline)).findFailures()];
}

/**
 * Changes a mesh until its spline passes every test. The hull and the spline adjust their own free parameters; where that
 * is not enough a face is flipped or subdivided, then given a pointed vertex, then a crease.
 */
export function* repairSpline(
  prepared: PolygonMesh,
  options: APatchOptions,
  materials: Uint32Array | undefined,
  firstLog: RepairLog,
): Steps<RepairedSpline> {
  const { creaseAngle = DEFAULT_CREASE_ANGLE, repairDepth = DEFAULT_REPAIR_DEPTH } = options;
  const tolerance = resolveTolerance(undefined, boundsOf(prepared.positions));
  const start = flipFacesWithoutArea(prepared, materials, firstLog);
  const stubborn = new Set<number>();
  let [mesh, log] = [start, firstLog.copy()];
  let depths: Uint32Array = new Uint32Array(mesh.faceMaterials!.length);
  for (let rounds = 0; ; rounds++) {
    yield { fraction: (0.9 * rounds) / (rounds + 4), stage: rounds === 0 ? "Building the hull" : "Repairing" };
    const scaffold = new Scaffold(mesh, creaseAngle, log);
    const quadrics = new Quadrics(scaffold);
    const spline = new Spline(scaffold, quadrics);
    let failures = findFailures(spline);
    if (failures.length === 0) {
      const mesher = new Mesher(spline, tolerance, materials);
      failures = [...mesher.failed].map((face) => ({ face, reason: "folded-surface" }));
      if (failures.length === 0) {
        for (const face of spline.hull.adjusted) scaffold.report(3 * face, "parameters", "folded-hull");
        for (const face of spline.raised) scaffold.report(3 * face, "parameters", "several-sheets");
        return { quadrics, mesher, rounds, repairs: log.list() };
      }
    }
    if (rounds === MOST_REPAIR_ROUNDS - 1) failures = Array.from(depths, (_, face) => ({ ...failures[0], face }));

    const isOpen = ({ face }: Failure): boolean =>
      rounds <= LAST_REMESHING_ROUND && depths[face] < repairDepth && !stubborn.has(mesh.faceMaterials![face]);
    const known = stubborn.size;
    const resisting = rounds <= LAST_UNDOING_ROUND ? findResisting(failures, mesh, depths, repairDepth) : [];
    for (const face of resisting.length > 0 ? findFacesAround(start, new Set(resisting)) : []) stubborn.add(face);
    if (stubborn.size > known) {
      // A corner at one of the input's vertices is better than many among small faces.
      mesh = { ...start, corners: mesh.corners?.filter(([v]) => 3 * v < start.positions.length) };
      log = firstLog.copy(log.list().filter(({ action, reason }) => action === "corner" && reason !== "bad-normal"));
      depths = new Uint32Array(start.faceMaterials!.length);
      continue;
    }
    const open = rounds <= LAST_REMESHING_ROUND ? failures.filter(({ face }) => depths[face] <= 1) : [];
    const isFree = (h: number): boolean => !scaffold.sharp[h] && !scaffold.isSeam(h, materials);
    const flips =
      rounds % 2 === 0
        ? flipSlivers(
            scaffold,
            open.map(({ face }) => face),
            isFree,
          )
        : undefined;
    if (flips && flips.flipped.size > 0) {
      for (const { face, reason } of open) if (flips.flipped.has(face)) scaffold.report(3 * face, "flip", reason);
      mesh = flips.mesh;
      continue;
    }
    const halfEdges = new Set<number>();
    const hopeless = failures.filter((failure) => {
      const chosen = isOpen(failure) ? chooseSplits(scaffold, failure) : [];
      for (const h of chosen) halfEdges.add(h);
      if (chosen.length > 0) scaffold.report(3 * failure.face, "subdivision", failure.reason);
      return chosen.length === 0;
    });
    mesh = sharpen(scaffold, hopeless, rounds > LAST_GENTLE_ROUND);
    if (halfEdges.size === 0) continue;
    const refined = splitEdges(scaffold, mesh, halfEdges);
    const children = new Uint8Array(depths.length);
    for (const parent of refined.faceParents) children[parent]++;
    depths = gather(
      depths.map((depth, f) => depth + +(children[f] > 1)),
      refined.faceParents,
    );
    mesh = refined.mesh;
  }
}

/** The faces of the input in which subdivision has run out, or is only multiplying the failures. */
function findResisting(failures: Failure[], mesh: PolygonMesh, depths: Uint32Array, repairDepth: number): number[] {
  const counts = new Map<number, number>();
  for (const face of new Set(failures.map((failure) => failure.face))) {
    const source = mesh.faceMaterials![face];
    if (depths[face] > 0) counts.set(source, (counts.get(source) ?? 0) + (depths[face] < repairDepth ? 1 : Infinity));
  }
  const isLost = [...counts.values()].some((count) => count > MOST_FAILING_PARTS);
  return isLost ? [...counts.keys()].filter((source) => counts.get(source)! > MOST_FAILING_PARTS / 2) : [];
}

/** The faces of the input that share a vertex with some of its faces. */
function findFacesAround({ faceVertices, faceMaterials }: PolygonMesh, faces: Set<number>): Uint32Array {
  const sourceOf = (h: number): number => faceMaterials![(h / 3) | 0];
  const vertices = new Set(faceVertices.filter((_, h) => faces.has(sourceOf(h))));
  return faceVertices
    .map((_, h) => h)
    .filter((h) => vertices.has(faceVertices[h]))
    .map(sourceOf);
}

/** A face without area is mostly a vertex on its neighbour's side, and a flip joins it to that neighbour's far corner. */
function flipFacesWithoutArea(mesh: PolygonMesh, materials: Uint32Array | undefined, log: RepairLog): PolygonMesh {
  for (let round = 0; round < MOST_TIDYING_ROUNDS; round++) {
    const normals = findFaceNormals(mesh);
    const faces = [...mesh.faceMaterials!.keys()].filter((f) => lengthOf(pointAt(normals, f)) === 0);
    if (faces.length === 0) break;
    const scaffold = new Scaffold(mesh, 0, new RepairLog());
    const marked = markSharpHalfEdges(scaffold.topology, mesh.creases);
    const flips = flipSlivers(scaffold, faces, (h) => !marked[h] && !scaffold.isSeam(h, materials));
    if (flips.flipped.size === 0) break;
    for (const face of flips.flipped) log.add(mesh.faceMaterials![face], "flip", "no-area");
    mesh = flips.mesh;
  }
  return mesh;
}

/** The long sides of a failing face: halving them brings its apex down fastest. None if that cannot help. */
function chooseSplits(scaffold: Scaffold, { face, reason }: Failure): number[] {
  const sides = [3 * face, 3 * face + 1, 3 * face + 2];
  if (reason === "stray-curve" || sides.every((h) => scaffold.isPointed(h))) return [];
  if (reason === "folded-surface" && sides.some((h) => scaffold.sharp[scaffold.sectors[h]])) return [];
  const longest = lengthOf(scaffold.chord(longestSideOf(scaffold, face)));
  const area = lengthOf(cross(scaffold.chord(sides[0]), scaffold.chord(sides[1])));
  if (reason === "folded-surface" && area < SLIVER_ASPECT * longest ** 2) return [];
  return sides.filter((h) => !scaffold.fixed[h] && lengthOf(scaffold.chord(h)) > 0.71 * longest);
}

/** Takes each failing face one step towards being flat, or all the way. */
function sharpen(scaffold: Scaffold, failures: Failure[], atOnce: boolean): PolygonMesh {
  const { mesh, topology } = scaffold;
  const corners = new Set(mesh.corners?.map(([v]) => v));
  const creases = [...(mesh.creases ?? [])];
  const isNew = (h: number): boolean => !scaffold.isPointed(h) && corners.has(mesh.faceVertices[h]);
  for (const { face, reason, halfEdge } of failures) {
    const sides = [3 * face, 3 * face + 1, 3 * face + 2];
    const named = halfEdge === undefined || atOnce ? sides : [halfEdge, topology.next(halfEdge)];
    const faceNormal = pointAt(scaffold.faceNormals, face);
    const lean = (h: number): number => dot(scaffold.guideNormal(h), faceNormal);
    const round = (list: number[]): number[] =>
      list.filter((h) => !scaffold.isPointed(h)).sort((a, b) => lean(a) - lean(b));
    const candidates = round(named);
    if (!atOnce && reason !== "folded-surface" && named.some(isNew)) scaffold.report(sides[0], "corner", reason);
    else if (candidates.length > 0) {
      for (const h of candidates.slice(0, atOnce || reason === "folded-surface" ? 3 : 1))
        corners.add(mesh.faceVertices[h]);
      scaffold.report(sides[0], "corner", reason);
    }
    if (candidates.length > 0 && !atOnce) continue;
    for (const h of named === sides ? sides : [halfEdge!])
      creases.push([mesh.faceVertices[h], topology.head(h), INFINITELY_SHARP]);
    scaffold.report(sides[0], "crease", reason);
  }
  return { ...mesh, creases, corners: [...corners].map((v) => [v, INFINITELY_SHARP]) };
}
