import { RegisterLocalButterflyBlock } from "../../blocks/subdivision/localButterflyBlock.js";
import { RegisterSubdivisionSurfaceBlock } from "../../blocks/subdivision/subdivisionSurfaceBlock.js";
import { RegisterSurfaceKind } from "../../controller/surfaceKind.js";
import { SubdivisionSurfaceKind } from "./subdivisionController.js";

export { LocalButterflyBlock } from "../../blocks/subdivision/localButterflyBlock.js";
export { SubdivisionSurfaceBlock } from "../../blocks/subdivision/subdivisionSurfaceBlock.js";
export { CreateSubdivisionSurface, CreateSubdivisionSurfaceVertexData } from "./subdivisionBuilder.js";
export { SubdivisionController } from "./subdivisionController.js";
export type { SubdivisionSurfaceOptions } from "./subdivisionOptions.js";

/** Lets saved scenes and Node Geometry graphs find subdivision surfaces and their blocks. */
export function RegisterSubdivisionSurfaces(): void {
  RegisterSurfaceKind(SubdivisionSurfaceKind);
  RegisterSubdivisionSurfaceBlock();
  RegisterLocalButterflyBlock();
}
