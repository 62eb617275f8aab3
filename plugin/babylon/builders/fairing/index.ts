import { RegisterPatchCurvatureBlock } from "../../blocks/fairing/patchCurvatureBlock.js";
import { RegisterReflectionLinesBlock } from "../../blocks/fairing/reflectionLinesBlock.js";
import { RegisterSurfaceKind } from "../../controller/surfaceKind.js";
import { FairSurfaceKind } from "./fairSurfaceController.js";

export { type FairingView, InspectionMaterial } from "../../blocks/fairing/inspectionMaterial.js";
export { PatchCurvatureBlock } from "../../blocks/fairing/patchCurvatureBlock.js";
export { ReflectionLinesBlock } from "../../blocks/fairing/reflectionLinesBlock.js";
export { CreateFairSurfaceAsync } from "./fairSurfaceBuilder.js";
export { FairSurfaceController, type FairSurfacePreview } from "./fairSurfaceController.js";
export type { FairSurfaceOptions } from "./fairSurfaceOptions.js";

/** Lets saved scenes and node materials find fair surfaces and their blocks. */
export function RegisterFairSurfaces(): void {
  RegisterSurfaceKind(FairSurfaceKind);
  RegisterPatchCurvatureBlock();
  RegisterReflectionLinesBlock();
}
