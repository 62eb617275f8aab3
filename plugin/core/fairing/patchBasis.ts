import { Matrix } from "ml-matrix";
import { dotProduct } from "../math/denseVector.js";
import { gaussLegendre } from "../math/quadrature.js";
import { bezierJets, bezierWeights, JET_SIZE } from "./jets.js";
import { computeSpecialBasis, SPECIAL_DEGREE } from "./specialBasis.js";

export const REGULAR_VALENCE = 4;
/** The highest valence for which the special patches are built and tested. */
export const MAX_FAIRING_VALENCE = 16;

/** The jets of a basis at the points of a Gauss rule. */
export interface BasisTable {
  /** For each point and slot, a number for each function. */
  jets: Float64Array;
  /** The area of the element's domain that each point stands for. */
  weights: Float64Array;
}

/** The functions that are not zero on a patch: one for each vertex of its net. */
export class PatchBasis {
  public readonly size: number;
  public readonly degree: number;
  /** The Bézier coefficients of each function. */
  private readonly functions: Float64Array[];
  private readonly tables = new Map<number, BasisTable>();

  /**
   * @param bezier the Bézier coefficients (rows, u running fastest) of each function (columns)
   * @param domain for a special patch, the map from (u, v) to the special element's domain
   */
  public constructor(
    public readonly bezier: Matrix,
    public readonly domain?: readonly Float64Array[],
  ) {
    this.size = bezier.columns;
    this.functions = Array.from({ length: this.size }, (_, i) => Float64Array.from(bezier.getColumn(i)));
    this.degree = Math.sqrt(bezier.rows) - 1;
  }

  /** The functions' values, or one of their derivatives by u and v. */
  public evaluate(u: number, v: number, byU = 0, byV = 0): number[] {
    return this.apply(bezierWeights(this.degree, u, v, byU, byV));
  }

  /** The table for `order` x `order` points. It is shared: do not change it. */
  public tabulate(order: number): BasisTable {
    let table = this.tables.get(order);
    if (table) return table;
    const { points, weights } = gaussLegendre(order);
    table = { jets: new Float64Array(order ** 2 * JET_SIZE * this.size), weights: new Float64Array(order ** 2) };
    for (let point = 0; point < order ** 2; point++) {
      const [i, j] = [point % order, Math.floor(point / order)];
      const { jets, area } = bezierJets(this.degree, points[i], points[j], this.domain);
      for (const [slot, row] of jets.entries()) table.jets.set(this.apply(row), (point * JET_SIZE + slot) * this.size);
      table.weights[point] = weights[i] * weights[j] * area;
    }
    this.tables.set(order, table);
    return table;
  }

  private apply(weights: Float64Array): number[] {
    return this.functions.map((coefficients) => dotProduct(weights, coefficients));
  }
}

const bases = new Map<number, PatchBasis>();

/** The basis of a patch whose first corner has this valence: bicubic on a 4 x 4 net, or degree (9,9) on a Sabin net. */
export function patchBasis(valence: number): PatchBasis {
  let basis = bases.get(valence);
  if (basis) return basis;
  if (valence === REGULAR_VALENCE) basis = new PatchBasis(bicubicSpline(3));
  else {
    const { bezier, domain } = computeSpecialBasis(valence, bicubicSpline(SPECIAL_DEGREE));
    basis = new PatchBasis(bezier, domain);
  }
  bases.set(valence, basis);
  return basis;
}

/** The uniform bicubic B-splines over one square, as Bézier patches of a degree from 3 up. */
function bicubicSpline(degree: number): Matrix {
  // prettier-ignore
  let curve = new Matrix([[1, 4, 1, 0], [0, 4, 2, 0], [0, 2, 4, 0], [0, 1, 4, 1]]).div(6);
  for (let n = 4; n <= degree; n++) {
    const elevation = Matrix.zeros(n + 1, n);
    for (let i = 0; i < n; i++) elevation.set(i, i, 1 - i / n).set(i + 1, i, (i + 1) / n);
    curve = elevation.mmul(curve);
  }
  return curve.kroneckerProduct(curve);
}
