export { type CellLines, extractEdges, extractLines, extractOutline } from "./edges.js";
export type { CellPoints, ExtractionOptions } from "./extraction.js";
export { extractSkin } from "./skin.js";
export type { CellSurface } from "./surfaceBuilder.js";
export { type CellTetrahedra, extractTetrahedra } from "./tetrahedra.js";
export type { CutSurface } from "./cuts/cutBuilder.js";
export {
  extractClip,
  extractIsosurface,
  extractSlice,
  type IsosurfaceOptions,
  type SliceOptions,
} from "./cuts/cuts.js";
export type { Plane } from "./cuts/levels.js";
