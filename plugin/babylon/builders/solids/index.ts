import { RegisterSurfaceKind } from "../../controller/surfaceKind.js";
import { EXACT_SOLID_KIND } from "./exactSolidController.js";

export { CreateExactSolidAsync, type CreateExactSolidOptions } from "./exactSolidBuilder.js";
export { ExactSolidController } from "./exactSolidController.js";
export type { ExactSolidOptions, SolidStage } from "./exactSolidOptions.js";

/** Lets saved scenes and clones find exact solids. */
export function RegisterExactSolids(): void {
  RegisterSurfaceKind(EXACT_SOLID_KIND);
}
