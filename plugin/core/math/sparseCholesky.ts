import { type CholeskyPlan, type Panel, PANEL_WIDTH } from "./choleskyPlan.js";
import { createDenseWorkspace, type DenseWorkspace } from "./kernels/denseWorkspace.js";

/** Columns that are brought up to date by one dense product while a panel is factored. */
const STRIP = 4;

/** A = L Lᵀ for a sparse symmetric matrix, by the supernodal method: nearly all the work is dense products. */
export class SparseCholesky {
  /** The factor, and after it room for one update of a panel. */
  private readonly workspace: DenseWorkspace;
  private readonly permuted: Float64Array;
  /** For the panel at hand, where each row of blocks starts within a column. */
  private readonly placeOf: Uint32Array;
  private readonly targets: Uint32Array;

  public constructor(private readonly plan: CholeskyPlan) {
    const tallest = plan.blockSize * plan.panels.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    this.workspace = createDenseWorkspace(plan.entries + tallest * PANEL_WIDTH);
    this.permuted = new Float64Array(plan.order.length * plan.blockSize);
    this.placeOf = new Uint32Array(plan.order.length);
    this.targets = new Uint32Array(tallest);
  }

  /**
   * @param values the blocks of a matrix with the plan's pattern
   * @param places where each block is in `values`, if the matrix is part of a larger one
   * @returns false if the matrix is not positive definite; there is no factor then
   */
  public factor(values: Float64Array, places?: Uint32Array): boolean {
    const { panels, panelOf } = this.plan;
    // For each panel, the earlier ones that have rows in its columns, and the first such row.
    const due = panels.map((): [Panel, number][] => []);
    const passOn = (panel: Panel, from: number): void => {
      if (from < panel.rows.length) due[panelOf[panel.rows[from]]].push([panel, from]);
    };
    return panels.every((panel, index) => {
      this.load(panel, values, places);
      for (const [source, from] of due[index]) passOn(source, this.update(panel, source, from));
      passOn(panel, panel.columns);
      return this.factorPanel(panel);
    });
  }

  /** Replaces b with the solution of A x = b. */
  public solve(b: Float64Array): void {
    const { blockSize, order, panels } = this.plan;
    const x = this.permuted;
    for (let row = 0; row < order.length; row++) {
      for (let i = 0; i < blockSize; i++) x[row * blockSize + i] = b[order[row] * blockSize + i];
    }
    for (const panel of panels) this.substituteForward(panel);
    for (let index = panels.length - 1; index >= 0; index--) this.substituteBack(panels[index]);
    for (let row = 0; row < order.length; row++) {
      for (let i = 0; i < blockSize; i++) b[order[row] * blockSize + i] = x[row * blockSize + i];
    }
  }

  /** Solves for `count` right-hand sides whose entries are interleaved, as x, y and z are. */
  public solveEach(b: Float64Array, count: number): void {
    const one = new Float64Array(b.length / count);
    for (let side = 0; side < count; side++) {
      for (let i = 0; i < one.length; i++) one[i] = b[i * count + side];
      this.solve(one);
      for (let i = 0; i < one.length; i++) b[i * count + side] = one[i];
    }
  }

  private load({ rows, columns, offset }: Panel, values: Float64Array, places?: Uint32Array): void {
    const { blockSize, order, rank, pattern } = this.plan;
    const { heap } = this.workspace;
    const height = rows.length * blockSize;
    heap.fill(0, offset, offset + height * columns * blockSize);
    for (let i = 0; i < rows.length; i++) this.placeOf[rows[i]] = i * blockSize;
    for (let column = 0; column < columns; column++) {
      const node = order[rows[column]];
      for (let at = pattern.offsets[node]; at < pattern.offsets[node + 1]; at++) {
        const row = rank[pattern.items[at]];
        if (row < rows[column]) continue;
        let from = (places ? places[at] : at) * blockSize * blockSize;
        const to = offset + column * blockSize * height + this.placeOf[row];
        for (let j = 0; j < blockSize; j++) {
          for (let i = 0; i < blockSize; i++) heap[to + j * height + i] = values[from++];
        }
      }
    }
  }

  /** Subtracts an earlier panel's share from this one. Returns the source's first row beyond this one's columns. */
  private update(panel: Panel, source: Panel, from: number): number {
    const { blockSize, entries: scratch } = this.plan;
    const { heap, multiply } = this.workspace;
    const { targets, placeOf } = this;
    const { rows } = source;
    let end = from;
    while (end < rows.length && rows[end] <= panel.rows[panel.columns - 1]) end++;
    let n = 0;
    for (let row = from; row < rows.length; row++) {
      for (let i = 0; i < blockSize; i++) targets[n++] = placeOf[rows[row]] + i;
    }
    const m = (end - from) * blockSize;
    const k = source.columns * blockSize;
    const at = source.offset + from * blockSize;
    const stride = rows.length * blockSize;
    const height = panel.rows.length * blockSize;
    if (targets[n - 1] - targets[0] === n - 1) {
      multiply(m, n, k, at, 1, stride, at, stride, panel.offset + targets[0] * (height + 1), height, -1, true);
      return end;
    }
    multiply(m, n, k, at, 1, stride, at, stride, scratch, n, 1, false);
    for (let j = 0; j < m; j++) {
      const column = panel.offset + targets[j] * height;
      const product = scratch + j * n;
      for (let i = j; i < n; i++) heap[column + targets[i]] -= heap[product + i];
    }
    return end;
  }

  private factorPanel({ rows, columns, offset }: Panel): boolean {
    const { heap, multiply } = this.workspace;
    const height = rows.length * this.plan.blockSize;
    const width = columns * this.plan.blockSize;
    for (let j = 0; j < width; j++) {
      const column = offset + j * height;
      const done = j % STRIP;
      if (done === 0) {
        const m = Math.min(STRIP, width - j);
        multiply(m, height - j, j, offset + j, 1, height, offset + j, height, column + j, height, -1, true);
      }
      for (let earlier = column - done * height; earlier < column; earlier += height) {
        const factor = heap[earlier + j];
        for (let i = j; i < height; i++) heap[column + i] -= factor * heap[earlier + i];
      }
      if (!(heap[column + j] > 0)) return false;
      const scale = 1 / Math.sqrt(heap[column + j]);
      for (let i = j; i < height; i++) heap[column + i] *= scale;
    }
    return true;
  }

  private substituteForward({ rows, columns, offset }: Panel): void {
    const { heap, multiply } = this.workspace;
    const { blockSize, entries: scratch } = this.plan;
    const x = this.permuted;
    const height = rows.length * blockSize;
    const width = columns * blockSize;
    const first = rows[0] * blockSize;
    for (let j = 0; j < width; j++) {
      const column = offset + j * height;
      const value = (heap[scratch + j] = x[first + j] /= heap[column + j]);
      for (let i = j + 1; i < width; i++) x[first + i] -= value * heap[column + i];
    }
    multiply(1, height - width, width, scratch, 0, 1, offset + width, height, scratch + width, 0, 1, false);
    for (let row = columns; row < rows.length; row++) {
      for (let i = 0; i < blockSize; i++) x[rows[row] * blockSize + i] -= heap[scratch + row * blockSize + i];
    }
  }

  private substituteBack({ rows, columns, offset }: Panel): void {
    const { heap, multiply } = this.workspace;
    const { blockSize, entries: scratch } = this.plan;
    const x = this.permuted;
    const height = rows.length * blockSize;
    const width = columns * blockSize;
    const first = rows[0] * blockSize;
    for (let row = 0; row < rows.length; row++) {
      for (let i = 0; i < blockSize; i++) heap[scratch + row * blockSize + i] = x[rows[row] * blockSize + i];
    }
    multiply(width, 1, height - width, offset + width, height, 1, scratch + width, 1, scratch, 1, -1, true);
    for (let j = width - 1; j >= 0; j--) {
      const column = offset + j * height;
      let sum = heap[scratch + j];
      for (let i = j + 1; i < width; i++) sum -= heap[column + i] * x[first + i];
      x[first + j] = sum / heap[column + j];
    }
  }
}
