import type { BlockMatrix } from "../math/blockMatrix.js";
import type { CholeskyPlan } from "../math/choleskyPlan.js";
import { SparseCholesky } from "../math/sparseCholesky.js";
import type { FairingEnergy } from "./functional.js";
import type { HardConstraints } from "./hardConstraints.js";

/** Solves the linear systems of Newton's method, within the constraints. */
export interface NewtonSolver {
  /** About how many steps cost as much as a new Hessian and its factorisation. */
  readonly stepsPerFactor: number;
  /** @returns false if the matrix is found not to be positive definite */
  factor(hessian: BlockMatrix): boolean;
  /**
   * Replaces b, which the constraints allow, with the solution.
   * @returns false if the matrix is found not to be positive definite
   */
  solve(b: Float64Array): boolean;
  /** Improves a surface that is too far from the minimum for this solver. */
  relax?(start: FairingEnergy): Generator<FairingEnergy, FairingEnergy, void>;
}

/** As measured, a Hessian costs three steps, and a factor the square of its entries in a row of blocks, in these units. */
const HESSIAN_STEPS = 3;
const ENTRIES_UNIT = 600;

export function createDirectSolver(plan: CholeskyPlan, constraints?: HardConstraints): NewtonSolver {
  const cholesky = new SparseCholesky(plan);
  return {
    stepsPerFactor: HESSIAN_STEPS + (plan.entries / plan.order.length / ENTRIES_UNIT) ** 2,
    factor: ({ values }) => cholesky.factor(values),
    solve(b) {
      cholesky.solve(b);
      constraints?.project(b);
      return true;
    },
  };
}
