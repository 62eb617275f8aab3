import type { CellType } from "../cells/cellType.js";
import { bezierCellType } from "../cells/latticeCellTypes.js";
import { CurvedError } from "../curvedError.js";
import { addScaled, commonSpace, componentOf } from "../math/bernsteinAlgebra.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, checkIsMesh, type Field, typeOfCell } from "./cellMesh.js";
import { getField, valuesAtStep } from "./field.js";
import { adoptTopology, topologyOf } from "./topology.js";

export interface WarpOptions {
  /** A field of two or three components. Where it is missing, nothing moves. */
  field: string;
  scale?: number;
  step?: number;
}

/**
 * The mesh whose true cells are moved by a displacement field, at every point and not just at the nodes. It has the
 * same cells, fields and groups.
 * @throws CurvedError if the field is not a vector
 */
export function warpMesh(mesh: CellMesh, { field: name, scale = 1, step }: WarpOptions): CellMesh {
  const field = getField(checkIsMesh(mesh), name);
  const { components, association, layout } = field;
  if (components !== 2 && components !== 3)
    throw new CurvedError(
      "invalid-argument",
      `The field "${name}" has ${components} components. Warp by one of 2 or 3.`,
    );
  if (!Number.isFinite(scale))
    throw new CurvedError("invalid-argument", `The warp's scale is ${scale}. Give a finite one.`);
  const moves = valuesAtStep(mesh, field, step).map((x) => (Number.isFinite(x) ? scale * x : 0));
  if (layout) return warpInCommonSpaces(mesh, field, moves);
  const base = association === "node" ? mesh : withNodesApart(mesh);
  const positions = base.positions.slice();
  const move = (node: number, by: number): void => {
    for (let axis = 0; axis < components; axis++) positions[3 * node + axis] += moves[components * by + axis];
  };
  if (association === "cell") forEachPoint(base, move);
  else for (let node = 0; node < base.nodeCount; node++) move(node, node);
  const warped = { ...base, positions };
  if (association === "node") adoptTopology(warped, topologyOf(mesh));
  return warped;
}

/** The mesh with each cell scaled about the mean of its corners, so that all its faces can be seen. */
export function shrinkCells(mesh: CellMesh, factor: number): CellMesh {
  if (!(factor > 0 && factor <= 1))
    throw new CurvedError("invalid-argument", `The shrink factor is ${factor}. Give one above 0 and up to 1.`);
  const apart = withNodesApart(checkIsMesh(mesh));
  const centres = new Float64Array(3 * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [start, end] = mesh.cellOffsets.subarray(cell, cell + 2);
    const own = new Set(typeOfCell(mesh, cell).corners);
    const corners = own.size > 0 ? [...own] : Array.from({ length: end - start }, (_, n) => n);
    for (const corner of corners)
      for (let axis = 0; axis < 3; axis++)
        centres[3 * cell + axis] += apart.positions[3 * (start + corner) + axis] / corners.length;
  }
  const positions = apart.positions.map((x) => factor * x);
  forEachPoint(apart, (node, cell) => {
    for (let axis = 0; axis < 3; axis++) positions[3 * node + axis] += (1 - factor) * centres[3 * cell + axis];
  });
  return { ...apart, positions };
}

/** Visits the nodes of a mesh with its nodes apart that are points, not derivatives. */
function forEachPoint(mesh: CellMesh, visit: (node: number, cell: number) => void): void {
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const type = typeOfCell(mesh, cell);
    const start = mesh.cellOffsets[cell];
    for (let node = start; node < mesh.cellOffsets[cell + 1]; node++)
      if (!type.isDerivative(node - start)) visit(node, cell);
  }
}

/** The same mesh with nodes of its own for each cell. */
function withNodesApart(mesh: CellMesh): CellMesh {
  const { cellNodes, cellOffsets } = mesh;
  const gather = (values: Float64Array, width: number): Float64Array => {
    const out = new Float64Array(cellNodes.length * width);
    for (let i = 0; i < cellNodes.length; i++)
      for (let c = 0; c < width; c++) out[i * width + c] = values[cellNodes[i] * width + c];
    return out;
  };
  const apart = (field: Field): Field =>
    field.association === "node"
      ? { ...field, association: "cellNode", steps: field.steps.map((values) => gather(values, field.components)) }
      : field;
  const polyhedra = [...(mesh.polyhedra ?? [])].map(([cell, faces]): [number, number[][]] => [
    cell,
    faces.map((face) => face.map((node) => cellNodes.indexOf(node, cellOffsets[cell]))),
  ]);
  return {
    ...mesh,
    nodeCount: cellNodes.length,
    positions: gather(mesh.positions, 3),
    weights: mesh.weights && gather(mesh.weights, 1),
    nodeIds: mesh.nodeIds && gather(mesh.nodeIds, 1),
    cellNodes: cellNodes.map((_, i) => i),
    polyhedra: mesh.polyhedra && new Map(polyhedra),
    fields: new Map([...mesh.fields].map(([name, field]) => [name, apart(field)])),
  };
}

/** Where the displacement has cell types of its own, each cell becomes a Bézier cell that holds the sum. */
function warpInCommonSpaces(mesh: CellMesh, field: Field, moves: Float64Array): CellMesh {
  if (mesh.weights || mesh.types.some((type) => type.nodeCount === 0)) {
    throw new CurvedError(
      "unsupported",
      `The field "${field.name}" has cell types of its own, and cannot warp rational cells, polygons or polyhedra. Give the displacement on the mesh's nodes.`,
    );
  }
  const [geometry, displacement] = [new CellFunction(), new CellFunction()];
  const [positions, cellTypes, cellOffsets] = [[], [], [0]] as number[][];
  const types: CellType[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const space = commonSpace(
      geometry.loadGeometry(mesh, cell).space,
      displacement.loadField(mesh, field, moves, cell).space,
    );
    const sums = [0, 1, 2].map((axis) => {
      const by = componentOf(displacement.space, displacement.coefficients, field.components, axis % field.components);
      return addScaled(componentOf(geometry.space, geometry.coefficients, 3, axis), +(axis < field.components), by);
    });
    let index = types.findIndex((type) => type.space === space);
    if (index < 0)
      index = types.push(bezierCellType(space.domain.name, space.degrees.slice(0, space.domain.dimension || 1))) - 1;
    const { nodes, nodeCount } = types[index];
    for (let n = 0; n < nodeCount; n++) {
      const [i, j, k] = space.degrees.map((degree, axis) => Math.round(degree * nodes[3 * n + axis]));
      positions.push(
        ...sums.map(({ coefficients }, axis) => geometry.origin[axis] + coefficients[space.indexOf(i, j, k)]),
      );
    }
    cellTypes.push(index);
    cellOffsets.push(positions.length / 3);
  }
  const layout = { types: mesh.types, cellTypes: mesh.cellTypes, cellOffsets: mesh.cellOffsets };
  const keepLayout = (own: Field): Field =>
    own.association === "cell" ? own : { ...own, layout: own.layout ?? layout };
  return {
    ...mesh,
    nodeCount: positions.length / 3,
    positions: Float64Array.from(positions),
    nodeIds: undefined,
    types,
    cellTypes: Uint16Array.from(cellTypes),
    cellOffsets: Uint32Array.from(cellOffsets),
    cellNodes: Uint32Array.from({ length: positions.length / 3 }, (_, i) => i),
    fields: new Map([...withNodesApart(mesh).fields].map(([name, own]) => [name, keepLayout(own)])),
  };
}
