import { boundsOf, diagonalOf } from "../math/bounds.js";
import { distanceBetween } from "./faceNormals.js";
import { buildHalfEdges } from "./halfEdges.js";
import { type PolygonAttribute, type PolygonMesh, validatePolygonMesh } from "./polygonMesh.js";
import { gather, mapAttributes } from "./rearrange.js";

/** Points closer than this part of the bounding box's diagonal are one: a few roundings of a 32-bit number. */
const RELATIVE_WELD_DISTANCE = 3e-7;
/** An attribute has a seam where it jumps by more than this part of its largest number. */
const RELATIVE_SEAM_JUMP = 1e-6;
/** The search grid's spacing, in weld distances. The wider, the fewer points have to look into a second cell. */
const CELL_WIDTH = 64;

type JoinTest = (a: number, b: number) => boolean;

export interface WeldedMesh {
  mesh: PolygonMesh;
  /** For each vertex of the input, the one that it became. */
  weldedVertices: Uint32Array;
  /** For each welded vertex, the first of the input's that became it. */
  vertexSources: Uint32Array;
}

/**
 * Joins the vertices that lie in one place. Where their attributes differ, the attribute keeps a seam.
 * @param mayJoin asked about each pair that does
 * @throws CurvedError if the mesh is not valid
 */
export function weldVertices(input: PolygonMesh, mayJoin: JoinTest = () => true): WeldedMesh {
  validatePolygonMesh(input);
  const { weldedVertices, vertexSources } = findCoincident(input.positions, mayJoin);
  const faceVertices = gather(weldedVertices, input.faceVertices);
  const mesh: PolygonMesh = {
    ...input,
    positions: gather(input.positions, vertexSources, 3),
    faceVertices,
    ...mapAttributes(input, (attribute) => ({
      ...attribute,
      indices: shareEqualValues(attribute, attribute.indices ?? input.faceVertices, faceVertices, vertexSources.length),
    })),
  };
  const creases = input.creases?.map(([a, b, sharpness]) => [weldedVertices[a], weldedVertices[b], sharpness] as const);
  if (creases) mesh.creases = creases.filter(([a, b]) => a !== b);
  if (input.corners) mesh.corners = input.corners.map(([v, sharpness]) => [weldedVertices[v], sharpness]);
  return { mesh, weldedVertices, vertexSources };
}

/** As `weldVertices`, but only along open borders: closed parts that touch stay apart. */
export function weldBorders(input: PolygonMesh): WeldedMesh {
  let open: Uint8Array | undefined;
  return weldVertices(input, (a, b) => (open ??= markBorders(input))[a] + open[b] === 2);
}

function markBorders(mesh: PolygonMesh): Uint8Array {
  const topology = buildHalfEdges(mesh, mesh.positions.length / 3);
  const open = new Uint8Array(topology.vertexCount);
  topology.twin.forEach((twin, h) => twin < 0 && (open[mesh.faceVertices[h]] = open[topology.head(h)] = 1));
  return open;
}

function findCoincident(positions: Float64Array, mayJoin: JoinTest): Omit<WeldedMesh, "mesh"> {
  const count = positions.length / 3;
  const bounds = boundsOf(positions);
  const reach = RELATIVE_WELD_DISTANCE * diagonalOf(bounds);
  const scale = 1 / (CELL_WIDTH * reach || 1);
  // Flat sides of a model lie on the box, so the grid is shifted to have them in the middle of its cells.
  const [x0, y0, z0] = bounds.min.map((low) => low - 0.5 / scale);
  const margin = 1 / CELL_WIDTH;
  const shift = Math.clz32(count | 1) - 1;
  const slotOf = (i: number, j: number, k: number): number =>
    Math.imul(Math.imul(Math.imul(i, 0x9e3779b1) ^ j, 0x85ebca6b) ^ k, 0xc2b2ae35) >>> shift;
  const latest = new Int32Array(2 ** (32 - shift)).fill(-1);
  const earlier = new Int32Array(count);
  const weldedVertices = new Uint32Array(count);
  const vertexSources = new Uint32Array(count);
  let kept = 0;
  for (let v = 0; v < count; v++) {
    const x = (positions[3 * v] - x0) * scale;
    const y = (positions[3 * v + 1] - y0) * scale;
    const z = (positions[3 * v + 2] - z0) * scale;
    let match = -1;
    for (let i = (x - margin) | 0; i <= x + margin; i++) {
      for (let j = (y - margin) | 0; j <= y + margin; j++) {
        for (let k = (z - margin) | 0; k <= z + margin; k++) {
          for (let w = latest[slotOf(i, j, k)]; w >= 0 && match < 0; w = earlier[w]) {
            if (distanceBetween(positions, v, vertexSources[w]) <= reach && mayJoin(v, vertexSources[w])) match = w;
          }
        }
      }
    }
    if (match < 0) {
      const slot = slotOf(x | 0, y | 0, z | 0);
      vertexSources[(match = kept++)] = v;
      earlier[match] = latest[slot];
      latest[slot] = match;
    }
    weldedVertices[v] = match;
  }
  return { weldedVertices, vertexSources: vertexSources.slice(0, kept) };
}

/** Indices in which the corners at a vertex that have equal values name the same one. */
function shareEqualValues(
  { size, values, joints }: PolygonAttribute,
  indices: Uint32Array,
  faceVertices: Uint32Array,
  vertexCount: number,
): Uint32Array {
  let jump = 0;
  for (let i = 0; i < values.length; i++) jump = Math.max(jump, RELATIVE_SEAM_JUMP * Math.abs(values[i]));
  const equal = (a: number, b: number): boolean => {
    for (let i = size * a, j = size * b; a !== b && i < size * (a + 1); i++, j++) {
      if (Math.abs(values[i] - values[j]) > jump || (joints && values[i] > 0 && joints[i] !== joints[j])) return false;
    }
    return true;
  };
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(indices.length);
  const shared = new Uint32Array(indices.length);
  for (let h = 0; h < indices.length; h++) {
    let other = latest[faceVertices[h]];
    while (other >= 0 && !equal(indices[other], indices[h])) other = earlier[other];
    shared[h] = indices[other < 0 ? h : other];
    if (other >= 0) continue;
    earlier[h] = latest[faceVertices[h]];
    latest[faceVertices[h]] = h;
  }
  return shared;
}
