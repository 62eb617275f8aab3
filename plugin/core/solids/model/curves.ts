import { CurvedError } from "../../curvedError.js";
import type { Vec3 } from "../../math/bounds.js";
import { add, cross, norm, scale, unit } from "../../math/vec3.js";
import type { NurbsCurve } from "./splineModel.js";

const QUARTER = Math.PI / 2;

/** Straight lines through points in turn. Repeat the first point to close it. */
export function createPolyline(points: readonly Readonly<Vec3>[]): NurbsCurve {
  return { degree: 1, knots: [0, ...points.keys(), points.length - 1], points: points.flat() };
}

/** Even steps of at most a quarter turn, both ends included. */
export function quarterSteps(start: number, end: number): number[] {
  if (!(start !== end && Math.abs(end - start) <= 4 * QUARTER + 1e-9))
    throw new CurvedError("invalid-argument", `The angle is ${end - start}. Give radians, up to a full turn.`);
  const count = Math.max(1, Math.ceil(Math.abs(end - start) / QUARTER - 1e-9));
  return Array.from({ length: count + 1 }, (_, i) => start + ((end - start) * i) / count);
}

/** The curve centre + x cos t + y sin t, as one rational quadratic from each angle to the next. */
export function conicThrough(centre: Vec3, x: Vec3, y: Vec3, angles: readonly number[]): NurbsCurve {
  const at = (angle: number, reach = 1): Vec3 =>
    add(add(centre, x, reach * Math.cos(angle)), y, reach * Math.sin(angle));
  const [points, weights, knots] = [[...at(angles[0])], [1], [0, 0, 0]];
  for (let i = 1; i < angles.length; i++) {
    const weight = Math.cos((angles[i] - angles[i - 1]) / 2);
    points.push(...at((angles[i] + angles[i - 1]) / 2, 1 / weight), ...at(angles[i]));
    weights.push(weight, 1);
    knots.push(i, i);
  }
  return { degree: 2, knots: [...knots, angles.length - 1], points, weights };
}

/** A unit vector at right angles to a direction, the same for the opposite direction. */
export function perpendicularTo(direction: Readonly<Vec3>): Vec3 {
  const axis = unit(direction);
  const other: Vec3 = Math.abs(axis[0]) < 0.83 ? [1, 0, 0] : [0, 1, 0];
  return unit(cross(axis, cross(other, axis)));
}

export interface ArcOptions {
  radius: number;
  /** The origin by default. */
  centre?: Vec3;
  /** The z axis by default, and angles then start from the x axis. */
  normal?: Vec3;
  /** In radians, counter-clockwise about the normal. A whole circle by default. */
  angles?: readonly [start: number, end: number];
}

/** An exact circle, or an arc of one. */
export function createArc(options: ArcOptions): NurbsCurve {
  const { radius, centre = [0, 0, 0], normal = [0, 0, 1], angles = [0, 4 * QUARTER] } = options;
  if (!(radius > 0 && norm(normal) > 0))
    throw new CurvedError("invalid-argument", "An arc needs a radius above 0 and a normal that is not zero.");
  const x = scale(perpendicularTo(normal), radius);
  return conicThrough(centre, x, cross(unit(normal), x), quarterSteps(...angles));
}
