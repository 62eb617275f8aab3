import type { CellShape } from "../cells/cellType.js";
import { bezierCellType } from "../cells/latticeCellTypes.js";
import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import { CellFunction } from "../mesh/cellFunction.js";
import { type CellMesh, typeOfCell } from "../mesh/cellMesh.js";
import { type CellBlock, createCellMesh } from "../mesh/createCellMesh.js";
import { topologyOf } from "../mesh/topology.js";

// The steps of the method, made again from its result, for looking at.

function nodesOf({ cellNodes, cellOffsets }: CellMesh, cell: number): Uint32Array {
  return cellNodes.subarray(cellOffsets[cell], cellOffsets[cell + 1]);
}

/** The linear mesh: the cells between a solid's corners. */
export function linearStageOf(solid: CellMesh): CellMesh {
  const cells = Array.from({ length: solid.cellCount }, (_, cell): CellBlock => {
    const { shape, space, linearSpace } = typeOfCell(solid, cell);
    const nodes: number[] = [];
    space.cornerIndices.forEach(
      (index, corner) => (nodes[linearSpace.cornerIndices[corner]] = nodesOf(solid, cell)[index]),
    );
    return { type: bezierCellType(shape as CellShape, 1), nodes };
  });
  return createCellMesh({ positions: solid.positions, cells, groups: solid.groups });
}

/** The linear mesh after degree elevation: it has all the control points, but they are still on straight cells. */
export function elevatedStageOf(solid: CellMesh): CellMesh {
  const positions = new Float64Array(solid.positions.length);
  const straight = new CellFunction();
  for (let cell = 0; cell < solid.cellCount; cell++) {
    const { space } = typeOfCell(solid, cell);
    straight.loadCorners(solid, cell);
    nodesOf(solid, cell).forEach((node, index) => {
      const values = straight.evaluate(...space.pointOf(index));
      for (let axis = 0; axis < 3; axis++) positions[3 * node + axis] = straight.origin[axis] + values[4 * axis];
    });
  }
  return createCellMesh({ positions, cells: solid, groups: solid.groups });
}

/** A mesh of Bézier cells in their default numbering, with the control net of its outer faces as line cells after them. */
export function withControlNet(mesh: CellMesh): CellMesh {
  const legs = new Map<number, number[]>();
  for (const face of topologyOf(mesh).skin) {
    const [nodes, { space }] = [nodesOf(mesh, face >> 3), typeOfCell(mesh, face >> 3)];
    const { space: own, indices } = space.restrict(space.domain.faces[face & 7]);
    for (const pair of legsOf(own)) {
      const [a, b] = pair.map((index) => nodes[indices[index]]).sort((x, y) => x - y);
      if (a !== b) legs.set(a * mesh.nodeCount + b, [a, b]);
    }
  }
  const cells = Array.from({ length: mesh.cellCount }, (_, cell): CellBlock => ({
    type: typeOfCell(mesh, cell),
    nodes: nodesOf(mesh, cell),
  }));
  cells.push({ type: bezierCellType("line", 1), nodes: [...legs.values()] });
  return createCellMesh({
    positions: mesh.positions,
    weights: mesh.weights,
    cells,
    groups: mesh.groups,
    warnings: mesh.warnings,
  });
}

function legsOf(space: BernsteinSpace): number[][] {
  const steps = [
    [1, 0],
    [0, 1],
    [-1, 1],
  ].slice(0, space.domain.simplexAxes ? 3 : 2);
  return Array.from({ length: space.size }, (_, n) =>
    steps.map(([i, j]) => [n, space.indexOf(space.lattice[3 * n] + i, space.lattice[3 * n + 1] + j, 0)]),
  ).flatMap((pairs) => pairs.filter(([, to]) => to >= 0));
}
