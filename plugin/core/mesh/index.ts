export { type CellLayout, type CellMesh, type Field, type FieldAssociation, idOfCell, typeOfCell } from "./cellMesh.js";
export { type CellMeshData, cellMeshFromData, cellMeshToData } from "./cellMeshData.js";
export type { CellSelection } from "./cellSelection.js";
export { type CellBlock, type CellMeshInput, createCellMesh } from "./createCellMesh.js";
export { addField, type FieldInput, timesOf } from "./field.js";
export { measure } from "./measure.js";
