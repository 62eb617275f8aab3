import { NumberedMesh } from "../reading/numberedMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";

const DIMENSIONS = ["Point", "Curve", "Surface", "Volume"];

/** A run of cells that belong to the same physical groups. */
interface Run {
  start: number;
  end: number;
  dimension: number;
  /** Version 2 names the group itself. Version 4 names an entity, which has a list of groups. */
  physical?: number;
  entity?: number;
}

/** What the mesh sections of a `.msh` file hold. */
export class MshModel {
  public readonly mesh: NumberedMesh;
  /** These are keyed by a dimension and a tag. Before version 2.1 a name has no dimension, and gets -1. */
  public readonly names = new Map<string, string>();
  public readonly physicalsOfEntities = new Map<string, number[]>();
  /** Entities that hold copies of another partition's elements. */
  public readonly ghostEntities = new Set<number>();
  /** For the number of an element that repeats an earlier one, that one's place. */
  public readonly copies = new Map<number, number>();
  private readonly runs: Run[] = [];

  public constructor(private readonly file: SourceFile) {
    this.mesh = new NumberedMesh(file);
  }

  public assign(start: number, end: number, dimension: number, physical?: number, entity?: number): void {
    const last = this.runs.at(-1);
    if (last?.end === start && last.dimension === dimension && last.physical === physical && last.entity === entity)
      last.end = end;
    else this.runs.push({ start, end, dimension, physical, entity });
  }

  /**
   * Version 2 writes an element once for each of its physical groups, one copy after another. Copies of the highest
   * dimension would be measured twice and would hide each other's faces, so they become one cell in several groups.
   */
  public mergeCopies(): void {
    const { cellIds, cellTypes, cellOffsets, cellNodeIds, types } = this.mesh;
    const dimension = Math.max(...types.map((type) => type.dimension));
    const [ids, offsets, nodes] = [cellIds.data, cellOffsets.data, cellNodeIds.data];
    const repeats = (cell: number): boolean =>
      cellTypes.data[cell] === cellTypes.data[cell - 1] &&
      nodes.subarray(offsets[cell], offsets[cell + 1]).every((node, i) => node === nodes[offsets[cell - 1] + i]);
    const isCopy = new Uint8Array(cellIds.length);
    for (const { start, dimension: own } of this.runs)
      if (own === dimension && start > 0 && repeats(start)) isCopy[start] = 1;
    if (!isCopy.includes(1)) return;

    const places = new Uint32Array(isCopy.length);
    let count = 0;
    for (let cell = 0, start = 0; cell < isCopy.length; cell++) {
      const end = start + types[cellTypes.data[cell]].nodeCount;
      if (isCopy[cell]) {
        this.copies.set(ids[cell], count - 1);
      } else {
        nodes.copyWithin(offsets[count], start, end);
        [ids[count], cellTypes.data[count], offsets[count + 1]] = [
          ids[cell],
          cellTypes.data[cell],
          offsets[count] + end - start,
        ];
        count++;
      }
      places[cell] = count - 1;
      start = end;
    }
    [cellIds.length, cellTypes.length, cellOffsets.length, cellNodeIds.length] = [
      count,
      count,
      count + 1,
      offsets[count],
    ];
    for (const run of this.runs) [run.start, run.end] = [places[run.start], places[run.end - 1] + 1];
    this.file.warn(
      `${isCopy.length - count} elements only repeat another for a further physical group, and are merged with it.`,
    );
  }

  /** The physical groups, by dimension and then by tag. One with no name is called "Physical Surface 3", say. */
  public groups(): Map<string, number[]> {
    const byDimension = DIMENSIONS.map(() => new Map<number, number[]>());
    for (const { start, end, dimension, physical, entity } of this.runs) {
      for (const tag of physical ? [physical] : (this.physicalsOfEntities.get(`${dimension} ${entity}`) ?? [])) {
        const cells = byDimension[dimension].get(tag) ?? [];
        byDimension[dimension].set(tag, cells);
        this.file.reserve(8 * (end - start + 1));
        for (let cell = start; cell < end; cell++) cells.push(cell);
      }
    }
    const groups = new Map<string, number[]>();
    byDimension.forEach((byTag, dimension) => {
      for (const tag of [...byTag.keys()].sort((a, b) => a - b)) {
        const plain = `Physical ${DIMENSIONS[dimension]} ${tag}`;
        const name = this.names.get(`${dimension} ${tag}`) || this.names.get(`-1 ${tag}`) || plain;
        groups.set(groups.has(name) ? `${name} (${plain})` : name, byTag.get(tag)!);
      }
    });
    return groups;
  }
}
