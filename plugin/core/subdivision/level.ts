import { type Faces, HalfEdges } from "../polygons/halfEdges.js";
import { INFINITELY_SHARP, uniformOffsets } from "../polygons/polygonMesh.js";

/** The sharpness that is left one level later. */
export function wear(sharpness: number): number {
  return sharpness >= INFINITELY_SHARP ? sharpness : Math.max(sharpness - 1, 0);
}

/**
 * A mesh's faces and sharpness at one level, without positions.
 *
 * A finer level numbers its vertices: the old ones, then one for each old edge, then (for quads) one for each old face.
 * Old edge e becomes edges 2e and 2e + 1, so what descends from the cage stays at the front of each list, and the
 * sharpness arrays need cover no more than that. Half-edges follow from the parent's by arithmetic (Dupuy and Vanhoey,
 * "A Halfedge Refinement Rule for Parallel Catmull-Clark Subdivision", 2021), and only when they are asked for.
 */
export class Level implements Faces {
  private halfEdges: HalfEdges | undefined;

  private constructor(
    public readonly vertexCount: number,
    public readonly faceOffsets: Uint32Array,
    public readonly faceVertices: Uint32Array,
    public readonly edgeSharpness: Float32Array,
    public readonly vertexSharpness: Float32Array,
    private readonly connect: (level: Level) => HalfEdges,
  ) {}

  public static Of(topology: HalfEdges, edgeSharpness: Float32Array, vertexSharpness: Float32Array): Level {
    const { vertexCount, faceOffsets, faceVertices } = topology;
    return new Level(vertexCount, faceOffsets, faceVertices, edgeSharpness, vertexSharpness, () => topology);
  }

  public get topology(): HalfEdges {
    return (this.halfEdges ??= this.connect(this));
  }

  /** The sharpness of a half-edge's edge. Borders and non-manifold edges are infinitely sharp. */
  public sharpnessAlong(h: number): number {
    const { twin, edge } = this.topology;
    if (twin[h] < 0) return INFINITELY_SHARP;
    return edge[h] < this.edgeSharpness.length ? this.edgeSharpness[edge[h]] : 0;
  }

  public sharpnessAt(vertex: number): number {
    return vertex < this.vertexSharpness.length ? this.vertexSharpness[vertex] : 0;
  }

  /** The next level: each triangle as four (`sides` 3), or a quad at each corner of each face (`sides` 4). */
  public split(sides: 3 | 4): Level {
    const parent = this.topology;
    const faceVertices = sides === 3 ? splitTriangles(parent) : splitIntoQuads(parent);
    const halves = new Float32Array(this.edgeSharpness.some(wear) ? 2 * this.edgeSharpness.length : 0);
    for (let e = 0; e < halves.length; e++) halves[e] = wear(this.edgeSharpness[e >> 1]);
    return new Level(
      parent.vertexCount + parent.edgeCount + (sides === 4 ? parent.faceCount : 0),
      uniformOffsets(faceVertices.length / sides, sides),
      faceVertices,
      halves,
      this.vertexSharpness.map(wear),
      (child) => connectChildren(parent, child, sides),
    );
  }
}

/** Corner h becomes quad h: its vertex, the point on its edge, the face's point, the point on the edge before. */
function splitIntoQuads({
  faceOffsets,
  faceVertices,
  edge,
  vertexCount,
  edgeCount,
  faceCount,
}: HalfEdges): Uint32Array {
  const quads = new Uint32Array(4 * faceVertices.length);
  for (let f = 0; f < faceCount; f++) {
    const end = faceOffsets[f + 1];
    let before = vertexCount + edge[end - 1];
    for (let h = faceOffsets[f]; h < end; h++) {
      quads[4 * h] = faceVertices[h];
      quads[4 * h + 3] = before;
      quads[4 * h + 1] = before = vertexCount + edge[h];
      quads[4 * h + 2] = vertexCount + edgeCount + f;
    }
  }
  return quads;
}

/** Triangle f becomes triangles 4f to 4f + 2 at its corners, each starting there, and 4f + 3 in the middle. */
function splitTriangles({ faceVertices, edge, vertexCount }: HalfEdges): Uint32Array {
  const triangles = new Uint32Array(4 * faceVertices.length);
  for (let h = 0, at = 0; h < faceVertices.length; h += 3, at += 12) {
    triangles[at] = faceVertices[h];
    triangles[at + 3] = faceVertices[h + 1];
    triangles[at + 6] = faceVertices[h + 2];
    triangles[at + 1] = triangles[at + 5] = triangles[at + 9] = vertexCount + edge[h];
    triangles[at + 4] = triangles[at + 8] = triangles[at + 10] = vertexCount + edge[h + 1];
    triangles[at + 7] = triangles[at + 2] = triangles[at + 11] = vertexCount + edge[h + 2];
  }
  return triangles;
}

function connectChildren(parent: HalfEdges, child: Level, sides: 3 | 4): HalfEdges {
  const { faceVertices, edgeCount, twin: parentTwin, edge: parentEdge, edgeHalfEdge: parentHalfEdge } = parent;
  const count = faceVertices.length;
  const twin = new Int32Array(4 * count);
  const edge = new Uint32Array(4 * count);
  const edgeHalfEdge = new Uint32Array(2 * edgeCount + count);
  // The first half-edge of the face at a parent's corner.
  const at = (h: number): number => (sides === 4 ? 4 * h : 3 * (h + ((h / 3) | 0)));
  for (let h = 0; h < count; h++) {
    const next = parent.next(h);
    const opposite = parentTwin[h];
    const e = parentEdge[h];
    const firstHalf = at(h);
    const secondHalf = at(next) + sides - 1;
    twin[firstHalf] = opposite < 0 ? -1 : at(parent.next(opposite)) + sides - 1;
    twin[secondHalf] = opposite < 0 ? -1 : at(opposite);
    const against = +(faceVertices[parentHalfEdge[e]] !== faceVertices[h]);
    edge[firstHalf] = 2 * e + against;
    edge[secondHalf] = 2 * e + 1 - against;
    edgeHalfEdge[2 * e + against] = firstHalf;
    edgeHalfEdge[2 * e + 1 - against] = secondHalf;

    const inner = sides === 4 ? firstHalf + 1 : secondHalf - 1;
    const across = sides === 4 ? secondHalf - 1 : h + 9 * ((h / 3) | 0) + 9;
    twin[inner] = across;
    twin[across] = inner;
    edge[inner] = edge[across] = 2 * edgeCount + h;
    edgeHalfEdge[2 * edgeCount + h] = inner;
  }
  return new HalfEdges(child.vertexCount, child.faceOffsets, child.faceVertices, twin, edge, edgeHalfEdge, sides);
}
