import { addMultiple, dotProduct } from "../math/denseVector.js";

/** A jet is a function's derivatives of orders one to three at a point. These are its slots. */
export const U: number = 0;
export const V = 1;
export const UU = 2;
export const UV = 3;
export const VV = 4;
export const UUU = 5;
export const UUV = 6;
export const UVV = 7;
export const VVV = 8;
export const JET_SIZE = 9;

/** For each slot, how often it differentiates by u and by v. */
// prettier-ignore
export const JET_ORDERS = [[1, 0], [0, 1], [2, 0], [1, 1], [0, 2], [3, 0], [2, 1], [1, 2], [0, 3]] as const;

/** A derivative, of the given order, of each Bernstein polynomial of a degree. */
function bernsteinDerivatives(degree: number, order: number, t: number): Float64Array {
  const values = new Float64Array(degree + 1);
  values[0] = 1;
  for (let n = 1; n <= degree; n++) {
    const [fromLower, fromSame] = n > degree - order ? [n, -n] : [t, 1 - t];
    for (let i = n; i >= 0; i--) values[i] = fromSame * values[i] + (i > 0 ? fromLower * values[i - 1] : 0);
  }
  return values;
}

/** The weight of each Bézier coefficient, u running fastest, in a patch's value or derivative at (u, v). */
export function bezierWeights(degree: number, u: number, v: number, byU = 0, byV = 0): Float64Array {
  const alongU = bernsteinDerivatives(degree, byU, u);
  const alongV = bernsteinDerivatives(degree, byV, v);
  const weights = new Float64Array(alongU.length ** 2);
  for (let j = 0, at = 0; j <= degree; j++) for (let i = 0; i <= degree; i++) weights[at++] = alongU[i] * alongV[j];
  return weights;
}

/**
 * The jets of a patch's Bernstein polynomials at (u, v): a row for each slot.
 * @param domain the Bézier coefficients of x and of y, for a map from (u, v) to the plane. With it, the derivatives are
 * by x and y, and `area` is the map's Jacobian.
 */
export function bezierJets(
  degree: number,
  u: number,
  v: number,
  domain?: readonly Float64Array[],
): { jets: Float64Array[]; area: number } {
  const jets = JET_ORDERS.map(([byU, byV]) => bezierWeights(degree, u, v, byU, byV));
  if (!domain) return { jets, area: 1 };
  const [x, y] = domain.map((coefficients) => jets.map((weights) => dotProduct(weights, coefficients)));
  const area = x[U] * y[V] - x[V] * y[U];
  // The jets of u and v as functions of x and y. Each round makes one more order right.
  const inverse = [
    [y[V] / area, -x[V] / area],
    [-y[U] / area, x[U] / area],
  ];
  const parameters = inverse.map((first) => JET_ORDERS.map((_, slot) => first[slot] ?? 0));
  for (let round = 0; round < 2; round++) {
    chainRule(parameters).forEach((row, slot) => {
      if (slot < UU) return;
      const [missX, missY] = [x, y].map((jet) => row.reduce((sum, factor, of) => sum + factor * jet[of], 0));
      inverse.forEach(([byX, byY], axis) => (parameters[axis][slot] -= byX * missX + byY * missY));
    });
  }
  const converted = chainRule(parameters).map((row) => {
    const sum = new Float64Array(jets[0].length);
    row.forEach((factor, of) => addMultiple(sum, factor, jets[of]));
    return sum;
  });
  return { jets: converted, area };
}

const SLOT_FACTORIALS = [1, 1, 2, 1, 2, 6, 2, 2, 6];

/** Turns jets by (u, v) into jets by (x, y), given those of u and v. Column (a, b) is the jet of uᵃ vᵇ / a! b!. */
function chainRule(parameters: number[][]): number[][] {
  const [u, v] = parameters.map((jet) => jet.map((value, slot) => value / SLOT_FACTORIALS[slot]));
  const powers = [u, v];
  for (const [a, b] of JET_ORDERS.slice(UU)) {
    powers.push(a > 0 ? multiplySeries(u, powers[slotOf(a - 1, b)]) : multiplySeries(v, powers[slotOf(a, b - 1)]));
  }
  return SLOT_FACTORIALS.map((own, slot) => powers.map((power, of) => (own * power[slot]) / SLOT_FACTORIALS[of]));
}

function slotOf(byU: number, byV: number): number {
  return ((byU + byV) * (byU + byV + 1)) / 2 - 1 + byV;
}

/** The product of two Taylor series without a constant term, cut off after degree three. */
function multiplySeries(left: number[], right: number[]): number[] {
  const product = new Array<number>(JET_SIZE).fill(0);
  for (let first = U; first < UUU; first++) {
    for (let second = U; second < UUU; second++) {
      const slot = slotOf(JET_ORDERS[first][0] + JET_ORDERS[second][0], JET_ORDERS[first][1] + JET_ORDERS[second][1]);
      if (slot < JET_SIZE) product[slot] += left[first] * right[second];
    }
  }
  return product;
}
