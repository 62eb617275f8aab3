export { type CellLayout, type CellMesh, type Field, type FieldAssociation, idOfCell, typeOfCell } from "./cellMesh.js";
export { type CellMeshData, cellMeshFromData, cellMeshToData } from "./cellMeshData.js";
export type { CellSelection } from "./cellSelection.js";
export { type CellBlock, type CellMeshInput, createCellMesh } from "./createCellMesh.js";
export { addField, type FieldInput, timesOf } from "./field.js";
export { measure } from "./measure.js";
export { shrinkCells, warpMesh, type WarpOptions } from "./deform.js";
export { fieldRange, type Range } from "./fieldRange.js";
export { boundsOfMesh } from "./meshBounds.js";
export {
  createProbe,
  type LineSamples,
  type Locations,
  type Probe,
  type ProbeOptions,
  type SampleOptions,
  type Samples,
} from "./probe.js";
export { componentsOf, type QuantityChoice } from "./quantity.js";
export { checkValidity, type Validity } from "./validity.js";
