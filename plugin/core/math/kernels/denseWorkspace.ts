import { denseKernel } from "./generated/dense.js";
import { loadKernel } from "./loadKernel.js";

/**
 * C = factor A B, added to what C holds if `keep` is set. A is m x k, B is k x n, and all three lie in the heap:
 *
 *     A(i, l) = heap[a + i aRow + l aColumn]     B(l, j) = heap[b + l bRow + j]     C(i, j) = heap[c + i cRow + j]
 */
export type Multiply = (
  m: number,
  n: number,
  k: number,
  a: number,
  aRow: number,
  aColumn: number,
  b: number,
  bRow: number,
  c: number,
  cRow: number,
  factor: number,
  keep: boolean,
) => void;

/** Room for dense matrices, and their product: in WebAssembly SIMD where there is any. */
export interface DenseWorkspace {
  heap: Float64Array;
  multiply: Multiply;
  /** What holds the heap, if WebAssembly does. */
  memory?: WebAssembly.Memory;
}

/** The kernel reads, and ignores, this many doubles past the end of a row. */
const OVERRUN = 3;

export function createDenseWorkspace(doubles: number): DenseWorkspace {
  const kernel = loadKernel<{ multiply: Multiply }>(denseKernel, 8 * (doubles + OVERRUN));
  if (kernel)
    return {
      heap: new Float64Array(kernel.memory.buffer, 0, doubles),
      multiply: kernel.exports.multiply,
      memory: kernel.memory,
    };
  const heap = new Float64Array(doubles);
  return { heap, multiply: plainMultiply(heap) };
}

/** Tiles of 2 x 2. At an odd edge the last row or column is computed twice and stored once. */
function plainMultiply(heap: Float64Array): Multiply {
  return (m, n, k, a, aRow, aColumn, b, bRow, c, cRow, factor, keep) => {
    for (let j = 0; j < n; j += 2) {
      const right = j + 1 < n ? 1 : 0;
      for (let i = 0; i < m; i += 2) {
        const below = i + 1 < m ? aRow : 0;
        let c00 = 0;
        let c01 = 0;
        let c10 = 0;
        let c11 = 0;
        for (let l = 0, x = a + i * aRow, y = b + j; l < k; l++, x += aColumn, y += bRow) {
          c00 += heap[x] * heap[y];
          c01 += heap[x] * heap[y + right];
          c10 += heap[x + below] * heap[y];
          c11 += heap[x + below] * heap[y + right];
        }
        let to = c + i * cRow + j;
        heap[to] = factor * c00 + (keep ? heap[to] : 0);
        if (right) heap[to + 1] = factor * c01 + (keep ? heap[to + 1] : 0);
        if (i + 1 === m) continue;
        to += cRow;
        heap[to] = factor * c10 + (keep ? heap[to] : 0);
        if (right) heap[to + 1] = factor * c11 + (keep ? heap[to + 1] : 0);
      }
    }
  };
}
