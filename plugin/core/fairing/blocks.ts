import {
  type BlockMatrix,
  distancesFrom,
  type Lists,
  multiplyBlockMatrix,
  restrictPattern,
} from "../math/blockMatrix.js";
import { planCholesky } from "../math/choleskyPlan.js";
import { addMultiple, dotProduct } from "../math/denseVector.js";
import { SparseCholesky } from "../math/sparseCholesky.js";
import type { FairingEnergy } from "./functional.js";
import type { FairingProblem } from "./minimise.js";
import type { NewtonSolver } from "./newtonSolver.js";
import { relaxRows } from "./relax.js";

/** How far a block reaches past its own region, as a part of that region's radius. */
const OVERLAP = 0.3;
/** Conjugate gradients stop when the residual, in the preconditioner's norm, has fallen by this factor. */
const RESIDUAL = 1e-3;
const MOST_CG_STEPS = 300;

/** Overlapping sets of rows: the regions of a discrete Voronoi diagram, each widened. */
export function chooseBlocks(pattern: Lists, count: number): Uint32Array[] {
  const rows = Uint32Array.from({ length: pattern.offsets.length - 1 }, (_, row) => row);
  const nearest = new Float64Array(rows.length).fill(Infinity);
  const regionOf = new Uint32Array(rows.length);
  const farthest = (distances: Float64Array): number => rows.reduce((a, b) => (distances[b] > distances[a] ? b : a));
  // Each seed is the row farthest from the earlier ones.
  for (let region = 0, seed = farthest(distancesFrom(pattern, [0])); region < count; region++) {
    distancesFrom(pattern, [seed]).forEach((distance, row) => {
      if (distance < nearest[row]) [nearest[row], regionOf[row]] = [distance, region];
    });
    seed = farthest(nearest);
  }
  const radius = nearest.reduce((most, distance) => (distance < Infinity ? Math.max(most, distance) : most), 0);
  return Array.from({ length: count }, (_, region) => {
    const distances = distancesFrom(pattern, [...rows.filter((row) => regionOf[row] === region)]);
    return rows.filter((row) => distances[row] <= Math.ceil(OVERLAP * radius));
  }).filter((block) => block.length > 0);
}

/** Kiciak's method for large cages: conjugate gradients, preconditioned by the sum of the blocks' inverses. */
export class BlockSolver implements NewtonSolver {
  public readonly stepsPerFactor = 1;
  private readonly blocks;
  private hessian!: BlockMatrix;

  public constructor(
    private readonly problem: FairingProblem,
    count: number,
  ) {
    const whole = problem.functional.pattern;
    this.blocks = chooseBlocks(whole, count).map((rows) => {
      const { pattern, places } = restrictPattern(whole, rows);
      return {
        rows,
        places,
        cholesky: new SparseCholesky(planCholesky(pattern, 3)),
        part: new Float64Array(3 * rows.length),
      };
    });
  }

  public factor(hessian: BlockMatrix): boolean {
    this.hessian = hessian;
    return this.blocks.every(({ cholesky, places }) => cholesky.factor(hessian.values, places));
  }

  public solve(x: Float64Array): boolean {
    const residual = x.slice();
    x.fill(0);
    const direction = new Float64Array(x.length);
    const product = new Float64Array(x.length);
    for (let step = 0, first = 0, previous = Infinity; step < MOST_CG_STEPS; step++) {
      const preconditioned = this.precondition(residual);
      const size = dotProduct(residual, preconditioned);
      first ||= size;
      if (size <= RESIDUAL ** 2 * first) break;
      for (let i = 0; i < x.length; i++) direction[i] = preconditioned[i] + (size / previous) * direction[i];
      previous = size;
      multiplyBlockMatrix(this.hessian, direction, product);
      this.problem.constraints?.project(product);
      const curvature = dotProduct(direction, product);
      // The whole may be indefinite though every block is definite.
      if (!(curvature > 0)) return false;
      addMultiple(x, size / curvature, direction);
      addMultiple(residual, -size / curvature, product);
    }
    return true;
  }

  /** One iteration of the minimisation for each block in turn, with the other vertices held. */
  public *relax(start: FairingEnergy): Generator<FairingEnergy, FairingEnergy, void> {
    let state = start;
    for (const { rows } of this.blocks) state = yield* relaxRows(this.problem, state, rows, 1);
    return state;
  }

  private precondition(residual: Float64Array): Float64Array {
    const sum = new Float64Array(residual.length);
    for (const { rows, cholesky, part } of this.blocks) {
      for (let i = 0; i < part.length; i++) part[i] = residual[3 * rows[(i / 3) | 0] + (i % 3)];
      cholesky.solve(part);
      for (let i = 0; i < part.length; i++) sum[3 * rows[(i / 3) | 0] + (i % 3)] += part[i];
    }
    this.problem.constraints?.project(sum);
    return sum;
  }
}
