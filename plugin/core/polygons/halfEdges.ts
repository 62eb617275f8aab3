import { commonSides } from "./polygonMesh.js";

/** Which vertices make which faces. */
export interface Faces {
  faceOffsets: Uint32Array;
  faceVertices: Uint32Array;
}

/**
 * Who neighbours whom. Half-edge h is entry h of `faceVertices`: it leaves that vertex along that face, and so also
 * names the face's corner there.
 *
 * ```
 *            c
 *   prev(h) / \ next(h)
 *          / h \
 *         a --> b       a = faceVertices[h], b = head(h)
 *          \ <-/
 *          twin[h]
 * ```
 * Half-edges between the same two vertices share an edge, but they are twins only if there are exactly two and they run
 * opposite ways. So a non-manifold edge is a border to each of its faces, and every walk ends.
 */
export class HalfEdges implements Faces {
  public readonly faceCount: number;
  public readonly edgeCount: number;
  private readonly faceOf: Uint32Array | undefined;

  /**
   * @param twin for each half-edge, the opposite one, or -1
   * @param edge for each half-edge, its edge
   * @param edgeHalfEdge for each edge, one of its half-edges
   * @param sides the number of sides that all faces have, or 0
   */
  public constructor(
    public readonly vertexCount: number,
    public readonly faceOffsets: Uint32Array,
    public readonly faceVertices: Uint32Array,
    public readonly twin: Int32Array,
    public readonly edge: Uint32Array,
    public readonly edgeHalfEdge: Uint32Array,
    public readonly sides: number = commonSides(faceOffsets),
  ) {
    this.faceCount = Math.max(faceOffsets.length - 1, 0);
    this.edgeCount = edgeHalfEdge.length;
    if (sides === 3 || sides === 4) return;
    const faceOf = (this.faceOf = new Uint32Array(faceVertices.length));
    for (let f = 0; f < this.faceCount; f++) faceOf.fill(f, faceOffsets[f], faceOffsets[f + 1]);
  }

  public face(h: number): number {
    return this.sides === 4 ? h >> 2 : this.sides === 3 ? (h / 3) | 0 : this.faceOf![h];
  }

  public next(h: number): number {
    if (this.sides === 4) return (h & ~3) | ((h + 1) & 3);
    if (this.sides === 3) return h % 3 === 2 ? h - 2 : h + 1;
    const f = this.faceOf![h];
    return h + 1 === this.faceOffsets[f + 1] ? this.faceOffsets[f] : h + 1;
  }

  public prev(h: number): number {
    if (this.sides === 4) return (h & ~3) | ((h + 3) & 3);
    if (this.sides === 3) return h % 3 === 0 ? h + 2 : h - 1;
    const f = this.faceOf![h];
    return h === this.faceOffsets[f] ? this.faceOffsets[f + 1] - 1 : h - 1;
  }

  /** The vertex that a half-edge points to. */
  public head(h: number): number {
    return this.faceVertices[this.next(h)];
  }

  /** The next half-edge counter-clockwise that leaves the same vertex, or -1 at a border. */
  public swing(h: number): number {
    return this.twin[this.prev(h)];
  }

  /** The number of faces at each vertex. Away from borders that is its valence. */
  public countCorners(): Uint32Array {
    const { faceVertices } = this;
    const counts = new Uint32Array(this.vertexCount);
    for (let h = 0; h < faceVertices.length; h++) counts[faceVertices[h]]++;
    return counts;
  }

  /** For each vertex a half-edge that leaves it, or -1. At a border it is one from which `swing` meets the whole fan. */
  public findVertexHalfEdges(): Int32Array {
    const { faceVertices, twin } = this;
    const leaving = new Int32Array(this.vertexCount).fill(-1);
    for (let h = 0; h < faceVertices.length; h++) {
      if (twin[h] < 0 || leaving[faceVertices[h]] < 0) leaving[faceVertices[h]] = h;
    }
    return leaving;
  }
}

/** Finds the neighbours, in time linear in the mesh's size. No face may have the same vertex twice in a row. */
export function buildHalfEdges({ faceOffsets, faceVertices }: Faces, vertexCount: number): HalfEdges {
  const count = faceVertices.length;
  // The half-edges are listed under their lower vertex, where equal edges meet.
  const lastAt = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(count);
  const upper = new Uint32Array(count);
  for (let f = faceOffsets.length - 2; f >= 0; f--) {
    let to = faceVertices[faceOffsets[f]];
    for (let h = faceOffsets[f + 1] - 1, first = faceOffsets[f]; h >= first; h--) {
      const from = faceVertices[h];
      const lower = Math.min(from, to);
      upper[h] = Math.max(from, to);
      earlier[h] = lastAt[lower];
      lastAt[lower] = h;
      to = from;
    }
  }
  const twin = new Int32Array(count).fill(-1);
  const edge = new Uint32Array(count);
  const edgeHalfEdge = new Uint32Array(count);
  const shared = new Uint8Array(count);
  const edgeTo = new Int32Array(vertexCount).fill(-1);
  let edgeCount = 0;
  for (let v = 0; v < vertexCount; v++) {
    const firstEdge = edgeCount;
    for (let h = lastAt[v]; h >= 0; h = earlier[h]) {
      let e = edgeTo[upper[h]];
      if (e < firstEdge) {
        edgeTo[upper[h]] = e = edgeCount++;
        edgeHalfEdge[e] = h;
      } else {
        const other = edgeHalfEdge[e];
        if (!shared[e] && faceVertices[other] !== faceVertices[h]) {
          twin[h] = other;
          twin[other] = h;
        } else if (twin[other] >= 0) {
          twin[twin[other]] = -1;
          twin[other] = -1;
        }
        shared[e] = 1;
      }
      edge[h] = e;
    }
  }
  return new HalfEdges(vertexCount, faceOffsets, faceVertices, twin, edge, edgeHalfEdge.subarray(0, edgeCount));
}

/** A function that gives the edge between two vertices, or -1. */
export function createEdgeFinder(topology: HalfEdges): (a: number, b: number) => number {
  const key = (a: number, b: number): number => Math.min(a, b) * topology.vertexCount + Math.max(a, b);
  const edges = new Map<number, number>();
  topology.edgeHalfEdge.forEach((h, e) => edges.set(key(topology.faceVertices[h], topology.head(h)), e));
  return (a, b) => edges.get(key(a, b)) ?? -1;
}

/** The vertices where sheets touch at a point, or where a non-manifold edge ends within a sheet. */
export function findPinchedVertices(topology: HalfEdges): number[] {
  const { faceVertices, twin, edgeHalfEdge } = topology;
  const corners = topology.countCorners();
  const borders = new Uint32Array(topology.vertexCount);
  for (let e = 0; e < edgeHalfEdge.length; e++) {
    const h = edgeHalfEdge[e];
    if (twin[h] >= 0) continue;
    borders[faceVertices[h]]++;
    borders[topology.head(h)]++;
  }
  const leaving = topology.findVertexHalfEdges();
  for (let start = 0; start < twin.length; start++) {
    const v = faceVertices[start];
    if (twin[start] >= 0 && leaving[v] !== start) continue;
    let h = start;
    do {
      corners[v]--;
      h = topology.swing(h);
    } while (h >= 0 && h !== start);
  }
  const pinched = [];
  for (let v = 0; v < corners.length; v++) if (corners[v] > 0 || (borders[v] | 2) !== 2) pinched.push(v);
  return pinched;
}
