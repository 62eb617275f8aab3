import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, mean, pointAt, scale, subtract } from "../math/vec3.js";
import { createEdgeFinder } from "../polygons/halfEdges.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { rearrangeFaces } from "../polygons/rearrange.js";
import { subdivideLocally } from "../subdivision/localButterfly.js";
import { withCornerNormals } from "./prepareMesh.js";
import type { Scaffold } from "./scaffold.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** A flip must make the thinner of the two faces this many times as wide for its length. */
const FLIP_GAIN = 1.3;
/** The cosine that the faces from a flip must keep to their corners' normals. */
const FLIP_CLEARANCE = 0.5;
/** A Butterfly point is held within this part of its faces' width from the curve that the vertex normals ask for. */
const BUTTERFLY_REACH = 0.02;

/** The cosine that the faces from a split must keep to their corners' normals, if their parent did. */
const SPLIT_CLEARANCE = 0.7;
const STEEP_RISE = 0.25;
const MOST_RETREATS = 12;

export function longestSideOf(scaffold: Scaffold, face: number): number {
  const lengths = [0, 1, 2].map((k) => lengthOf(scaffold.chord(3 * face + k)));
  return 3 * face + lengths.indexOf(Math.max(...lengths));
}

/**
 * Flips the longest sides of those of some faces that are the better for it. Faces keep their numbers.
 * @param isFree whether nothing hangs on a half-edge that has a twin
 */
export function flipSlivers(
  scaffold: Scaffold,
  faces: Iterable<number>,
  isFree: (h: number) => boolean,
): { mesh: PolygonMesh; flipped: Set<number> } {
  const { topology, mesh } = scaffold;
  const { values, indices } = mesh.attributes!.get("normal")!;
  const corners = mesh.faceVertices.map((_, h) => h);
  const flipped = new Set<number>();
  const made = new Set<string>();
  const findEdge = createEdgeFinder(topology);
  const shapeOf = (triangle: number[]): { width: number; clearance: number } => {
    const [a, b, c] = triangle.map((h) => scaffold.point(h));
    const area = cross(subtract(b, a), subtract(c, a));
    const longest = Math.max(...[subtract(b, a), subtract(c, b), subtract(a, c)].map((side) => dot(side, side)));
    const cosines = triangle.map((h) => dot(directionOf(area), pointAt(values, indices![h])));
    return { width: lengthOf(area) / longest, clearance: Math.min(...cosines) };
  };
  for (const face of faces) {
    const h = longestSideOf(scaffold, face);
    const g = topology.twin[h];
    if (g < 0 || !isFree(h) || flipped.has(face) || flipped.has(topology.face(g))) continue;
    const [q, r, p, s] = [topology.next(h), topology.prev(h), topology.next(g), topology.prev(g)];
    const ends = [mesh.faceVertices[r], mesh.faceVertices[s]].sort();
    if (ends[0] === ends[1] || findEdge(ends[0], ends[1]) >= 0 || made.has(`${ends}`)) continue;
    const [before, after] = [[[h, q, r], [g, p, s]], [[s, q, r], [r, p, s]]]; // prettier-ignore
    const least = (pair: number[][], measure: "width" | "clearance"): number =>
      Math.min(...pair.map((triangle) => shapeOf(triangle)[measure]));
    const isClear = least(after, "clearance") >= Math.max(Math.min(FLIP_CLEARANCE, least(before, "clearance")), 0.1);
    if (!isClear || !(least(after, "width") > FLIP_GAIN * least(before, "width"))) continue;
    [corners[h], corners[g]] = [s, r];
    made.add(`${ends}`);
    flipped.add(face).add(topology.face(g));
  }
  const kept = mesh.faceMaterials!.map((_, f) => f);
  return { mesh: rearrangeFaces(mesh, { faceOffsets: mesh.faceOffsets, corners, faces: kept }), flipped };
}

/**
 * Local Butterfly subdivision of some half-edges' edges. Butterfly knows nothing of the normals and spikes beside a bevel,
 * so each new point is held near the cubic curve that the normals ask for, and takes that curve's normal. Where that would
 * tip a new face over, the point is drawn back towards its edge.
 */
export function splitEdges(
  scaffold: Scaffold,
  mesh: PolygonMesh,
  halfEdges: Iterable<number>,
): { mesh: PolygonMesh; faceParents: Uint32Array } {
  const { topology } = scaffold;
  const edges = spreadSplits(scaffold, halfEdges).map((h) => [topology.faceVertices[h], topology.head(h)] as const);
  const guides = new Float64Array(scaffold.normals.length);
  for (let h = 0; h < topology.twin.length; h++) guides.set(scaffold.guideNormal(h), 3 * h);
  const refined = subdivideLocally(withCornerNormals(mesh, guides), { edges });
  const { positions, faceVertices, attributes } = refined.mesh;
  const findEdge = createEdgeFinder(topology);
  const middles = Array.from({ length: refined.splitEdges.length / 2 }, (_, i) => {
    const h = topology.edgeHalfEdge[findEdge(refined.splitEdges[2 * i], refined.splitEdges[2 * i + 1])];
    const { point, tangent } = middleOf(scaffold, h);
    const away = subtract(pointAt(positions, topology.vertexCount + i), point);
    const reach = scaffold.sharp[h]
      ? 0
      : BUTTERFLY_REACH * Math.min(widthAt(scaffold, h), widthAt(scaffold, topology.twin[h]));
    const onEdge = add(scaffold.point(h), scaffold.chord(h), 0.5);
    const offset = subtract(add(point, away, Math.min(1, reach / (lengthOf(away) || 1))), onEdge);
    return { h, onEdge, offset, tangent, share: 1 };
  });
  const middleAt = (h: number): (typeof middles)[number] | undefined => middles[faceVertices[h] - topology.vertexCount];
  const { values, indices } = attributes!.get("normal")!;
  const normalAt = (h: number): Vec3 => {
    const [given, middle] = [pointAt(values, indices![h]), middleAt(h)];
    if (!middle) return given;
    const own = scaffold.sharp[middle.h]
      ? [refined.faceParents[(h / 3) | 0]]
      : [middle.h, topology.twin[middle.h]].map((g) => topology.face(g));
    const level = directionOf(mean(own.map((face) => pointAt(scaffold.faceNormals, face))));
    const curved = directionOf(add(given, middle.tangent, -dot(given, middle.tangent)));
    return directionOf(add(scale(curved, middle.share), level, 1 - middle.share));
  };
  const isTipped = (face: number): boolean => {
    const corners = [3 * face, 3 * face + 1, 3 * face + 2];
    if (!corners.some((h) => middleAt(h)?.share)) return false;
    const [a, b, c] = corners.map((h) => pointAt(positions, faceVertices[h]));
    const own = directionOf(cross(subtract(b, a), subtract(c, a)));
    const parent = pointAt(scaffold.faceNormals, refined.faceParents[face]);
    const isWorse = (h: number): boolean =>
      dot(own, normalAt(h)) < Math.min(SPLIT_CLEARANCE, middleAt(h) ? 1 : dot(parent, normalAt(h)) - 0.02);
    return corners.some(isWorse);
  };
  for (let round = 0; ; round++) {
    middles.forEach(({ onEdge, offset, share }, i) =>
      positions.set(add(onEdge, offset, share), 3 * (topology.vertexCount + i)),
    );
    const tipped = round < MOST_RETREATS ? [...refined.faceParents.keys()].filter(isTipped) : [];
    if (tipped.length === 0) break;
    for (const middle of new Set(tipped.flatMap((face) => [0, 1, 2].flatMap((k) => middleAt(3 * face + k) ?? [])))) {
      middle.share = middle.share > 0.2 && round < MOST_RETREATS / 2 ? middle.share / 2 : 0;
    }
  }
  const normals = new Float64Array(3 * faceVertices.length);
  for (let h = 0; h < faceVertices.length; h++) normals.set(normalAt(h), 3 * h);
  return { mesh: withCornerNormals(refined.mesh, normals), faceParents: refined.faceParents };
}

/** A narrow face whose one long side rises would stand on edge, so its other long side is split too. */
function spreadSplits(scaffold: Scaffold, halfEdges: Iterable<number>): number[] {
  const { topology } = scaffold;
  const edges = new Set(Array.from(halfEdges, (h) => topology.edge[h]));
  for (const e of edges) {
    const h = topology.edgeHalfEdge[e];
    const length = lengthOf(scaffold.chord(h));
    const rise = lengthOf(subtract(middleOf(scaffold, h).point, add(scaffold.point(h), scaffold.chord(h), 0.5)));
    for (const g of [h, topology.twin[h]]) {
      if (g < 0 || rise < STEEP_RISE * widthAt(scaffold, g)) continue;
      for (const side of [topology.next(g), topology.prev(g)]) {
        if (!scaffold.fixed[side] && lengthOf(scaffold.chord(side)) > 0.6 * length) edges.add(topology.edge[side]);
      }
    }
  }
  return Array.from(edges, (e) => topology.edgeHalfEdge[e]);
}

function widthAt(scaffold: Scaffold, h: number): number {
  return lengthOf(cross(directionOf(scaffold.chord(h)), scaffold.chord(scaffold.topology.next(h))));
}

/** The middle of the cubic curve that leaves a half-edge's ends in the tangent planes of its faces, and its direction. */
function middleOf(scaffold: Scaffold, h: number): { point: Vec3; tangent: Vec3 } {
  const { topology, normals } = scaffold;
  const [chord, twin] = [scaffold.chord(h), topology.twin[h]];
  const tangentAt = (own: number, across: number, end: number): Vec3 => {
    const normal = pointAt(normals, own);
    const given = twin < 0 ? scaffold.borderTangents.get(h)![end] : cross(normal, pointAt(normals, across));
    const direction = directionOf(given);
    const cosine = dot(direction, directionOf(chord));
    const isClear = Math.abs(cosine) > 0.5 && (twin < 0 || lengthOf(given) > 0.05);
    const tangent = isClear
      ? scale(direction, Math.sign(cosine))
      : directionOf(add(chord, normal, -dot(chord, normal)));
    // The length with which the cubic passes through the middle of a circular arc.
    return scale(tangent, (2 * lengthOf(chord)) / (1 + dot(tangent, directionOf(chord))));
  };
  const [start, end] = [tangentAt(h, topology.next(twin), 0), tangentAt(topology.next(h), twin, 1)];
  return {
    point: add(add(scaffold.point(h), chord, 0.5), subtract(start, end), 1 / 8),
    tangent: directionOf(add(scale(chord, 1.5), add(start, end), -1 / 4)),
  };
}
