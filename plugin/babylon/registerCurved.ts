import { RegisterAPatchSurfaces } from "./builders/aPatches/index.js";
import { RegisterCurvedMeshes } from "./builders/cells/index.js";
import { RegisterFairSurfaces } from "./builders/fairing/index.js";
import { RegisterExactSolids } from "./builders/solids/index.js";
import { RegisterSubdivisionSurfaces } from "./builders/subdivision/index.js";
import { RegisterInspectableProperties } from "./inspectable/inspectableProperties.js";
import { RegisterCellMeshLoaders } from "./loaders/cellMeshLoaders.js";
import { RegisterSplineLoaders } from "./loaders/splineLoaders.js";
import { RegisterCurvedSaving } from "./saving/saving.js";

/** Registers every loader, block, material plugin and kind of surface with Babylon. A second call does nothing. */
export function RegisterCurved(): void {
  RegisterCurvedMeshes();
  RegisterCellMeshLoaders();
  RegisterSubdivisionSurfaces();
  RegisterAPatchSurfaces();
  RegisterFairSurfaces();
  RegisterExactSolids();
  RegisterSplineLoaders();
  RegisterCurvedSaving();
  RegisterInspectableProperties();
}
