import { createDenseWorkspace, type DenseWorkspace } from "../math/kernels/denseWorkspace.js";
import { POINT_SIZE } from "./integrand.js";
import { JET_SIZE } from "./jets.js";
import type { PatchBasis } from "./patchBasis.js";
import { createPointKernel, POINT_SCRATCH, type PointKernel } from "./pointKernel.js";

/** Gauss points along a side of a patch. They are taken in pairs. */
export type GaussOrder = 4 | 6 | 8;

/** The pairs of coordinates (xx, xy, xz, yy, yz, zz) for which a patch's Hessian is computed. */
const PAIRS = 6;

/** Integrates the functional and its derivatives over single patches of one basis, with one Gauss rule. */
export class PatchIntegrator {
  /** S and Q of the patch that was integrated last. */
  public shape = 0.5;
  public parametric = 0.5;
  /** x, y and z for each vertex of the net. */
  public readonly gradient: Float64Array;

  private readonly workspace: DenseWorkspace;
  private readonly kernel: PointKernel;
  private readonly size: number;
  /** Where each matrix is in the heap. */
  private readonly at: Record<
    "table" | "weights" | "sums" | "pair" | "net" | "jets" | "forces" | "gradient" | "halves" | "hessian",
    number
  >;

  public constructor(
    basis: PatchBasis,
    private readonly order: GaussOrder,
  ) {
    const { jets, weights } = basis.tabulate(order);
    const size = (this.size = basis.size);
    let used = POINT_SCRATCH;
    const reserve = (count: number): number => (used += count) - count;
    this.at = {
      table: reserve(jets.length),
      weights: reserve(weights.length),
      sums: reserve(2),
      pair: reserve(2 * POINT_SIZE ** 2),
      hessian: reserve(size * PAIRS * size),
      halves: reserve(order * JET_SIZE * PAIRS * size),
      net: reserve(3 * size),
      jets: reserve(weights.length * POINT_SIZE),
      forces: reserve(weights.length * POINT_SIZE),
      gradient: reserve(3 * size),
    };
    this.workspace = createDenseWorkspace(used);
    const { heap } = this.workspace;
    heap.set(jets, this.at.table);
    heap.set(weights, this.at.weights);
    this.gradient = heap.subarray(this.at.gradient, this.at.gradient + 3 * size);
    this.kernel = createPointKernel(this.workspace);
  }

  /** Takes the patch whose net's vertices start at `first` in `nets`. */
  public load(positions: Float64Array, nets: Uint32Array, first: number): void {
    const { size, at } = this;
    const { heap, multiply } = this.workspace;
    // Derivatives are differences, and keep more digits about a point of the patch.
    const origin = 3 * nets[first];
    for (let i = 0; i < size; i++) {
      const vertex = 3 * nets[first + i];
      for (let axis = 0; axis < 3; axis++) {
        heap[at.net + 3 * i + axis] = positions[vertex + axis] - positions[origin + axis];
      }
    }
    multiply(this.order ** 2 * JET_SIZE, 3, size, at.table, size, 1, at.net, 3, at.jets, 3, 1, false);
  }

  /** Sets `shape`, `parametric`, and the `gradient` of S + weight Q. */
  public integrate(weight: number): void {
    const { order, size, at } = this;
    const { heap, multiply } = this.workspace;
    this.kernel.gradients(order ** 2, at.jets, at.weights, weight, at.forces, at.sums);
    this.shape = heap[at.sums];
    this.parametric = heap[at.sums + 1];
    multiply(size, 3, order ** 2 * JET_SIZE, at.table, 1, size, at.forces, 3, at.gradient, 3, 1, false);
  }

  /** Computes the Hessian of S + weight Q, the sum over the points of Bᵀ (H B), for `addHessianBlock`. */
  public integrateHessian(weight: number): void {
    const { kernel, size, order, at } = this;
    const { multiply } = this.workspace;
    const width = PAIRS * size;
    // A line of points at a time, so that their H B stays in the cache.
    for (let line = 0; line < order * order; line += order) {
      for (let q = line; q < line + order; q++) {
        if (q % 2 === 0) kernel.hessians(at.jets + q * POINT_SIZE, at.weights + q, weight, at.pair);
        const table = at.table + q * JET_SIZE * size;
        let half = at.halves + (q - line) * JET_SIZE * width;
        for (let a = 0; a < 3; a++) {
          for (let b = a; b < 3; b++, half += size) {
            const h = at.pair + 2 * (a * POINT_SIZE + b) + (q % 2);
            multiply(JET_SIZE, size, JET_SIZE, h, 6 * POINT_SIZE, 6, table, size, half, width, 1, false);
          }
        }
      }
      const table = at.table + line * JET_SIZE * size;
      multiply(size, width, order * JET_SIZE, table, 1, size, at.halves, width, at.hessian, width, 1, line > 0);
    }
  }

  /** Adds the 3 x 3 block for the net's vertices i and j to `values`, from `to` on. */
  public addHessianBlock(i: number, j: number, values: Float64Array, to: number): void {
    const { size } = this;
    const { heap } = this.workspace;
    const upper = this.at.hessian + i * PAIRS * size + j;
    const lower = this.at.hessian + j * PAIRS * size + i;
    values[to] += heap[upper];
    values[to + 1] += heap[upper + size];
    values[to + 2] += heap[upper + 2 * size];
    values[to + 3] += heap[lower + size];
    values[to + 4] += heap[upper + 3 * size];
    values[to + 5] += heap[upper + 4 * size];
    values[to + 6] += heap[lower + 2 * size];
    values[to + 7] += heap[lower + 4 * size];
    values[to + 8] += heap[upper + 5 * size];
  }
}
