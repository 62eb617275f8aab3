import { createBlockMatrix, locateRow, patternOfElements } from "../math/blockMatrix.js";
import { planCholesky } from "../math/choleskyPlan.js";
import { SparseCholesky } from "../math/sparseCholesky.js";
import { applyMap, applyTransposedMap, type SparseMap, sparseMap } from "../math/sparseMap.js";
import { buildHalfEdges, type HalfEdges } from "../polygons/halfEdges.js";
import { uniformOffsets } from "../polygons/polygonMesh.js";
import { REGULAR_VALENCE } from "./patchBasis.js";
import { markNearBoundary, meetsConditions } from "./patchLayout.js";

/** A cage with a quarter of the faces, whose Catmull-Clark refinement holds the fine cage's faces. */
export interface CoarseCage {
  topology: HalfEdges;
  /** For each face, one of the fine faces within it. */
  children: Uint32Array;
  /** Gives the fine vertices from the coarse ones. */
  refinement: SparseMap;
}

/** What a fine vertex is to the coarse cage. Round a fine face they come in this order, and then another edge point. */
const VERTEX_POINT = 1;
const EDGE_POINT = 2;
const FACE_POINT = 3;

/** Undoes a refinement, if the faces can be grouped so and the coarse cage meets the conditions for its patches. */
export function coarsenCage(fine: HalfEdges): CoarseCage | undefined {
  const roles = assignRoles(fine);
  if (!roles) return undefined;
  // For each coarse half-edge, the fine one that leaves the face point in that corner's quarter, or -1.
  const quarters: number[] = [];
  const corners: number[] = [];
  const numbers = new Map<number, number>();
  const numberOf = (key: number): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  for (const [centre, first] of fine.findVertexHalfEdges().entries()) {
    if (roles[centre] !== FACE_POINT) continue;
    const fan = [first];
    for (let h = fine.swing(first); h >= 0 && h !== first; h = fine.swing(h)) fan.push(h);
    if (fan.length === 3 || fan.length > 4 || (fan.length === 4) !== fine.twin[first] >= 0) return undefined;
    // A coarse face may reach past the fine boundary. Its corners out there are named by the fine vertex next to them.
    const keys = fan.map((h) => fine.head(fine.next(h)));
    if (fan.length < 4) keys.push(fine.faceVertices[fine.prev(fan[fan.length - 1])]);
    if (fan.length === 1) keys.push(centre);
    if (fan.length < 4) keys.push(fine.head(first));
    corners.push(...keys.map(numberOf));
    quarters.push(...keys.map((_, i) => fan[i] ?? -1));
  }
  const faces = { faceOffsets: uniformOffsets(corners.length / 4, 4), faceVertices: Uint32Array.from(corners) };
  const topology = buildHalfEdges(faces, numbers.size);
  const covered = quarters.filter((h) => h >= 0).length === fine.faceCount;
  if (!covered || !meetsConditions(topology)) return undefined;
  const children = Uint32Array.from({ length: topology.faceCount }, (_, face) => fine.face(quarters[4 * face]));
  return { topology, children, refinement: refinementOf(topology, fine, roles, quarters) };
}

/** Spreads the roles from a vertex point: a special vertex, or else a vertex on the surface's edge, or else any. */
function assignRoles(fine: HalfEdges): Uint8Array | undefined {
  const { faceVertices, twin } = fine;
  const valences = fine.countCorners();
  const [onBoundary, nearBoundary] = [0, 1].map((rings) => markNearBoundary(fine, rings));
  const isSpecial = (h: number): boolean =>
    !onBoundary[faceVertices[h]] && valences[faceVertices[h]] !== REGULAR_VALENCE;
  const isOnEdge = (h: number): boolean => !onBoundary[faceVertices[h]] && nearBoundary[faceVertices[h]] === 1;
  const halfEdges = [...faceVertices.keys()];
  const roles = new Uint8Array(fine.vertexCount);
  const reached = new Uint8Array(fine.faceCount);
  for (const seed of [...halfEdges.filter(isSpecial), ...halfEdges.filter(isOnEdge), ...halfEdges]) {
    // Each entry is the half-edge that leaves its face's vertex point.
    for (const pending = reached[fine.face(seed)] ? [] : [seed]; pending.length > 0;) {
      const first = pending.pop()!;
      if (reached[fine.face(first)]) continue;
      reached[fine.face(first)] = 1;
      for (let side = 0, h = first; side < 4; side++, h = fine.next(h)) {
        const role = side === 0 ? VERTEX_POINT : side === 2 ? FACE_POINT : EDGE_POINT;
        if ((roles[faceVertices[h]] ||= role) !== role) return undefined;
        if (twin[h] >= 0) pending.push((twin[h] & ~3) | ((twin[h] + side + 1) & 3));
      }
    }
  }
  return roles;
}

/** The Catmull-Clark rules, for the fine vertices only. */
function refinementOf(coarse: HalfEdges, fine: HalfEdges, roles: Uint8Array, quarters: number[]): SparseMap {
  const { faceVertices, twin } = coarse;
  const parents = new Int32Array(fine.vertexCount).fill(-1);
  quarters.forEach((h, corner) => {
    if (h < 0) return;
    parents[fine.faceVertices[h]] =
      parents[fine.head(fine.next(h))] =
      parents[fine.faceVertices[fine.prev(h)]] =
        corner;
    parents[fine.head(h)] = coarse.prev(corner);
  });
  const leaving = coarse.findVertexHalfEdges();
  return sparseMap(coarse.vertexCount, fine.vertexCount, (vertex) => {
    const row = new Map<number, number>();
    const add = (h: number, weight: number): unknown =>
      row.set(faceVertices[h], (row.get(faceVertices[h]) ?? 0) + weight);
    const addFace = (h: number, weight: number): void => [0, 1, 2, 3].forEach((i) => add((h & ~3) + i, weight / 4));
    const h = parents[vertex];
    if (roles[vertex] === FACE_POINT) addFace(h, 1);
    else if (roles[vertex] === EDGE_POINT) {
      for (const end of [h, coarse.next(h)]) add(end, twin[h] < 0 ? 1 / 2 : 1 / 4);
      if (twin[h] >= 0) for (const side of [h, twin[h]]) addFace(side, 1 / 4);
    } else if (roles[vertex] === VERTEX_POINT) {
      const fan = [leaving[faceVertices[h]]];
      for (let next = coarse.swing(fan[0]); next >= 0 && next !== fan[0]; next = coarse.swing(next)) fan.push(next);
      const isInner = twin[fan[0]] >= 0;
      add(h, isInner ? 1 - 2 / fan.length : 3 / 4);
      if (!isInner) for (const end of [coarse.next(fan[0]), coarse.prev(fan[fan.length - 1])]) add(end, 1 / 8);
      for (const spoke of isInner ? fan : []) {
        add(coarse.next(spoke), 1 / fan.length ** 2);
        addFace(spoke, 1 / fan.length ** 2);
      }
    }
    return row;
  });
}

export function refinePositions({ refinement }: CoarseCage, positions: Float64Array): Float64Array {
  const refined = new Float64Array(3 * (refinement.offsets.length - 1));
  applyMap(refinement, positions, 3, refined);
  return refined;
}

/** How much more a fixed vertex counts in the fit than a free one, which may be far from its place. */
const FIXED_WEIGHT = 1e4;

/** The coarse vertices whose refinement is nearest to the fine ones, by least squares. */
export function fitPositions(
  coarse: CoarseCage,
  positions: Float64Array,
  isFixed: Uint8Array,
): Float64Array | undefined {
  const { offsets, columns, values, inputs } = coarse.refinement;
  const nodes = Uint32Array.from({ length: inputs }, (_, i) => i);
  const stencils = { offsets: Uint32Array.from(offsets), items: Uint32Array.from(columns) };
  const normal = createBlockMatrix(patternOfElements(stencils, nodes, Int32Array.from(nodes)), 1);
  const places = new Uint32Array(inputs);
  const weightOf = (vertex: number): number => (isFixed[vertex] ? FIXED_WEIGHT : 1);
  for (let vertex = 0; vertex < isFixed.length; vertex++) {
    for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++) {
      locateRow(normal.pattern, columns[i], places);
      for (let j = offsets[vertex]; j < offsets[vertex + 1]; j++) {
        normal.values[places[columns[j]]] += weightOf(vertex) * values[i] * values[j];
      }
    }
  }
  const cholesky = new SparseCholesky(planCholesky(normal.pattern, 1));
  if (!cholesky.factor(normal.values)) return undefined;
  const weighted = positions.map((value, i) => value * weightOf(Math.floor(i / 3)));
  const fitted = applyTransposedMap(coarse.refinement, weighted, 3);
  cholesky.solveEach(fitted, 3);
  return fitted;
}
