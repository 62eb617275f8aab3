import { RegisterAPatchSurfaceBlock } from "../../blocks/aPatches/aPatchSurfaceBlock.js";
import { RegisterSurfaceKind } from "../../controller/surfaceKind.js";
import { APatchSurfaceKind } from "./aPatchController.js";

export { APatchSurfaceBlock } from "../../blocks/aPatches/aPatchSurfaceBlock.js";
export { CreateAPatchSurface, CreateAPatchSurfaceAsync, CreateAPatchSurfaceVertexData } from "./aPatchBuilder.js";
export { APatchController, type APatchHit } from "./aPatchController.js";
export type { APatchSurfaceOptions, APatchView } from "./aPatchSurfaceOptions.js";

/** Lets saved scenes and Node Geometry graphs find A-patch surfaces and their block. */
export function RegisterAPatchSurfaces(): void {
  RegisterSurfaceKind(APatchSurfaceKind);
  RegisterAPatchSurfaceBlock();
}
