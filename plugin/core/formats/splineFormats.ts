export { readSplineModel, type ReadSplineModelOptions } from "./readSplineModel.js";
export type { LengthUnit } from "./step/units.js";
