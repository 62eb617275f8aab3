import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, pointAt, rotate, subtract, unit } from "../../math/vec3.js";
import { conicThrough, createPolyline, quarterSteps } from "./curves.js";
import type { ControlPoints, Motion, NurbsCurve, NurbsPatch, SplineFace } from "./splineModel.js";

/** The path of a point. @param angles where a turn is cut into arcs; at even steps by default */
export function pathOf(point: Vec3, motion: Motion, angles?: readonly number[]): NurbsCurve {
  if ("direction" in motion) return createPolyline([point, add(point, motion.direction)]);
  const axis = unit(motion.axis);
  const centre = add(motion.origin, axis, dot(subtract(point, motion.origin), axis));
  const spoke = subtract(point, centre);
  return conicThrough(centre, spoke, cross(axis, spoke), angles ?? quarterSteps(0, motion.angle));
}

export function endOfPath(point: Vec3, motion: Motion): Vec3 {
  if ("direction" in motion) return add(point, motion.direction);
  return add(motion.origin, rotate(subtract(point, motion.origin), unit(motion.axis), motion.angle));
}

function pointsOf({ points }: ControlPoints): Vec3[] {
  return Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));
}

/** The surface that a curve sweeps out: u runs along the motion and v along the curve. */
export function sweepCurve(curve: NurbsCurve, motion: Motion, angles?: readonly number[]): NurbsPatch {
  const paths = pointsOf(curve).map((point) => pathOf(point, motion, angles));
  const { degree, knots, weights = [1, 1] } = paths[0];
  return {
    kind: "nurbs",
    degrees: [degree, curve.degree],
    knots: [knots, curve.knots],
    points: paths.flatMap((path) => path.points),
    weights: paths.flatMap((_, j) => weights.map((weight) => weight * (curve.weights?.[j] ?? 1))),
    ranges: curve.range && [[0, knots.at(-1)!], curve.range],
  };
}

/** A copy of a face under an affine map. */
export function mapFace<Face extends SplineFace>(face: Face, map: (point: Vec3) => Vec3): Face {
  const moved = <T extends ControlPoints>(spline: T): T => ({ ...spline, points: pointsOf(spline).flatMap(map) });
  return face.kind === "cap" ? { ...face, loops: face.loops.map((loop) => loop.map(moved)) } : (moved(face) as Face);
}
