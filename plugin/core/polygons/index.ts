export type { PolygonMesh } from "./polygonMesh.js";
