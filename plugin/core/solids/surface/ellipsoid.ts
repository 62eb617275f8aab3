import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, mean, norm, scale, subtract } from "../../math/vec3.js";
import { type BezierCurve, type BezierElement, curvePoint, distance, elementPoint } from "../model/bezier.js";
import { toPoint, transpose } from "../model/bezier.js";

/** The image of the unit sphere under an affine map. The third axis leads to a pole. */
export interface Ellipsoid {
  centre: Vec3;
  axes: Vec3[];
}

export function ontoUnitSphere({ centre, axes: [a, b, c] }: Ellipsoid, point: Readonly<Vec3>): Vec3 {
  const [offset, volume] = [subtract(point, centre), dot(a, cross(b, c))];
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, offset) / volume) as Vec3;
}

export function fromUnitSphere({ centre, axes }: Ellipsoid, point: Vec3): Vec3 {
  return add(add(add(centre, axes[0], point[0]), axes[1], point[1]), axes[2], point[2]);
}

/** The ellipsoid whose parallels and meridians are the parameter lines of an element with a pole at v = 0, if any. */
export function ellipsoidOf(element: BezierElement, noise: number): Ellipsoid | undefined {
  if (element.length !== 3 || element[0].length !== 3) return undefined;
  const [rim, { centre }] = [ellipseOf(element[2]), ellipseOf(transpose(element)[0])];
  const up = subtract(toPoint(element[0][0]), centre);
  const height = dot(subtract(rim.centre, centre), up) / dot(up, up);
  const ellipsoid = { centre, axes: [...rim.axes.map((axis) => scale(axis, (1 - height ** 2) ** -0.5)), up] };
  const at = (u: number, v: number): Vec3 => ontoUnitSphere(ellipsoid, elementPoint(element, u, v));
  const fits = (u: number, v: number): boolean => {
    const [[x, y], parallel] = [at(u, 1), at(0, v)];
    const [polar, azimuth] = [Math.atan2(Math.hypot(parallel[0], parallel[1]), parallel[2]), Math.atan2(y, x)];
    const ideal: Vec3 = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
    return distance(fromUnitSphere(ellipsoid, ideal), elementPoint(element, u, v)) <= noise;
  };
  const steps = [0, 0.25, 0.5, 0.75, 1];
  return norm(up) > 0 && steps.every((u) => steps.every((v) => fits(u, v))) ? ellipsoid : undefined;
}

/** The centre and two conjugate half-axes of a rational quadratic. They are not finite unless it is an ellipse's arc. */
function ellipseOf(arc: BezierCurve): { centre: Vec3; axes: Vec3[] } {
  const [first, last] = [Math.sqrt(arc[0][3]), Math.sqrt(arc[2][3])];
  const cosine = arc[1][3] / (first * last);
  const [start, shoulder, end] = [0, first / (first + last), 1].map((t) => curvePoint(arc, t));
  const centre = add(shoulder, subtract(mean([start, end]), shoulder), 1 / (1 - cosine));
  return { centre, axes: [subtract(shoulder, centre), scale(subtract(end, start), 0.5 / Math.sqrt(1 - cosine ** 2))] };
}

/** The distance between two points as it is on the unit sphere. */
export const metricOf =
  (ellipsoid: Ellipsoid) =>
  (a: Readonly<Vec3>, b: Readonly<Vec3>): number =>
    distance(ontoUnitSphere(ellipsoid, a), ontoUnitSphere(ellipsoid, b));
