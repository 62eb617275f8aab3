import type { Faces } from "../polygons/halfEdges.js";
import { createDualSplit } from "./averaging.js";
import type { Level } from "./level.js";
import { findSectors } from "./sectors.js";

type Place = "face" | "edge" | "vertex";

/**
 * The faces of a dual scheme's mesh: one round each vertex of a level of quads. Where a border, a crease, a seam or a change
 * of material runs through such a face it is cut in pieces, so that each piece has one side's values.
 */
export class DualFaces {
  public readonly faceOffsets: Uint32Array;
  /** For each face, one of the quads that it overlaps. */
  public readonly quads: number[] = [];
  /** For each corner, a half-edge of the quads and whether it lies in its face, on its edge or at its vertex. */
  private readonly halfEdges: number[] = [];
  private readonly places: Place[] = [];

  public constructor(level: Level, isCut: (h: number) => boolean) {
    const { topology } = level;
    const { count, openCount, offsets, corners } = findSectors(topology, isCut);
    const faceOffsets = [0];
    const add = (h: number, place: Place): unknown => this.halfEdges.push(h) && this.places.push(place);
    for (let s = 0; s < count; s++) {
      const [first, last] = [corners[offsets[s]], corners[offsets[s + 1] - 1]];
      if (s >= openCount && offsets[s + 1] - offsets[s] < 3) continue;
      if (s < openCount) add(first, "edge");
      for (let i = offsets[s]; i < offsets[s + 1]; i++) add(corners[i], "face");
      if (s < openCount) add(topology.prev(last), "edge");
      if (s < openCount) add(first, "vertex");
      faceOffsets.push(this.places.length);
      this.quads.push(first >> 2);
    }
    this.faceOffsets = Uint32Array.from(faceOffsets);
  }

  /** Numbers the corners' points in a level with the same quads: the surface's, or an attribute's chart. */
  public pointsOf(level: Level): DualPoints {
    const { edge, faceVertices, vertexCount, edgeCount, faceCount } = level.topology;
    const all = new Float64Array(3 * (vertexCount + edgeCount + faceCount));
    const numbers = new Int32Array(all.length / 3).fill(-1);
    const picks: number[] = [];
    const indices = Uint32Array.from(this.halfEdges, (h, i) => {
      const place = this.places[i];
      const onEdge = vertexCount + edge[h];
      const pick =
        place === "vertex" ? faceVertices[h] : place === "edge" ? onEdge : vertexCount + edgeCount + (h >> 2);
      return numbers[pick] < 0 ? (numbers[pick] = picks.push(pick) - 1) : numbers[pick];
    });
    const split = createDualSplit(level);
    const points = new Float64Array(3 * picks.length);
    const map = (source: Float64Array): Float64Array => {
      split(source, all);
      for (let i = 0; i < points.length; i++) points[i] = all[3 * picks[(i / 3) | 0] + (i % 3)];
      return points;
    };
    return { faceOffsets: this.faceOffsets, faceVertices: indices, count: picks.length, numbers, map };
  }
}

export interface DualPoints extends Faces {
  count: number;
  /** For each of the level's vertices and then each of its edges, the point there, or -1. */
  numbers: Int32Array;
  /** The points, from the level's control points. The next call overwrites the array. */
  map(controlPoints: Float64Array): Float64Array;
}
