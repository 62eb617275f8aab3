import { addScaled, componentOf, differentiate, multiply, type Polynomial } from "../math/bernsteinAlgebra.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Net } from "../math/net.js";

/** Coefficients that differ by less than this part of the cell's size are equal but for rounding. */
const CONSTANT = 1e-13;

/** A cell's Jacobian in Bernstein form: one polynomial for a solid, three for a surface's normal or a line's tangent. */
export interface Jacobian {
  numerators: Polynomial[];
  /** What they are divided by, for a rational cell. It is positive. */
  denominator?: Polynomial;
}

/** With P = w x, the Jacobian is made of the minors of the rows (w, P), (w, P)_r, …, over w^(dimension + 1). */
export function jacobianOf(geometry: Net): Jacobian {
  const { space, width } = geometry;
  const { dimension } = space.domain;
  const view = geometry.view();
  const columns = Array.from({ length: width }, (_, column) => componentOf(space, view, width, column));
  const size = Math.max(...columns.slice(0, 3).map(largestOf));
  const slopes = (column: Polynomial, scale: number): Polynomial[] =>
    Array.from({ length: dimension }, (_, axis) => simplify(differentiate(column, axis), scale));
  const [x, y, z] = columns.slice(0, 3).map((column) => slopes(column, size));
  const weight = geometry.rational ? simplify(columns[3], largestOf(columns[3])) : undefined;
  if (!weight || weight.space.size === 1) {
    const numerators =
      dimension === 3 ? [determinant([x, y, z])] : dimension === 2 ? crossOf(x, y, z, []) : [x[0], y[0], z[0]];
    return { numerators };
  }
  const w = [weight, ...slopes(weight, largestOf(weight))];
  const [px, py, pz] = [x, y, z].map((column, axis) => [columns[axis], ...column]);
  const square = multiply(weight, weight);
  if (dimension === 3) return { numerators: [determinant([w, px, py, pz])], denominator: multiply(square, square) };
  if (dimension === 2) return { numerators: crossOf(px, py, pz, [w]), denominator: multiply(square, weight) };
  return { numerators: [px, py, pz].map((column) => determinant([w, column])), denominator: square };
}

export function largestOf({ coefficients }: Polynomial): number {
  let largest = 0;
  for (let n = 0; n < coefficients.length; n++) largest = Math.max(largest, Math.abs(coefficients[n]));
  return largest;
}

/** A polynomial that vanishes at t = 1, divided by 1 - t. */
export function dividedByHeight({ space, coefficients }: Polynomial): Polynomial {
  const degree = space.degrees[2];
  if (degree === 0) return { space, coefficients };
  const lower = space.derivative(2);
  const scaled = (value: number, n: number): number => (value * degree) / (degree - lower.lattice[3 * n + 2]);
  return { space: lower, coefficients: coefficients.slice(0, lower.size).map(scaled) };
}

/** A constant is cheap to multiply, and most cells of a mesh are straight. */
function simplify(polynomial: Polynomial, scale: number): Polynomial {
  const { space, coefficients } = polynomial;
  const noise = CONSTANT * scale * 2 ** space.order;
  for (let n = 1; n < space.size; n++) if (Math.abs(coefficients[n] - coefficients[0]) > noise) return polynomial;
  return { space: BernsteinSpace.of(space.domain, 0), coefficients: coefficients.slice(0, 1) };
}

function crossOf(x: Polynomial[], y: Polynomial[], z: Polynomial[], first: Polynomial[][]): Polynomial[] {
  return [determinant([...first, y, z]), determinant([...first, z, x]), determinant([...first, x, y])];
}

/** Laplace's expansion, by the 2 × 2 minors of the first two columns and of the rest. */
function determinant([a, b, c, d]: Polynomial[][]): Polynomial {
  const minor = (p: Polynomial[], q: Polynomial[], i: number, j: number): Polynomial =>
    addScaled(multiply(p[i], q[j]), -1, multiply(p[j], q[i]));
  if (!c) return minor(a, b, 0, 1);
  const evenOrders = d ? ["0123", "0231", "0312", "1203", "1320", "2301"] : ["012", "120", "201"];
  return evenOrders
    .map((order) => [...order].map(Number))
    .map(([i, j, k, l]) => multiply(minor(a, b, i, j), d ? minor(c, d, k, l) : c[k]))
    .reduce((sum, term) => addScaled(sum, 1, term));
}
