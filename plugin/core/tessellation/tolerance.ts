import { CurvedError } from "../curvedError.js";
import { type Bounds, diagonalOf } from "../math/bounds.js";

/** The default tolerance, as a part of the bounding box's diagonal. */
export const DEFAULT_RELATIVE_TOLERANCE = 1 / 2000;

/**
 * The largest distance allowed between triangles and the true shape: the caller's, or the default for this box.
 * @throws CurvedError if it is not a positive number
 */
export function resolveTolerance(tolerance: number | undefined, bounds: Bounds): number {
  if (tolerance === undefined) return (diagonalOf(bounds) || 1) * DEFAULT_RELATIVE_TOLERANCE;
  if (typeof tolerance === "number" && tolerance > 0) return tolerance;
  throw new CurvedError(
    "invalid-argument",
    `The tolerance is ${String(tolerance)}. Give a distance above zero in the model's units, or leave it out.`,
  );
}
