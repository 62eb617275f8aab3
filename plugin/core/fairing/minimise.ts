import { addScalarMatrix, type BlockMatrix, createBlockMatrix } from "../math/blockMatrix.js";
import { addMultiple, dotProduct } from "../math/denseVector.js";
import { type FairingEnergy, type FairingFunctional, GAUSS_ORDER } from "./functional.js";
import type { HardConstraints } from "./hardConstraints.js";
import type { NewtonSolver } from "./newtonSolver.js";
import type { GaussOrder } from "./patchIntegrator.js";
import type { Smoothing } from "./smoothing.js";

/** A functional of a cage whose fixed vertices have diameter 1, and what goes with it. */
export interface FairingProblem {
  functional: FairingFunctional;
  smoothing: Smoothing;
  constraints?: HardConstraints;
}

export interface Minimum {
  state: FairingEnergy;
  converged: boolean;
  /** How many Hessians were computed. */
  iterations: number;
}

/** Converged: the next step promises less than this part of F. */
export const FINE_TOLERANCE = 1e-13;
/** Converged too, as where F is zero: the next step moves no vertex further than this. */
const SHORTEST_STEP = 1e-11;
/** Below this part of F, rounding may hide a step's gain. */
const ROUNDING = 1e-10;
/** On a bicubic patch of a smooth surface this Gauss rule gives the Hessian nearly exactly, in a quarter of the time. */
const QUICK_ORDER = 4;
/** The Levenberg-Marquardt parameter ν, with M about as stiff as H. */
const DAMPING = { least: 1e-4, most: 1e14, growth: 5, decay: 10 };
const MOST_HALVINGS = 8;
/** Once it has earned its cost, a matrix is reused while each step promises less than this part of the one before. */
const EFFECTIVE = 0.7;
/** But for no more steps than this many times its cost. */
const LONGEST_REUSE = 3;
/** A matrix is dropped, too, when this many steps in a row had to be cut to a quarter or less. */
const MOST_SHORTENED = 2;

/**
 * Newton's method. Where the Hessian H is not positive definite or its step fails, the step comes from the
 * Levenberg-Marquardt path, H + ν M. While steps are effective the factorisation is reused, with BFGS corrections.
 * It yields each better surface.
 */
export function* minimise(
  problem: FairingProblem,
  solver: NewtonSolver,
  start: FairingEnergy,
  { maxIterations, tolerance, damping = 0 }: { maxIterations: number; tolerance: number; damping?: number },
): Generator<FairingEnergy, Minimum, void> {
  const { functional, constraints } = problem;
  const hessian = createBlockMatrix(functional.pattern, 3);
  let state = start;
  let order: GaussOrder = QUICK_ORDER;
  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    functional.hessian(state.positions, order, hessian);
    const norm = problem.smoothing.matchedTo(hessian).values;
    constraints?.addPenalty(hessian);
    yield state;
    const path = yield* dampUntilDefinite(problem, solver, hessian, norm, state, damping);
    if (!path) return { state, converged: false, iterations };
    ({ damping } = path);
    const run = yield* descend(problem, solver, state, path.step, tolerance / Math.max(1, damping));
    state = run.state;
    if (run.converged) return { state, converged: true, iterations };
    if (run.firstLength >= 1) damping = damping < DAMPING.least * DAMPING.decay ? 0 : damping / DAMPING.decay;
    else if (run.firstLength < 0.3) damping = raise(damping);
    if (run.firstLength === 0) order = GAUSS_ORDER;
    if (damping > 0 && solver.relax) state = yield* solver.relax(state);
  }
  return { state, converged: false, iterations: maxIterations };
}

function raise(damping: number): number {
  return damping === 0 ? DAMPING.least * DAMPING.decay : damping * DAMPING.growth;
}

/** Minus the gradient, within the constraints. */
function downhill({ constraints }: FairingProblem, state: FairingEnergy): Float64Array {
  const force = state.gradient.map((slope) => -slope);
  constraints?.project(force);
  return force;
}

/** Factors H + ν M for the first ν, from `damping` up, that makes it positive definite, and solves for the step. */
function* dampUntilDefinite(
  problem: FairingProblem,
  solver: NewtonSolver,
  hessian: BlockMatrix,
  norm: Float64Array,
  state: FairingEnergy,
  damping: number,
): Generator<FairingEnergy, { damping: number; step: Float64Array } | undefined, void> {
  for (let added = 0; damping < DAMPING.most; added = damping, damping = raise(damping)) {
    if (damping > 0) addScalarMatrix(hessian, norm, damping - added);
    const step = downhill(problem, state);
    if (solver.factor(hessian) && solver.solve(step)) return { damping, step };
    yield state;
  }
  return undefined;
}

/** A step, and how the gradient changed along it. */
interface Secant {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

/** Takes steps with one factorisation. `firstLength` is the part of the first step that was taken. */
function* descend(
  problem: FairingProblem,
  solver: NewtonSolver,
  state: FairingEnergy,
  step: Float64Array | undefined,
  tolerance: number,
): Generator<FairingEnergy, { state: FairingEnergy; converged: boolean; firstLength: number }, void> {
  const secants: Secant[] = [];
  let force = downhill(problem, state);
  let firstLength = 0;
  let promised = Infinity;
  for (let taken = 0, shortened = 0; step; taken++) {
    const gain = dotProduct(force, step);
    if (Math.abs(gain) <= tolerance * state.energy || step.every((move) => Math.abs(move) < SHORTEST_STEP)) {
      return { state, converged: true, firstLength };
    }
    const cost = solver.stepsPerFactor;
    if (!(gain > 0) || taken >= LONGEST_REUSE * cost || (taken >= cost && gain > EFFECTIVE * promised)) break;
    if (shortened === MOST_SHORTENED) break;
    promised = gain;
    const lostInRounding = gain < ROUNDING * state.energy;
    const found = searchLine(problem.functional, state, step, gain, lostInRounding ? 0 : MOST_HALVINGS);
    if (!found) return { state, converged: lostInRounding, firstLength };
    firstLength ||= found.length;
    shortened = found.length < 0.5 ? shortened + 1 : 0;
    yield (state = found.state);
    const change = force;
    force = downhill(problem, state);
    addMultiple(change, -1, force);
    step = step.map((move) => found.length * move);
    const curvature = dotProduct(step, change);
    if (curvature > 0) secants.push({ step, change, curvature });
    step = correctedStep(solver, secants, force);
  }
  return { state, converged: false, firstLength };
}

/** Halves the step until F falls by a fair part of what its slope promises. */
function searchLine(
  functional: FairingFunctional,
  from: FairingEnergy,
  step: Float64Array,
  gain: number,
  halvings: number,
): { state: FairingEnergy; length: number } | undefined {
  for (let length = 1; length >= 2 ** -halvings; length /= 2) {
    const state = functional.evaluate(functional.move(from.positions, step, length));
    if (state.energy < from.energy - 1e-3 * length * gain) return { state, length };
  }
  return undefined;
}

/** The two-loop recursion of limited-memory BFGS, about the factored matrix. */
function correctedStep(solver: NewtonSolver, secants: Secant[], force: Float64Array): Float64Array | undefined {
  const result = force.slice();
  const shares = new Float64Array(secants.length);
  for (let i = secants.length - 1; i >= 0; i--) {
    shares[i] = dotProduct(secants[i].step, result) / secants[i].curvature;
    addMultiple(result, -shares[i], secants[i].change);
  }
  if (!solver.solve(result)) return undefined;
  secants.forEach(({ step, change, curvature }, i) => {
    addMultiple(result, shares[i] - dotProduct(change, result) / curvature, step);
  });
  return result;
}
