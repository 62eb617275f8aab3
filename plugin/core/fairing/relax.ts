import { distancesFrom } from "../math/blockMatrix.js";
import { planCholesky } from "../math/choleskyPlan.js";
import { type FairingEnergy, FairingFunctional } from "./functional.js";
import { type FairingProblem, minimise } from "./minimise.js";
import { createDirectSolver } from "./newtonSolver.js";
import { cornersOf } from "./patchLayout.js";
import { Smoothing } from "./smoothing.js";

/** A part is only made ready for the whole, so it need not converge far. */
const TOLERANCE = 1e-3;
/** The region about a special vertex reaches this many times three rings of faces. */
const REACH = 5;
/** A region with more than this part of the free vertices saves no time. */
const LARGEST_PART = 0.2;
const REGION_ITERATIONS = 8;

/** Minimises over some of the free vertices, given by their rows, with the others held. It yields only to pause. */
export function* relaxRows(
  { functional: whole, constraints }: FairingProblem,
  start: FairingEnergy,
  rows: Iterable<number>,
  maxIterations: number,
): Generator<FairingEnergy, FairingEnergy, void> {
  const isFixed = new Uint8Array(whole.isFixed.length).fill(1);
  for (const row of rows) isFixed[whole.free[row]] = 0;
  for (const vertex of constraints?.vertices ?? []) isFixed[vertex] = 1;
  const functional = new FairingFunctional(whole.layout, isFixed, whole.weights);
  const steps = minimise(
    { functional, smoothing: new Smoothing(functional) },
    createDirectSolver(planCholesky(functional.pattern, 3)),
    functional.evaluate(start.positions),
    { maxIterations, tolerance: TOLERANCE },
  );
  let step = steps.next();
  for (; !step.done; step = steps.next()) yield start;
  const relaxed = whole.evaluate(step.value.state.positions);
  return relaxed.energy < start.energy ? relaxed : start;
}

/** Refinement changes the surface only about its special vertices, so a start from a coarser cage is worst there. */
export function* relaxSpecialRegions(
  problem: FairingProblem,
  start: FairingEnergy,
): Generator<FairingEnergy, FairingEnergy, void> {
  const { pattern, free, layout, rowOf, patches } = problem.functional;
  const special = patches.filter((patch) => layout.bases[patch].domain).flatMap((patch) => cornersOf(layout, patch));
  const distances = distancesFrom(
    pattern,
    special.map((vertex) => rowOf[vertex]).filter((row) => row >= 0),
  );
  const region = [...free.keys()].filter((row) => distances[row] <= REACH);
  if (region.length === 0 || region.length > LARGEST_PART * free.length) return start;
  return yield* relaxRows(problem, start, region, REGION_ITERATIONS);
}
