export {
  CurvedController,
  GetCurvedController,
  GetCurvedControllers,
  OnControllerCreatedObservable,
  type OptionChanges,
  type Statistic,
} from "./curvedController.js";
export type { OptionDescription, OptionDescriptions } from "./optionDescription.js";
export { GetSurfaceKind, RegisterSurfaceKind, type SurfaceKind } from "./surfaceKind.js";
export { ModelFrame } from "./modelFrame.js";
