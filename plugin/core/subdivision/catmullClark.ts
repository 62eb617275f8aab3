import type { HalfEdges } from "../polygons/halfEdges.js";
import type { Level } from "./level.js";
import { createSharpStencils } from "./sharpRules.js";
import type { PointMap } from "./stencilTable.js";

/** One level of Catmull and Clark, "Recursively generated B-spline surfaces on arbitrary topological meshes", 1978. */
export function createCatmullClarkStep(level: Level): PointMap {
  const { topology } = level;
  const valences = topology.countCorners();
  const sharp = createSharpStencils(level, 1 / 8);
  return (source, target) => {
    target.fill(0, 0, 3 * (topology.vertexCount + topology.edgeCount));
    sumOverFaces(topology, source, target);
    weighVertices(valences, source, target);
    sharp.apply(source, target);
  };
}

/**
 * A face's point is its centroid. An edge's point is the mean of its two ends and two face points, of which each
 * half-edge brings one. A vertex collects the sum of its neighbours and its face points.
 */
function sumOverFaces(topology: HalfEdges, source: Float64Array, target: Float64Array): void {
  const { faceOffsets, faceVertices, edge, vertexCount, edgeCount, faceCount } = topology;
  for (let f = 0, at = 3 * (vertexCount + edgeCount); f < faceCount; f++, at += 3) {
    const start = faceOffsets[f] | 0;
    const end = faceOffsets[f + 1] | 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let h = start; h < end; h++) {
      const v = 3 * faceVertices[h];
      x += source[v];
      y += source[v + 1];
      z += source[v + 2];
    }
    const share = 1 / (end - start);
    target[at] = x *= share;
    target[at + 1] = y *= share;
    target[at + 2] = z *= share;
    for (let h = end - 1, head = 3 * faceVertices[start]; h >= start; h--) {
      const v = 3 * faceVertices[h];
      const e = 3 * (vertexCount + edge[h]);
      const sumX = x + source[head];
      const sumY = y + source[head + 1];
      const sumZ = z + source[head + 2];
      target[v] += sumX;
      target[v + 1] += sumY;
      target[v + 2] += sumZ;
      target[e] += sumX / 4;
      target[e + 1] += sumY / 4;
      target[e + 2] += sumZ / 4;
      head = v;
    }
  }
}

/** v' = (n - 2)/n v + sum/n², for valence n. */
function weighVertices(valences: Uint32Array, source: Float64Array, target: Float64Array): void {
  for (let v = 0, at = 0; v < valences.length; v++, at += 3) {
    const share = valences[v] > 0 ? 1 / valences[v] : 0;
    const own = 1 - 2 * share;
    target[at] = own * source[at] + share * share * target[at];
    target[at + 1] = own * source[at + 1] + share * share * target[at + 1];
    target[at + 2] = own * source[at + 2] + share * share * target[at + 2];
  }
}
