import { checkLimit } from "../../limits.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { emptyGrid, joinLists, type Grid, type GridArray } from "./grid.js";
import type { NumberArray } from "./numberTypes.js";

/** The pieces one after another. An array that some pieces lack has NaN there. */
export function joinGrids(file: SourceFile, pieces: Grid[]): Grid {
  if (pieces.length <= 1) return pieces[0] ?? emptyGrid();
  const points = startsOf(pieces.map((piece) => piece.positions.length / 3));
  const cells = startsOf(pieces.map((piece) => piece.types.length));
  checkLimit("nodes", points.at(-1)!, `The number of points in ${file.name} is`);
  checkLimit("cells", cells.at(-1)!, `The number of cells in ${file.name} is`);

  const join = (parts: (NumberArray | undefined)[], starts: number[], width: number, filler: number): Float64Array => {
    file.reserve(8 * width * starts.at(-1)! + 8 * pieces.length);
    const values = new Float64Array(width * starts.at(-1)!).fill(filler);
    parts.forEach((part, k) => part && values.set(part, width * starts[k]));
    return values;
  };
  const joinIfAny = (parts: (NumberArray | undefined)[], starts: number[], width: number, filler: number) =>
    parts.some(Boolean) ? join(parts, starts, width, filler) : undefined;
  const joinArrays = (lists: GridArray[][], starts: number[]): GridArray[] => {
    const byName = new Map<string, { first: GridArray; parts: NumberArray[] }>();
    lists.forEach((arrays, k) => {
      for (const array of arrays) {
        if (!byName.has(array.name)) byName.set(array.name, { first: array, parts: [] });
        const { first, parts } = byName.get(array.name)!;
        if (array.components === first.components) parts[k] = array.values;
        else
          file.warn(`the array ${quoted(array.name)} is left out of the pieces where its components differ in number.`);
      }
    });
    return [...byName.values()].map(({ first, parts }) => ({
      ...first,
      values: join(parts, starts, first.components, NaN),
    }));
  };
  const each = <Key extends keyof Grid>(key: Key): Grid[Key][] => pieces.map((piece) => piece[key]);

  const faces: Grid["faces"] = new Map();
  pieces.forEach((piece, k) => {
    for (const [cell, list] of piece.faces)
      faces.set(
        cell + cells[k],
        list.map((face) => face.map((point) => point + points[k])),
      );
  });
  return {
    ...joinLists(pieces, points),
    positions: join(each("positions"), points, 3, 0),
    types: new Uint8Array(join(each("types"), cells, 1, 0)),
    faces,
    pointData: joinArrays(each("pointData"), points),
    cellData: joinArrays(each("cellData"), cells),
    weights: joinIfAny(each("weights"), points, 1, 1),
    degrees: joinIfAny(each("degrees"), cells, 3, 0),
    blocks: each("blocks").flatMap((blocks = [], k) =>
      blocks.map(({ name, start, end }) => ({ name, start: start + cells[k], end: end + cells[k] })),
    ),
    time: each("time").find((time) => time !== undefined),
  };
}

function startsOf(counts: number[]): number[] {
  const starts = [0];
  for (const count of counts) starts.push(starts.at(-1)! + count);
  return starts;
}
