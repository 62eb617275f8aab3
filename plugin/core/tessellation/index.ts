export { DEFAULT_RELATIVE_TOLERANCE } from "./tolerance.js";
export type { TriangleSurface } from "./triangleSurface.js";
