import type { HalfEdges } from "../polygons/halfEdges.js";

/** The corners round each vertex, counter-clockwise, in runs that cut edges divide. Each run has one normal. */
export interface Sectors {
  count: number;
  /** The first so many run from one cut to the next. The others go all the way round. */
  openCount: number;
  /** Where each starts in `corners`, and then where the last one ends. */
  offsets: Uint32Array;
  corners: Uint32Array;
  vertices: Uint32Array;
  /** For each half-edge, its corner's sector. */
  ofCorner: Uint32Array;
}

/** @param isCut says so of both halves of an edge, and of every border */
export function findSectors(topology: HalfEdges, isCut: (h: number) => boolean): Sectors {
  const { faceVertices, twin } = topology;
  const total = faceVertices.length;
  const offsets = new Uint32Array(total + 1);
  const corners = new Uint32Array(total);
  const vertices = new Uint32Array(total);
  const ofCorner = new Uint32Array(total);
  const [CUT, TAKEN] = [1, 2];
  const marks = new Uint8Array(total);
  for (let h = 0; h < total; h++) if (isCut(h)) marks[h] = CUT;
  let count = 0;
  let openCount = 0;
  for (let wanted = CUT, length = 0; wanted >= 0; wanted--) {
    openCount = count;
    for (let start = 0; start < total; start++) {
      if (marks[start] !== wanted) continue;
      let h = start;
      do {
        marks[h] = TAKEN;
        ofCorner[h] = count;
        corners[length++] = h;
        h = twin[topology.prev(h)];
      } while (h >= 0 && marks[h] === 0);
      vertices[count++] = faceVertices[start];
      offsets[count] = length;
    }
  }
  return {
    count,
    openCount,
    offsets: offsets.slice(0, count + 1),
    corners,
    vertices: vertices.slice(0, count),
    ofCorner,
  };
}
