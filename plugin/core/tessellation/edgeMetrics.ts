import { CurvedError } from "../curvedError.js";
import type { EdgeErrorMetric } from "./tessellator.js";

type Point = ArrayLike<number>;

/** How far along the chord, from -1/2 to 1/2 about its middle, the point nearest to pM is. Exchanging the ends negates it exactly. */
function offsetAlongChord(p0: Point, p1: Point, pM: Point): number {
  let along = 0;
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const step = p1[axis] - p0[axis];
    along += step * (pM[axis] - (p0[axis] + p1[axis]) / 2);
    squared += step * step;
  }
  return squared > 0 ? Math.min(0.5, Math.max(-0.5, along / squared)) : 0;
}

/** How far some of pM's numbers are from those at the nearest point of the chord. */
function departure(p0: Point, p1: Point, pM: Point, from: number, to: number): number {
  const offset = offsetAlongChord(p0, p1, pM);
  let squared = 0;
  for (let i = from; i < to; i++) squared += (pM[i] - (p0[i] + p1[i]) / 2 - offset * (p1[i] - p0[i])) ** 2;
  return Math.sqrt(squared);
}

function checkMaxError(maxError: number): void {
  if (!(maxError > 0))
    throw new CurvedError("invalid-argument", `A metric's largest error is ${maxError}. Give a number above zero.`);
}

/** An edge is linear if its true middle is within `maxError` of its chord. */
export function createDistanceMetric(maxError: number): EdgeErrorMetric {
  checkMaxError(maxError);
  return { isEdgeLinear: (p0, p1, pM) => departure(p0, p1, pM, 0, 3) <= maxError };
}

/**
 * An edge is linear if a field at its true middle is within `maxError` of what interpolation along the chord shows
 * there. Colours at the vertices then follow the data. Missing values ask for nothing.
 */
export function createFieldMetric(field: string, maxError: number, step = 0): EdgeErrorMetric {
  checkMaxError(maxError);
  const isEdgeLinear = (p0: Point, p1: Point, pM: Point): boolean => {
    const error = departure(p0, p1, pM, 3, pM.length);
    return error <= maxError || !Number.isFinite(error);
  };
  return { field, step, isEdgeLinear };
}
