export { gmshCellType } from "./gmsh/gmshCellTypes.js";
export type { CellMeshFormat } from "./reading/cellMeshFormat.js";
export { cellMeshExtensions, registerCellMeshFormat } from "./reading/formatTable.js";
export {
  fetchReferencedFiles,
  readCellMesh,
  readCellMeshAsync,
  type ReadCellMeshAsyncOptions,
} from "./reading/readCellMesh.js";
export type { ReadCellMeshOptions, ReferencedFiles } from "./reading/readOptions.js";
export type { SourceFile } from "./reading/sourceFile.js";
export { vtkCellType } from "./vtk/vtkCellTypes.js";
export { writeVtu, type WriteVtuOptions } from "./vtk/writeVtu.js";
