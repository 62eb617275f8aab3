import { checkLimit } from "../../limits.js";
import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, norm, pointAt, scale, subtract, unit } from "../../math/vec3.js";
import { curvePoint, distance, lengthOfPath, nearestParameter, sampleCurve } from "../../solids/model/bezier.js";
import { conicThrough, createPolyline, perpendicularTo } from "../../solids/model/curves.js";
import { extractCurve, spansOf } from "../../solids/model/extraction.js";
import type { Interval, NurbsCurve } from "../../solids/model/splineModel.js";
import { ANGLE, anglesBetween, type Axis, ENDLESS, periodOf, withinDomain, wrap } from "./axes.js";
import { isBSpline, readBSplineCurve } from "./bSplines.js";
import type { Entity } from "./exchangeFile.js";
import { coordinatesOf, type Frame, frameOf, intoFrame, outOfFrame, vectorOf } from "./placements.js";

/** A whole curve, in a parameter of our own choice that runs the file's way. */
export interface Curve {
  axis: Axis;
  point(t: number): Vec3;
  /** The parameter of the nearest point. */
  invert(point: Vec3): number;
  pieces(range: Interval): NurbsCurve[];
}

export function lineCurve(origin: Vec3, direction: Vec3, domain = ENDLESS.domain): Curve {
  const point = (t: number): Vec3 => add(origin, direction, t);
  return {
    axis: { ...ENDLESS, domain },
    point,
    invert: (at) => dot(subtract(at, origin), direction) / dot(direction, direction),
    pieces: (range) => [createPolyline(range.map(point))],
  };
}

/** centre + x cos t + y sin t, for x and y at right angles; with a domain, only that arc. */
export function ellipseCurve(centre: Vec3, x: Vec3, y: Vec3, domain?: Interval): Curve {
  const angleOf = (offset: Vec3): number => Math.atan2(dot(offset, y) / dot(y, y), dot(offset, x) / dot(x, x));
  return {
    axis: domain ? { domain, closed: false, knots: [] } : ANGLE,
    point: (t) => add(add(centre, x, Math.cos(t)), y, Math.sin(t)),
    invert: (at) => wrap(ANGLE, angleOf(subtract(at, centre)), domain ? (domain[0] + domain[1]) / 2 - Math.PI : 0),
    pieces: (range) => [conicThrough(centre, x, y, anglesBetween(range))],
  };
}

/** A parabola or a branch of a hyperbola: each arc is one rational quadratic. */
function openConic(
  frame: Frame,
  local: (t: number) => Vec3,
  invert: (y: number) => number,
  middle: (a: number, b: number) => [Vec3, number],
): Curve {
  const point = (t: number): Vec3 => outOfFrame(frame, local(t));
  return {
    axis: ENDLESS,
    point,
    invert: (at) => invert(intoFrame(frame, at)[1]),
    pieces([a, b]) {
      const [corner, weight] = middle(a, b);
      const points = [point(a), outOfFrame(frame, corner), point(b)].flat();
      return [{ degree: 2, knots: [0, 0, 0, 1, 1, 1], points, weights: [1, weight, 1] }];
    },
  };
}

export function splineCurve(curve: NurbsCurve): Curve {
  const origin = pointAt(curve.points, 0);
  const [spans, pieces] = [spansOf(curve.degree, curve.knots), extractCurve(curve, origin)];
  const samples = pieces.map((piece) => sampleCurve(piece, 4));
  const lengths = samples.map(lengthOfPath);
  const axis: Axis = {
    domain: [spans[0].start, spans.at(-1)!.end],
    closed: distance(samples[0][0], samples.at(-1)![4]) <= 1e-7 * lengths.reduce((a, b) => a + b),
    knots: spans.map(({ start }) => start),
  };
  return {
    axis,
    point(t) {
      const at = wrap(axis, t);
      const index = Math.max(
        0,
        spans.findLastIndex(({ start }) => start <= at),
      );
      return add(
        origin,
        curvePoint(pieces[index], (at - spans[index].start) / (spans[index].end - spans[index].start)),
      );
    },
    invert(point) {
      const target = subtract(point, origin);
      const rough = samples.map((own) => Math.min(...own.map((sample) => distance(sample, target))));
      let [best, least] = [axis.domain[0], rough.reduce((a, b) => Math.min(a, b)) * (1 + 1e-9)];
      pieces.forEach((piece, i) => {
        if (rough[i] - lengths[i] / 2 > least) return;
        const s = nearestParameter((t) => curvePoint(piece, t), target);
        const gap = distance(curvePoint(piece, s), target);
        if (gap <= least) [best, least] = [spans[i].start + s * (spans[i].end - spans[i].start), gap];
      });
      return best;
    },
    pieces: (range) => withinDomain(axis, range).map((part) => ({ ...curve, range: part })),
  };
}

/** @returns the curve, and whether the entity runs against it */
export function readCurve(entity: Entity, depth = 0): { curve: Curve; reversed: boolean } {
  checkLimit("nesting", depth, `Curve #${entity.id} is defined through others to a depth of`);
  if (entity.is("SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE")) {
    const own = entity.records.size > 1 ? entity.records.get("SURFACE_CURVE")?.[0] : entity.values[1];
    return readCurve(entity.follow(own), depth + 1);
  }
  if (!entity.is("TRIMMED_CURVE")) return { curve: readBasisCurve(entity), reversed: false };
  const { curve, reversed } = readCurve(entity.child(1), depth + 1);
  return { curve, reversed: reversed === entity.flag(4) };
}

function readBasisCurve(entity: Entity): Curve {
  if (isBSpline(entity, "CURVE")) return splineCurve(readBSplineCurve(entity));
  if (entity.is("LINE")) return lineCurve(coordinatesOf(entity.child(1)), unit(vectorOf(entity.child(2))));
  if (entity.is("POLYLINE") && entity.children(1).length > 1) {
    const points = entity.children(1).map(coordinatesOf);
    return splineCurve(createPolyline(points));
  }
  if (!entity.is("CIRCLE", "ELLIPSE", "PARABOLA", "HYPERBOLA"))
    entity.fail("is a kind of curve that is not read. Export the model with its curves as B-splines.", true);
  const [frame, a] = [frameOf(entity.child(1)), entity.numberAt(2)];
  const b = entity.is("ELLIPSE", "HYPERBOLA") ? entity.numberAt(3) : a;
  if (!(a * b > 0)) entity.fail("has no size.");
  if (entity.is("CIRCLE")) {
    const x = scale(perpendicularTo(frame.z), a);
    return ellipseCurve(frame.origin, x, cross(frame.z, x));
  }
  if (entity.is("ELLIPSE")) return ellipseCurve(frame.origin, scale(frame.x, a), scale(frame.y, b));
  if (entity.is("PARABOLA"))
    return openConic(
      frame,
      (t) => [a * t * t, 2 * a * t, 0],
      (y) => y / (2 * a),
      (s, t) => [[a * s * t, a * (s + t), 0], 1],
    );
  const local = (t: number): Vec3 => [a * Math.cosh(t), b * Math.sinh(t), 0];
  return openConic(
    frame,
    local,
    (y) => Math.asinh(y / b),
    (s, t) => {
      const weight = Math.cosh((t - s) / 2);
      return [scale(local((s + t) / 2), 1 / weight), weight];
    },
  );
}

/** The stretch of a curve that an edge takes. */
export interface Stretch {
  id: number;
  curve: Curve;
  range: Interval;
  /** Whether the face's loop runs the way of the parameter. */
  forward: boolean;
}

/** @param edge an EDGE_CURVE */
export function readEdge(edge: Entity, forward: boolean): Stretch {
  const { curve, reversed } = readCurve(edge.child(3));
  const along = edge.flag(4) !== reversed;
  const [first, last] = (along ? [1, 2] : [2, 1]).map((index) => coordinatesOf(edge.child(index).child(1)));
  const [start, end] = [curve.invert(first), curve.invert(last)];
  const { axis } = curve;
  const stretch = { id: edge.id, curve, forward: forward === along };
  const whole = edge.child(1) === edge.child(2) || norm(subtract(first, last)) === 0;
  if (axis.closed) {
    const period = periodOf(axis);
    return { ...stretch, range: [start, whole ? start + period : wrap(axis, end, start + 1e-9 * period)] };
  }
  if (whole && periodOf(axis) < Infinity) return { ...stretch, range: axis.domain };
  return start <= end
    ? { ...stretch, range: [start, end] }
    : { ...stretch, range: [end, start], forward: !stretch.forward };
}
