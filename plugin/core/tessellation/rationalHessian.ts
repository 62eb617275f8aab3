import { addScaled, componentOf, differentiate, elevate, multiply, type Polynomial } from "../math/bernsteinAlgebra.js";
import { bisect, wholePiece } from "../math/bernsteinBisection.js";
import type { Net } from "../math/net.js";

const TERMS = [
  [0, 0],
  [0, 1],
  [1, 1],
];
const WIDTH = 10;

/**
 * Control points of a rational face's own second derivatives, nine numbers each: x, y and z by uu, uv and vv.
 * With f = P / w and A_i = P_i w - P w_i, f_ij = (A_ij w - 2 A_i w_j) / w³.
 */
export function rationalHessianOf(net: Net, halvings: number): Float64Array {
  const [x, y, z, w] = [0, 1, 2, 3].map((component) => componentOf(net.space, net.view(), 4, component));
  const cube = multiply(multiply(w, w), w);
  const { space } = cube;
  const coefficients = new Float64Array(space.size * WIDTH);
  const write = (polynomial: Polynomial, column: number): void =>
    elevate(polynomial, space).coefficients.forEach((value, n) => (coefficients[n * WIDTH + column] = value));
  const byAxis = [differentiate(w, 0), differentiate(w, 1)];
  for (const [axis, p] of [x, y, z].entries()) {
    const a = byAxis.map((slope, i) => addScaled(multiply(differentiate(p, i), w), -1, multiply(p, slope)));
    for (const [term, [i, j]] of TERMS.entries())
      write(addScaled(multiply(differentiate(a[i], j), w), -2, multiply(a[i], byAxis[j])), 3 * term + axis);
  }
  write(cube, WIDTH - 1);
  let pieces = [wholePiece(space, coefficients)];
  for (let level = 0; level < halvings; level++) pieces = pieces.flatMap((piece) => bisect(space, WIDTH, piece));
  return Float64Array.from({ length: 9 * space.size * pieces.length }, (_, i) => {
    const point = Math.floor(i / 9);
    const own = pieces[Math.floor(point / space.size)].coefficients;
    const at = (point % space.size) * WIDTH;
    return own[at + (i % 9)] / own[at + WIDTH - 1];
  });
}
