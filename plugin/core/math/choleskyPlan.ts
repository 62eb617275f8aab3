import type { Lists } from "./blockMatrix.js";
import { dissect } from "./nestedDissection.js";

/** Neighbouring columns of a Cholesky factor that are stored as one dense matrix, column by column. */
export interface Panel {
  /** Its rows of blocks, ascending, numbered in the order of elimination. The first `columns` are its own columns. */
  rows: Uint32Array;
  columns: number;
  /** Where its entries start. */
  offset: number;
}

/** Where the entries of a Cholesky factor will be. It depends on the matrix's pattern alone. */
export interface CholeskyPlan {
  pattern: Lists;
  blockSize: number;
  order: Uint32Array;
  /** The inverse of `order`. */
  rank: Uint32Array;
  panels: Panel[];
  /** The panel that has each column of blocks. */
  panelOf: Uint32Array;
  /** How many numbers the factor holds. */
  entries: number;
}

/** Wide enough for the dense product to pay for its scattering, narrow enough for the cache. */
export const PANEL_WIDTH = 72;

export function planCholesky(pattern: Lists, blockSize: number): CholeskyPlan {
  const { order, groupStarts } = dissect(pattern);
  const rank = new Uint32Array(order.length);
  order.forEach((node, place) => (rank[node] = place));

  const starts = groupStarts.flatMap((start, group) => {
    const size = (groupStarts[group + 1] ?? order.length) - start;
    const pieces = Math.ceil(size / Math.floor(PANEL_WIDTH / blockSize));
    return Array.from({ length: pieces }, (_, piece) => start + Math.floor((piece * size) / pieces));
  });
  const panelOf = new Uint32Array(order.length);
  starts.forEach((start, panel) => panelOf.fill(panel, start, starts[panel + 1]));

  // A panel has the rows of the matrix's own columns, and those of its children in the elimination tree.
  const panels: Panel[] = [];
  const children = starts.map((): Panel[] => []);
  const seenBy = new Int32Array(order.length).fill(-1);
  let entries = 0;
  starts.forEach((start, index) => {
    const end = starts[index + 1] ?? order.length;
    const found: number[] = [];
    const add = (row: number): void => {
      if (row < start || seenBy[row] === index) return;
      seenBy[row] = index;
      found.push(row);
    };
    for (const node of order.subarray(start, end)) {
      for (let at = pattern.offsets[node]; at < pattern.offsets[node + 1]; at++) add(rank[pattern.items[at]]);
    }
    for (const child of children[index]) child.rows.forEach(add);
    const panel = { rows: Uint32Array.from(found).sort(), columns: end - start, offset: entries };
    entries += panel.rows.length * panel.columns * blockSize ** 2;
    panels.push(panel);
    if (panel.rows.length > panel.columns) children[panelOf[panel.rows[panel.columns]]].push(panel);
  });
  return { pattern, blockSize, order, rank, panels, panelOf, entries };
}
