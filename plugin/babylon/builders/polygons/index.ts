export { type ConversionOptions, CreatePolygonVertexData, ToPolygonMesh } from "./conversions.js";
export type { PolygonSource } from "./sourceShape.js";
