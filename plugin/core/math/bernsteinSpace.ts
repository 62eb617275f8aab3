import type { Vec3 } from "./bounds.js";
import { type Domain, domainOfPart, embeddingOf } from "./domain.js";

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** The coefficients of a polynomial that lie on one corner, edge or face, and the space that they form there. */
export interface Restriction {
  space: BernsteinSpace;
  indices: Int32Array;
}

const spaces = new Map<string, BernsteinSpace>();

/**
 * The Bernstein polynomials of given degrees on a domain. Every built-in cell and field is converted to this form.
 *
 * Coefficient (i, j, k) sits at (i / p, j / q, k / r). They are numbered with i running fastest, then j, then k.
 */
export class BernsteinSpace {
  public readonly size: number;
  /** (i, j, k) of each coefficient. */
  public readonly lattice: Int32Array;
  /** Each basis function is this number times powers of the barycentric coordinates. */
  public readonly multinomials: Float64Array;
  /** The coefficient at each corner of the domain, which is the polynomial's value there. */
  public readonly cornerIndices: Int32Array;

  private readonly numbers: Int32Array;
  /** For each axis, and for one minus the simplex axes' sum: value and derivative of each power. */
  private readonly tables: Float64Array[];
  private readonly restrictions = new Map<readonly number[], Restriction>();
  private readonly lowered: BernsteinSpace[] = [];

  /** The one space of these degrees. The axes of a simplex take the first one's degree. */
  public static of(domain: Domain, degrees: number | readonly number[]): BernsteinSpace {
    const degreeOf = (axis: number): number =>
      axis >= domain.dimension
        ? 0
        : typeof degrees === "number"
          ? degrees
          : degrees[axis < domain.simplexAxes ? 0 : axis];
    const all: Vec3 = [degreeOf(0), degreeOf(1), degreeOf(2)];
    const key = domain.name + all.join();
    let space = spaces.get(key);
    if (!space) spaces.set(key, (space = new BernsteinSpace(domain, all)));
    return space;
  }

  private constructor(
    public readonly domain: Domain,
    public readonly degrees: Readonly<Vec3>,
  ) {
    const [p, q, r] = degrees;
    const simplex = domain.simplexAxes;
    const lattice: number[] = [];
    const multinomials: number[] = [];
    this.numbers = new Int32Array((p + 1) * (q + 1) * (r + 1)).fill(-1);
    for (let k = 0; k <= r; k++) {
      const rows = simplex === 3 ? q - k : q;
      for (let j = 0; j <= rows; j++) {
        const columns = simplex ? rows - j : p;
        for (let i = 0; i <= columns; i++) {
          this.numbers[i + (p + 1) * (j + (q + 1) * k)] = multinomials.length;
          lattice.push(i, j, k);
          multinomials.push(binomial(r, k) * binomial(rows, j) * binomial(columns, i));
        }
      }
    }
    this.size = multinomials.length;
    this.lattice = Int32Array.from(lattice);
    this.multinomials = Float64Array.from(multinomials);
    this.cornerIndices = Int32Array.from(domain.corners, ([i, j, k]) => this.indexOf(i * p, j * q, k * r));
    this.tables = [p, q, r, simplex ? p : 0].map((degree) => new Float64Array(2 * degree + 2));
  }

  public get order(): number {
    return Math.max(this.degrees[0], this.degrees[1], this.degrees[2]);
  }

  /** The number of coefficient (i, j, k), or -1. */
  public indexOf(i: number, j: number, k: number): number {
    const { 0: p, 1: q, 2: r } = this.degrees;
    return i < 0 || j < 0 || k < 0 || i > p || j > q || k > r ? -1 : this.numbers[i + (p + 1) * (j + (q + 1) * k)];
  }

  /** The parametric point at which a coefficient sits. */
  public pointOf(index: number): Vec3 {
    return this.degrees.map((degree, axis) => degree && this.lattice[3 * index + axis] / degree) as Vec3;
  }

  /** The space of derivatives along an axis. */
  public derivative(axis: number): BernsteinSpace {
    const { simplexAxes } = this.domain;
    const falls = (other: number): boolean => other === axis || (axis < simplexAxes && other < simplexAxes);
    return (this.lowered[axis] ??= BernsteinSpace.of(
      this.domain,
      this.degrees.map((degree, other) => (falls(other) ? Math.max(degree - 1, 0) : degree)),
    ));
  }

  /** @param part one of the domain's own `edges` or `faces` */
  public restrict(part: readonly number[]): Restriction {
    let restriction = this.restrictions.get(part);
    if (restriction) return restriction;
    const { origin, u, v } = embeddingOf(this.domain, part);
    const degreeAlong = (direction: Readonly<Vec3>): number => this.degrees[direction.findIndex(Boolean)] ?? 0;
    const space = BernsteinSpace.of(domainOfPart(part.length), [degreeAlong(u), degreeAlong(v)]);
    const indices = Int32Array.from({ length: space.size }, (_, n) => {
      const at = (axis: number): number =>
        origin[axis] * this.degrees[axis] + space.lattice[3 * n] * u[axis] + space.lattice[3 * n + 1] * v[axis];
      return this.indexOf(at(0), at(1), at(2));
    });
    this.restrictions.set(part, (restriction = { space, indices }));
    return restriction;
  }

  /** Writes each basis function's value. */
  public tabulateValues(r: number, s: number, t: number, out: Float64Array): void {
    const { multinomials, degrees } = this;
    const simplex = this.domain.simplexAxes;
    const { 0: byR, 1: byS, 2: byT } = this.tables;
    const { 0: p, 1: q, 2: layers } = degrees;
    const rest = simplex === 3 ? 1 - r - s - t : simplex === 2 ? 1 - r - s : 1 - r;
    byR[0] = byS[0] = byT[0] = 1;
    for (let i = 1; i <= p; i++) byR[i] = byR[i - 1] * rest;
    for (let j = 1; j <= q; j++) byS[j] = simplex ? 1 : byS[j - 1] * (1 - s);
    for (let k = 1; k <= layers; k++) byT[k] = simplex === 3 ? 1 : byT[k - 1] * (1 - t);
    for (let k = 0, n = 0, tPower = 1; k <= layers; k++, tPower *= t) {
      const rows = simplex === 3 ? q - k : q;
      for (let j = 0, sPower = tPower * byT[layers - k]; j <= rows; j++, sPower *= s) {
        const columns = simplex ? rows - j : p;
        for (let i = 0, power = sPower * byS[rows - j]; i <= columns; i++, n++, power *= r)
          out[n] = multinomials[n] * power * byR[columns - i];
      }
    }
  }

  /** Writes four numbers for each basis function: its value and its derivatives by r, s and t. */
  public tabulate(r: number, s: number, t: number, out: Float64Array): void {
    const { lattice, multinomials, size, tables } = this;
    const simplex = this.domain.simplexAxes;
    const { 0: byR, 1: byS, 2: byT, 3: byRest } = tables;
    fillPowers(r, simplex < 1, byR);
    fillPowers(s, simplex < 2, byS);
    fillPowers(t, simplex < 3, byT);
    fillPowers(simplex === 3 ? 1 - r - s - t : 1 - r - s, false, byRest);
    const inSimplex = simplex ? 1 : 0;
    const tInSimplex = simplex === 3 ? 1 : 0;
    const last = byRest.length - 2;
    for (let n = 0; n < size; n++) {
      const i = 2 * lattice[3 * n];
      const j = 2 * lattice[3 * n + 1];
      const k = 2 * lattice[3 * n + 2];
      const l = last - inSimplex * (i + j) - tInSimplex * k;
      const rest = multinomials[n] * byRest[l];
      const st = byS[j] * byT[k];
      const all = byR[i] * st;
      const fall = all * multinomials[n] * byRest[l + 1];
      out[4 * n] = all * rest;
      out[4 * n + 1] = byR[i + 1] * st * rest - fall;
      out[4 * n + 2] = byR[i] * byS[j + 1] * byT[k] * rest - fall;
      out[4 * n + 3] = byR[i] * byS[j] * byT[k + 1] * rest - tInSimplex * fall;
    }
  }
}

/** Entry i is x^i and its derivative; on an interval it is x^i (1 - x)^(n - i). */
function fillPowers(x: number, interval: boolean, table: Float64Array): void {
  table[0] = 1;
  table[1] = 0;
  for (let i = 2; i < table.length; i += 2) {
    table[i] = table[i - 2] * x;
    table[i + 1] = table[i - 1] * x + table[i - 2];
  }
  if (!interval) return;
  let power = 1;
  let slope = 0;
  for (let i = table.length - 4; i >= 0; i -= 2) {
    slope = slope * (1 - x) - power;
    power *= 1 - x;
    table[i + 1] = table[i + 1] * power + table[i] * slope;
    table[i] *= power;
  }
}
