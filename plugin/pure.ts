/**
 * Builders, materials, blocks and loaders. Importing this entry changes nothing: call the `Register…` functions.
 * @module babylon-curved/pure
 */
export * from "./core/index.js";
export * from "./babylon/controller/index.js";
export * from "./babylon/builders/cells/index.js";
export * from "./babylon/builders/polygons/index.js";
export * from "./babylon/builders/subdivision/index.js";
export * from "./babylon/builders/aPatches/index.js";
export * from "./babylon/builders/fairing/index.js";
export * from "./babylon/builders/solids/index.js";
export * from "./babylon/loaders/cellMeshLoaders.js";
export * from "./babylon/loaders/splineLoaders.js";
export { GetPixelTolerance, SetPixelTolerance } from "./babylon/controller/pixelTolerance.js";
export { RegisterCurvedSaving } from "./babylon/saving/saving.js";
export * from "./babylon/inspectable/index.js";
export { RegisterCurved } from "./babylon/registerCurved.js";
export type { AsyncControl } from "./babylon/workers/runJob.js";
export { CheckValidityAsync, SampleFieldAsync } from "./babylon/workers/meshQueries.js";
export type { SharedControl } from "./babylon/workers/shareJob.js";
