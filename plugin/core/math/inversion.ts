import { bisect, wholePiece } from "./bernsteinBisection.js";
import { distanceOutside, type Domain } from "./domain.js";
import { determinantOf, type Net } from "./net.js";

const MOST_STEPS = 60;
/** Newton's method converges quadratically, so after a step this short the error is rounding. */
const LAST_STEP = 1e-8;
const LONGEST_STEP = 0.5;
/** An iteration that the domain's wall has stopped this often in a row is heading for a point outside. */
const MOST_STOPS = 3;
/** Columns that span less than this part of their box are dependent, and the step is damped by as much. */
const SINGULAR = 1e-12;
/** The search by halving starts Newton's method at every third level, down to this one. */
const DEEPEST = 12;
const MOST_PIECES = 400;

/**
 * The least-squares solution of J step = (x, y, z), for the evaluation `j` of a line, surface or solid.
 * With `transposed` it is the shortest solution of Jᵀ step = (x, y, z), which makes a gradient of parametric derivatives.
 */
export function solveJacobian(
  j: Float64Array,
  x: number,
  y: number,
  z: number,
  out: Float64Array,
  transposed = false,
): void {
  const { 1: a, 2: b, 3: c, 5: d, 6: e, 7: f, 9: g, 10: h, 11: i } = j;
  const rr = a * a + d * d + g * g;
  const ss = b * b + e * e + h * h;
  const tt = c * c + f * f + i * i;
  const determinant = determinantOf(j);
  if (determinant * determinant > SINGULAR * SINGULAR * rr * ss * tt && rr * ss * tt > 0) {
    if (transposed) solve(a, d, g, b, e, h, c, f, i, x, y, z, out);
    else solve(a, b, c, d, e, f, g, h, i, x, y, z, out);
    return;
  }
  const rs = a * b + d * e + g * h;
  const rt = a * c + d * f + g * i;
  const st = b * c + e * f + h * i;
  // An axis that the domain lacks, or that has collapsed, gets a diagonal of its own.
  const sum = rr + ss + tt || 1;
  const r2 = rr > SINGULAR * SINGULAR * sum ? rr * (1 + SINGULAR) : sum;
  const s2 = ss > SINGULAR * SINGULAR * sum ? ss * (1 + SINGULAR) : sum;
  const t2 = tt > SINGULAR * SINGULAR * sum ? tt * (1 + SINGULAR) : sum;
  if (!transposed) {
    solve(r2, rs, rt, rs, s2, st, rt, st, t2, a * x + d * y + g * z, b * x + e * y + h * z, c * x + f * y + i * z, out);
    return;
  }
  solve(r2, rs, rt, rs, s2, st, rt, st, t2, x, y, z, out);
  const { 0: r, 1: s, 2: t } = out;
  for (let axis = 0; axis < 3; axis++) out[axis] = j[4 * axis + 1] * r + j[4 * axis + 2] * s + j[4 * axis + 3] * t;
}

/** Cramer's rule, for a matrix by rows. */
// prettier-ignore
export function solve(a: number, b: number, c: number, d: number, e: number, f: number, g: number, h: number, i: number,
  x: number, y: number, z: number, out: Float64Array): void {
  const first = e * i - f * h;
  const second = f * g - d * i;
  const third = d * h - e * g;
  const scale = 1 / (a * first + b * second + c * third);
  out[0] = (first * x + (c * h - b * i) * y + (b * f - c * e) * z) * scale;
  out[1] = (second * x + (a * i - c * g) * y + (c * d - a * f) * z) * scale;
  out[2] = (third * x + (b * g - a * h) * y + (a * e - b * d) * z) * scale;
}

/** Moves a parametric point into its domain, and says whether it was outside. */
export function clampToDomain(domain: Domain, point: Float64Array): boolean {
  if (distanceOutside(domain, point[0], point[1], point[2]) <= 0) return false;
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const x = point[axis] > 0 && axis < domain.dimension ? point[axis] : 0;
    point[axis] = axis < domain.simplexAxes ? x : Math.min(1, x);
    if (axis < domain.simplexAxes) sum += x;
  }
  for (let axis = 0; sum > 1 && axis < domain.simplexAxes; axis++) point[axis] /= sum;
  return true;
}

const step = /* @__PURE__ */ new Float64Array(3);

/**
 * Moves `point` through the domain to where the net is at (x, y, z), or as near as Newton's method comes.
 * @returns the distance that is left
 */
export function invert(net: Net, x: number, y: number, z: number, point: Float64Array): number {
  const { domain } = net.space;
  clampToDomain(domain, point);
  let distance = Infinity;
  for (let count = 0, stops = 0; count < MOST_STEPS; count++) {
    const j = net.evaluate(point[0], point[1], point[2]);
    const dx = x - j[0];
    const dy = y - j[4];
    const dz = z - j[8];
    const before = distance;
    distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    if (stops >= MOST_STOPS && distance > 0.9 * before) break;
    solveJacobian(j, dx, dy, dz, step);
    const length = Math.abs(step[0]) + Math.abs(step[1]) + Math.abs(step[2]);
    if (!(length < Infinity)) break;
    const part = Math.min(1, LONGEST_STEP / length);
    for (let axis = 0; axis < 3; axis++) point[axis] += part * step[axis];
    stops = clampToDomain(domain, point) ? stops + 1 : 0;
    if (length > LAST_STEP) continue;
    if (stops > 0) break;
    const left = (row: number, miss: number): number =>
      miss - j[row + 1] * step[0] - j[row + 2] * step[1] - j[row + 3] * step[2];
    return Math.sqrt(left(0, dx) ** 2 + left(4, dy) ** 2 + left(8, dz) ** 2);
  }
  return distance;
}

/** As `invert`, for a net that bends too much for one start: it starts in each part whose control points surround the point. */
export function invertByHalving(net: Net, target: readonly number[], reach: number, point: Float64Array): boolean {
  const { space, width, rational } = net;
  const stack = [{ piece: wholePiece(space, net.view()), depth: 0 }];
  for (let count = 0; stack.length > 0 && count < MOST_PIECES; count++) {
    const { piece, depth } = stack.pop()!;
    const { coefficients, corners } = piece;
    const surrounds = target.every((x, axis) => {
      let [below, above] = [false, false];
      for (let at = 0; at < coefficients.length; at += width) {
        const offset = coefficients[at + axis] / (rational ? coefficients[at + 3] : 1) - x;
        below ||= offset <= reach;
        above ||= offset >= -reach;
      }
      return below && above;
    });
    if (!surrounds) continue;
    if (depth % 3 === 0) {
      point.fill(0);
      corners.forEach((x, i) => (point[i % 3] += (3 * x) / corners.length));
      if (invert(net, target[0], target[1], target[2], point) <= reach) return true;
    }
    if (depth < DEEPEST) for (const half of bisect(space, width, piece)) stack.push({ piece: half, depth: depth + 1 });
  }
  return false;
}
