import { differentiateTo } from "../../math/bernsteinAlgebra.js";
import type { BernsteinSpace } from "../../math/bernsteinSpace.js";
import { solve } from "../../math/inversion.js";
import type { Net } from "../../math/net.js";

/**
 * On a simplex whose longest edge is h, a function differs from the quadratic through its corners and the middles of
 * its edges by at most `cubic` h³, plus `relative` h times that quadratic's own departure from linear.
 */
export interface Remainder {
  cubic: number;
  relative: number;
}

export const NO_REMAINDER: Remainder = { cubic: 0, relative: 0 };

/** The interpolation constant is 1/125 on a segment. The Frobenius norm of the derivatives allows for the rest of a simplex. */
const CUBIC_CONSTANT = 0.01;

const scratch = [0, 1, 2, 3].map(() => new Float64Array(0));

/** From the control points of the third derivatives. Weights bend a rational net further, by their own slope. */
export function remainderOf(net: Net, rough: boolean): Remainder {
  const { space, width, components, coefficients, start } = net;
  const { dimension, simplexAxes } = space.domain;
  const length = space.size * width;
  let [lightest, heaviest, largest] = net.rational ? [Infinity, 0, 0] : [1, 1, 0];
  for (let n = 0; net.rational && n < space.size; n++) {
    lightest = Math.min(lightest, coefficients[start + n * width + components]);
    heaviest = Math.max(heaviest, coefficients[start + n * width + components]);
    for (let c = 0; c < components; c++) largest = Math.max(largest, Math.abs(net.controlPoint(n, c)));
  }
  const relative = Math.min(2, (space.order * (heaviest - lightest)) / lightest + Number(rough));
  if (space.order <= 2 && simplexAxes === dimension) return relative ? { cubic: 0, relative } : NO_REMAINDER;
  if (scratch[0].length < length) scratch.forEach((_, depth) => (scratch[depth] = new Float64Array(length)));
  for (let i = 0; i < length; i++) scratch[0][i] = coefficients[start + i];
  const squaresOf = (own: BernsteinSpace, depth: number, last: number, distinct: number): number => {
    if (depth === 3) {
      let most = 0;
      for (let at = 0; at < own.size * width; at += width) {
        let squared = net.rational ? (largest * scratch[3][at + components]) ** 2 : 0;
        for (let c = 0; c < components; c++) squared += scratch[3][at + c] ** 2;
        if (squared > most) most = squared;
      }
      // A mixed derivative stands in the tensor three or six times.
      return (most * distinct * (distinct + 1)) / 2;
    }
    let sum = 0;
    for (let axis = Math.max(last, 0); axis < dimension; axis++) {
      if (own.degrees[axis] === 0) continue;
      const lower = differentiateTo(own, scratch[depth], width, axis, scratch[depth + 1]);
      sum += squaresOf(lower, depth + 1, axis, distinct + Number(axis !== last));
    }
    return sum;
  };
  return { cubic: (CUBIC_CONSTANT * Math.sqrt(squaresOf(space, 0, -1, 0))) / lightest, relative };
}

const FACES = [
  [0, 1, 2],
  [0, 1, 3],
  [0, 2, 3],
  [1, 2, 3],
];
const solution = /* @__PURE__ */ new Float64Array(3);

/** The least value of Σ b_ij λ_i λ_j on a simplex of `count` corners, with b_ij at 4 i + j. */
export function leastOfQuadratic(b: Float64Array, count: number): number {
  let least = Infinity;
  for (let i = 0; i < count; i++) {
    least = Math.min(least, b[5 * i]);
    for (let j = 0; j < i; j++) {
      const between = b[4 * i + j];
      if (between < b[5 * i] && between < b[5 * j])
        least = Math.min(least, (b[5 * i] * b[5 * j] - between * between) / (b[5 * i] + b[5 * j] - 2 * between));
    }
  }
  for (let f = 0; f < (count === 4 ? 4 : 1); f++)
    least = Math.min(least, stationaryValue(b, FACES[f][0], FACES[f][1], FACES[f][2], -1));
  return count === 4 ? Math.min(least, stationaryValue(b, 0, 1, 2, 3)) : least;
}

/** The value where the gradient along a face (l = -1) or in the solid vanishes, if that is inside it. */
function stationaryValue(b: Float64Array, i: number, j: number, k: number, l: number): number {
  const [gj, gk, gl] = [b[4 * i + j] - b[5 * i], b[4 * i + k] - b[5 * i], l < 0 ? 0 : b[4 * i + l] - b[5 * i]];
  const jk = bend(b, i, j, k);
  const [jl, kl, ll] = l < 0 ? [0, 0, 1] : [bend(b, i, j, l), bend(b, i, k, l), bend(b, i, l, l)];
  solve(bend(b, i, j, j), jk, jl, jk, bend(b, i, k, k), kl, jl, kl, ll, -gj, -gk, -gl, solution);
  const { 0: x, 1: y, 2: z } = solution;
  if (!(x >= 0 && y >= 0 && z >= 0 && x + y + z <= 1)) return Infinity;
  // Along a valley the solution is arbitrary, so the quadratic is evaluated in full.
  const squares = bend(b, i, j, j) * x * x + bend(b, i, k, k) * y * y + ll * z * z;
  return b[5 * i] + 2 * (gj * x + gk * y + gl * z + jk * x * y + jl * x * z + kl * y * z) + squares;
}

function bend(b: Float64Array, origin: number, p: number, q: number): number {
  return b[4 * p + q] - b[4 * origin + p] - b[4 * origin + q] + b[5 * origin];
}
