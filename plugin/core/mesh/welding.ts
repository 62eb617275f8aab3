import { PairTable } from "../math/pairTable.js";

/** Corners are one if they are nearer than this part of the model's size: enough for 32-bit and six-digit files. */
export const WELD_OF_MODEL = 1e-5;
/** They must also be nearer than this part of their shortest edge, so that a fine boundary layer is not crushed. */
export const WELD_OF_EDGE = 0.05;
/** An edge shorter than this part of the longest one of its cell has collapsed to a point. */
export const COLLAPSED = 1e-9;

/** Grid boxes are this many weld distances wide, so that few points have to look into a neighbouring box. */
const BOX_WIDTH = 16;

/**
 * Merges nodes that are in the same place.
 * @param reach for each node, how near another must be; zero for nodes that take no part
 * @param same for each node, the node that stands for it; changed in place
 * @returns whether any were merged
 */
export function weldNodes(positions: Float64Array, reach: Float64Array, same: Int32Array): boolean {
  let widest = 0;
  let count = 0;
  let first = -1;
  for (let node = reach.length - 1; node >= 0; node--) {
    if (reach[node] === 0) continue;
    widest = Math.max(widest, reach[node]);
    count++;
    first = node;
  }
  const boxes = new PairTable(count);
  const nextInBox = new Int32Array(reach.length);
  // The odd offset keeps the round coordinates of machined parts away from the boxes' walls.
  const boxOf = (node: number, axis: number, shift: number): number =>
    Math.floor((positions[3 * node + axis] - positions[3 * first + axis] + shift) / (BOX_WIDTH * widest) + 0.4137);
  const keyOf = (i: number, j: number): number => (Math.imul(i, 0x2c1b3c6d) + j) & 0x3fffffff;
  let merged = false;
  for (let node = 0; node < reach.length; node++) {
    const near = reach[node];
    if (near === 0) continue;
    for (let i = boxOf(node, 0, -near), lastI = boxOf(node, 0, near); i <= lastI; i++) {
      for (let j = boxOf(node, 1, -near), lastJ = boxOf(node, 1, near); j <= lastJ; j++) {
        for (let k = boxOf(node, 2, -near), lastK = boxOf(node, 2, near); k <= lastK; k++) {
          for (
            let other = boxes.get(keyOf(i, j), k & 0x3fffffff);
            other >= 0 && same[node] === node;
            other = nextInBox[other]
          ) {
            if (distanceBetween(positions, node, other) <= Math.min(near, reach[other])) same[node] = other;
          }
        }
      }
    }
    if (same[node] !== node) merged = true;
    else {
      const key = keyOf(boxOf(node, 0, 0), boxOf(node, 1, 0));
      const layer = boxOf(node, 2, 0) & 0x3fffffff;
      nextInBox[node] = boxes.get(key, layer);
      boxes.set(key, layer, node);
    }
  }
  return merged;
}

export function distanceBetween(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
