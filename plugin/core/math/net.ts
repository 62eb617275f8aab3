import { BernsteinSpace } from "./bernsteinSpace.js";
import { domains } from "./domain.js";

let basis = new Float64Array(256);
let result = new Float64Array(64);
let noSpace: BernsteinSpace | undefined;

/** The control net of a polynomial or rational function of one or more components. */
export class Net {
  public space = (noSpace ??= BernsteinSpace.of(domains.point, 0));
  public components = 0;
  /** Whether each coefficient ends in a weight, by which its components are multiplied. */
  public rational = false;
  /** Numbers in each coefficient. */
  public width = 0;
  /** Many nets may share one array; this one's coefficients begin at `start`. */
  public coefficients: Float64Array = result;
  public start = 0;

  /** For each component, its value and its derivatives by r, s and t. The next evaluation of any net overwrites them. */
  public evaluate(r: number, s: number, t: number): Float64Array {
    const { space } = this;
    if (basis.length < 4 * space.size) basis = new Float64Array(4 * space.size);
    space.tabulate(r, s, t, basis);
    return this.combine(basis, 0, space.size, this.coefficients, this.start);
  }

  /** As `evaluate`, but the places of the derivatives are left as they were. */
  public evaluateValues(r: number, s: number, t: number): Float64Array {
    const { space, coefficients, width, start } = this;
    const { size } = space;
    if (basis.length < 4 * size) basis = new Float64Array(4 * size);
    if (result.length < 4 * width) result = new Float64Array(4 * width);
    const table = basis;
    const out = result;
    space.tabulateValues(r, s, t, table);
    for (let c = 0; c < width; c++) {
      let value = 0;
      for (let n = 0, at = start + c; n < size; n++, at += width) value += table[n] * coefficients[at];
      out[4 * c] = value;
    }
    for (let c = 0; this.rational && c < this.components; c++) out[4 * c] /= out[4 * this.components];
    return out;
  }

  /** As `evaluate`, from `count` functions that are tabulated from `first` on, and their coefficients from `start` on. */
  public combine(table: Float64Array, first: number, count: number, values: Float64Array, start: number): Float64Array {
    const { width } = this;
    if (result.length < 4 * width) result = new Float64Array(4 * width);
    const out = result;
    const end = first + 4 * count;
    for (let c = 0; c < width; c++) {
      let value = 0;
      let byR = 0;
      let byS = 0;
      let byT = 0;
      for (let b = first, at = start + c; b < end; b += 4, at += width) {
        const coefficient = values[at];
        value += table[b] * coefficient;
        byR += table[b + 1] * coefficient;
        byS += table[b + 2] * coefficient;
        byT += table[b + 3] * coefficient;
      }
      out[4 * c] = value;
      out[4 * c + 1] = byR;
      out[4 * c + 2] = byS;
      out[4 * c + 3] = byT;
    }
    for (let at = 0, weight = 4 * this.components; this.rational && at < weight; at += 4) {
      const value = (out[at] /= out[weight]);
      for (let axis = 1; axis < 4; axis++) out[at + axis] = (out[at + axis] - value * out[weight + axis]) / out[weight];
    }
    return out;
  }

  /** `combine` for the position of a face with its own coefficients: the inner loop of every skin. */
  public combineSurface(table: Float64Array, first: number): Float64Array {
    const { coefficients, start, space } = this;
    if (this.rational) return this.combine(table, first, space.size, coefficients, start);
    // prettier-ignore
    let x = 0, xr = 0, xs = 0, y = 0, yr = 0, ys = 0, z = 0, zr = 0, zs = 0;
    for (let b = first, at = start, end = start + 3 * space.size; at < end; b += 4, at += 3) {
      const value = table[b];
      const byR = table[b + 1];
      const byS = table[b + 2];
      const cx = coefficients[at];
      const cy = coefficients[at + 1];
      const cz = coefficients[at + 2];
      x += value * cx;
      xr += byR * cx;
      xs += byS * cx;
      y += value * cy;
      yr += byR * cy;
      ys += byS * cy;
      z += value * cz;
      zr += byR * cz;
      zs += byS * cz;
    }
    const out = result;
    // prettier-ignore
    { out[0] = x; out[1] = xr; out[2] = xs; out[4] = y; out[5] = yr; out[6] = ys; out[8] = z; out[9] = zr; out[10] = zs; }
    return out;
  }

  /** One component of a control point, with its weight divided out. */
  public controlPoint(index: number, component: number): number {
    const at = this.start + index * this.width;
    const value = this.coefficients[at + component];
    return this.rational ? value / this.coefficients[at + this.components] : value;
  }

  /** This net's own numbers, as a view. */
  public view(): Float64Array {
    return this.coefficients.subarray(this.start, this.start + this.space.size * this.width);
  }
}

const POOL_BLOCK = 1 << 14;

/** Keeps many small nets in few arrays. */
export class NetPool {
  private block = new Float64Array(0);
  private used = 0;

  /** Makes `target` a lasting copy of `source`, or of its part on one of its domain's edges or faces. */
  public keep<Target extends Net>(source: Net, target: Target, part?: readonly number[]): Target {
    const { width, coefficients, start } = source;
    const restriction = part && source.space.restrict(part);
    const space = restriction ? restriction.space : source.space;
    const length = space.size * width;
    if (this.used + length > this.block.length) {
      this.block = new Float64Array(Math.max(POOL_BLOCK, length));
      this.used = 0;
    }
    target.space = space;
    target.components = source.components;
    target.rational = source.rational;
    target.width = width;
    target.coefficients = this.block;
    target.start = this.used;
    const { block } = this;
    for (let n = 0, to = this.used; n < space.size; n++) {
      const from = start + (restriction ? restriction.indices[n] : n) * width;
      for (let c = 0; c < width; c++) block[to++] = coefficients[from + c];
    }
    this.used += length;
    return target;
  }
}

/** The Jacobian determinant of a solid, from its geometry's evaluation. */
export function determinantOf(j: Float64Array): number {
  return (
    j[1] * (j[6] * j[11] - j[7] * j[10]) - j[2] * (j[5] * j[11] - j[7] * j[9]) + j[3] * (j[5] * j[10] - j[6] * j[9])
  );
}

/** The normal of a surface, as long as its area element, from its geometry's evaluation. */
export function crossOfTangents(j: Float64Array): [number, number, number] {
  return [j[5] * j[10] - j[9] * j[6], j[9] * j[2] - j[1] * j[10], j[1] * j[6] - j[5] * j[2]];
}
