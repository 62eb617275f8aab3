import { subdivisionKernel } from "../math/kernels/generated/subdivision.js";
import { loadKernel } from "../math/kernels/loadKernel.js";
import type { Level } from "./level.js";
import { loopWeight } from "./loop.js";
import { createSharpStencils } from "./sharpRules.js";

type Step = (...addressesAndCounts: number[]) => void;

/**
 * All the levels of Loop or Catmull-Clark in WebAssembly SIMD. Copying the half-edges in costs more than one pass saves, so
 * this is for cages that move.
 * @returns a function from the cage's points to the finest level's, in an array that its next call overwrites; nothing
 *   where there is no WebAssembly
 */
export function createKernelSteps(
  levels: readonly Level[],
  sides: 3 | 4,
): ((cagePoints: Float64Array) => Float64Array) | undefined {
  let bytes = 0;
  const reserve = (length: number): number => (bytes += 16 * Math.ceil(length / 16)) - 16 * Math.ceil(length / 16);
  const points = levels.map(({ vertexCount }) => reserve(24 * vertexCount));
  const tables = levels.slice(0, -1).map(({ topology }) => {
    const valences = topology.countCorners();
    const arrays = [topology.faceOffsets, topology.faceVertices, topology.edge, valences, listWeights(valences, sides)];
    return arrays.map((array) => ({ array, at: reserve(array.byteLength) }));
  });
  // Addresses have to fit a signed 32-bit integer.
  const kernel = bytes < 2 ** 31 ? loadKernel<Record<string, Step>>(subdivisionKernel, bytes) : undefined;
  if (!kernel) return undefined;
  const { buffer } = kernel.memory;
  for (const { array, at } of tables.flat()) {
    new Uint8Array(buffer, at).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  }

  const views = levels.map(({ vertexCount }, i) => new Float64Array(buffer, points[i], 3 * vertexCount));
  const steps = tables.map((table, i) => {
    const { vertexCount, edgeCount, faceCount } = levels[i].topology;
    const addresses = [points[i], points[i + 1], ...table.map(({ at }) => at)];
    const step = kernel.exports[sides === 3 ? "loop" : "catmullClark"];
    return {
      smooth: step.bind(null, ...addresses, vertexCount, edgeCount, faceCount),
      sharp: createSharpStencils(levels[i], 1 / 8),
    };
  });
  return (cagePoints) => {
    views[0].set(cagePoints);
    for (let i = 0; i < steps.length; i++) {
      steps[i].smooth();
      steps[i].sharp.apply(views[i], views[i + 1]);
    }
    return views[steps.length];
  };
}

/** For each valence, the weight of a smooth vertex itself and that of the sum that it has collected. */
function listWeights(valences: Uint32Array, sides: 3 | 4): Float64Array {
  const highest = valences.reduce((a, b) => Math.max(a, b), 0);
  const weights = new Float64Array(2 * highest + 2);
  weights[0] = 1;
  for (let n = 1; n <= highest; n++) {
    weights.set(sides === 3 ? [1 - n * loopWeight(n), loopWeight(n)] : [1 - 2 / n, 1 / n ** 2], 2 * n);
  }
  return weights;
}
