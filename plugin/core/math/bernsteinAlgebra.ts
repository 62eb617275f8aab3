import { BernsteinSpace } from "./bernsteinSpace.js";

/** A scalar polynomial in Bernstein form. */
export interface Polynomial {
  space: BernsteinSpace;
  coefficients: Float64Array;
}

const differences = new Map<BernsteinSpace, Int32Array[]>();

/** For each coefficient of the derivative along an axis: the two coefficients whose difference it is. */
function differencePairs(space: BernsteinSpace, axis: number): Int32Array {
  let byAxis = differences.get(space);
  if (!byAxis) differences.set(space, (byAxis = []));
  return (byAxis[axis] ??= findDifferencePairs(space, axis));
}

function findDifferencePairs(space: BernsteinSpace, axis: number): Int32Array {
  const { size, lattice } = space.derivative(axis);
  const pairs = new Int32Array(2 * size);
  for (let n = 0; n < size; n++) {
    const at = lattice.slice(3 * n, 3 * n + 3);
    pairs[2 * n] = space.indexOf(at[0], at[1], at[2]);
    if (space.degrees[axis] > 0) at[axis]++;
    pairs[2 * n + 1] = space.indexOf(at[0], at[1], at[2]);
  }
  return pairs;
}

/** Writes the derivative along an axis, for coefficients of `width` numbers each, and returns its space. */
export function differentiateTo(
  space: BernsteinSpace,
  coefficients: Float64Array,
  width: number,
  axis: number,
  out: Float64Array,
): BernsteinSpace {
  const pairs = differencePairs(space, axis);
  const degree = space.degrees[axis];
  for (let e = 0, at = 0; e < pairs.length; e += 2) {
    const from = pairs[e] * width;
    const to = pairs[e + 1] * width;
    for (let c = 0; c < width; c++) out[at++] = degree * (coefficients[to + c] - coefficients[from + c]);
  }
  return space.derivative(axis);
}

export function differentiate({ space, coefficients }: Polynomial, axis: number): Polynomial {
  const out = new Float64Array(space.derivative(axis).size);
  return { space: differentiateTo(space, coefficients, 1, axis, out), coefficients: out };
}

/** One component of coefficients that are `width` numbers each. */
export function componentOf(
  space: BernsteinSpace,
  coefficients: Float64Array,
  width: number,
  component: number,
): Polynomial {
  const out = new Float64Array(space.size);
  for (let n = 0; n < space.size; n++) out[n] = coefficients[n * width + component];
  return { space, coefficients: out };
}

interface ProductPlan {
  space: BernsteinSpace;
  /** Places in a full grid of the product's degrees, where adding places adds multi-indices. */
  left: Int32Array;
  right: Int32Array;
  result: Int32Array;
  grid: Float64Array;
}

const plans = new Map<BernsteinSpace, Map<BernsteinSpace, ProductPlan>>();

function planProduct(a: BernsteinSpace, b: BernsteinSpace): ProductPlan {
  let byRight = plans.get(a);
  if (!byRight) plans.set(a, (byRight = new Map()));
  let plan = byRight.get(b);
  if (plan) return plan;
  const space = BernsteinSpace.of(
    a.domain,
    a.degrees.map((degree, axis) => degree + b.degrees[axis]),
  );
  const [p, q, r] = space.degrees.map((degree) => degree + 1);
  const places = ({ size, lattice }: BernsteinSpace): Int32Array =>
    Int32Array.from({ length: size }, (_, n) => lattice[3 * n] + p * (lattice[3 * n + 1] + q * lattice[3 * n + 2]));
  plan = { space, left: places(a), right: places(b), result: places(space), grid: new Float64Array(p * q * r) };
  byRight.set(b, plan);
  return plan;
}

/** With the multinomials taken into the coefficients, a product is a convolution. */
export function multiply(a: Polynomial, b: Polynomial): Polynomial {
  const { space, left, right, result, grid } = planProduct(a.space, b.space);
  const scaled = b.coefficients.map((value, n) => value * b.space.multinomials[n]);
  for (let m = 0; m < left.length; m++) {
    const factor = a.coefficients[m] * a.space.multinomials[m];
    const base = left[m];
    for (let n = 0; n < right.length; n++) grid[base + right[n]] += factor * scaled[n];
  }
  const coefficients = new Float64Array(space.size);
  for (let n = 0; n < space.size; n++) {
    coefficients[n] = grid[result[n]] / space.multinomials[n];
    grid[result[n]] = 0;
  }
  return { space, coefficients };
}

/** The same polynomial in a space of no lower degrees. */
export function elevate(polynomial: Polynomial, target: BernsteinSpace): Polynomial {
  if (polynomial.space === target) return polynomial;
  const space = BernsteinSpace.of(
    target.domain,
    target.degrees.map((degree, axis) => degree - polynomial.space.degrees[axis]),
  );
  return multiply(polynomial, { space, coefficients: new Float64Array(space.size).fill(1) });
}

/** The smallest space that holds both. */
export function commonSpace(a: BernsteinSpace, b: BernsteinSpace): BernsteinSpace {
  return a === b
    ? a
    : BernsteinSpace.of(
        a.domain,
        a.degrees.map((degree, axis) => Math.max(degree, b.degrees[axis])),
      );
}

/** a + factor × b */
export function addScaled(a: Polynomial, factor: number, b: Polynomial): Polynomial {
  const space = commonSpace(a.space, b.space);
  const added = elevate(b, space).coefficients;
  return { space, coefficients: elevate(a, space).coefficients.map((value, n) => value + factor * added[n]) };
}
