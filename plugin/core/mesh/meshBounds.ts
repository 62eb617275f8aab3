import type { CellType } from "../cells/cellType.js";
import { type Bounds, boundsOf } from "../math/bounds.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, typeOfCell } from "./cellMesh.js";

const known = new WeakMap<CellMesh, Bounds>();

/**
 * The box of points that are on the cells: their nodes, or for control points and derivatives the cells' corners and the
 * middles of their edges. It sets a mesh's size and centre. The cells may bulge a little out of it.
 */
export function boundsOfMesh(mesh: CellMesh): Bounds {
  let bounds = known.get(mesh);
  if (!bounds) known.set(mesh, (bounds = findBounds(mesh)));
  return bounds;
}

export function adoptBounds(mesh: CellMesh, bounds: Bounds): void {
  known.set(mesh, bounds);
}

function findBounds(mesh: CellMesh): Bounds {
  const { positions, cellNodes, cellOffsets } = mesh;
  const box = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  const take = (axis: number, x: number): void => {
    if (x < box[axis]) box[axis] = x;
    if (x > box[3 + axis]) box[3 + axis] = x;
  };
  const used = new Uint8Array(mesh.nodeCount);
  const geometry = new CellFunction();
  const allOnCells = mesh.types.every(hasNodesOnCell);
  if (allOnCells) markNodes(cellNodes, 0, cellOffsets[mesh.cellCount], used);
  for (let cell = 0; !allOnCells && cell < mesh.cellCount; cell++) {
    const type = typeOfCell(mesh, cell);
    const { domain, corners } = type;
    if (hasNodesOnCell(type)) {
      markNodes(cellNodes, cellOffsets[cell], cellOffsets[cell + 1], used);
      continue;
    }
    for (const corner of corners) used[cellNodes[cellOffsets[cell] + corner]] = 1;
    geometry.loadGeometry(mesh, cell);
    for (const edge of domain.edges) {
      const [a, b] = [domain.corners[edge[0]], domain.corners[edge[1]]];
      const middle = geometry.evaluate((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2);
      for (let axis = 0; axis < 3; axis++) take(axis, geometry.origin[axis] + middle[4 * axis]);
    }
  }
  for (let axis = 0; axis < 3; axis++) widenByNodes(box, axis, positions, used);
  return boundsOf(box[0] <= box[3] ? box : positions);
}

const hasNodesOnCell = ({ family }: CellType): boolean => family !== "bezier" && family !== "hermite";

function markNodes(cellNodes: Uint32Array, start: number, end: number, used: Uint8Array): void {
  for (let i = start; i < end; i++) used[cellNodes[i]] = 1;
}

function widenByNodes(box: Float64Array, axis: number, positions: Float64Array, used: Uint8Array): void {
  let low = box[axis];
  let high = box[3 + axis];
  for (let node = 0; node < used.length; node++) {
    const x = positions[3 * node + axis];
    if (x < low && used[node]) low = x;
    if (x > high && used[node]) high = x;
  }
  box[axis] = low;
  box[3 + axis] = high;
}
