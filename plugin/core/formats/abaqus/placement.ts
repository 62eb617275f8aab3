import type { DeckLines } from "./deckLines.js";

/** A rigid motion: where the origin goes, and where the three axes point. */
export interface Placement {
  origin: number[];
  axes: number[][];
}

const AXES = [0, 1, 2];
const difference = (a: number[], b: number[]): number[] => AXES.map((i) => a[i] - b[i]);
const cross = (a: number[], b: number[]): number[] =>
  AXES.map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const identity = (): number[][] => AXES.map((i) => AXES.map((j) => Number(i === j)));

export function place(
  { origin, axes: [u, v, w] }: Placement,
  [x, y, z]: ArrayLike<number> & Iterable<number>,
): number[] {
  return AXES.map((i) => origin[i] + (x * u[i] + y * v[i] + z * w[i]));
}

/** The next data line's numbers, if there is one, padded with zeros. */
function readRow(lines: DeckLines, length: number): { row: number[]; count: number } {
  const row: number[] = [];
  const count = lines.hasData() ? lines.numbers("a coordinate", row) : 0;
  if (count > length)
    lines.scanner.fail(
      `${count} numbers are too many. If those are decimal commas, save the file with decimal points.`,
    );
  return { row: Array.from({ length }, (_, i) => row[i] ?? 0), count };
}

function unit(lines: DeckLines, vector: number[]): number[] {
  const length = Math.hypot(...vector);
  if (!(length > 0)) lines.scanner.fail("the points that should give a direction coincide or lie in a line.");
  return vector.map((x) => x / length);
}

/** `*INSTANCE`: a translation, and then a rotation in degrees about the line from one point to another. */
export function readInstancePlacement(lines: DeckLines): Placement {
  const { row: shift } = readRow(lines, 3);
  const { row } = readRow(lines, 7);
  if (row[6] === 0) return { origin: shift, axes: identity() };
  const axis = unit(lines, difference(row.slice(3), row));
  const [cosine, sine] = [Math.cos((row[6] * Math.PI) / 180), Math.sin((row[6] * Math.PI) / 180)];
  const axes = identity().map((e, i) =>
    cross(axis, e).map((turn, j) => cosine * e[j] + sine * turn + (1 - cosine) * axis[i] * axis[j]),
  );
  return { origin: place({ origin: row, axes }, difference(shift, row)), axes };
}

/** `*SYSTEM`: an origin, perhaps a point on the x axis, and perhaps one in the xy plane. With no data it is undone. */
export function readSystem(lines: DeckLines): Placement | undefined {
  const { row: origin, count } = readRow(lines, 6);
  if (count <= 3) return count === 0 ? undefined : { origin, axes: identity() };
  const inPlane = readRow(lines, 3);
  const towardsX = difference(origin.slice(3), origin);
  // With two points z stays as it is, and x is the direction's shadow on the xy plane.
  const x = unit(lines, inPlane.count > 0 ? towardsX : [towardsX[0], towardsX[1], 0]);
  const z = inPlane.count > 0 ? unit(lines, cross(x, difference(inPlane.row, origin))) : [0, 0, 1];
  return { origin, axes: [x, cross(z, x), z] };
}
