import { Matrix } from "ml-matrix";
import { constrainedMinimum } from "../math/constrainedMinimum.js";
import { addMultiple, dotProduct } from "../math/denseVector.js";
import { createDenseWorkspace } from "../math/kernels/denseWorkspace.js";
import { gaussLegendre } from "../math/quadrature.js";
import { bezierJets, bezierWeights, UUU, UUV, UVV, VVV } from "./jets.js";
import { characteristicNet, rotatingNet, sabinIndex, sabinNetSize, SECTOR_SIZE } from "./sabinNet.js";

/*
 * The k patches about a special vertex are found one frequency at a time: patch s is the real part of z exp(i s angle),
 * for one complex patch z. A column holds z's real coefficients, then its imaginary ones.
 */

export const SPECIAL_DEGREE = 9;
const SIDE = SPECIAL_DEGREE + 1;
const COUNT = SIDE * SIDE;
/** The last three rows and columns of coefficients are set by the neighbouring bicubic patches. */
const FREE_SIDE = SIDE - 3;
/** The conditions along a spoke are polynomials of degree 12 at most. */
const COLLOCATION_POINTS = 13;
const ENERGY_POINTS = 12;

/** The energy that the domain's map minimises, which is the same for every valence. */
let thirdDerivatives: Matrix | undefined;

/**
 * The special patch of the first sector, as Bézier coefficients (rows) for each vertex of the Sabin net (columns), and
 * the map to its part of the special element's domain, which has area 1.
 * @param bicubic the 4 x 4 B-spline basis in the same form, raised to degree 9
 */
export function computeSpecialBasis(valence: number, bicubic: Matrix): { bezier: Matrix; domain: Float64Array[] } {
  const turn = (2 * Math.PI) / valence;
  const conditions = spokeConditions(valence);
  const solve = (energy: Matrix, angle: number, nets: number[][][]): Matrix[] => {
    const given = new Matrix(nets.map((net) => outerCoefficients(valence, bicubic, net))).transpose();
    return halves(minimiseOverPatches(energy, conditions, angle, given));
  };

  // prettier-ignore
  thirdDerivatives ??= energyMatrix(undefined, [[1, UUU], [3, UUV], [3, UVV], [1, VVV]]);
  const map = solve(thirdDerivatives, turn, [characteristicNet(valence)]).map((axis) =>
    Float64Array.from(axis.getColumn(0)),
  );
  const size = Math.sqrt(areaOf(map));
  const domain = map.map((axis) => axis.map((value) => value / size));

  // prettier-ignore
  const triharmonic = energyMatrix(domain, [[1, UUU, UVV], [1, UUV, VVV]]);
  const bezier = Matrix.zeros(COUNT, sabinNetSize(valence));
  const units = Matrix.eye(SECTOR_SIZE).to2DArray();
  // A vertex's function is the mean over all frequencies; those past the middle are conjugates of those before it.
  for (let frequency = 0; 2 * frequency <= valence; frequency++) {
    const angle = frequency * turn;
    const share = (frequency === 0 || 2 * frequency === valence ? 1 : 2) / valence;
    const nets = units.map((unit) =>
      rotatingNet(
        valence,
        angle,
        Array.from(unit, (value) => [value, 0]),
      ),
    );
    const [real, imaginary] = solve(triharmonic, angle, nets);
    bezier.apply((row, vertex) => {
      if (vertex === 0) return;
      const phase = angle * Math.floor((vertex - 1) / SECTOR_SIZE);
      const place = (vertex - 1) % SECTOR_SIZE;
      const value = Math.cos(phase) * real.get(row, place) + Math.sin(phase) * imaginary.get(row, place);
      bezier.set(row, vertex, bezier.get(row, vertex) + share * value);
    });
  }
  // The functions sum to 1, which gives the centre's.
  bezier.setColumn(
    0,
    Array.from(bezier.sum("row"), (others) => 1 - others),
  );
  return { bezier, domain };
}

function halves(z: Matrix): Matrix[] {
  return [0, COUNT].map((first) => z.subMatrix(first, first + COUNT - 1, 0, z.columns - 1));
}

/** The outer coefficients are those of the bicubic patch of the same net; its one undefined corner has no say in them. */
function outerCoefficients(valence: number, bicubic: Matrix, net: number[][]): number[] {
  const grid = Array.from({ length: 16 }, (_, i) => net[i && sabinIndex(valence, 0, (i % 4) - 1, (i >> 2) - 1)]);
  return bicubic.mmul(new Matrix(grid)).transpose().to1DArray();
}

/** The weights of a patch's coefficients, and of those of the patch before it, in a sum that must vanish. */
type Condition = [own: Float64Array, previous: Float64Array];

/**
 * With A(t, s) a patch and B(s, t) the one before it, these hold at s = 0:
 *
 *     A = B        A_s + B_s = 2 β A_t        A_ss - B_ss = 2 β (A_st - B_st)
 *
 * They make A and B one C2 function of (t + β s, ±s), so any surface made of them has continuous curvature.
 */
function spokeConditions(valence: number): Condition[] {
  return Array.from(gaussLegendre(COLLOCATION_POINTS).points).flatMap((t): Condition[] => {
    // β is flat at the centre. Of the quartics that vanish thrice at t = 1, this one gives the basis of least energy;
    // without its last factor the domain folds at high valences and collapses at valence 3.
    const beta = Math.cos((2 * Math.PI) / valence) * (1 - t) ** 3 * (1 + 3 * t);
    const a = (byT: number, byS: number): Float64Array => bezierWeights(SPECIAL_DEGREE, t, 0, byT, byS);
    const b = (byT: number, byS: number): Float64Array => bezierWeights(SPECIAL_DEGREE, 0, t, byS, byT);
    const sheared = (first: Float64Array, second: Float64Array, scale: number): Float64Array =>
      first.map((value, i) => scale * (value - 2 * beta * second[i]));
    return [
      [a(0, 0), b(0, 0).map((value) => -value)],
      [sheared(a(0, 1), a(1, 0), 1 / SIDE), b(0, 1).map((value) => value / SIDE)],
      [sheared(a(0, 2), a(1, 1), 1 / COUNT), sheared(b(0, 2), b(1, 1), -1 / COUNT)],
    ];
  });
}

function minimiseOverPatches(energy: Matrix, conditions: Condition[], angle: number, given: Matrix): Matrix {
  // The previous patch is z exp(-i angle). Each condition has a real and an imaginary part.
  const equations = conditions.flatMap(([own, previous]) =>
    [0, 1].map((part) => {
      const equation = new Float64Array(2 * COUNT);
      const [same, other] = [part, 1 - part].map((half) => equation.subarray(half * COUNT, (half + 1) * COUNT));
      same.set(own);
      addMultiple(same, Math.cos(angle), previous);
      addMultiple(other, (part ? -1 : 1) * Math.sin(angle), previous);
      return equation;
    }),
  );
  const unknowns = [...Array(2 * COUNT).keys()].filter((i) => i % SIDE < FREE_SIDE && i % COUNT < FREE_SIDE * SIDE);
  const applyEnergy = (z: Matrix): Matrix => new Matrix(halves(z).flatMap((half) => energy.mmul(half).to2DArray()));
  return constrainedMinimum(applyEnergy, equations, unknowns, given);
}

function integrate(visit: (u: number, v: number, weight: number) => void): void {
  const { points, weights } = gaussLegendre(ENERGY_POINTS);
  points.forEach((u, i) => points.forEach((v, j) => visit(u, v, weights[i] * weights[j])));
}

function areaOf([x, y]: Float64Array[]): number {
  let area = 0;
  integrate((u, v, weight) => {
    const [byU, byV] = [bezierWeights(SPECIAL_DEGREE, u, v, 1, 0), bezierWeights(SPECIAL_DEGREE, u, v, 0, 1)];
    area += weight * (dotProduct(byU, x) * dotProduct(byV, y) - dotProduct(byV, x) * dotProduct(byU, y));
  });
  return area;
}

/** The quadratic form, in a patch's coefficients, of the integral of some squares, each of a sum of derivatives. */
function energyMatrix(domain: Float64Array[] | undefined, squares: [factor: number, ...slots: number[]][]): Matrix {
  const rows = ENERGY_POINTS ** 2 * squares.length;
  const { heap, multiply } = createDenseWorkspace((COUNT + rows) * COUNT);
  let at = COUNT * COUNT;
  integrate((u, v, weight) => {
    const { jets, area } = bezierJets(SPECIAL_DEGREE, u, v, domain);
    for (const [factor, ...slots] of squares) {
      const row = heap.subarray(at, (at += COUNT));
      for (const slot of slots) addMultiple(row, Math.sqrt(factor * weight * area), jets[slot]);
    }
  });
  multiply(COUNT, COUNT, rows, COUNT * COUNT, 1, COUNT, COUNT * COUNT, COUNT, 0, COUNT, 1, false);
  return Matrix.from1DArray(COUNT, COUNT, heap.subarray(0, COUNT * COUNT));
}
