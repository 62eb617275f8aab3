import { CellType, type CellTypeData } from "../cells/cellType.js";
import type { CellLayout, CellMesh, Field } from "./cellMesh.js";
import { createCellMesh } from "./createCellMesh.js";

type LayoutData = Omit<CellLayout, "types"> & { types: CellTypeData[] };

/** A mesh as plain data that `structuredClone` keeps: for a worker, or for saving. */
export interface CellMeshData extends Omit<CellMesh, "types" | "fields"> {
  types: CellTypeData[];
  fields: (Omit<Field, "layout"> & { layout?: LayoutData })[];
}

const layoutToData = ({ types, cellTypes, cellOffsets }: CellLayout): LayoutData => ({
  types: types.map((type) => type.toData()),
  cellTypes,
  cellOffsets,
});

const layoutFromData = ({ types, cellTypes, cellOffsets }: LayoutData): CellLayout => ({
  types: types.map((type) => new CellType(type)),
  cellTypes,
  cellOffsets,
});

/** The result shares the mesh's arrays. */
export function cellMeshToData(mesh: CellMesh): CellMeshData {
  const fields = [...mesh.fields.values()].map((field) => ({
    ...field,
    layout: field.layout && layoutToData(field.layout),
  }));
  return { ...mesh, ...layoutToData(mesh), fields };
}

export function cellMeshFromData(data: CellMeshData): CellMesh {
  const fields = data.fields.map((field) => ({ ...field, layout: field.layout && layoutFromData(field.layout) }));
  return createCellMesh({ ...data, cells: { ...layoutFromData(data), cellNodes: data.cellNodes }, fields });
}
