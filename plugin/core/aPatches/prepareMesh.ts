import type { Vec3 } from "../math/bounds.js";
import { dot, pointAt } from "../math/vec3.js";
import { findCreases } from "../polygons/creases.js";
import { angleBetween, distanceBetween } from "../polygons/faceNormals.js";
import { createEdgeFinder, type HalfEdges } from "../polygons/halfEdges.js";
import {
  type Crease,
  INFINITELY_SHARP,
  type PolygonMesh,
  validatePolygonMesh,
  validateSharpFeatures,
} from "../polygons/polygonMesh.js";
import { repairPolygonMesh } from "../polygons/repair.js";
import { triangulatePolygons } from "../polygons/triangulate.js";
import { weldBorders, weldVertices } from "../polygons/weld.js";
import { evaluateLimit } from "../subdivision/subdivide.js";
import { type APatchOptions, DEFAULT_CREASE_ANGLE, type NormalChoice } from "./aPatchOptions.js";
import { Facets } from "./facets.js";
import type { RepairLog } from "./repairReport.js";
import { forEachSector, markSharpHalfEdges } from "./sectors.js";
import { directionOf, estimateNormal, followLargeFaces, lengthOf, refineNormal } from "./vertexNormals.js";

/** Source normals that are split by fewer degrees are averaged: two sides that nearly touch meet in no clear curve. */
const LEAST_SPLIT_ANGLE = 15;
const KNIFE_ANGLE = 115;
/** The faces of a cone lean from its axis by an angle with a smaller cosine. */
const CONE_COSINE = 0.8;
const REFINING_STEPS = 3;
/** A source is shaded flat if this share of its faces have one normal, to within a degree. */
const FLAT_SHADED_SHARE = 0.98;

/**
 * Welded triangles with all their creases listed. Their "normal" attribute has a value for each corner, and their
 * `faceMaterials` are the faces of the input that they lie in, so that both follow every later change.
 * @throws CurvedError if the mesh or its creases are not valid
 */
export function prepareMesh(input: PolygonMesh, options: APatchOptions, log: RepairLog): PolygonMesh {
  validatePolygonMesh(input);
  validateSharpFeatures(options, input.positions.length / 3);
  const polygons = repairPolygonMesh(
    weld({
      ...input,
      positions: Float64Array.from(input.positions),
      faceOffsets: input.faceOffsets.length > 0 ? Uint32Array.from(input.faceOffsets) : new Uint32Array(1),
      faceVertices: Uint32Array.from(input.faceVertices),
      faceMaterials: Uint32Array.from(input.faceOffsets.slice(1), (_, f) => f),
      creases: [...(input.creases ?? []), ...(options.creases ?? [])],
      corners: [...(input.corners ?? []), ...(options.corners ?? [])],
      boundary: options.boundary ?? input.boundary,
    }),
  );
  const { mesh, topology } =
    polygons.topology.sides === 3 ? polygons : repairPolygonMesh(triangulatePolygons(polygons.mesh));
  const { normals: choice = "auto" } = options;
  const source = chooseSourceNormals(mesh, choice);
  const creaseAngle = options.creaseAngle ?? (source ? undefined : DEFAULT_CREASE_ANGLE);
  // Angles are measured between polygons, so that the diagonal of a warped quad is not taken for a crease.
  const found = findCreases(polygons.mesh, { creaseAngle }, polygons.topology);
  const facets = source ? undefined : new Facets(mesh, topology);
  const isGuessing = facets && options.creaseAngle === undefined;
  const bent = isGuessing ? dropLooseCreases(mesh, topology, facets, found) : found;
  const rims = choice === "auto" && facets?.findFlatFaces(markSharpHalfEdges(topology, [...bent, ...mesh.creases!]));
  const split = source ? findSplitEdges(topology, source) : [];
  const findEdge = mesh.creases!.length > 0 ? createEdgeFinder(topology) : undefined;
  const strays = mesh.creases!.filter(([a, b]) => findEdge!(a, b) < 0);
  const warning = `Creases between vertices that share no edge, left out: ${strays.length}, the first is [${strays[0]}].`;
  const creased: PolygonMesh = {
    ...mesh,
    creases: [...bent, ...((isGuessing && rims) || []), ...split, ...mesh.creases!].map(([a, b, s]) => [
      a,
      b,
      s > 0 ? INFINITELY_SHARP : 0,
    ]),
    corners: mesh.corners!.filter(([, s]) => s > 0).map(([v]) => [v, INFINITELY_SHARP]),
    warnings: [...(mesh.warnings ?? []), ...(strays.length > 0 ? [warning] : [])],
  };
  const sharp = markSharpHalfEdges(topology, creased.creases);
  if (options.creaseAngle === undefined)
    creased.corners = [...creased.corners!, ...findConeTips(mesh, topology, sharp, source)];
  return withCornerNormals(creased, assignNormals(creased, topology, choice, source, facets, log));
}

/** The steep fans of faces that stand on a ring of sharp edges. Rounding one would make a bullet of it. */
function findConeTips(
  mesh: PolygonMesh,
  topology: HalfEdges,
  sharp: Uint8Array,
  source?: Float64Array,
): [number, number][] {
  const tips: [number, number][] = [];
  forEachSector(topology, sharp, (fan) => {
    if (sharp[fan[0]] || !fan.every((h) => sharp[topology.next(h)])) return;
    const faces = fan.map((h) => estimateNormal(topology, mesh.positions, [h], "area"));
    const axis = estimateNormal(topology, mesh.positions, fan, "angle");
    // The normals of a source that means a dome agree at its top.
    if (source && fan.every((h) => angleBetween(source, h, fan[0]) < 1)) return;
    if (faces.every((face) => dot(face, axis) < CONE_COSINE)) tips.push([mesh.faceVertices[fan[0]], INFINITELY_SHARP]);
  });
  return tips;
}

export function withCornerNormals(mesh: PolygonMesh, values: Float64Array): PolygonMesh {
  const normal = { size: 3, values, indices: mesh.faceVertices.map((_, h) => h) };
  return { ...mesh, attributes: new Map(mesh.attributes).set("normal", normal) };
}

/** Closes the seams, and then collapses the edges that have no length. */
function weld(input: PolygonMesh): PolygonMesh {
  const { mesh } = weldBorders(input);
  const { positions, faceOffsets, faceVertices } = mesh;
  const links = new Uint32Array(positions.length / 3).map((_, v) => v);
  const rootOf = (v: number): number => {
    while (links[v] !== v) v = links[v] = links[links[v]];
    return v;
  };
  for (let f = 1; f < faceOffsets.length; f++) {
    for (let h = faceOffsets[f - 1], before = faceOffsets[f] - 1; h < faceOffsets[f]; before = h++) {
      const [a, b] = [faceVertices[before], faceVertices[h]];
      if (distanceBetween(positions, a, b) === 0) links[rootOf(a)] = rootOf(b);
    }
  }
  return weldVertices(mesh, (a, b) => rootOf(a) === rootOf(b)).mesh;
}

function chooseSourceNormals(mesh: PolygonMesh, choice: NormalChoice): Float64Array | undefined {
  const normal = mesh.attributes?.get("normal");
  if (normal?.size !== 3 || (choice !== "auto" && choice !== "source")) return undefined;
  const indices = normal.indices ?? mesh.faceVertices;
  const values = new Float64Array(3 * indices.length);
  indices.forEach((i, h) => values.set(directionOf(pointAt(normal.values, i)), 3 * h));
  let flat = 0;
  for (let h = 0; h < indices.length; h += 3)
    flat += +(angleBetween(values, h, h + 1) + angleBetween(values, h, h + 2) < 1);
  return choice === "auto" && 3 * flat >= FLAT_SHADED_SHARE * indices.length ? undefined : values;
}

/**
 * A steep edge of a coarse organic model is seldom meant as a crease. So those found by the default angle stay only if
 * they run on to other sharp edges at both ends, or lie beside a flat region, or are knife edges.
 */
function dropLooseCreases(mesh: PolygonMesh, topology: HalfEdges, facets: Facets, found: Crease[]): Crease[] {
  if (found.length === 0) return found;
  const findEdge = createEdgeFinder(topology);
  const isMeant = ([a, b]: Crease): boolean => {
    const h = topology.edgeHalfEdge[findEdge(a, b)];
    const twin = topology.twin[h];
    if (twin >= 0 && facets.bendAt(h) > KNIFE_ANGLE) return true;
    return [h, twin].some((g) => g >= 0 && (facets.isLevel(topology.next(g)) || facets.isLevel(topology.prev(g))));
  };
  const ends = new Map<number, Set<Crease>>();
  for (const crease of [...found, ...mesh.creases!]) {
    for (const v of [crease[0], crease[1]]) ends.set(v, (ends.get(v) ?? new Set<Crease>()).add(crease));
  }
  const onBorder = new Set(mesh.faceVertices.filter((_, h) => topology.twin[h] < 0));
  const kept = new Set(found);
  const queue = [...ends.keys()];
  for (const v of queue) {
    const [crease] = ends.get(v)!;
    if (ends.get(v)!.size !== 1 || onBorder.has(v) || !kept.has(crease) || isMeant(crease)) continue;
    kept.delete(crease);
    for (const end of [crease[0], crease[1]]) ends.get(end)!.delete(crease);
    queue.push(crease[0], crease[1]);
  }
  return [...kept];
}

function findSplitEdges(topology: HalfEdges, normals: Float64Array): Crease[] {
  const creases: Crease[] = [];
  const isSplit = (h: number): boolean => angleBetween(normals, h, topology.next(topology.twin[h])) > LEAST_SPLIT_ANGLE;
  for (const h of topology.edgeHalfEdge) {
    if (topology.twin[h] < 0 || !(isSplit(h) || isSplit(topology.twin[h]))) continue;
    creases.push([topology.faceVertices[h], topology.head(h), INFINITELY_SHARP]);
  }
  return creases;
}

function assignNormals(
  mesh: PolygonMesh,
  topology: HalfEdges,
  choice: NormalChoice,
  source: Float64Array | undefined,
  facets: Facets | undefined,
  log: RepairLog,
): Float64Array {
  const normals = new Float64Array(3 * mesh.faceVertices.length);
  const sharp = markSharpHalfEdges(topology, mesh.creases);
  const limit = choice === "loop" ? evaluateLimit({ ...mesh, attributes: undefined }, { scheme: "loop" }) : undefined;
  // A source normal that a crease of ours cuts in two belongs to neither side.
  const isCut = (h: number, across: number): boolean => across >= 0 && angleBetween(source!, h, across) < 1;
  const estimated: number[][] = [];
  forEachSector(topology, sharp, (fan) => {
    const [first, last] = [fan[0], fan[fan.length - 1]];
    const before = topology.twin[first] < 0 ? -1 : topology.next(topology.twin[first]);
    const inFan = (h: number): number => (fan.includes(h) ? -1 : h);
    if (source && !(sharp[first] && isCut(first, inFan(before)) && isCut(last, inFan(topology.swing(last))))) {
      const missing = fan.filter((h) => lengthOf(pointAt(source, h)) === 0);
      for (const h of missing) log.add(mesh.faceMaterials![topology.face(h)], "normal", "bad-normal");
      for (const h of fan) normals.set(pointAt(source, h), 3 * h);
      if (missing.length < fan.length) return;
    }
    const normal =
      limit && !sharp[first]
        ? pointAt(limit.normals, mesh.faceVertices[first])
        : estimateNormal(topology, mesh.positions, fan, choice);
    for (const h of fan) normals.set(normal, 3 * h);
    if (choice === "auto") estimated.push(fan);
  });
  const improve = (fans: number[][], better: (fan: number[]) => Vec3): void =>
    fans.map(better).forEach((normal, i) => fans[i].forEach((h) => normals.set(normal, 3 * h)));
  if (facets) improve(estimated, (fan) => followLargeFaces(topology, mesh.positions, fan, normals, facets));
  const free = estimated.filter((fan) => !sharp[fan[0]] && !fan.some((h) => facets?.flat[topology.face(h)]));
  for (let step = 0; step < REFINING_STEPS; step++)
    improve(free, (fan) => refineNormal(topology, mesh.positions, fan, normals));
  return normals;
}
