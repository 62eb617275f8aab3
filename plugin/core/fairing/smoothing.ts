import { type BlockMatrix, createBlockMatrix, locateRow } from "../math/blockMatrix.js";
import { type CholeskyPlan, planCholesky } from "../math/choleskyPlan.js";
import { addMultiple } from "../math/denseVector.js";
import { SparseCholesky } from "../math/sparseCholesky.js";
import { type FairingFunctional, GAUSS_ORDER } from "./functional.js";
import type { HardConstraints } from "./hardConstraints.js";
import { JET_SIZE, UUU, UUV, UVV } from "./jets.js";
import type { PatchBasis } from "./patchBasis.js";
import { netOf } from "./patchLayout.js";

/** Keeps the matrix definite where the fixed vertices alone do not, as a part of its diagonal. */
const DIAGONAL_SHIFT = 1e-13;

const stiffnesses = new WeakMap<PatchBasis, Float64Array[]>();

/** The integrals of ∇Δφᵢ·∇Δφⱼ over one patch. */
function stiffnessOf(basis: PatchBasis): Float64Array[] {
  let rows = stiffnesses.get(basis);
  if (rows) return rows;
  const { size } = basis;
  const { jets, weights } = basis.tabulate(GAUSS_ORDER);
  stiffnesses.set(basis, (rows = Array.from({ length: size }, () => new Float64Array(size))));
  for (let point = 0; point < weights.length; point++) {
    for (const slot of [UUU, UUV]) {
      const first = (point * JET_SIZE + slot) * size;
      const sum = jets.slice(first, first + size);
      addMultiple(sum, 1, jets.subarray(first + (UVV - UUU) * size));
      rows.forEach((row, i) => addMultiple(row, weights[point] * sum[i], sum));
    }
  }
  return rows;
}

/**
 * The linear relative of the functional, the integral of |∇Δp|² over the parameters. Its minimum is a starting surface
 * that needs none itself, and its matrix is the norm in which Levenberg-Marquardt steps are kept short.
 */
export class Smoothing {
  private assembled: BlockMatrix | undefined;
  private plan: CholeskyPlan | undefined;

  public constructor(
    private readonly functional: FairingFunctional,
    private readonly constraints?: HardConstraints,
  ) {}

  /** One number for each pair of free vertices, in the pattern of the Hessian. */
  public get matrix(): BlockMatrix {
    return (this.assembled ??= this.assemble(() => 1));
  }

  /**
   * The matrix with each patch made about as stiff as it is in the Hessian, so that a few small or strained patches
   * do not hold back the steps of all the others.
   */
  public matchedTo(hessian: BlockMatrix): BlockMatrix {
    const { functional } = this;
    const { offsets } = functional.pattern;
    const { values } = this.matrix;
    return this.assemble((rows) => {
      let ratios = 0;
      let count = 0;
      for (const row of rows) {
        if (row < 0) continue;
        const at = 9 * offsets[row];
        const stiffness =
          Math.abs(hessian.values[at]) + Math.abs(hessian.values[at + 4]) + Math.abs(hessian.values[at + 8]);
        ratios += stiffness / values[offsets[row]];
        count++;
      }
      return ratios / count;
    });
  }

  private assemble(weightOf: (rows: Int32Array) => number): BlockMatrix {
    const { functional } = this;
    const matrix = createBlockMatrix(functional.pattern, 1);
    const { pattern, values } = matrix;
    const places = new Uint32Array(functional.free.length);
    for (const patch of functional.patches) {
      const stiffness = stiffnessOf(functional.layout.bases[patch]);
      const rows = functional.rowsOf(patch);
      const weight = weightOf(rows);
      for (let i = 0; i < rows.length; i++) {
        if (rows[i] < 0) continue;
        locateRow(pattern, rows[i], places);
        for (let j = 0; j < rows.length; j++) if (rows[j] >= 0) values[places[rows[j]]] += weight * stiffness[i][j];
      }
    }
    for (let row = 0; row < places.length; row++) values[pattern.offsets[row]] *= 1 + DIAGONAL_SHIFT;
    return matrix;
  }

  /**
   * The cage that keeps the fixed vertices of `positions`, meets the constraints, and differs from the guide as smoothly
   * as can be. A guide of zeros gives the smoothest cage of all.
   * @param tether how strongly each vertex is held to its place. Waves of k radians a face are halved where it is k⁶.
   */
  public follow(positions: Float64Array, guide: Float64Array, tether = 0): Float64Array | undefined {
    const { functional, constraints } = this;
    const matrix = { ...this.matrix, values: this.matrix.values.slice() };
    for (const diagonal of matrix.pattern.offsets.subarray(0, -1)) matrix.values[diagonal] += tether;
    const penalties = constraints?.addPenalty(matrix);
    const cholesky = new SparseCholesky((this.plan ??= planCholesky(matrix.pattern, 1)));
    if (!cholesky.factor(matrix.values)) return undefined;
    const step = this.forces(positions, guide);
    if (penalties) constraints!.addPull(positions, penalties, step);
    cholesky.solveEach(step, 3);
    const moved = functional.move(positions, step);
    return constraints?.restore(moved) ?? moved;
  }

  /** Minus half the gradient of the integral for the difference between the cage and the guide. */
  private forces(positions: Float64Array, guide: Float64Array): Float64Array {
    const { layout, patches, rowOf, free } = this.functional;
    const forces = new Float64Array(3 * free.length);
    const difference = guide.map((value, i) => value - positions[i]);
    for (const patch of patches) {
      const net = netOf(layout, patch);
      stiffnessOf(layout.bases[patch]).forEach((stiffness, i) => {
        if (rowOf[net[i]] < 0) return;
        for (let axis = 0; axis < 3; axis++) {
          const own = difference[3 * net[i] + axis];
          let sum = 0;
          for (let j = 0; j < net.length; j++) sum += stiffness[j] * (difference[3 * net[j] + axis] - own);
          forces[3 * rowOf[net[i]] + axis] += sum;
        }
      });
    }
    return forces;
  }
}
