export { writeObj } from "./obj/writeObj.js";
export { readPolygonMesh } from "./readPolygonMesh.js";
