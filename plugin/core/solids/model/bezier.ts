import type { Vec3 } from "../../math/bounds.js";
import { add, dot, norm, scale, subtract } from "../../math/vec3.js";

/** w x, w y, w z, w. */
export type Homogeneous = [wx: number, wy: number, wz: number, w: number];

/** The control points of a rational Bézier curve on [0, 1]. */
export type BezierCurve = Homogeneous[];

/** A rational Bézier element on the unit square: one curve along u for each control point along v. */
export type BezierElement = BezierCurve[];

export const toPoint = (h: ArrayLike<number>): Vec3 => [h[0] / h[3], h[1] / h[3], h[2] / h[3]];
export const weighted = (point: Readonly<Vec3>, weight = 1): Homogeneous => [...scale(point, weight), weight];
export const distance = (a: Readonly<Vec3>, b: Readonly<Vec3>): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** s a + t b */
export function mix(s: number, a: Homogeneous, t = 0, b = a): Homogeneous {
  return [s * a[0] + t * b[0], s * a[1] + t * b[1], s * a[2] + t * b[2], s * a[3] + t * b[3]];
}

/** Horner's rule in Bernstein form. */
export function evaluateCurve(curve: BezierCurve, t: number): Homogeneous {
  const degree = curve.length - 1;
  const s = 1 - t;
  let { 0: x, 1: y, 2: z, 3: w } = curve[0];
  for (let i = 1, factor = 1; i <= degree; i++) {
    factor *= (t * (degree - i + 1)) / i;
    const point = curve[i];
    x = s * x + factor * point[0];
    y = s * y + factor * point[1];
    z = s * z + factor * point[2];
    w = s * w + factor * point[3];
  }
  return [x, y, z, w];
}

export function evaluateElement(element: BezierElement, u: number, v: number): Homogeneous {
  const column = element.map((row) => evaluateCurve(row, u));
  return evaluateCurve(column, v);
}

export const curvePoint = (curve: BezierCurve, t: number): Vec3 => toPoint(evaluateCurve(curve, t));
export const elementPoint = (element: BezierElement, u: number, v: number): Vec3 =>
  toPoint(evaluateElement(element, u, v));

export function transpose(element: BezierElement): BezierElement {
  return element[0].map((_, i) => element.map((row) => row[i]));
}

/** The same element, with the side that was at u = 1 now at v = 0. */
export const quarterTurn = (element: BezierElement): BezierElement => transpose(element).reverse();

/** The four sides, counter-clockwise from (0, 0). */
export function sidesOf(element: BezierElement): BezierCurve[] {
  const columns = transpose(element);
  return [element[0], columns.at(-1)!, element.at(-1)!.toReversed(), columns[0].toReversed()];
}

/** Where in the unit square a point of one of `sidesOf` is. */
export function onSide(side: number, t: number): [u: number, v: number] {
  return side === 0 ? [t, 0] : side === 1 ? [1, t] : side === 2 ? [1 - t, 1] : [0, 1 - t];
}

/** Even steps along a curve, both ends included. */
export function sampleCurve(curve: BezierCurve, steps: number, from = 0, to = 1): Vec3[] {
  return Array.from({ length: steps + 1 }, (_, i) => curvePoint(curve, from + ((to - from) * i) / steps));
}

export function lengthOfPath(points: readonly Vec3[]): number {
  return points.reduce((sum, point, i) => sum + (i && distance(point, points[i - 1])), 0);
}

/** The step of the central differences that give tangents to the searches below. */
const STEP = 1e-6;

/** The parameter in [from, to] at which a path comes nearest to a point. */
export function nearestParameter(path: (t: number) => Vec3, point: Vec3, from = 0, to = 1, seeds = 8): number {
  const at = (s: number): Vec3 => path(from + s * (to - from));
  let [best, least] = [0, Infinity];
  for (let i = 0; i <= seeds; i++) {
    const gap = distance(at(i / seeds), point);
    if (gap < least) [best, least] = [i / seeds, gap];
  }
  for (let iteration = 0, damping = 1; iteration < 60 && damping > 1e-7; iteration++) {
    const tangent = scale(subtract(at(best + STEP), at(best - STEP)), 0.5 / STEP);
    const step = (damping * dot(subtract(point, at(best)), tangent)) / dot(tangent, tangent);
    const next = Math.min(1, Math.max(0, best + step));
    if (!(Math.abs(next - best) > 1e-15)) break;
    const gap = distance(at(next), point);
    if (gap < least) [best, least, damping] = [next, gap, 1];
    else damping /= 8;
  }
  return from + best * (to - from);
}

/** Gauss-Newton steps from (u, v) to the foot of a point on a surface over the unit square, or `margin` beyond it. */
export function nearestOnSurface(
  surface: (u: number, v: number) => Vec3,
  point: Vec3,
  [u, v]: readonly number[],
  margin = 0,
): [u: number, v: number] {
  const clamp = (x: number): number => Math.min(1 + margin, Math.max(-margin, x));
  let offset = subtract(point, surface(u, v));
  for (let iteration = 0, damping = 1; iteration < 40 && damping > 1e-3; iteration++) {
    const byU = scale(subtract(surface(u + STEP, v), surface(u - STEP, v)), 0.5 / STEP);
    const byV = scale(subtract(surface(u, v + STEP), surface(u, v - STEP)), 0.5 / STEP);
    const ridge = 1e-14 * (dot(byU, byU) + dot(byV, byV));
    const [e, f, g] = [dot(byU, byU) + ridge, dot(byU, byV), dot(byV, byV) + ridge];
    const [a, b] = [dot(offset, byU), dot(offset, byV)];
    const factor = damping / (e * g - f * f);
    const [nextU, nextV] = [clamp(u + factor * (g * a - f * b)), clamp(v + factor * (e * b - f * a))];
    if (!(Math.abs(nextU - u) + Math.abs(nextV - v) > 1e-13)) break;
    const next = add(point, surface(nextU, nextV), -1);
    if (norm(next) < norm(offset)) [u, v, offset, damping] = [nextU, nextV, next, 1];
    else damping /= 8;
  }
  return [u, v];
}
