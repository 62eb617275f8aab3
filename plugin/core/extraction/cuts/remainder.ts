import { addScaled, differentiate, differentiateTo, type Polynomial } from "../../math/bernsteinAlgebra.js";
import type { BernsteinSpace } from "../../math/bernsteinSpace.js";
import type { Net } from "../../math/net.js";
import { applyMap, type SparseMap, sparseMap } from "../../math/sparseMap.js";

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
  if (simplexAxes === 3 && !net.rational)
    return { cubic: CUBIC_CONSTANT * thirdDerivativeOfTetrahedron(net), relative };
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

const thirdDerivatives = new Map<BernsteinSpace, { map: SparseMap; out: Float64Array }>();

/** Parametric steps that are at right angles and of length 1 where a tetrahedron is regular, with edges of length 1. */
const REGULAR_FRAME = [
  [1, -1, 0],
  [0, 0, 1],
  [Math.SQRT1_2, Math.SQRT1_2, -Math.SQRT1_2],
];

/** The largest Frobenius norm at a control point, in the regular tetrahedron, by a table. */
function thirdDerivativeOfTetrahedron(net: Net): number {
  const { space, width } = net;
  let known = thirdDerivatives.get(space);
  if (!known) thirdDerivatives.set(space, (known = { map: tabulateThirdDerivatives(space), out: new Float64Array(0) }));
  if (known.out.length < 10 * space.size * width) known.out = new Float64Array(10 * space.size * width);
  const { map, out } = known;
  applyMap(map, net.start ? net.view() : net.coefficients, width, out);
  let most = 0;
  for (let at = 0, end = (map.offsets.length - 1) * width; at < end;) {
    let squared = 0;
    for (const next = at + 10 * width; at < next; at++) squared += out[at] * out[at];
    most = Math.max(most, squared);
  }
  return Math.sqrt(most);
}

/** Ten rows for each control point, each times the root of how often it stands in the tensor. */
function tabulateThirdDerivatives(space: BernsteinSpace): SparseMap {
  const along = (polynomial: Polynomial, step: number[]): Polynomial =>
    step
      .map((x, axis) => addScaled(differentiate(polynomial, axis), x - 1, differentiate(polynomial, axis)))
      .reduce((sum, part) => addScaled(sum, 1, part));
  const triples = "000 111 222 001 002 011 112 022 122 012".split(" ").map((word) => [...word].map(Number));
  const columns = Array.from({ length: space.size }, (_, column) => {
    const unit: Polynomial = {
      space,
      coefficients: Float64Array.from({ length: space.size }, (_, n) => Number(n === column)),
    };
    return triples.map(
      (axes) => axes.reduce((polynomial, axis) => along(polynomial, REGULAR_FRAME[axis]), unit).coefficients,
    );
  });
  const times = (row: number): number => Math.sqrt(row < 3 ? 1 : row < 9 ? 3 : 6);
  return sparseMap(space.size, 10 * columns[0][0].length, (row) =>
    columns
      .map((parts, column) => [column, times(row % 10) * parts[row % 10][Math.floor(row / 10)]] as const)
      .filter(([, value]) => Math.abs(value) > 1e-9),
  );
}
