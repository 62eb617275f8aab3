export type { APatchOptions, NormalChoice, ShapeControls } from "./aPatchOptions.js";
export { APatchSurface, createAPatchSurface } from "./aPatchSurface.js";
export {
  classifyFaces,
  type Convexity,
  type HullTetrahedra,
  listTetrahedra,
  tessellatePatches,
} from "./constructionSteps.js";
export type { APatchTriangles } from "./exportTriangles.js";
export type { SurfaceHit } from "./rayCaster.js";
export type { Repair, RepairAction, RepairReason, RepairReport } from "./repairReport.js";
