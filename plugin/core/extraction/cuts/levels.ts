import { CurvedError } from "../../curvedError.js";
import { addScaled, componentOf, multiply } from "../../math/bernsteinAlgebra.js";
import type { Vec3 } from "../../math/bounds.js";
import { GrowingArray } from "../../math/growingArray.js";
import { solveJacobian } from "../../math/inversion.js";
import { Net } from "../../math/net.js";
import { CellFunction } from "../../mesh/cellFunction.js";
import { type CellIndex, STRAIGHT } from "../../mesh/cellIndex.js";
import { type CellMesh, typeOfCell } from "../../mesh/cellMesh.js";
import { quantityFrom, quantityObjective, type ReducedField } from "../../mesh/quantity.js";
import { WELD_OF_MODEL } from "../../mesh/welding.js";
import type { CellPart } from "../../tessellation/cellPart.js";
import { type Remainder, remainderOf } from "./remainder.js";

/** A function on one cell or face whose zeros are the cut. Zero itself counts as positive. */
export interface PartLevel {
  remainder: Remainder;
  /** @param geometry the part's evaluation at that point, where the caller has it */
  valueAt(r: number, s: number, t: number, geometry?: Float64Array): number;
  /** Writes the direction in which it rises. @param j the part's evaluation, which this may overwrite */
  gradientAt(r: number, s: number, t: number, j: Float64Array, out: Float64Array): void;
}

export interface Level {
  /** Values below this are zero but for rounding. */
  noise: number;
  /** Two cells whose values at one point differ by less than this are continuous there. */
  continuity: number;
  /** The pieces that it may cross. */
  candidates(): Uint32Array;
  on(part: CellPart, geometry: Remainder): PartLevel;
}

/** A level on one cell as factor × (net - value), valid until the next is asked for. */
export interface LevelPolynomial {
  net: Net;
  value: number;
  factor: number;
  /** The cubic part of the net's `Remainder`. */
  cubic: number;
}

export interface Plane {
  origin: Readonly<Vec3>;
  /** Of any length. */
  normal: Readonly<Vec3>;
}

const ROUNDING = 1e-13;
/** Files that write each cell's nodes apart in 32 bits or six digits agree to this part of a field's size. */
const SAME_VALUE = 1e-5;
const DIFFERENCE_STEP = 1e-6;

/** The plane with a unit normal. @throws CurvedError if it is none */
export function checkedPlane({ origin, normal }: Plane): Plane {
  const isVector = (v: Readonly<Vec3>): boolean => v?.length === 3 && [...v].every(Number.isFinite);
  const length = isVector(normal) ? Math.hypot(...normal) : 0;
  if (isVector(origin) && length > 0)
    return { origin, normal: [normal[0] / length, normal[1] / length, normal[2] / length] };
  throw new CurvedError(
    "invalid-argument",
    `The plane has the origin ${String(origin)} and the normal ${String(normal)}. Give each as [x, y, z], and a normal that is not zero.`,
  );
}

/** The signed distance from a plane that has a unit normal. */
export class PlaneLevel implements Level {
  public readonly noise: number;
  public readonly continuity = Infinity;
  private readonly weldDistance: number;

  public constructor(
    private readonly index: CellIndex,
    public readonly plane: Plane,
  ) {
    this.weldDistance = WELD_OF_MODEL * index.size;
    this.noise =
      ROUNDING * index.size + 4 * Number.EPSILON * (Math.hypot(...index.centre) + Math.hypot(...plane.origin));
  }

  public candidates(): Uint32Array {
    const { centre, size, tree } = this.index;
    const [a, b, c] = this.plane.normal;
    const height = (2 * this.heightOf(...centre)) / size;
    const found = new GrowingArray(Uint32Array);
    tree.collect((boxes, at) => {
      const middle =
        a * (boxes[at] + boxes[at + 3]) + b * (boxes[at + 1] + boxes[at + 4]) + c * (boxes[at + 2] + boxes[at + 5]);
      const reach =
        Math.abs(a) * (boxes[at + 3] - boxes[at]) +
        Math.abs(b) * (boxes[at + 4] - boxes[at + 1]) +
        Math.abs(c) * (boxes[at + 5] - boxes[at + 2]);
      return Math.abs(middle + height) <= reach;
    }, found);
    return found
      .finish()
      .filter((piece) => this.mayCross(piece))
      .sort();
  }

  /** A straight cell is crossed only if its corners are not all on one side. */
  private mayCross(piece: number): boolean {
    const { mesh, flags } = this.index;
    if (!(flags[piece] & STRAIGHT)) return true;
    const { positions, cellNodes, cellOffsets } = mesh;
    const { corners } = typeOfCell(mesh, piece);
    let sides = 0;
    for (let corner = 0; corner < corners.length; corner++) {
      const at = 3 * cellNodes[cellOffsets[piece] + corners[corner]];
      const height = this.heightOf(positions[at], positions[at + 1], positions[at + 2]);
      // A corner may yet be moved to the one that it is welded to.
      sides |= (height < this.weldDistance ? 1 : 0) | (height > -this.weldDistance ? 2 : 0);
    }
    return sides === 3;
  }

  public heightOf(x: number, y: number, z: number): number {
    const { origin, normal } = this.plane;
    return normal[0] * (x - origin[0]) + normal[1] * (y - origin[1]) + normal[2] * (z - origin[2]);
  }

  public on(part: CellPart, geometry: Remainder): PartLevel {
    return new PlaneOnPart(part, this.plane.normal, this.heightOf(part.x, part.y, part.z), geometry);
  }
}

class PlaneOnPart implements PartLevel {
  public constructor(
    private readonly part: CellPart,
    private readonly normal: Readonly<Vec3>,
    private readonly height: number,
    public readonly remainder: Remainder,
  ) {}

  public valueAt(r: number, s: number, t: number, point = this.part.evaluateValues(r, s, t)): number {
    return this.height + this.normal[0] * point[0] + this.normal[1] * point[4] + this.normal[2] * point[8];
  }

  public gradientAt(_r: number, _s: number, _t: number, _j: Float64Array, out: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) out[axis] = this.normal[axis];
  }
}

/** What is known of a quantity whatever the level. */
interface Spans {
  /** For each piece, bounds on its least and its greatest value. */
  bounds: Float64Array;
  /** For each piece, the cubic remainder if a table gives it quickly; else NaN. */
  cubics: Float64Array;
  size: number;
  spread: number;
}

const spans = new WeakMap<ReducedField, Spans>();

function spansOf(mesh: CellMesh, quantity: ReducedField): Spans {
  let known = spans.get(quantity);
  if (known) return known;
  const [low, high] = [quantityObjective(quantity, 1), quantityObjective(quantity, -1)];
  const bounds = new Float64Array(2 * mesh.cellCount);
  const cubics = new Float64Array(mesh.cellCount).fill(NaN);
  const values = new CellFunction();
  let [least, greatest] = [Infinity, -Infinity];
  for (let piece = 0; piece < mesh.cellCount; piece++) {
    values.loadField(mesh, quantity.field, quantity.field.steps[0], piece);
    const [from, to] = [low.lowerBound(values), -high.lowerBound(values)];
    const allowance = Number.isFinite(to - from) ? (values.sampled ? to - from : 0) : NaN;
    if (quantity.kind === "value" && !values.rational && values.space.domain.simplexAxes === 3)
      cubics[piece] = remainderOf(values, false).cubic;
    bounds[2 * piece] = from - allowance;
    bounds[2 * piece + 1] = to + allowance;
    if (allowance >= 0) [least, greatest] = [Math.min(least, from), Math.max(greatest, to)];
  }
  spans.set(
    quantity,
    (known = { bounds, cubics, size: Math.max(-least, greatest, 0), spread: Math.max(greatest - least, 0) }),
  );
  return known;
}

/** How far a quantity is above a value; with `sign` -1, below it. Cells with a missing value are not cut. */
export class FieldLevel implements Level {
  public readonly noise: number;
  public readonly continuity: number;
  private readonly bounds: Float64Array;
  private readonly cubics: Float64Array;
  private readonly values = new CellFunction();
  private readonly polynomial: LevelPolynomial = { net: this.values, value: 0.5, factor: 1, cubic: 0.5 };

  /** @param mesh the pieces */
  public constructor(
    private readonly mesh: CellMesh,
    private readonly quantity: ReducedField,
    private readonly value: number,
    private readonly sign: number,
  ) {
    const { bounds, cubics, size, spread } = spansOf(mesh, quantity);
    this.cubics = cubics;
    this.bounds = bounds;
    this.noise = ROUNDING * size;
    this.continuity = SAME_VALUE * spread + this.noise;
  }

  public candidates(): Uint32Array {
    const { bounds, value, noise } = this;
    const found = new GrowingArray(Uint32Array);
    for (let at = 0; at < bounds.length; at += 2)
      if (bounds[at] <= value + noise && bounds[at + 1] >= value - noise) found.push(at / 2);
    return found.finish();
  }

  /** Nothing where it is not a polynomial. */
  public polynomialOn(piece: number): LevelPolynomial | undefined {
    const { quantity, value, polynomial } = this;
    const net = this.values.loadField(this.mesh, quantity.field, quantity.field.steps[0], piece);
    const squared = quantity.kind === "norm" && value > 0;
    if (net.sampled || net.rational || (!squared && quantity.kind !== "value")) return undefined;
    polynomial.net = squared ? squaredLevel(net, value) : net;
    polynomial.value = squared ? 0 : value;
    polynomial.factor = this.sign;
    polynomial.cubic = this.cubics[piece] >= 0 ? this.cubics[piece] : remainderOf(polynomial.net, false).cubic;
    return polynomial;
  }

  public on(part: CellPart): PartLevel {
    const { quantity, value, sign } = this;
    const net = part.maker.makeField(part, quantity.field);
    if (quantity.kind === "norm" && value > 0 && !net.sampled)
      return new FieldOnPart(squaredLevel(net, value), undefined, 0, sign, false);
    const derived = quantity.kind === "value" ? undefined : quantity;
    return new FieldOnPart(net, derived, value, sign, Boolean(derived ?? net.sampled));
  }
}

/** (|v|² - value²) / 2 value has the zeros and the slope there of |v| - value, and is a polynomial. */
function squaredLevel(net: Net, value: number): Net {
  const squares = Array.from({ length: net.width }, (_, c) => componentOf(net.space, net.view(), net.width, c)).map(
    (part) => multiply(part, part),
  );
  const weight = net.rational ? squares.pop()! : undefined;
  const { space, coefficients } = squares.reduce((sum, square) => addScaled(sum, 1, square));
  const level = new Net();
  level.space = space;
  level.components = level.width = 1;
  level.coefficients = coefficients.map((x, n) => (x - value * value * (weight?.coefficients[n] ?? 1)) / (2 * value));
  return level;
}

const jacobian = /* @__PURE__ */ new Float64Array(12);

class FieldOnPart implements PartLevel {
  public readonly remainder: Remainder;

  public constructor(
    private readonly net: Net,
    private readonly derived: ReducedField | undefined,
    private readonly value: number,
    private readonly sign: number,
    rough: boolean,
  ) {
    this.remainder = remainderOf(net, rough);
  }

  public valueAt(r: number, s: number, t: number): number {
    const values = this.net.evaluateValues(r, s, t);
    return this.sign * ((this.derived ? quantityFrom(this.derived, values, 4) : values[0]) - this.value);
  }

  public gradientAt(r: number, s: number, t: number, j: Float64Array, out: Float64Array): void {
    for (let i = 0; i < 12; i++) jacobian[i] = j[i];
    if (!this.derived) {
      const jet = this.net.evaluate(r, s, t);
      return solveJacobian(jacobian, this.sign * jet[1], this.sign * jet[2], this.sign * jet[3], out, true);
    }
    const across = (dr: number, ds: number, dt: number): number =>
      this.valueAt(r + dr, s + ds, t + dt) - this.valueAt(r - dr, s - ds, t - dt);
    const h = DIFFERENCE_STEP;
    solveJacobian(jacobian, across(h, 0, 0), across(0, h, 0), across(0, 0, h), out, true);
  }
}
