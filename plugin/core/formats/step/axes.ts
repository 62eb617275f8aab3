import type { Interval } from "../../solids/model/splineModel.js";

/** One parameter of a curve or surface. */
export interface Axis {
  /** Its ends may be infinite. */
  domain: Interval;
  /** Whether the end of the domain is its start again. */
  closed: boolean;
  /** Values to which a trim that all but meets them is moved, so that it leaves no sliver. */
  knots: readonly number[];
}

export const TURN = 2 * Math.PI;
export const ANGLE: Axis = { domain: [0, TURN], closed: true, knots: [] };
export const ENDLESS: Axis = { domain: [-Infinity, Infinity], closed: false, knots: [] };

export const periodOf = ({ domain }: Axis): number => domain[1] - domain[0];

/** The same place, at or after `from` and less than a period on. */
export function wrap(axis: Axis, value: number, from = axis.domain[0]): number {
  return axis.closed ? value - periodOf(axis) * Math.floor((value - from) / periodOf(axis)) : value;
}

/** The same place, as near to `near` as it can be. */
export const wrapNear = (axis: Axis, value: number, near: number): number =>
  wrap(axis, value, near - periodOf(axis) / 2);

/** An interval that may run over the end of a closed axis, as intervals within its domain. */
export function withinDomain(axis: Axis, [start, end]: Interval): Interval[] {
  const [low, high] = axis.domain;
  const from = wrap(axis, start);
  const to = from + end - start;
  const parts: Interval[] = [
    [from, Math.min(to, high)],
    [low, axis.closed ? to - periodOf(axis) : low],
  ];
  return parts.filter(([a, b]) => b - a > 1e-9 * (end - start));
}

/** No arc is cut off that is shorter than this, in radians. */
const SHORTEST_ARC = 0.35;

/** Where to cut an arc: at the quarters, so that faces on one axis are cut alike. */
export function anglesBetween([start, end]: Interval): number[] {
  const quarters = [0, 1, 2, 3, 4].map((i) => ((Math.floor((4 * start) / TURN) + i) * TURN) / 4);
  return [start, ...quarters.filter((angle) => angle > start + SHORTEST_ARC && angle < end - SHORTEST_ARC), end];
}
