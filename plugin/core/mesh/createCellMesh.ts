import { CellType } from "../cells/cellType.js";
import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { type CellLayout, type CellMesh, idOfCell, typeOfCell } from "./cellMesh.js";
import { addField, type FieldInput } from "./field.js";

/** Cells of one type: their nodes one cell after another, or a list for each cell. */
export interface CellBlock {
  type: CellType;
  nodes: ArrayLike<number> | readonly ArrayLike<number>[];
}

export interface CellMeshInput {
  /** x, y, z of each node. */
  positions: ArrayLike<number>;
  /** Blocks of cells, or all of them in the form that the mesh keeps. */
  cells: readonly CellBlock[] | (CellLayout & { cellNodes: Uint32Array });
  weights?: ArrayLike<number>;
  polyhedra?: CellMesh["polyhedra"];
  nodeIds?: ArrayLike<number>;
  cellIds?: ArrayLike<number>;
  fields?: Iterable<FieldInput>;
  groups?: Iterable<readonly [string, ArrayLike<number>]> | Readonly<Record<string, ArrayLike<number>>>;
  warnings?: readonly string[];
}

const invalid = (message: string): CurvedError => new CurvedError("invalid-mesh", message);
const doubles = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : Float64Array.from(values);
const isIndex = (value: number, count: number): boolean => Number.isInteger(value) && value >= 0 && value < count;

/**
 * A mesh from plain arrays. Arrays that already have the mesh's own types are kept, not copied.
 * Where fields share a name, a node field keeps it and the other gets " (cell)" or " (cellNode)" after it.
 * @throws CurvedError, naming the node or cell, for an index out of range, a coordinate that is not finite, a weight
 * that is not positive, or an array of the wrong length
 */
export function createCellMesh(input: CellMeshInput): CellMesh {
  if (input?.positions?.length === undefined || !input.cells) throw invalid("A mesh needs `positions` and `cells`.");
  if (input.positions.length % 3 !== 0)
    throw invalid(`There are ${input.positions.length} coordinates. Give x, y and z for each node.`);
  const nodeCount = input.positions.length / 3;
  const { types, cellTypes, cellOffsets, cellNodes } =
    "cellNodes" in input.cells ? input.cells : joinBlocks(input.cells, nodeCount);
  checkLimit("nodes", nodeCount, "The mesh's node count is");
  checkLimit("cells", cellTypes.length, "The mesh's cell count is");
  const sized = (name: "weights" | "nodeIds" | "cellIds", count: number): Float64Array | undefined => {
    const values = input[name];
    if (values && values.length !== count) throw invalid(`There are ${values.length} ${name}. Give ${count}.`);
    return values && doubles(values);
  };
  const used = new Uint8Array(types.length);
  for (let cell = 0; cell < cellTypes.length; cell++) used[cellTypes[cell]] = 1;
  const mesh: CellMesh = {
    nodeCount,
    cellCount: cellTypes.length,
    dimension: Math.max(0, ...types.map((type, index) => used[index] * type.dimension)),
    positions: doubles(input.positions),
    weights: sized("weights", nodeCount),
    types,
    cellTypes,
    cellOffsets,
    cellNodes,
    polyhedra: input.polyhedra,
    nodeIds: sized("nodeIds", nodeCount),
    cellIds: sized("cellIds", cellTypes.length),
    fields: new Map(),
    groups: new Map(),
    warnings: [...(input.warnings ?? [])],
  };
  checkCells(mesh);
  checkNodes(mesh);
  addFields(mesh, [...(input.fields ?? [])]);
  const groups = input.groups ?? [];
  for (const [name, cells] of Symbol.iterator in groups ? groups : Object.entries(groups)) {
    mesh.groups.set(name, checkedCells(mesh, cells, `The group "${name}"`));
  }
  return mesh;
}

/** A list of cells as a typed array. @throws CurvedError if the mesh lacks one of them */
export function checkedCells(mesh: CellMesh, cells: ArrayLike<number>, what: string): Uint32Array {
  for (let i = 0; i < cells.length; i++) {
    if (!isIndex(cells[i], mesh.cellCount))
      throw invalid(`${what} has cell ${cells[i]}. Give indices from 0 to ${mesh.cellCount - 1}.`);
  }
  return cells instanceof Uint32Array ? cells : Uint32Array.from(cells);
}

function joinBlocks(blocks: readonly CellBlock[], nodeCount: number): CellLayout & { cellNodes: Uint32Array } {
  const types = [...new Set(blocks.map(({ type }) => type))];
  const cellTypes: number[] = [];
  const cellOffsets = [0];
  const cellNodes: number[] = [];
  const addCell = (type: number, nodes: ArrayLike<number>, start: number, end: number): void => {
    for (let i = start; i < end; i++) {
      if (!isIndex(nodes[i], nodeCount)) throw missingNode(cellTypes.length, nodes[i], nodeCount);
      cellNodes.push(nodes[i]);
    }
    cellTypes.push(type);
    cellOffsets.push(cellNodes.length);
  };
  for (const [block, { type, nodes }] of blocks.entries()) {
    if (!(type instanceof CellType))
      throw invalid(`Block ${block} has no cell type. Make one with lagrangeCellType, say.`);
    const index = types.indexOf(type);
    if (typeof nodes[0] === "object")
      for (const cell of nodes as ArrayLike<number>[]) addCell(index, cell, 0, cell.length);
    else {
      const size = type.nodeCount || nodes.length;
      for (let i = 0; i < nodes.length; i += size)
        addCell(index, nodes as ArrayLike<number>, i, Math.min(i + size, nodes.length));
    }
  }
  return {
    types,
    cellTypes: Uint16Array.from(cellTypes),
    cellOffsets: Uint32Array.from(cellOffsets),
    cellNodes: Uint32Array.from(cellNodes),
  };
}

function missingNode(cell: number, node: number, nodeCount: number): CurvedError {
  return invalid(
    `Cell ${cell} uses node index ${node}, which is out of range: there are ${nodeCount} nodes, counted from 0. Check the connectivity.`,
  );
}

function checkCells(mesh: CellMesh): void {
  const { cellOffsets, cellNodes, nodeCount, cellCount } = mesh;
  if (cellOffsets.length !== cellCount + 1 || cellOffsets[0] !== 0 || cellOffsets[cellCount] !== cellNodes.length) {
    throw invalid(
      `The cell offsets must be ${cellCount + 1} numbers that run from 0 to ${cellNodes.length}, the length of the connectivity.`,
    );
  }
  for (let cell = 0; cell < cellCount; cell++) {
    const type = typeOfCell(mesh, cell);
    if (!type || type.family === "modal")
      throw invalid(`Cell ${idOfCell(mesh, cell)} has no type with nodes. Give it one of the mesh's types.`);
    const start = cellOffsets[cell];
    const end = cellOffsets[cell + 1];
    if (type.nodeCount ? end - start !== type.nodeCount : end < start || end > cellNodes.length) {
      throw invalid(
        `Cell ${idOfCell(mesh, cell)} has ${end - start} nodes, but a ${type.name} has ${type.nodeCount || "more"}. Check its type and the offsets.`,
      );
    }
    for (let i = start; i < end; i++)
      if (cellNodes[i] >= nodeCount) throw missingNode(idOfCell(mesh, cell), cellNodes[i], nodeCount);
    if (type.shape === "polyhedron") checkPolyhedron(mesh, cell);
  }
}

function checkPolyhedron(mesh: CellMesh, cell: number): void {
  const faces = mesh.polyhedra?.get(cell);
  if (!faces?.length)
    throw invalid(`Cell ${idOfCell(mesh, cell)} is a polyhedron with no faces. List them in \`polyhedra\`.`);
  for (const node of faces.flat())
    if (!isIndex(node, mesh.nodeCount)) throw missingNode(idOfCell(mesh, cell), node, mesh.nodeCount);
}

function checkNodes(mesh: CellMesh): void {
  const { positions, weights, nodeIds, cellOffsets, cellNodes } = mesh;
  for (let i = 0; i < positions.length; i++) {
    if (Number.isFinite(positions[i])) continue;
    const node = Math.floor(i / 3);
    throw invalid(
      `The ${"xyz"[i % 3]} coordinate of node ${nodeIds?.[node] ?? node} is ${positions[i]}. Every coordinate must be finite.`,
    );
  }
  for (let cell = 0; weights && cell < mesh.cellCount; cell++) {
    if (typeOfCell(mesh, cell).family !== "bezier") continue;
    for (const node of cellNodes.subarray(cellOffsets[cell], cellOffsets[cell + 1])) {
      if (weights[node] > 0 && weights[node] < Infinity) continue;
      throw invalid(
        `The weight of node ${nodeIds?.[node] ?? node} is ${weights[node]}. Weights must be positive and finite.`,
      );
    }
  }
}

function addFields(mesh: CellMesh, fields: FieldInput[]): void {
  const onNodes = new Set(fields.filter(({ association = "node" }) => association === "node").map(({ name }) => name));
  for (const field of fields) {
    const { association = "node" } = field;
    const taken = association !== "node" && (onNodes.has(field.name) || mesh.fields.has(field.name));
    const stem = taken ? `${field.name} (${association})` : field.name;
    let name = stem;
    for (let copy = 2; mesh.fields.has(name); copy++) name = `${stem} ${copy}`;
    addField(mesh, { ...field, name });
  }
}
