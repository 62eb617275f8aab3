import type { HalfEdges } from "../polygons/halfEdges.js";
import type { Level } from "./level.js";
import { createSharpStencils } from "./sharpRules.js";
import type { PointMap } from "./stencilTable.js";

/** The weight of each neighbour in the next position of a smooth vertex. */
export function loopWeight(valence: number): number {
  if (valence === 6) return 1 / 16;
  return valence > 0 ? (5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / valence) / 4) ** 2) / valence : 0;
}

/** One level of Loop, "Smooth Subdivision Surfaces Based on Triangles", 1987. */
export function createLoopStep(level: Level): PointMap {
  const { topology } = level;
  const valences = topology.countCorners();
  let highest = 0;
  for (let v = 0; v < valences.length; v++) highest = Math.max(highest, valences[v]);
  const weights = Float64Array.from({ length: highest + 1 }, (_, valence) => loopWeight(valence));
  const sharp = createSharpStencils(level, 1 / 8);
  return (source, target) => {
    target.fill(0);
    sumOverTriangles(topology, source, target);
    weighVertices(valences, weights, source, target);
    sharp.apply(source, target);
  };
}

/**
 * An edge's point is 3/8 of each end and 1/8 of each opposite vertex, of which each half-edge brings one.
 * A vertex collects the sum of its neighbours.
 */
function sumOverTriangles({ faceVertices, edge, vertexCount }: HalfEdges, source: Float64Array, target: Float64Array) {
  for (let h = 0; h < faceVertices.length; h += 3) {
    const a = 3 * faceVertices[h];
    const b = 3 * faceVertices[h + 1];
    const c = 3 * faceVertices[h + 2];
    const ab = 3 * (vertexCount + edge[h]);
    const bc = 3 * (vertexCount + edge[h + 1]);
    const ca = 3 * (vertexCount + edge[h + 2]);
    for (let k = 0; k < 3; k++) {
      const atA = source[a + k];
      const atB = source[b + k];
      const atC = source[c + k];
      target[a + k] += atB;
      target[b + k] += atC;
      target[c + k] += atA;
      target[ab + k] += (3 * atA + atC) / 8;
      target[bc + k] += (3 * atB + atA) / 8;
      target[ca + k] += (3 * atC + atB) / 8;
    }
  }
}

function weighVertices(valences: Uint32Array, weights: Float64Array, source: Float64Array, target: Float64Array): void {
  for (let v = 0; v < valences.length; v++) {
    const weight = weights[valences[v]];
    const own = 1 - valences[v] * weight;
    for (let at = 3 * v; at < 3 * v + 3; at++) target[at] = own * source[at] + weight * target[at];
  }
}
