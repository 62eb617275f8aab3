export { type CreaseSearch, findCreases } from "./creases.js";
export { buildHalfEdges, HalfEdges } from "./halfEdges.js";
export {
  type BoundaryRule,
  type Corner,
  type Crease,
  createPolygonMesh,
  type PolygonAttribute,
  type PolygonMesh,
  type SharpFeatures,
  validatePolygonMesh,
} from "./polygonMesh.js";
export { recoverQuads } from "./recoverQuads.js";
export { type RepairedMesh, repairPolygonMesh } from "./repair.js";
export { triangulatePolygons } from "./triangulate.js";
export { weldBorders, type WeldedMesh, weldVertices } from "./weld.js";
