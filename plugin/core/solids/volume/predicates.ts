import { orient3d } from "robust-predicates";

/** Above zero if a, b, c, d are right-handed. The sign is exact. */
export function orientation(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  return -orient3d(p[3 * a], p[3 * a + 1], p[3 * a + 2], p[3 * b], p[3 * b + 1], p[3 * b + 2],
    p[3 * c], p[3 * c + 1], p[3 * c + 2], p[3 * d], p[3 * d + 1], p[3 * d + 2]);
}

/** Bounds the rounding error of `liftedDeterminant`, as a part of the size of its terms. */
const ROUNDING = 256 * Number.EPSILON;
const rows = /* @__PURE__ */ new Float64Array(16);

/**
 * Whether a vertex lies inside the sphere of a right-handed cell, where each vertex is lifted to |p|² - weight.
 * It is exact: what floating point cannot decide is done again in whole numbers.
 */
export function inSphere(
  p: Float64Array,
  weights: Float64Array | undefined,
  corners: Int32Array,
  cell: number,
  e: number,
): boolean {
  let bound = 0;
  let lengths = 1;
  for (let i = 0; i < 4; i++) {
    const v = corners[4 * cell + i];
    const x = (rows[4 * i] = p[3 * v] - p[3 * e]);
    const y = (rows[4 * i + 1] = p[3 * v + 1] - p[3 * e + 1]);
    const z = (rows[4 * i + 2] = p[3 * v + 2] - p[3 * e + 2]);
    const square = x * x + y * y + z * z;
    const lift = weights ? weights[e] - weights[v] : 0;
    const length = Math.abs(x) + Math.abs(y) + Math.abs(z);
    rows[4 * i + 3] = square + lift;
    bound += (square + Math.abs(lift)) / length;
    lengths *= length;
  }
  const determinant = liftedDeterminant();
  if (Math.abs(determinant) > ROUNDING * bound * lengths) return determinant < 0;
  return exactDeterminant(p, weights, corners.subarray(4 * cell, 4 * cell + 4), e) < 0n;
}

/** The minor of rows i and j, in two columns from `column` on. */
const minor = (i: number, j: number, column: number): number =>
  rows[4 * i + column] * rows[4 * j + column + 1] - rows[4 * j + column] * rows[4 * i + column + 1];

function liftedDeterminant(): number {
  return (
    minor(0, 1, 0) * minor(2, 3, 2) +
    minor(0, 2, 0) * minor(3, 1, 2) +
    minor(0, 3, 0) * minor(1, 2, 2) +
    minor(1, 2, 0) * minor(0, 3, 2) +
    minor(1, 3, 0) * minor(2, 0, 2) +
    minor(2, 3, 0) * minor(0, 1, 2)
  );
}

/** Every double of a model is a whole number of units of 2⁻³⁰⁰, but for parts that are far too small to matter. */
const whole = (x: number): bigint => BigInt(Math.round(x * 2 ** 300));

function exactDeterminant(p: Float64Array, weights: Float64Array | undefined, corners: Int32Array, e: number): bigint {
  const exact = [...corners].map((v) => {
    const [x, y, z] = [0, 1, 2].map((axis) => whole(p[3 * v + axis]) - whole(p[3 * e + axis]));
    return [x, y, z, x * x + y * y + z * z + (weights ? (whole(weights[e]) - whole(weights[v])) << 300n : 0n)];
  });
  const part = (i: number, j: number, c: number): bigint =>
    exact[i][c] * exact[j][c + 1] - exact[j][c] * exact[i][c + 1];
  return ["0123", "0231", "0312", "1203", "1320", "2301"]
    .map((order) => [...order].map(Number))
    .reduce((sum, [i, j, k, l]) => sum + part(i, j, 0) * part(k, l, 2), 0n);
}
