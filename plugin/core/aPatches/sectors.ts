import { createEdgeFinder, type HalfEdges } from "../polygons/halfEdges.js";
import type { Crease } from "../polygons/polygonMesh.js";

/** For each half-edge, whether the smooth surface ends there: at a crease, a border or a non-manifold edge. */
export function markSharpHalfEdges(topology: HalfEdges, creases: readonly Crease[] = []): Uint8Array {
  const isCrease = new Uint8Array(topology.edgeCount);
  const findEdge = creases.length > 0 ? createEdgeFinder(topology) : undefined;
  for (const [a, b, sharpness] of creases) isCrease[findEdge!(a, b)] = +(sharpness > 0);
  return new Uint8Array(topology.twin.length).map((_, h) => +(topology.twin[h] < 0) | isCrease[topology.edge[h]]);
}

/** Visits each fan of corners between two sharp edges, or all round a smooth vertex, counter-clockwise. */
export function forEachSector(topology: HalfEdges, sharp: Uint8Array, visit: (fan: number[]) => void): void {
  const seen = new Uint8Array(sharp.length);
  for (const open of [1, 0]) {
    for (let start = 0; start < sharp.length; start++) {
      if (seen[start] || sharp[start] !== open) continue;
      const fan = [];
      for (let h = start; h >= 0 && !seen[h]; h = sharp[topology.prev(h)] ? -1 : topology.swing(h)) {
        seen[h] = 1;
        fan.push(h);
      }
      visit(fan);
    }
  }
}
