export { type CageSurface, createCageSurface } from "./cageSurface.js";
export { type Curvature, curvatureRange, patchCurvature } from "./curvature.js";
export type { FairingReport } from "./fairingJob.js";
export type { FairingOptions, FairingPoint } from "./fairingOptions.js";
export {
  createFairingFunctional,
  type FairingPreview,
  type FairingResult,
  fairSurface,
  fairSurfaceSteps,
} from "./fairSurface.js";
export { capHole, type CappedCage, fillHole } from "./fillHole.js";
export type { FairingEnergy, FairingFunctional } from "./functional.js";
export { MAX_FAIRING_VALENCE } from "./patchBasis.js";
export { createTubeJunctionCage, fairTubeJunction, type TubeEnd, type TubeJunctionOptions } from "./tubeJunction.js";
