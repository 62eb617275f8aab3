import { CellType, type CellTypeData } from "../cells/cellType.js";
import type { Bounds } from "../math/bounds.js";
import type { CellLayout, CellMesh, Field } from "./cellMesh.js";
import { createCellMesh } from "./createCellMesh.js";
import { adoptBounds, boundsOfMesh } from "./meshBounds.js";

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

/** @throws CurvedError if the data make no mesh */
export function cellMeshFromData(data: CellMeshData): CellMesh {
  return createCellMesh({
    ...data,
    cells: { ...layoutFromData(data), cellNodes: data.cellNodes },
    fields: fieldsFromData(data),
  });
}

/** A mesh on its way between threads. It was checked and measured where it came from, and is not again. */
export interface PostedMesh extends CellMeshData {
  bounds: Bounds;
}

export function postMesh(mesh: CellMesh): PostedMesh {
  return { ...cellMeshToData(mesh), bounds: boundsOfMesh(mesh) };
}

export function receiveMesh({ bounds, ...data }: PostedMesh): CellMesh {
  const fields = new Map(fieldsFromData(data).map((field) => [field.name, field]));
  const mesh = { ...data, ...layoutFromData(data), fields };
  adoptBounds(mesh, bounds);
  return mesh;
}

function fieldsFromData({ fields }: CellMeshData): Field[] {
  return fields.map((field) => ({ ...field, layout: field.layout && layoutFromData(field.layout) }));
}
