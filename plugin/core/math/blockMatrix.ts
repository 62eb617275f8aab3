import { GrowingArray } from "./growingArray.js";

/** Lists of numbers, one after another: list i is `items[offsets[i]]` up to `items[offsets[i + 1]]`. */
export interface Lists {
  offsets: Uint32Array;
  items: Uint32Array;
}

/** A symmetric sparse matrix of square blocks. Both triangles are stored. */
export interface BlockMatrix {
  /** For each row of blocks, the columns that hold one; the diagonal is among them. */
  pattern: Lists;
  blockSize: number;
  /** The blocks in the pattern's order, each row by row. */
  values: Float64Array;
}

export function createBlockMatrix(pattern: Lists, blockSize: number): BlockMatrix {
  return { pattern, blockSize, values: new Float64Array(pattern.items.length * blockSize ** 2) };
}

/** For each of `count` items, the lists that hold it. */
export function transposeLists({ offsets, items }: Lists, count: number): Lists {
  const starts = new Uint32Array(count + 1);
  for (const item of items) starts[item + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const owners = new Uint32Array(items.length);
  for (let list = 0; list + 1 < offsets.length; list++) {
    for (let at = offsets[list]; at < offsets[list + 1]; at++) owners[next[items[at]]++] = list;
  }
  return { offsets: starts, items: owners };
}

/**
 * The pattern of a matrix that is assembled from elements: two nodes are coupled if an element holds both.
 * @param nodes the nodes that have a row, in order
 * @param rowOf each node's row, or -1
 */
export function patternOfElements(elements: Lists, nodes: Uint32Array, rowOf: Int32Array): Lists {
  const around = transposeLists(elements, rowOf.length);
  const offsets = new Uint32Array(nodes.length + 1);
  const items = new GrowingArray(Uint32Array);
  const seenBy = new Int32Array(nodes.length).fill(-1);
  nodes.forEach((node, row) => {
    items.push(row);
    seenBy[row] = row;
    for (let at = around.offsets[node]; at < around.offsets[node + 1]; at++) {
      const element = around.items[at];
      for (let k = elements.offsets[element]; k < elements.offsets[element + 1]; k++) {
        const column = rowOf[elements.items[k]];
        if (column < 0 || seenBy[column] === row) continue;
        seenBy[column] = row;
        items.push(column);
      }
    }
    offsets[row + 1] = items.length;
  });
  return { offsets, items: items.finish() };
}

/** Sets `places[column]` to where that block of the row is stored. */
export function locateRow({ offsets, items }: Lists, row: number, places: Uint32Array): void {
  for (let at = offsets[row]; at < offsets[row + 1]; at++) places[items[at]] = at;
}

/** Adds `factor` times an identity block for each entry of a scalar matrix with the same pattern. */
export function addScalarMatrix({ blockSize, values }: BlockMatrix, scalars: Float64Array, factor: number): void {
  for (let at = 0; at < scalars.length; at++) {
    for (let i = 0; i < blockSize; i++) values[(at * blockSize + i) * blockSize + i] += factor * scalars[at];
  }
}

export function multiplyBlockMatrix(matrix: BlockMatrix, x: Float64Array, product: Float64Array): void {
  const { pattern, blockSize, values } = matrix;
  const { offsets, items } = pattern;
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = 0; i < blockSize; i++) {
      let sum = 0;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        const first = (at * blockSize + i) * blockSize;
        const column = items[at] * blockSize;
        for (let j = 0; j < blockSize; j++) sum += values[first + j] * x[column + j];
      }
      product[row * blockSize + i] = sum;
    }
  }
}

/** The pattern of some rows and the same columns, and where each of its blocks is in the whole. */
export function restrictPattern({ offsets, items }: Lists, rows: Uint32Array): { pattern: Lists; places: Uint32Array } {
  const localOf = new Int32Array(offsets.length - 1).fill(-1);
  rows.forEach((row, local) => (localOf[row] = local));
  const starts = new Uint32Array(rows.length + 1);
  const kept = new GrowingArray(Uint32Array);
  rows.forEach((row, local) => {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) if (localOf[items[at]] >= 0) kept.push(at);
    starts[local + 1] = kept.length;
  });
  const places = kept.finish();
  return { pattern: { offsets: starts, items: places.map((at) => localOf[items[at]]) }, places };
}

/** For each row, how many couplings lie between it and the nearest row of the queue, which is used up. */
export function distancesFrom({ offsets, items }: Lists, queue: number[]): Float64Array {
  const distances = new Float64Array(offsets.length - 1).fill(Infinity);
  for (const row of queue) distances[row] = 0;
  for (const row of queue) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (distances[items[at]] < Infinity) continue;
      distances[items[at]] = distances[row] + 1;
      queue.push(items[at]);
    }
  }
  return distances;
}
