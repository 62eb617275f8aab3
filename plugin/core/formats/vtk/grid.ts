import { checkLimit } from "../../limits.js";
import type { SourceFile } from "../reading/sourceFile.js";
import type { NumberArray } from "./numberTypes.js";

export interface GridArray {
  name: string;
  components: number;
  componentNames?: string[];
  values: NumberArray;
}

/** Lists of points: list `i` is `connectivity[offsets[i]]` up to `connectivity[offsets[i + 1]]`. */
export interface PointLists {
  offsets: Uint32Array;
  connectivity: Uint32Array;
}

/** A VTK data set in VTK's own terms, whichever format it came from. Hexahedra are in the current numbering. */
export interface Grid extends PointLists {
  positions: Float64Array;
  types: Uint8Array;
  /** The faces of each polyhedron, by its cell. */
  faces: Map<number, number[][]>;
  pointData: GridArray[];
  cellData: GridArray[];
  /** One for each point, for Bézier cells. */
  weights?: NumberArray;
  /** Three for each cell, for Lagrange and Bézier cells; 0 where the node count tells. */
  degrees?: NumberArray;
  /** Named runs of cells, from the blocks of a collection. */
  blocks?: { name: string; start: number; end: number }[];
  time?: number;
}

export const POLYHEDRON = 42;

export function emptyGrid(): Grid {
  return {
    positions: new Float64Array(0),
    offsets: new Uint32Array(1),
    connectivity: new Uint32Array(0),
    types: new Uint8Array(0),
    faces: new Map(),
    pointData: [],
    cellData: [],
  };
}

export function asDoubles(values: NumberArray): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** Points of one, two or three coordinates as points of three, all finite. */
export function toPositions(file: SourceFile, values: NumberArray, components: number): Float64Array {
  if (components < 1 || components > 3) file.fail(`the points have ${components} coordinates each, not 3.`);
  checkLimit("nodes", values.length / components, `The number of points in ${file.name} is`);
  for (let i = 0; i < values.length; i++) {
    if (values[i] - values[i] === 0) continue;
    file.fail(`point ${Math.floor(i / components)} has the coordinate ${values[i]}. Coordinates must be finite.`);
  }
  if (components === 3) return asDoubles(values);
  const positions = new Float64Array((3 * values.length) / components);
  for (let i = 0; i < values.length; i++) positions[3 * Math.floor(i / components) + (i % components)] = values[i];
  return positions;
}

/** Offsets that start at 0 and never fall, from the end of each list. */
export function toOffsets(file: SourceFile, ends: NumberArray): Uint32Array {
  checkLimit("cells", ends.length, `The number of cells in ${file.name} is`);
  const offsets = new Uint32Array(ends.length + 1);
  for (let i = 0; i < ends.length; i++) {
    offsets[i + 1] = ends[i];
    if (offsets[i + 1] === ends[i] && ends[i] >= offsets[i]) continue;
    file.fail(
      `cell ${i} ends at the offset ${ends[i]}, after starting at ${offsets[i]}. Offsets must be whole and rise.`,
    );
  }
  return offsets;
}

/** Connectivity in which every entry is one of the points. */
export function toConnectivity(
  file: SourceFile,
  values: NumberArray,
  offsets: Uint32Array,
  pointCount: number,
): Uint32Array {
  const connectivity = values instanceof Uint32Array ? values : new Uint32Array(values);
  for (let i = 0; i < connectivity.length; i++) {
    if (connectivity[i] < pointCount && connectivity[i] === values[i]) continue;
    failOnPoint(file, offsets.findIndex((offset) => offset > i) - 1, values[i], pointCount);
  }
  return connectivity;
}

export function failOnPoint(file: SourceFile, cell: number, point: number, pointCount: number): never {
  return file.fail(
    `cell ${cell} refers to point ${point}, which is out of range: there are ${pointCount} points, counted from 0.`,
  );
}

export function toTypes(file: SourceFile, values: NumberArray): Uint8Array {
  const types = values instanceof Uint8Array ? values : new Uint8Array(values);
  const cell = types === values ? -1 : types.findIndex((type, i) => type !== values[i]);
  if (cell >= 0) file.fail(`cell ${cell} has the unknown cell type ${values[cell]}.`, "unsupported");
  return types;
}

/** A polyhedron's faces, from the number of faces and then each face's number of points and its points. */
export function parseFaceStream(file: SourceFile, stream: NumberArray, cell: number): number[][] {
  const faces: number[][] = [];
  for (let at = 1; faces.length !== stream[0]; at += 1 + stream[at]) {
    if (!(Number.isInteger(stream[at]) && stream[at] >= 3 && at + stream[at] < stream.length)) {
      file.fail(`face ${faces.length} of the polyhedron that is cell ${cell} is missing or has too few points.`);
    }
    faces.push(Array.from(stream.subarray(at + 1, at + 1 + stream[at])));
  }
  return faces;
}

/** The four lists of polygonal data, in the order in which cell data counts them. */
export const POLY_DATA_LISTS = ["Verts", "Lines", "Polys", "Strips"] as const;

/** The cells of polygonal data. Their types follow from their list and their length. */
export function polyDataCells(lists: (PointLists | undefined)[]): PointLists & { types: Uint8Array } {
  const typeOf = [
    (n: number): number => (n === 1 ? 1 : 2),
    (n: number): number => (n === 2 ? 3 : 4),
    (n: number): number => (n === 3 ? 5 : n === 4 ? 9 : 7),
    (): number => 6,
  ];
  const { offsets, connectivity } = joinLists(lists.filter((list) => list !== undefined));
  const types = new Uint8Array(offsets.length - 1);
  let cell = 0;
  lists.forEach((list, kind) => {
    for (let i = 1; i < (list?.offsets.length ?? 0); i++, cell++)
      types[cell] = typeOf[kind](offsets[cell + 1] - offsets[cell]);
  });
  return { offsets, connectivity, types };
}

/** The lists one after another, with `shifts[k]` added to the points of the k-th. */
export function joinLists(lists: PointLists[], shifts: number[] = []): PointLists {
  const offsets = new Uint32Array(lists.reduce((sum, list) => sum + list.offsets.length - 1, 1));
  const connectivity = new Uint32Array(lists.reduce((sum, list) => sum + list.connectivity.length, 0));
  let cell = 0;
  lists.forEach((list, k) => {
    const start = offsets[cell];
    const shift = shifts[k] ?? 0;
    for (let i = 1; i < list.offsets.length; i++) offsets[++cell] = start + list.offsets[i];
    for (let i = 0; i < list.connectivity.length; i++) connectivity[start + i] = shift + list.connectivity[i];
  });
  return { offsets, connectivity };
}
