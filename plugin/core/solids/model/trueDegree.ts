import { type BezierCurve, type BezierElement, type Homogeneous, mix, transpose } from "./bezier.js";

// CAD systems often write a spline at a higher degree than it has. `noise` is a distance that counts as rounding.

/** Weights that agree to this part of themselves are equal. Files give 11 digits or more. */
const WEIGHT_NOISE = 2e-10;

const differences = (curve: BezierCurve): BezierCurve => curve.slice(1).map((point, i) => mix(1, point, -1, curve[i]));

function differenceOfOrder(curve: BezierCurve, order: number): Homogeneous {
  return order === 0 ? curve[0] : differenceOfOrder(differences(curve), order - 1);
}

function isNoise(difference: Homogeneous, order: number, weight: number, noise: number): boolean {
  const growth = weight * 2 ** (order - 1);
  return difference.every((x, axis) => Math.abs(x) <= growth * (axis < 3 ? noise : WEIGHT_NOISE));
}

function isElevated(curve: BezierCurve, weight: number, noise: number): boolean {
  const degree = curve.length - 1;
  return degree > 1 && isNoise(differenceOfOrder(curve, degree), degree, weight, noise);
}

/** Undoes one degree elevation, working inwards from both ends. */
function lower(curve: BezierCurve): BezierCurve {
  const n = curve.length - 1;
  const fromStart = (points: BezierCurve, count: number): BezierCurve => {
    const lowered = [points[0]];
    for (let i = 1; i < count; i++) lowered.push(mix(n / (n - i), points[i], -i / (n - i), lowered[i - 1]));
    return lowered;
  };
  return [...fromStart(curve, Math.ceil(n / 2)), ...fromStart(curve.toReversed(), n >> 1).reverse()];
}

function lowerRows(rows: BezierCurve[], noise: number): BezierCurve[] {
  return rows.every((row) => isElevated(row, rows[0][0][3], noise)) ? lowerRows(rows.map(lower), noise) : rows;
}

/** The same curve at its lowest degree. An inner weight may then be zero or less, as a half circle's is. */
export const lowestCurve = (curve: BezierCurve, noise: number): BezierCurve => lowerRows([curve], noise)[0];

export function lowestElement(element: BezierElement, noise: number): BezierElement {
  return transpose(lowerRows(transpose(lowerRows(element, noise)), noise));
}

/** Whether each weight is one factor for its row times one for its column, as on every swept surface. */
export function hasSeparableWeights(element: BezierElement): boolean {
  const [first] = element;
  const unit = first[0][3];
  return element.every((row) =>
    row.every((point, i) => Math.abs(point[3] * unit - row[0][3] * first[i][3]) <= 4 * WEIGHT_NOISE * unit * unit),
  );
}

/** The degree of a triangle that holds a part of the element exactly: p + q, or less for some polynomial ones. */
export function totalDegreeOf(element: BezierElement, noise: number): number {
  const [p, q] = [element[0].length - 1, element.length - 1];
  const weight = element[0][0][3];
  if (element.flat().some((point) => Math.abs(point[3] - weight) > WEIGHT_NOISE * weight)) return p + q;
  let degree = 1;
  for (let i = 0; i <= p; i++) {
    const column = element.map((row) => differenceOfOrder(row, i));
    for (let j = 0; j <= q; j++) {
      if (i + j > degree && !isNoise(differenceOfOrder(column, j), 1, weight, noise)) degree = i + j;
    }
  }
  return degree;
}
