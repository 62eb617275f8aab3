/**
 * The engine-free library. It runs in Node, in a worker and in a page.
 * @module babylon-curved/core
 */
export { CurvedError, type CurvedErrorCode } from "./curvedError.js";
export type { Job, Progress, Steps } from "./job.js";
export { limits, type Limits } from "./limits.js";
export type { Bounds, Vec3 } from "./math/bounds.js";
export * from "./cells/index.js";
export * from "./mesh/index.js";
export * from "./tessellation/index.js";
export * from "./extraction/index.js";
export * from "./display/index.js";
export * from "./polygons/index.js";
export * from "./subdivision/index.js";
export * from "./aPatches/index.js";
export * from "./fairing/index.js";
export * from "./solids/index.js";
export * from "./formats/cellFormats.js";
export * from "./formats/polygonFormats.js";
export * from "./formats/splineFormats.js";
