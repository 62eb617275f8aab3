import { planCholesky } from "../math/choleskyPlan.js";
import { BlockSolver } from "./blocks.js";
import { type CoarseCage, coarsenCage, fitPositions, refinePositions } from "./coarseCage.js";
import { type FairingEnergy, FairingFunctional, findMovablePatches } from "./functional.js";
import { type FairingProblem, FINE_TOLERANCE, type Minimum, minimise } from "./minimise.js";
import { createDirectSolver, type NewtonSolver } from "./newtonSolver.js";
import { layOutPatches, markNearBoundary, RIM_RINGS } from "./patchLayout.js";
import { findIrregularPatches } from "./regularity.js";
import { relaxSpecialRegions } from "./relax.js";
import { Smoothing } from "./smoothing.js";

export interface SolverSettings {
  solver: "auto" | "direct" | "blocks";
  coarseToFine: boolean | undefined;
  maxIterations: number;
}

export interface Solution extends Minimum {
  solver: "direct" | "blocks";
  /** How many cages were solved, the finest included. */
  levels: number;
}

/** From this many free vertices on, a start from the coarser cage saves more time than it takes. */
const COARSEN_FROM = 1500;
/** The coarser cage gives only a start, so it need not converge far. */
const COARSE = { tolerance: 1e-4, maxIterations: 40 };
/** A refined minimum has small ripples that make the Hessian indefinite. This much damping saves finding that out. */
const REFINED_DAMPING = 0.15;
/** One factor is faster than blocks at every size measured, so it is used for as long as it fits in one array. */
const MOST_FACTOR_ENTRIES = 2 ** 28;
const BLOCK_VERTICES = 5000;
/** Each smooths away waves about twice as long as the one before it. */
const TETHERS = [1, 1e-2, 1e-4, 1e-6, 0];
/** Smoothing also shrinks the outline, towards other minima than the designer's. So a round must cut F to this part. */
const WORTHWHILE = 0.5;

/**
 * Minimises from the best start at hand: the cage itself, an earlier result, the coarser cage's minimum, or the cage
 * smoothed. It yields the best surface so far whenever it can pause.
 */
export function* solveLevels(
  problem: FairingProblem,
  start: FairingEnergy,
  settings: SolverSettings,
  earlier?: Float64Array,
  tolerance = FINE_TOLERANCE,
): Generator<FairingEnergy, Solution, void> {
  const { functional } = problem;
  const coarsen = !earlier && (settings.coarseToFine ?? functional.free.length >= COARSEN_FROM);
  const coarse = coarsen ? yield* solveCoarser(functional, start, settings) : undefined;
  const guide = earlier ?? coarse?.positions;
  let state = bestStart(problem, start, guide);
  yield state;
  if (coarse) yield (state = yield* relaxSpecialRegions(problem, state));

  const plan = settings.solver === "blocks" ? undefined : planCholesky(functional.pattern, 3);
  const isDirect = plan && (settings.solver === "direct" || plan.entries <= MOST_FACTOR_ENTRIES);
  const solver: NewtonSolver = isDirect
    ? createDirectSolver(plan, problem.constraints)
    : new BlockSolver(problem, Math.max(2, Math.round(functional.free.length / BLOCK_VERTICES)));
  const damping = coarse ? REFINED_DAMPING : 0;
  const minimum = yield* minimise(problem, solver, state, {
    maxIterations: settings.maxIterations,
    tolerance,
    damping,
  });
  return { ...minimum, solver: isDirect ? "direct" : "blocks", levels: 1 + (coarse?.levels ?? 0) };
}

/** Follows the guide. Without one, it smooths the cage more and more for as long as that pays well. */
function bestStart(
  { functional, smoothing }: FairingProblem,
  start: FairingEnergy,
  guide?: Float64Array,
): FairingEnergy {
  let best = start;
  for (const tether of guide ? [0] : TETHERS) {
    const positions = smoothing.follow(start.positions, guide ?? new Float64Array(start.positions.length), tether);
    const state = positions && functional.evaluate(positions);
    if (!state || !(state.energy < (guide ? 1 : WORTHWHILE) * best.energy)) break;
    // A flat fold costs nothing in F.
    const { degenerate, folded } = findIrregularPatches(functional.layout, functional.patches, positions);
    if (degenerate.length + folded.length === 0) best = state;
  }
  return best;
}

/** The minimum on the cage of which this one is a refinement, refined. */
function* solveCoarser(
  fine: FairingFunctional,
  start: FairingEnergy,
  settings: SolverSettings,
): Generator<FairingEnergy, { positions: Float64Array; levels: number } | undefined, void> {
  const coarse = coarsenCage(fine.layout.topology);
  const positions = coarse && fitPositions(coarse, start.positions, fine.isFixed);
  if (!positions) return undefined;
  const functional = coarseFunctional(fine, coarse);
  const state = functional.evaluate(positions);
  if (functional.free.length === 0 || !Number.isFinite(state.energy)) return undefined;
  const problem = { functional, smoothing: new Smoothing(functional) };
  const limited = { ...settings, maxIterations: Math.min(settings.maxIterations, COARSE.maxIterations) };
  const steps = solveLevels(problem, state, limited, undefined, COARSE.tolerance);
  let step = steps.next();
  for (; !step.done; step = steps.next()) yield start;
  return { positions: refinePositions(coarse, step.value.state.positions), levels: step.value.levels };
}

function coarseFunctional(fine: FairingFunctional, { topology, children, refinement }: CoarseCage): FairingFunctional {
  const { offsets, columns, values } = refinement;
  const isFixed = markNearBoundary(topology, RIM_RINGS);
  // Each fixed vertex is stood for by the coarse vertices that weigh most in it, unless one of these is fixed already.
  const parents = [...fine.isFixed.keys()]
    .filter((vertex) => fine.isFixed[vertex])
    .map((vertex) => {
      const weights = values.subarray(offsets[vertex], offsets[vertex + 1]);
      const most = Math.max(...weights);
      return columns.subarray(offsets[vertex], offsets[vertex + 1]).filter((_, i) => weights[i] === most);
    });
  for (const count of [1, 2, 4]) {
    const unheld = parents.filter((group) => group.length === count && !group.some((vertex) => isFixed[vertex]));
    for (const group of unheld) for (const vertex of group) isFixed[vertex] = 1;
  }

  const layout = layOutPatches(topology);
  const scale = (findMovablePatches(layout, isFixed).length / fine.patches.length) ** 2;
  const faceWeights = new Float64Array(fine.layout.topology.faceCount).fill(fine.weights[0]);
  fine.layout.halfEdges.forEach((h, patch) => (faceWeights[h >> 2] = fine.weights[patch]));
  const weights = Float64Array.from(layout.halfEdges, (h) => scale * faceWeights[children[h >> 2]]);
  return new FairingFunctional(layout, isFixed, weights);
}
