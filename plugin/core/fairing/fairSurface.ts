import { CurvedError } from "../curvedError.js";
import { finishSteps, type Steps } from "../job.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { type CageSurface, surfaceOfCage } from "./cageSurface.js";
import { DEFAULT_FAIRING_ITERATIONS, type FairingOptions } from "./fairingOptions.js";
import { FairingSetUp } from "./fairingSetUp.js";
import { type FairingEnergy, FairingFunctional } from "./functional.js";
import { solveLevels } from "./solveLevels.js";

export interface FairingResult extends CageSurface {
  /** F of the given cage: after refinement, and after it has been moved to meet the points of `through`. */
  initialEnergy: number;
  /** F of the result. It is never above `initialEnergy`. */
  energy: number;
  /** The part of `energy` that is S, the integral of the squared slope of the mean curvature. */
  shapeEnergy: number;
  /** False if the iterations ran out or stalled. The result is then the best surface that was found. */
  converged: boolean;
  /** The vertices of `cage` that were held. */
  fixed: Uint32Array;
  /** How many Hessians of the finest cage were computed. */
  iterations: number;
  /** How many cages were solved, from coarse to fine. */
  levels: number;
  solver: "direct" | "blocks";
}

/** The best cage so far. */
export interface FairingPreview {
  cage: PolygonMesh;
  energy: number;
}

/**
 * Moves a cage's free vertices so that its curvature-continuous surface undulates as little as it can.
 * The vertices within two edges of the boundary are fixed, and so are the surface's edge, tangent plane and curvature there.
 * It follows Kiciak, "Shape optimization of smooth surfaces with arbitrary topology".
 * @throws CurvedError, naming the vertices, for a cage with nothing fixed or nothing free, a degenerate patch, a valence
 * outside 3 to 16, or points that contradict each other
 */
export function fairSurface(cage: PolygonMesh, options?: FairingOptions): FairingResult {
  return finishSteps(fairSurfaceSteps(cage, options));
}

/** As `fairSurface`, a step at a time. A step that has found a better cage has a preview of it. */
export function* fairSurfaceSteps(cage: PolygonMesh, options?: FairingOptions): Steps<FairingResult, FairingPreview> {
  return yield* fairingSteps(new FairingSetUp(cage, options ?? {}), options ?? {});
}

/** After this many pauses a usual run is half done. There is no telling how many a given one needs. */
const HALFWAY_STEPS = 15;

export function* fairingSteps(setUp: FairingSetUp, options: FairingOptions): Steps<FairingResult, FairingPreview> {
  const { solver = "auto", coarseToFine, maxIterations = DEFAULT_FAIRING_ITERATIONS, start: earlier } = options;
  const { fit, problem, diameter, fixed } = setUp;
  if (earlier && earlier.positions.length !== setUp.positions.length) {
    throw new CurvedError(
      "invalid-argument",
      `"start" has ${earlier.positions.length / 3} vertices, and the cage to be faired ${setUp.positions.length / 3}. ` +
        "Give the cage of a result for the same faces and refinements.",
    );
  }
  const start = startingState(setUp);
  const settings = { solver, coarseToFine, maxIterations };
  const steps = solveLevels(problem, start, settings, earlier && setUp.normalise(earlier.positions));
  const previewOf = ({ positions, energy }: FairingEnergy): FairingPreview => ({
    cage: { ...fit.cage, positions: setUp.toModel(positions) },
    energy: energy / diameter ** 2,
  });
  yield { fraction: 0, stage: "Fairing", preview: previewOf(start) };
  let step = steps.next();
  for (let count = 1, shown = start; !step.done; count++, shown = step.value, step = steps.next()) {
    const preview = step.value === shown ? undefined : previewOf(step.value);
    yield { fraction: count / (count + HALFWAY_STEPS), stage: "Fairing", preview };
  }
  const { state, ...outcome } = step.value;
  return {
    ...surfaceOfCage(fit, problem.functional.layout, setUp.toModel(state.positions)),
    ...outcome,
    initialEnergy: start.energy / diameter ** 2,
    energy: state.energy / diameter ** 2,
    shapeEnergy: state.shape / diameter ** 2,
    fixed,
  };
}

function startingState(setUp: FairingSetUp): FairingEnergy {
  const { functional, smoothing, constraints } = setUp.problem;
  let { positions } = setUp;
  setUp.checkPatches(positions);
  if (constraints) positions = smoothing.follow(positions, positions) ?? constraints.restore(positions);
  const state = functional.evaluate(positions);
  if (Number.isFinite(state.energy)) return state;
  throw setUp.degenerateError(functional.findSingularPatches(positions));
}

/**
 * The functional that `fairSurface` minimises, in the model's coordinates (times `scaling`), with its exact gradient and
 * Hessian; and the cage, refined if need be, whose vertices it takes.
 * @throws CurvedError as `fairSurface` does
 */
export function createFairingFunctional(
  cage: PolygonMesh,
  options: FairingOptions = {},
): { cage: PolygonMesh; functional: FairingFunctional } {
  const { fit, problem, diameter } = new FairingSetUp(cage, options);
  const { layout, isFixed, weights } = problem.functional;
  return {
    cage: fit.cage,
    functional: new FairingFunctional(
      layout,
      isFixed,
      weights.map((weight) => weight / diameter ** 4),
    ),
  };
}
