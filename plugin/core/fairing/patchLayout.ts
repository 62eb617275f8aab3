import type { Lists } from "../math/blockMatrix.js";
import { GrowingArray } from "../math/growingArray.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import { type PatchBasis, patchBasis, REGULAR_VALENCE } from "./patchBasis.js";

/** The patches of a cage: one for each face that has no boundary vertex. */
export interface PatchLayout {
  topology: HalfEdges;
  /** For each patch, the half-edge from its corner (0, 0) to (1, 0). A special vertex is at (0, 0). */
  halfEdges: Uint32Array;
  bases: PatchBasis[];
  /** For each patch, the vertex of each function of its basis. */
  nets: Lists;
}

/** Fixing the boundary and this many rings behind it fixes the surface's edge, tangent plane and curvature. */
export const RIM_RINGS = 2;

/** The boundary's vertices, and those of `rings` rings of edges behind them. */
export function markNearBoundary(topology: HalfEdges, rings: number): Uint8Array {
  const { faceVertices, twin } = topology;
  let near = new Uint8Array(topology.vertexCount);
  for (let h = 0; h < twin.length; h++) if (twin[h] < 0) near[faceVertices[h]] = near[topology.head(h)] = 1;
  for (let ring = 0; ring < rings; ring++) {
    const wider = near.slice();
    for (let h = 0; h < twin.length; h++) if (near[faceVertices[h]]) wider[topology.head(h)] = 1;
    near = wider;
  }
  return near;
}

/** Kiciak's conditions: all faces are quads, and a special vertex shares none with another or with the boundary. */
export function meetsConditions(topology: HalfEdges): boolean {
  const { faceVertices } = topology;
  if (topology.faceCount === 0) return true;
  if (topology.sides !== 4) return false;
  const onBoundary = markNearBoundary(topology, 0);
  const valences = topology.countCorners();
  const isOrdinary = (vertex: number): boolean => !onBoundary[vertex] && valences[vertex] === REGULAR_VALENCE;
  return faceVertices.every((vertex, h) => {
    if (onBoundary[vertex] || isOrdinary(vertex)) return true;
    return [1, 2, 3].every((ahead) => isOrdinary(faceVertices[(h & ~3) | ((h + ahead) & 3)]));
  });
}

/** The cage must meet the conditions. */
export function layOutPatches(topology: HalfEdges): PatchLayout {
  const { faceVertices } = topology;
  const onBoundary = markNearBoundary(topology, 0);
  const valences = topology.countCorners();
  const halfEdges: number[] = [];
  const bases: PatchBasis[] = [];
  const offsets = [0];
  const items = new GrowingArray(Uint32Array);
  for (let first = 0; first < faceVertices.length; first += 4) {
    const corners = faceVertices.subarray(first, first + 4);
    if (corners.some((vertex) => onBoundary[vertex])) continue;
    const special = corners.findIndex((vertex) => valences[vertex] !== REGULAR_VALENCE);
    const h = first + Math.max(special, 0);
    for (const vertex of special < 0 ? ordinaryNet(topology, h) : sabinNet(topology, h)) items.push(vertex);
    offsets.push(items.length);
    halfEdges.push(h);
    bases.push(patchBasis(valences[faceVertices[h]]));
  }
  const nets = { offsets: Uint32Array.from(offsets), items: items.finish() };
  return { topology, halfEdges: Uint32Array.from(halfEdges), bases, nets };
}

export function netOf({ nets }: PatchLayout, patch: number): Uint32Array {
  return nets.items.subarray(nets.offsets[patch], nets.offsets[patch + 1]);
}

/** The corners of a patch's face, from (0, 0) counter-clockwise. */
export function cornersOf({ topology, halfEdges }: PatchLayout, patch: number): number[] {
  const h = halfEdges[patch];
  return [0, 1, 2, 3].map((ahead) => topology.faceVertices[(h & ~3) | ((h + ahead) & 3)]);
}

/** Writes the weighted sum of a net's vertices into `result`, from `to` on. */
export function combineNet(
  net: Uint32Array,
  positions: Float64Array,
  weights: ArrayLike<number>,
  result: Float64Array,
  to = 0,
): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < net.length; i++) {
    x += weights[i] * positions[3 * net[i]];
    y += weights[i] * positions[3 * net[i] + 1];
    z += weights[i] * positions[3 * net[i] + 2];
  }
  result[to] = x;
  result[to + 1] = y;
  result[to + 2] = z;
}

/** With the half-edge running from (0, 0) to (1, 0): the vertices (1, 0), (2, 0), (1, 1), (2, 1), (1, 2) and (2, 2). */
function sector(topology: HalfEdges, h: number): number[] {
  const above = (edge: number): number => topology.twin[topology.next(topology.next(edge))];
  const ahead = topology.next(topology.twin[topology.next(h)]);
  const risers = [h, ahead, above(h), above(ahead)].map((edge) => topology.next(edge));
  return [h, ahead, ...risers].map((edge) => topology.head(edge));
}

function sabinNet(topology: HalfEdges, first: number): number[] {
  const net = [topology.faceVertices[first]];
  let h = first;
  do net.push(...sector(topology, h));
  while ((h = topology.swing(h)) !== first);
  return net;
}

/** For each half-edge of a face, where the last four vertices of its sector are in the 4 x 4 net. */
// prettier-ignore
const QUADRANTS = [[10, 11, 14, 15], [9, 13, 8, 12], [5, 4, 1, 0], [6, 2, 7, 3]];

function ordinaryNet(topology: HalfEdges, first: number): number[] {
  const net = new Array<number>(16);
  QUADRANTS.forEach((places, side) => {
    const vertices = sector(topology, first + side);
    places.forEach((place, i) => (net[place] = vertices[i + 2]));
  });
  return net;
}
