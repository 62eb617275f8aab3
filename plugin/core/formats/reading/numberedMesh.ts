import type { CellType } from "../../cells/cellType.js";
import { checkLimit, limits } from "../../limits.js";
import { GrowingArray } from "../../math/growingArray.js";
import type { CellLayout } from "../../mesh/cellMesh.js";
import { IdIndex } from "./idIndex.js";
import type { SourceFile } from "./sourceFile.js";

/** A NumberedMesh whose cells refer to nodes by their place. */
export interface ResolvedMesh {
  positions: Float64Array;
  nodeIds: Float64Array;
  cellIds: Float64Array;
  cells: CellLayout & { cellNodes: Uint32Array };
  nodeIndex: IdIndex;
  cellIndex: IdIndex;
}

/** Gathers the nodes and cells of a format that gives each a number, in any order. */
export class NumberedMesh {
  public readonly nodeIds = new GrowingArray(Float64Array, 16);
  public readonly positions = new GrowingArray(Float64Array, 16);
  public readonly cellIds = new GrowingArray(Float64Array, 16);
  public readonly cellTypes = new GrowingArray(Uint16Array, 16);
  public readonly cellOffsets = new GrowingArray(Uint32Array, 16);
  public readonly cellNodeIds = new GrowingArray(Float64Array, 16);
  public readonly types: CellType[] = [];

  public constructor(private readonly file: SourceFile) {
    this.cellOffsets.push(0);
  }

  public addNode(id: number, x: number, y: number, z: number): void {
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) {
      this.file.fail(`node ${id} is at (${x}, ${y}, ${z}). Every coordinate must be finite.`);
    }
    const count = this.nodeIds.length + 1;
    if (count > limits.nodes) checkLimit("nodes", count, `The number of nodes in ${this.file.name} is at least`);
    this.nodeIds.push(id);
    this.positions.push3(x, y, z);
  }

  /** Adds a cell, and gives the place in `cellNodeIds.data` where its nodes' numbers must then be put. */
  public addCell(id: number, type: CellType): number {
    const count = this.cellIds.length + 1;
    if (count > limits.cells) checkLimit("cells", count, `The number of elements in ${this.file.name} is at least`);
    const index = this.types.lastIndexOf(type);
    this.cellIds.push(id);
    this.cellTypes.push(index >= 0 ? index : this.types.push(type) - 1);
    const start = this.cellNodeIds.extend(type.nodeCount);
    this.cellOffsets.push(this.cellNodeIds.length);
    return start;
  }

  /** Add nothing afterwards. */
  public resolve(): ResolvedMesh {
    const { file, types } = this;
    const [nodeIds, cellIds, cellOffsets] = [this.nodeIds.finish(), this.cellIds.finish(), this.cellOffsets.finish()];
    const [nodeIndex, cellIndex] = [new IdIndex(nodeIds), new IdIndex(cellIds)];
    if (nodeIndex.repeated !== undefined)
      file.warn(`node ${nodeIndex.repeated} is defined more than once. The last counts.`);
    if (cellIndex.repeated !== undefined)
      file.warn(`several elements have the number ${cellIndex.repeated}. Results and sets go to the last.`);
    const wanted = this.cellNodeIds.data;
    const cellNodes = new Uint32Array(this.cellNodeIds.length);
    for (let i = 0; i < cellNodes.length; i++) {
      const node = nodeIndex.placeOf(wanted[i]);
      cellNodes[i] = node;
      if (node >= 0) continue;
      const cell = cellOffsets.findIndex((offset) => offset > i) - 1;
      file.fail(
        `element ${cellIds[cell]} refers to node ${wanted[i]}, which is out of range: no node has that number.`,
      );
    }
    const cells = { types, cellTypes: this.cellTypes.finish(), cellOffsets, cellNodes };
    return { positions: this.positions.finish(), nodeIds, cellIds, cells, nodeIndex, cellIndex };
  }
}

/** One step of a field, with every value missing. */
export function missingValues(file: SourceFile, length: number): Float64Array {
  file.reserve(8 * length);
  return new Float64Array(length).fill(NaN);
}
