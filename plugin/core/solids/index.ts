export { meshSolid, type MeshSolidOptions, type SolidMesh, type SolidReport } from "./meshSolid.js";
export { type ArcOptions, createArc, createPolyline } from "./model/curves.js";
export {
  createCap,
  createCone,
  createCylinder,
  createExtrusion,
  createRevolution,
  createSphere,
  createTorus,
  joinShells,
  type Profile,
  type RevolutionOptions,
} from "./model/shapes.js";
export {
  type ControlPoints,
  createSplineModel,
  type Interval,
  type Motion,
  type NurbsCurve,
  type NurbsPatch,
  type PlanarCap,
  type SplineFace,
  type SplineModel,
  type SplinePart,
  type TSplineElement,
  type TSplineSurface,
} from "./model/splineModel.js";
export { createSplineSurface, type SplineSurfaceOptions } from "./splineSurface.js";
export { elevatedStageOf, linearStageOf, withControlNet } from "./stages.js";
export { findGap } from "./surface/watertight.js";
