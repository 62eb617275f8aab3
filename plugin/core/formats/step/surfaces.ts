import { checkLimit } from "../../limits.js";
import { boundsOf, diagonalOf, type Vec3 } from "../../math/bounds.js";
import { add, angleAbout, cross, dot, norm, pointAt, rotate, scale, subtract, unit } from "../../math/vec3.js";
import { distance, elementPoint, nearestOnSurface } from "../../solids/model/bezier.js";
import { perpendicularTo } from "../../solids/model/curves.js";
import { extractPatch, spansOf } from "../../solids/model/extraction.js";
import type { Interval, NurbsPatch } from "../../solids/model/splineModel.js";
import { mapFace, sweepCurve } from "../../solids/model/sweeps.js";
import { ANGLE, anglesBetween, type Axis, ENDLESS, TURN, withinDomain, wrap } from "./axes.js";
import { isBSpline, readBSplineSurface } from "./bSplines.js";
import { type Curve, ellipseCurve, lineCurve, readCurve } from "./curves.js";
import type { Entity } from "./exchangeFile.js";
import { frameOf, vectorOf } from "./placements.js";

/** A whole curved surface, in parameters of our own choice. */
export interface Surface {
  axes: [u: Axis, v: Axis];
  /** Whether the file's normal is against that of these parameters. */
  reversed: boolean;
  point(u: number, v: number): Vec3;
  /** The parameters of the nearest point. */
  invert(point: Vec3): [u: number, v: number];
  patches(u: Interval, v: Interval): NurbsPatch[];
}

/**
 * @param radians in the file's unit of angle
 * @param inside a point of the face, which tells on which nappe of a cone it lies
 */
export function readSurface(entity: Entity, radians: number, inside: Vec3 | undefined, depth = 0): Surface {
  checkLimit("nesting", depth, `Surface #${entity.id} is defined through others to a depth of`);
  if (isBSpline(entity, "SURFACE")) return splineSurface(readBSplineSurface(entity));
  if (entity.is("RECTANGULAR_TRIMMED_SURFACE")) {
    const surface = readSurface(entity.child(1), radians, inside, depth + 1);
    return { ...surface, reversed: surface.reversed !== (entity.flag(6) !== entity.flag(7)) };
  }
  if (entity.is("SURFACE_OF_LINEAR_EXTRUSION", "SURFACE_OF_REVOLUTION")) {
    const { curve, reversed } = readCurve(entity.child(1));
    if (entity.is("SURFACE_OF_LINEAR_EXTRUSION"))
      return { ...extruded(curve, unit(vectorOf(entity.child(2)))), reversed: !reversed };
    const { origin, z } = frameOf(entity.child(2));
    return { ...revolved(curve, origin, z), reversed };
  }
  if (
    !entity.is(
      "CYLINDRICAL_SURFACE",
      "CONICAL_SURFACE",
      "SPHERICAL_SURFACE",
      "TOROIDAL_SURFACE",
      "DEGENERATE_TOROIDAL_SURFACE",
    )
  )
    entity.fail("is a kind of surface that is not read. Export the model with its surfaces as B-splines.", true);
  const { origin, z } = frameOf(entity.child(1));
  const [x, radius] = [perpendicularTo(z), entity.numberAt(2)];
  const rim = add(origin, x, radius);
  if (entity.is("CYLINDRICAL_SURFACE")) return revolved(lineCurve(rim, z), origin, z);
  if (entity.is("SPHERICAL_SURFACE")) return sphereAbout(entity, z);
  if (entity.is("CONICAL_SURFACE")) {
    const angle = entity.numberAt(3) * radians;
    const apex = add(origin, z, -radius / Math.tan(angle));
    const nappe = Math.sign(inside ? dot(subtract(inside, apex), z) : angle);
    const slant = add(scale(x, Math.abs(Math.sin(angle))), z, nappe * Math.cos(angle));
    return { ...revolved(lineCurve(apex, slant, [0, Infinity]), origin, z), reversed: angle < 0 };
  }
  // A tube that is wider than the ring crosses the axis. The face is on the outer part, an apple, or the inner, a lemon.
  const tube = entity.numberAt(3);
  const lemon = radius < 0 || (entity.is("DEGENERATE_TOROIDAL_SURFACE") && !entity.flag(4));
  const centre = lemon ? -Math.abs(radius) : radius;
  const reach = Math.abs(radius) <= tube ? Math.acos(-centre / tube) : undefined;
  const section = ellipseCurve(
    add(origin, x, centre),
    scale(x, tube),
    scale(z, tube),
    reach ? [-reach, reach] : undefined,
  );
  return { ...revolved(section, origin, z), reversed: lemon && radius > 0 };
}

/** A SPHERICAL_SURFACE with its poles on any axis. */
export function sphereAbout(entity: Entity, axis: Vec3): Surface {
  const [{ origin }, radius] = [frameOf(entity.child(1)), entity.numberAt(2)];
  const [x, z] = [scale(perpendicularTo(axis), radius), scale(axis, radius)];
  return revolved(ellipseCurve(origin, x, z, [-TURN / 4, TURN / 4]), origin, axis);
}

/** u is the angle and v the curve's own parameter. */
function revolved(curve: Curve, origin: Vec3, axis: Vec3): Surface {
  const spokeOf = (point: Vec3): Vec3 => add(subtract(point, origin), axis, -dot(subtract(point, origin), axis));
  const turned = (point: Vec3, angle: number): Vec3 => add(origin, rotate(subtract(point, origin), axis, angle));
  const [low, high] = curve.axis.domain;
  const probes = [0, 0.3, 0.5, 0.8].map((s) => (high - low < Infinity ? low + s * (high - low) : Math.max(low, 0) + s));
  const widest = probes.map((t) => spokeOf(curve.point(t))).reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const zero = perpendicularTo(axis);
  const start = angleAbout(axis, zero, widest);
  const invert = (point: Vec3, angle: number, tries: number): [number, number] => {
    const v = curve.invert(turned(point, start - angle));
    // A curve that is not in a plane through the axis lies at another angle at each point.
    const twist = angleAbout(axis, spokeOf(turned(curve.point(v), angle - start)), spokeOf(point));
    const settled = tries === 0 || Math.abs(twist) * norm(cross(axis, spokeOf(point))) < 1e-12 * norm(widest);
    return settled ? [wrap(ANGLE, angle), v] : invert(point, angle + twist, tries - 1);
  };
  return {
    axes: [ANGLE, curve.axis],
    reversed: false,
    point: (u, v) => turned(curve.point(v), u - start),
    invert: (point) => invert(point, angleAbout(axis, zero, spokeOf(point)), 20),
    patches(u, v) {
      const angles = anglesBetween(u).map((angle) => angle - start);
      return curve.pieces(v).map((piece) => sweepCurve(piece, { origin, axis, angle: u[1] - u[0] }, angles));
    },
  };
}

/** u is the distance along the direction and v the curve's own parameter. */
function extruded(curve: Curve, direction: Vec3): Surface {
  const [low, high] = curve.axis.domain;
  const samples = Array.from({ length: 65 }, (_, i) =>
    high - low < Infinity ? low + ((high - low) * i) / 64 : i / 8 - 4,
  );
  const across = (offset: Vec3): number => norm(cross(offset, direction));
  return {
    axes: [ENDLESS, curve.axis],
    reversed: false,
    point: (u, v) => add(curve.point(v), direction, u),
    invert(point) {
      const gaps = samples.map((t) => across(subtract(point, curve.point(t))));
      let v = samples[gaps.indexOf(Math.min(...gaps))];
      let u = NaN;
      for (let iteration = 0; iteration < 200; iteration++) {
        const offset = subtract(point, curve.point(v));
        if (Math.abs(dot(offset, direction) - u) <= 1e-14 * Math.abs(u)) break;
        u = dot(offset, direction);
        v = curve.invert(add(point, direction, -u));
      }
      return [u, v];
    },
    patches: ([from, to], v) =>
      curve
        .pieces(v)
        .map((piece) =>
          mapFace(sweepCurve(piece, { direction: scale(direction, to - from) }), (point) =>
            add(point, direction, from),
          ),
        ),
  };
}

/** How many of the nearest elements are searched for a point's foot, and from how many starts in each. */
const [SEARCHED, STARTS] = [6, 3];

function splineSurface(patch: NurbsPatch): Surface {
  const origin = pointAt(patch.points, 0);
  const elements = extractPatch(patch, origin);
  const spans = [0, 1].map((axis) => spansOf(patch.degrees[axis], patch.knots[axis]));
  const size = diagonalOf(boundsOf(patch.points));
  const at = (u: number, v: number): Vec3 => {
    const [[i, s], [j, t]] = [u, v].map((value, axis) => {
      const index = Math.max(
        0,
        spans[axis].findLastIndex(({ start }) => start <= value),
      );
      return [index, (value - spans[axis][index].start) / (spans[axis][index].end - spans[axis][index].start)];
    });
    return add(origin, elementPoint(elements[i + spans[0].length * j], s, t));
  };
  const domains = spans.map((own): Interval => [own[0].start, own.at(-1)!.end]);
  const axes = domains.map((domain, axis): Axis => {
    const [low, high] = domains[1 - axis];
    const ends = (t: number): Vec3[] => domain.map((end) => (axis ? at(t, end) : at(end, t)));
    const closed = [0.1, 0.5, 0.8]
      .map((s) => ends(low + s * (high - low)))
      .every(([a, b]) => distance(a, b) <= 1e-7 * size);
    return { domain, closed, knots: spans[axis].map(({ start }) => start) };
  }) as Surface["axes"];
  const [us, vs] = patch.degrees.map((p) => Array.from({ length: p + 1 }, (_, i) => (i + 0.2) / (p + 0.4)));
  const places = vs.flatMap((v) => us.map((u) => [u, v]));
  const seeds = elements.map((element) => places.map(([u, v]) => elementPoint(element, u, v)));
  return {
    axes,
    reversed: false,
    point: (u, v) => at(wrap(axes[0], u), wrap(axes[1], v)),
    invert(point) {
      const target = subtract(point, origin);
      const nearest = seeds
        .map((own, index) => ({
          own,
          index,
          gap: own.reduce((least, seed) => Math.min(least, distance(seed, target)), Infinity),
        }))
        .sort((a, b) => a.gap - b.gap)
        .slice(0, SEARCHED)
        .flatMap(({ own, index }) =>
          own
            .map((seed, n) => ({ index, gap: distance(seed, target), place: places[n] }))
            .sort((a, b) => a.gap - b.gap)
            .slice(0, STARTS)
            .map((start, rank) => ({ ...start, rank })),
        );
      let best = { gap: Infinity, parameters: [domains[0][0], domains[1][0]] };
      for (const { index, place } of nearest.sort((a, b) => a.rank - b.rank)) {
        const local = nearestOnSurface((u, v) => elementPoint(elements[index], u, v), target, place);
        const own = [spans[0][index % spans[0].length], spans[1][Math.floor(index / spans[0].length)]];
        const gap = distance(elementPoint(elements[index], ...local), target);
        if (gap < best.gap)
          best = { gap, parameters: own.map(({ start, end }, axis) => start + local[axis] * (end - start)) };
        if (gap < 1e-10 * size) break;
      }
      return best.parameters as [number, number];
    },
    patches: (u, v) =>
      withinDomain(axes[0], u).flatMap((a) =>
        withinDomain(axes[1], v).map((b): NurbsPatch => ({ ...patch, ranges: [a, b] })),
      ),
  };
}
