import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import { CurvedColorMapBlock, CurvedFieldBlock, CurvedIsolinesBlock } from "../../blocks/fields/fieldBlocks.js";
import { RegisterSurfaceKind } from "../../controller/surfaceKind.js";
import { FieldMaterialPlugin } from "../../materials/fieldMaterialPlugin.js";
import { PlacementPlugin } from "../../materials/placementPlugin.js";
import { CURVED_MESH_KIND } from "./curvedMesh.js";

export { CurvedColorMapBlock, CurvedFieldBlock, CurvedIsolinesBlock, FieldMaterialPlugin };
export { CreateFieldNodeMaterial, type FieldNodeMaterialOptions } from "../../blocks/fields/fieldGraphs.js";
export type { IsolineOptions } from "../../materials/fieldPaint.js";
export { type CellDisplay, type CurvedPick, GetCellDisplay, type ShownField } from "./cellDisplay.js";
export {
  CreateCurvedMesh,
  CreateCurvedMeshAsync,
  type CreateCurvedMeshOptions,
  CurvedMeshController,
} from "./curvedMesh.js";
export type { CurvedMeshOptions } from "./curvedMeshOptions.js";
export { CutPlaneGizmo } from "./cutPlaneGizmo.js";
export { CreateStepAnimation, type StepAnimationOptions } from "./stepAnimation.js";

/** Lets saved scenes and node materials find curved meshes, the field blocks and the material plugins. */
export function RegisterCurvedMeshes(): void {
  RegisterSurfaceKind(CURVED_MESH_KIND);
  RegisterClass("BABYLON.CurvedFieldBlock", CurvedFieldBlock);
  RegisterClass("BABYLON.CurvedColorMapBlock", CurvedColorMapBlock);
  RegisterClass("BABYLON.CurvedIsolinesBlock", CurvedIsolinesBlock);
  RegisterClass("BABYLON.CurvedFieldMaterialPlugin", FieldMaterialPlugin);
  RegisterClass("BABYLON.CurvedPlacementPlugin", PlacementPlugin);
}
