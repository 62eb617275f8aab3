import { bezierCellType } from "../cells/latticeCellTypes.js";
import type { CellShape } from "../cells/cellType.js";
import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { createCellMesh } from "../mesh/createCellMesh.js";
import { UNIT_WEIGHT } from "./curving/proof.js";

/** Bézier cells over homogeneous control points that are relative to an origin. */
export interface Piece {
  /** The group that its cells join. */
  name?: string;
  origin: Vec3;
  points: Float64Array;
  blocks: readonly { space: BernsteinSpace; nodes: ArrayLike<number> }[];
}

/** One mesh from pieces that share no nodes. Control points that no cell uses are left out. */
export function assemble(pieces: readonly Piece[], warnings: readonly string[]): CellMesh {
  const blocks = pieces.flatMap((piece) => piece.blocks).filter(({ nodes }) => nodes.length > 0);
  const spaces = [...new Set(blocks.map(({ space }) => space))];
  const cellCount = blocks.reduce((sum, { space, nodes }) => sum + nodes.length / space.size, 0);
  const pointCount = pieces.reduce((sum, { points }) => sum + points.length / 4, 0);
  const [positions, weights] = [new Float64Array(3 * pointCount), new Float64Array(pointCount)];
  const [cellTypes, cellOffsets] = [new Uint16Array(cellCount), new Uint32Array(cellCount + 1)];
  const cellNodes = new Uint32Array(blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
  const groups = new Map<string, number[]>();
  let [cell, entry, nodeCount] = [0, 0, 0];
  for (const { name, origin, points, blocks: own } of pieces) {
    const numbers = new Int32Array(points.length / 4).fill(-1);
    const group = name === undefined ? [] : (groups.get(name) ?? groups.set(name, []).get(name)!);
    for (const { space, nodes } of own) {
      for (let n = 0; n < nodes.length; n++) {
        const node = nodes[n];
        if (numbers[node] < 0) {
          const weight = points[4 * node + 3];
          for (let c = 0; c < 3; c++) positions[3 * nodeCount + c] = origin[c] + points[4 * node + c] / weight;
          weights[nodeCount] = Math.abs(weight - 1) > UNIT_WEIGHT ? weight : 1;
          numbers[node] = nodeCount++;
        }
        cellNodes[entry++] = numbers[node];
        if ((n + 1) % space.size > 0) continue;
        group.push(cell);
        cellTypes[cell] = spaces.indexOf(space);
        cellOffsets[++cell] = entry;
      }
    }
  }
  const types = spaces.map(({ domain, degrees }) =>
    bezierCellType(domain.name as CellShape, degrees.slice(0, domain.dimension)),
  );
  const used = (values: Float64Array, count: number): Float64Array =>
    count < values.length ? values.slice(0, count) : values;
  return createCellMesh({
    positions: used(positions, 3 * nodeCount),
    weights: weights.subarray(0, nodeCount).some((weight) => weight !== 1) ? used(weights, nodeCount) : undefined,
    cells: { types, cellTypes, cellOffsets, cellNodes },
    groups,
    warnings,
  });
}
