import { checkLimit } from "../../limits.js";
import type { SourceFile } from "../reading/sourceFile.js";
import type { Grid } from "./grid.js";

/** By dimension: the vertex, line, pixel and voxel, whose corners run with the first axis fastest. */
const TYPES = [1, 3, 8, 11];
/** The bytes of one point and its cell. */
const POINT_BYTES = 64;

/** The number of points in a block of so many along each axis. Call it before making them or their cells. */
export function checkedPointCount(file: SourceFile, sizes: number[]): number {
  if (sizes.length !== 3 || !sizes.every((size) => Number.isInteger(size) && size >= 0))
    file.fail(`the grid's size is "${sizes.join(" × ")}", not three whole numbers.`);
  const count = sizes[0] * sizes[1] * sizes[2];
  checkLimit("nodes", count, `The number of points in ${file.name} is`);
  file.reserve(POINT_BYTES * count);
  return count;
}

/** The cells between a block of points. An axis with one point makes them flat. */
export function blockCells(sizes: number[]): Pick<Grid, "types" | "offsets" | "connectivity"> {
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const corners = strides.reduce(
    (list, stride, axis) => (sizes[axis] > 1 ? [...list, ...list.map((c) => c + stride)] : list),
    [0],
  );
  const [ni, nj, nk] = sizes.map((size) => (size > 1 ? size - 1 : size));
  const count = ni * nj * nk;
  const connectivity = new Uint32Array(count * corners.length);
  for (let cell = 0, at = 0; cell < count; cell++) {
    const first = (cell % ni) + (Math.floor(cell / ni) % nj) * strides[1] + Math.floor(cell / (ni * nj)) * strides[2];
    for (const corner of corners) connectivity[at++] = first + corner;
  }
  return {
    types: new Uint8Array(count).fill(TYPES[Math.log2(corners.length)]),
    offsets: new Uint32Array(count + 1).map((_, cell) => cell * corners.length),
    connectivity,
  };
}

/** The points of a block whose coordinate on each axis depends only on the index along it. */
export function blockPositions(sizes: number[], coordinate: (axis: number, index: number) => number): Float64Array {
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  return new Float64Array(3 * strides[2] * sizes[2]).map((_, i) =>
    coordinate(i % 3, Math.floor(i / 3 / strides[i % 3]) % sizes[i % 3]),
  );
}
