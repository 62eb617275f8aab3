import { CurvedError } from "../curvedError.js";
import { type BlockMatrix, locateRow } from "../math/blockMatrix.js";
import type { Vec3 } from "../math/bounds.js";
import { dotProduct } from "../math/denseVector.js";
import type { FairingFunctional } from "./functional.js";
import { nameVertices } from "./nameVertices.js";
import { cornersOf, netOf } from "./patchLayout.js";

/** A patch must pass through a point at the parameters (u, v). */
export interface PatchPoint {
  point: Readonly<Vec3>;
  patch: number;
  u: number;
  v: number;
}

/** The sum of some vertices, weighted, is the point. */
interface Equation extends PatchPoint {
  net: Uint32Array;
  weights: number[];
  /** The free vertices' rows, and their weights divided by `norm`, so that these have length 1. */
  terms: [row: number, weight: number][];
  norm: number;
}

/** A constraint holds if it is missed by less than this, in units of the fixed vertices' diameter. */
const TOLERANCE = 1e-10;
/** A constraint follows from the others if this little of its squared length is left beside them. */
const DEPENDENT = 1e-11;
/** The penalty's stiffness, as a multiple of the surface's own. */
const PENALTY = 1e5;
/** Points that move a vertex more than this many times their own distance from the surface count as contradictory. */
const LEVERAGE = 1000;
/** Rounds of iterative refinement: points that lie close together make their equations nearly dependent. */
const ROUNDS = 3;

/**
 * Linear equations C x = d among the vertices. Every step is projected on the null space of C, so they hold to rounding
 * throughout. The step itself comes from H + ρ CᵀC, which has H's pattern, is definite wherever H is definite on that
 * null space, and leaves the projection next to nothing to do.
 */
export class HardConstraints {
  private readonly equations: Equation[];
  private readonly independent: Equation[] = [];
  /** The rows of the Cholesky factor of C Cᵀ, for the independent equations. */
  private readonly lower: Float64Array[] = [];

  public constructor(
    private readonly functional: FairingFunctional,
    points: readonly PatchPoint[],
  ) {
    const { layout, rowOf, free } = functional;
    this.equations = points.map((place) => {
      const net = netOf(layout, place.patch);
      const weights = layout.bases[place.patch].evaluate(place.u, place.v);
      const byRow = new Map<number, number>();
      net.forEach((vertex, i) => byRow.set(rowOf[vertex], (byRow.get(rowOf[vertex]) ?? 0) + weights[i]));
      byRow.delete(-1);
      const norm = Math.hypot(...byRow.values());
      return { ...place, net, weights, norm, terms: [...byRow].map(([row, weight]) => [row, weight / norm]) };
    });
    const spread = new Float64Array(free.length);
    for (const equation of this.equations) {
      if (equation.norm ** 2 < DEPENDENT) continue;
      for (const [row, weight] of equation.terms) spread[row] = weight;
      const products = Float64Array.from(this.independent, (other) => applyTerms(other, spread, 1, 0));
      for (const [row] of equation.terms) spread[row] = 0;
      this.substituteForward(products);
      const left = 1 - dotProduct(products, products);
      if (left < DEPENDENT) continue;
      this.lower.push(Float64Array.of(...products, Math.sqrt(left)));
      this.independent.push(equation);
    }
  }

  /** The vertices that take part in a constraint. */
  public get vertices(): number[] {
    return this.equations.flatMap(({ net }) => [...net]);
  }

  /** The nearest positions that meet the constraints, unless these contradict each other. */
  public restore(positions: Float64Array): Float64Array {
    for (let round = 0; round < ROUNDS; round++) {
      const step = new Float64Array(3 * this.functional.free.length);
      this.addShortestStep(step, (equation, axis) => miss(equation, positions, axis) / equation.norm);
      positions = this.functional.move(positions, step);
    }
    return positions;
  }

  /** @throws CurvedError if the constraints cannot be met, or only by flinging the vertices far away */
  public check(positions: Float64Array): void {
    const { equations, independent, lower } = this;
    const restored = this.restore(positions);
    let index = equations.findIndex((equation) => missedBy(equation, restored) > TOLERANCE);
    const reach = equations.reduce((most, equation) => Math.max(most, LEVERAGE * missedBy(equation, positions)), 1);
    if (index < 0 && restored.some((value, i) => Math.abs(value - positions[i]) > reach)) {
      const strengths = independent.map(({ norm }, i) => norm * lower[i][i]);
      index = equations.indexOf(independent[strengths.indexOf(Math.min(...strengths))]);
    }
    if (index < 0) return;
    const { patch, net, terms } = equations[index];
    const place = `Point ${index} of "through" belongs to the patch of ${nameVertices(cornersOf(this.functional.layout, patch))}`;
    const rows = new Set(terms.map(([row]) => row));
    const rivals = [...equations.keys()].filter((i) => i < index && equations[i].terms.some(([row]) => rows.has(row)));
    throw new CurvedError(
      "no-solution",
      rivals.length === 0
        ? `${place}, at a place that fixed vertices hold elsewhere. Move the point, or free some of ${nameVertices(net)}.`
        : `${place}, where it contradicts the fixed vertices or other points (${rivals.slice(-8).join(", ")}). ` +
            "Remove one of them, or refine the cage.",
    );
  }

  /** Takes out of a vector over the free vertices all that would change a constraint. */
  public project(vector: Float64Array): void {
    for (let round = 0; round < ROUNDS; round++) {
      this.addShortestStep(vector, (equation, axis) => -applyTerms(equation, vector, 3, axis));
    }
  }

  /** Adds ρ CᵀC to a matrix in the functional's pattern. Returns each equation's ρ. */
  public addPenalty({ pattern, blockSize, values }: BlockMatrix): number[] {
    const diagonal = (place: number, i: number): number => (place * blockSize + i) * blockSize + i;
    const penalties = this.independent.map(({ terms }) => {
      let stiffness = 0;
      for (const [row] of terms) {
        for (let i = 0; i < blockSize; i++) stiffness += Math.abs(values[diagonal(pattern.offsets[row], i)]);
      }
      return (PENALTY * stiffness) / terms.length;
    });
    const places = new Uint32Array(this.functional.free.length);
    this.independent.forEach(({ terms }, index) => {
      for (const [row, first] of terms) {
        locateRow(pattern, row, places);
        for (const [column, second] of terms) {
          for (let i = 0; i < blockSize; i++) values[diagonal(places[column], i)] += penalties[index] * first * second;
        }
      }
    });
    return penalties;
  }

  /** Adds the forces with which those penalties pull the surface to its points. */
  public addPull(positions: Float64Array, penalties: number[], forces: Float64Array): void {
    this.independent.forEach((equation, index) => {
      for (let axis = 0; axis < 3; axis++) {
        const pull = (penalties[index] * miss(equation, positions, axis)) / equation.norm;
        for (const [row, weight] of equation.terms) forces[3 * row + axis] += pull * weight;
      }
    });
  }

  /** Adds Cᵀ (C Cᵀ)⁻¹ times the wanted changes. */
  private addShortestStep(sum: Float64Array, change: (equation: Equation, axis: number) => number): void {
    const { independent, lower } = this;
    for (let axis = 0; axis < 3; axis++) {
      const x = Float64Array.from(independent, (equation) => change(equation, axis));
      this.substituteForward(x);
      for (let i = x.length - 1; i >= 0; i--) {
        x[i] /= lower[i][i];
        for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
        for (const [row, weight] of independent[i].terms) sum[3 * row + axis] += x[i] * weight;
      }
    }
  }

  private substituteForward(x: Float64Array): void {
    this.lower.forEach((row, i) => (x[i] = (x[i] - dotProduct(row.subarray(0, i), x)) / row[i]));
  }
}

function applyTerms({ terms }: Equation, vector: Float64Array, stride: number, axis: number): number {
  return terms.reduce((sum, [row, weight]) => sum + weight * vector[stride * row + axis], 0);
}

function missedBy(equation: Equation, positions: Float64Array): number {
  return Math.hypot(miss(equation, positions, 0), miss(equation, positions, 1), miss(equation, positions, 2));
}

/** From the surface to the point. */
function miss({ net, weights, point }: Equation, positions: Float64Array, axis: number): number {
  return weights.reduce((sum, weight, i) => sum + weight * (point[axis] - positions[3 * net[i] + axis]), 0);
}
