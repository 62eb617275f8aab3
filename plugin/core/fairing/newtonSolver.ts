import type { BlockMatrix } from "../math/blockMatrix.js";
import type { CholeskyPlan } from "../math/choleskyPlan.js";
import { SparseCholesky } from "../math/sparseCholesky.js";
import type { FairingEnergy } from "./functional.js";
import type { HardConstraints } from "./hardConstraints.js";

/** Solves the linear systems of Newton's method, within the constraints. */
export interface NewtonSolver {
  /** How many steps one matrix may serve. */
  readonly reuse: number;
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

/** A step costs about a tenth of a new Hessian and its factorisation, or less. */
const DIRECT_REUSE = 12;

export function createDirectSolver(plan: CholeskyPlan, constraints?: HardConstraints): NewtonSolver {
  const cholesky = new SparseCholesky(plan);
  return {
    reuse: DIRECT_REUSE,
    factor: ({ values }) => cholesky.factor(values),
    solve(b) {
      cholesky.solve(b);
      constraints?.project(b);
      return true;
    },
  };
}
