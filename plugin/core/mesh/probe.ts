import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import type { Vec3 } from "../math/bounds.js";
import { sortAlongCurve } from "../math/boxTree.js";
import { solveJacobian } from "../math/inversion.js";
import { CellFunction } from "./cellFunction.js";
import { CellIndex } from "./cellIndex.js";
import { CellLocator } from "./cellLocator.js";
import { type CellMesh, checkIsMesh, type Field } from "./cellMesh.js";
import { type CellSelection, selectPieces } from "./cellSelection.js";
import { getField, valuesAtStep } from "./field.js";
import { piecesOf } from "./pieces.js";
import { quantityFrom, reduceField } from "./quantity.js";

export interface ProbeOptions extends CellSelection {
  /** How far from a cell a point may be and still be in it. By default 1e-9 of the bounding box's diagonal. */
  tolerance?: number;
}

export interface SampleOptions {
  /** An index into `timesOf(mesh)`; it may have a fraction. */
  step?: number;
  /** Gives this one number for each point (see `componentsOf`), and not all the components. */
  component?: string | number;
  gradients?: boolean;
}

export interface Locations {
  /** The cell that holds each point, or -1. */
  cells: Int32Array;
  /** (r, s, t) of each point in its cell, or in its piece of a polygon or polyhedron; NaN outside. */
  parametric: Float64Array;
}

export interface Samples extends Locations {
  /** The components at each point; NaN outside. */
  values: Float64Array;
  /** The derivatives of each value by x, y and z, if they were asked for. In a surface or line they lie along it. */
  gradients?: Float64Array;
}

export interface LineSamples extends Samples {
  points: Float64Array;
  /** How far each point is from the line's start. */
  distances: Float64Array;
}

const DEFAULT_RELATIVE_REACH = 1e-9;
/** More points than this are visited along a space-filling curve, so that the cells they need are in the cache. */
const MOST_UNSORTED = 2000;
/** The parametric step of the differences that give the gradient of a magnitude or a principal value. */
const DIFFERENCE_STEP = 1e-6;

/** Reads fields at any points of the true cells. */
export class Probe {
  private readonly locator: CellLocator;

  public constructor(
    public readonly mesh: CellMesh,
    options: ProbeOptions = {},
  ) {
    const index = CellIndex.of(checkIsMesh(mesh));
    const rounding = 4 * Number.EPSILON * Math.hypot(...index.centre);
    const { tolerance = DEFAULT_RELATIVE_REACH * index.size } = options;
    if (!(tolerance >= 0 && tolerance < Infinity))
      throw new CurvedError(
        "invalid-argument",
        `The probe's tolerance is ${tolerance}. Give a distance of zero or more.`,
      );
    const selected = options.cells || options.group !== undefined ? new Uint8Array(index.mesh.cellCount) : undefined;
    if (selected) for (const list of selectPieces(mesh, options)) for (const piece of list) selected[piece] = 1;
    this.locator = new CellLocator(index, Math.max(tolerance, 1e-13 * index.size) + rounding, selected);
  }

  /** @param points x, y, z of each */
  public locate(points: ArrayLike<number>): Locations {
    return this.visit(checkedPoints(points), () => {});
  }

  /**
   * @param points x, y, z of each
   * @throws CurvedError, listing the fields that there are, if none has this name
   */
  public sample(fieldName: string, points: ArrayLike<number>, options: SampleOptions = {}): Samples {
    const { mesh, locator } = this;
    const { step, component } = options;
    const whole = getField(mesh, fieldName);
    const pieces = piecesOf(mesh);
    const quantity = component === undefined ? undefined : reduceField(mesh, { field: fieldName, component, step });
    const field: Field = quantity?.field ?? pieces.carry(whole, valuesAtStep(mesh, whole, step));
    const width = quantity ? 1 : field.components;
    const checked = checkedPoints(points);
    const values = new Float64Array((checked.length / 3) * width).fill(NaN);
    const gradients = options.gradients ? new Float64Array(3 * values.length).fill(NaN) : undefined;
    const [net, geometry] = [new CellFunction(), new CellFunction()];
    const jets = new Float64Array(4 * width);
    const gradient = new Float64Array(3);
    const u = locator.parametric;
    const derived = (axis: number, shift: number): number => {
      const at = (own: number): number => u[own] + (own === axis ? shift : 0);
      return quantityFrom(quantity!, net.evaluate(at(0), at(1), at(2)), 4);
    };
    const locations = this.visit(checked, (point, piece) => {
      net.loadField(pieces.mesh, field, field.steps[0], piece);
      const result = gradients ? net.evaluate(u[0], u[1], u[2]) : net.evaluateValues(u[0], u[1], u[2]);
      for (let i = 0; i < 4 * width; i++) jets[i] = result[i];
      if (quantity && quantity.kind !== "value") {
        jets[0] = quantityFrom(quantity, result, 4);
        for (let axis = 0; gradients && axis < 3; axis++)
          jets[1 + axis] = (derived(axis, DIFFERENCE_STEP) - derived(axis, -DIFFERENCE_STEP)) / (2 * DIFFERENCE_STEP);
      }
      for (let c = 0; c < width; c++) values[point * width + c] = jets[4 * c];
      if (!gradients) return;
      const j = geometry.loadGeometry(pieces.mesh, piece).evaluate(u[0], u[1], u[2]);
      for (let c = 0; c < width; c++) {
        solveJacobian(j, jets[4 * c + 1], jets[4 * c + 2], jets[4 * c + 3], gradient, true);
        gradients.set(gradient, 3 * (point * width + c));
      }
    });
    return gradients ? { ...locations, values, gradients } : { ...locations, values };
  }

  /** Samples at `count` evenly spaced points, both ends included. */
  public sampleLine(
    fieldName: string,
    from: Readonly<Vec3>,
    to: Readonly<Vec3>,
    count = 100,
    options?: SampleOptions,
  ): LineSamples {
    if (!Number.isInteger(count) || count < 2)
      throw new CurvedError("invalid-argument", `A line of ${count} points was asked for. Give a whole number from 2.`);
    checkLimit("nodes", count, "The line's point count is");
    const parts = Float64Array.from({ length: count }, (_, i) => i / (count - 1));
    const points = Float64Array.from({ length: 3 * count }, (_, i) => {
      const part = parts[Math.floor(i / 3)];
      return (1 - part) * from[i % 3] + part * to[i % 3];
    });
    const length = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
    return { ...this.sample(fieldName, points, options), points, distances: parts.map((part) => part * length) };
  }

  private visit(points: Float64Array, found: (point: number, piece: number) => void): Locations {
    const { locator } = this;
    const { parents } = piecesOf(this.mesh);
    const cells = new Int32Array(points.length / 3).fill(-1);
    const parametric = new Float64Array(points.length).fill(NaN);
    const order = cells.length > MOST_UNSORTED ? sortAlongCurve(points, 3).order : undefined;
    for (let i = 0; i < cells.length; i++) {
      const point = order ? order[i] : i;
      const piece = locator.locate(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
      if (piece < 0) continue;
      cells[point] = parents ? parents[piece] : piece;
      for (let axis = 0; axis < 3; axis++) parametric[3 * point + axis] = locator.parametric[axis];
      found(point, piece);
    }
    return { cells, parametric };
  }
}

/** A probe of the true cells. Where cells of several dimensions hold a point, the highest wins. Its index is built now. */
export function createProbe(mesh: CellMesh, options?: ProbeOptions): Probe {
  return new Probe(mesh, options);
}

export function checkedPoints(points: ArrayLike<number>): Float64Array {
  if (points?.length % 3 === 0 && typeof (points[0] ?? 0) === "number")
    return points instanceof Float64Array ? points : Float64Array.from(points);
  throw new CurvedError("invalid-argument", "Give the points as one flat list of numbers: x, y and z of each in turn.");
}
