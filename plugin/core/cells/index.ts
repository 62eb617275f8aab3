export {
  type CellFamily,
  type CellShape,
  CellType,
  type CellTypeData,
  polyCellType,
  type PolyShape,
  type ShapeFunctions,
} from "./cellType.js";
export { type CellTypeDefinition, defineCellType } from "./defineCellType.js";
export { bezierCellType, hermiteCellType, lagrangeCellType } from "./latticeCellTypes.js";
export { modalCellType, type ModalCellTypeOptions, nodalCellType, type NodalCellTypeOptions } from "./nodalCellType.js";
export { incompleteCellType, serendipityCellType } from "./reducedCellTypes.js";
export type { NodeList } from "./referenceNodes.js";
