import type { CellType } from "../cells/cellType.js";
import { CurvedError } from "../curvedError.js";

/** Which type each cell has, and where its entries are in a list that has one for each of its nodes. */
export interface CellLayout {
  readonly types: readonly CellType[];
  /** For each cell, an index into `types`. */
  readonly cellTypes: Uint16Array;
  /** Where each cell's entries start, and then where the last one's end. */
  readonly cellOffsets: Uint32Array;
}

/** "node": a value for each node. "cell": one for each cell. "cellNode": each cell has values of its own, and may jump. */
export type FieldAssociation = "node" | "cell" | "cellNode";

/** Scalars, vectors or tensors over a mesh, at one time or several. NaN is a missing value. */
export interface Field {
  readonly name: string;
  readonly association: FieldAssociation;
  /** 1 for a scalar, 2 or 3 for a vector, 6 for a symmetric tensor (xx, yy, zz, xy, yz, xz), 9 for a tensor by rows. */
  readonly components: number;
  readonly componentNames?: readonly string[];
  /** The values at each time, the components of one value together. */
  readonly steps: readonly Float64Array[];
  readonly times: readonly number[];
  /** The cell types of a "cellNode" field whose order is not the geometry's. Without it the mesh's layout holds. */
  readonly layout?: CellLayout;
}

/** Curved cells with their results. Make one with `createCellMesh` or `readCellMesh`, and do not change its arrays. */
export interface CellMesh extends CellLayout {
  readonly nodeCount: number;
  readonly cellCount: number;
  /** The highest dimension of a cell. */
  readonly dimension: number;
  /** x, y, z of each node or control point. */
  readonly positions: Float64Array;
  /** One for each node. They make Bézier cells rational, and their fields too; other cells ignore them. */
  readonly weights?: Float64Array;
  readonly cellNodes: Uint32Array;
  /** For each cell that is a polyhedron, the nodes round each of its faces. */
  readonly polyhedra?: ReadonlyMap<number, readonly (readonly number[])[]>;
  /** The numbers that the file gave its nodes and cells, where it gave any. */
  readonly nodeIds?: Float64Array;
  readonly cellIds?: Float64Array;
  readonly fields: Map<string, Field>;
  /** Named sets of cells. */
  readonly groups: Map<string, Uint32Array>;
  /** What a reader skipped or had to assume. */
  readonly warnings: string[];
}

export function typeOfCell({ types, cellTypes }: CellLayout, cell: number): CellType {
  return types[cellTypes[cell]];
}

/** The cell's number in its file, or its index. */
export function idOfCell(mesh: CellMesh, cell: number): number {
  return mesh.cellIds?.[cell] ?? cell;
}

/** @throws CurvedError for anything else */
export function checkIsMesh(mesh: CellMesh): CellMesh {
  if (mesh?.cellOffsets && mesh.fields instanceof Map) return mesh;
  throw new CurvedError("invalid-argument", "This is not a CellMesh. Make one with readCellMesh or createCellMesh.");
}
