export { AdaptiveTessellator, type AdaptiveTessellatorOptions } from "./adaptiveTessellator.js";
export { createDistanceMetric, createFieldMetric } from "./edgeMetrics.js";
export type { EdgeErrorMetric, Pattern, TessellationCell, TessellationContext, Tessellator } from "./tessellator.js";
export { DEFAULT_RELATIVE_TOLERANCE } from "./tolerance.js";
export type { TriangleSurface } from "./triangleSurface.js";
