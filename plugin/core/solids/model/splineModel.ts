import { CurvedError } from "../../curvedError.js";
import { checkLimit } from "../../limits.js";
import type { Vec3 } from "../../math/bounds.js";

export type Interval = [start: number, end: number];

/** Control points are x, y, z in turn, not multiplied by their weights. Without weights a spline is polynomial. */
export interface ControlPoints {
  points: readonly number[];
  weights?: readonly number[];
}

export interface NurbsCurve extends ControlPoints {
  degree: number;
  /** With their repeats: as many as the control points and the degree together, and one more. */
  knots: readonly number[];
  /** The part of the curve that is used. All of it by default. */
  range?: Interval;
}

/** A tensor-product patch. Its control points are listed with u running fastest. */
export interface NurbsPatch extends ControlPoints {
  kind: "nurbs";
  name?: string;
  degrees: readonly [u: number, v: number];
  knots: readonly [u: readonly number[], v: readonly number[]];
  /** The part of the patch that is used. All of it by default. */
  ranges?: readonly [u: Interval, v: Interval];
}

export interface TSplineElement {
  degrees: readonly [u: number, v: number];
  /** The control points whose functions reach this element. */
  nodes: readonly number[];
  /** The extraction operator: for each node in turn, its function's Bernstein coefficients, u running fastest. */
  extraction: readonly number[];
}

export interface TSplineSurface extends ControlPoints {
  kind: "tspline";
  name?: string;
  elements: readonly TSplineElement[];
}

/** A flat face: what its loops enclose, with any loop inside another as a hole. Curves may run either way. */
export interface PlanarCap {
  kind: "cap";
  name?: string;
  loops: readonly (readonly NurbsCurve[])[];
}

export type SplineFace = NurbsPatch | TSplineSurface | PlanarCap;

/** A rigid motion along a line, or about an axis by an angle in radians. */
export type Motion = { direction: Vec3 } | { origin: Vec3; axis: Vec3; angle: number };

/** Faces that close into shells. A shell inside another bounds a void. Parts are filled one by one, and may touch. */
export interface SplinePart {
  name?: string;
  faces: readonly SplineFace[];
  /** Marks surfaces that need not close. If they do not, they are left out where there are solids to fill. */
  sheet?: boolean;
  /** Where the part is what a flat profile sweeps out, it can be filled with prisms. */
  sweep?: { profile: PlanarCap; motion: Motion };
}

/** A CAD model, as plain data. */
export interface SplineModel {
  parts: readonly SplinePart[];
  /** The unit of length, where the file has one: "mm", "m", "in" and so on. */
  unit?: string;
  /** The widest gap between faces that the model's author counts as closed. */
  tolerance?: number;
  /** What a reader skipped or had to assume. */
  warnings?: readonly string[];
}

/**
 * A model of one part, from faces in any order and facing either way.
 * @throws CurvedError, naming the face, for knots, points or weights that do not make a spline
 */
export function createSplineModel(faces: readonly SplineFace[], name?: string): SplineModel {
  return checkSplineModel({ parts: [{ name, faces }] });
}

export const nameOfFace = (face: SplineFace, index: number): string => face.name ?? `face ${index}`;

/** @throws CurvedError, naming the face, for anything that is not a well-formed model */
export function checkSplineModel(model: SplineModel): SplineModel {
  if (!Array.isArray(model?.parts) || !model.parts.every((part) => Array.isArray(part?.faces))) {
    const wayOut = "Make one with readSplineModel or createSplineModel.";
    throw new CurvedError("invalid-argument", `This is not a SplineModel. ${wayOut}`);
  }
  for (const { faces } of model.parts as readonly SplinePart[]) {
    faces.forEach((face, index) => checkFace(face, face ? nameOfFace(face, index) : `face ${index}`));
  }
  return model;
}

function refuse(name: string, message: string): never {
  throw new CurvedError("invalid-mesh", `In ${name}, ${message}`);
}

function checkFace(face: SplineFace, name: string): void {
  if (face?.kind === "nurbs") {
    const [u, v] = [0, 1].map((i) => checkKnots(face.degrees?.[i], face.knots?.[i], face.ranges?.[i], name));
    checkPoints(face, u * v, name);
  } else if (face?.kind === "tspline" && Array.isArray(face.elements)) {
    const count = Math.floor(face.points?.length / 3);
    checkPoints(face, count, name);
    face.elements.forEach((element, index) => checkElement(element, count, `element ${index} of ${name}`));
  } else if (face?.kind === "cap" && Array.isArray(face.loops)) {
    if (face.loops.flat().length === 0) refuse(name, "there is no boundary. Give at least one loop of curves.");
    for (const curve of face.loops.flat()) checkCurve(curve, name);
  } else refuse(name, 'the kind must be "nurbs", "tspline" with `elements`, or "cap" with `loops`.');
}

export function checkCurve(curve: NurbsCurve, name: string): NurbsCurve {
  checkPoints(curve, checkKnots(curve?.degree, curve?.knots, curve?.range, name), name);
  return curve;
}

function checkDegree(degree: number, name: string): void {
  if (!Number.isInteger(degree) || degree < 1) refuse(name, `the degree is ${degree}. Give a whole number from 1 up.`);
  checkLimit("order", degree, `The degree of ${name} is`);
}

/** Returns the number of control points that the knots call for. */
function checkKnots(degree: number, knots: readonly number[], range: Interval | undefined, name: string): number {
  checkDegree(degree, name);
  const count = knots?.length - degree - 1;
  if (!(count > degree)) refuse(name, `degree ${degree} needs at least ${2 * degree + 2} knots.`);
  const wrong = knots.findIndex((knot, i) => !Number.isFinite(knot) || knot < knots[i - 1]);
  if (wrong >= 0) refuse(name, `knot ${wrong} is ${knots[wrong]}. Knots must be finite and never fall.`);
  const [start, end] = range ?? [-Infinity, Infinity];
  if (!(Math.max(start, knots[degree]) < Math.min(end, knots[count]))) refuse(name, "the knots leave no span to use.");
  return count;
}

function checkPoints({ points, weights }: ControlPoints, count: number, name: string): void {
  if (points?.length !== 3 * count) refuse(name, `there are ${points?.length} coordinates. Give ${3 * count}.`);
  const wrong = points.findIndex((x) => !(Math.abs(x) < 1e50));
  if (wrong >= 0) refuse(name, `control point ${Math.floor(wrong / 3)} has the coordinate ${points[wrong]}.`);
  if (!weights) return;
  if (weights.length !== count) refuse(name, `there are ${weights.length} weights. Give ${count}.`);
  const light = weights.findIndex((weight) => !(weight > 1e-30 && weight < 1e30));
  if (light >= 0) refuse(name, `control point ${light} has the weight ${weights[light]}. Weights must be positive.`);
}

function checkElement({ degrees, nodes, extraction }: TSplineElement, count: number, name: string): void {
  for (const axis of [0, 1]) checkDegree(degrees?.[axis], name);
  const size = (degrees[0] + 1) * (degrees[1] + 1);
  const stray = nodes?.find((node) => !(Number.isInteger(node) && node >= 0 && node < count));
  if (stray !== undefined) refuse(name, `node ${stray} is not among the ${count} control points.`);
  if (extraction?.length !== size * nodes?.length || !extraction.every(Number.isFinite))
    refuse(name, `the extraction operator must hold ${size} numbers for each node.`);
}
