import { CurvedError } from "../../curvedError.js";
import type { Vec3 } from "../../math/bounds.js";
import { pointAt, subtract } from "../../math/vec3.js";
import { type BezierCurve, type BezierElement, type Homogeneous, mix, transpose, weighted } from "./bezier.js";
import type { ControlPoints, Interval, NurbsCurve, NurbsPatch, TSplineSurface } from "./splineModel.js";

// Bézier extraction (Borden and others, 2011; Scott and others, 2011). Results are relative to an origin near the
// model, so that multiplying by the weights loses no digits.

/** A span shorter than this part of the knots' range is a repeated knot, written with rounding. */
const EMPTY_SPAN = 1e-11;

export interface Span {
  /** The last knot at or before its start. */
  knot: number;
  start: number;
  end: number;
}

export function spansOf(degree: number, knots: readonly number[], range?: Interval): Span[] {
  const last = knots.length - degree - 1;
  const [from, to] = [Math.max(knots[degree], range?.[0] ?? -Infinity), Math.min(knots[last], range?.[1] ?? Infinity)];
  const spans: Span[] = [];
  for (let knot = degree; knot < last; knot++) {
    const [start, end] = [Math.max(from, knots[knot]), Math.min(to, knots[knot + 1])];
    if (end - start > EMPTY_SPAN * (to - from)) spans.push({ knot, start, end });
  }
  return spans;
}

function homogeneousOf({ points, weights }: ControlPoints, index: number, origin: Vec3): Homogeneous {
  return weighted(subtract(pointAt(points, index), origin), weights?.[index]);
}

/** Bézier point i is the blossom at i times the span's end and otherwise its start, by de Boor's algorithm. */
function extractSpan(local: Homogeneous[], knots: readonly number[], { knot, start, end }: Span): BezierCurve {
  const degree = local.length - 1;
  return local.map((_, i) => {
    const points = [...local];
    for (let level = 1; level <= degree; level++) {
      for (let j = degree; j >= level; j--) {
        const [low, high] = [knots[knot - degree + j], knots[knot + j + 1 - level]];
        const t = ((level <= i ? end : start) - low) / (high - low);
        points[j] = mix(1 - t, points[j - 1], t, points[j]);
      }
    }
    return points[degree];
  });
}

const upTo = (degree: number): number[] => Array.from({ length: degree + 1 }, (_, i) => i);

export function extractCurve(curve: NurbsCurve, origin: Vec3): BezierCurve[] {
  const { degree, knots } = curve;
  return spansOf(degree, knots, curve.range).map((span) => {
    const local = upTo(degree).map((i) => homogeneousOf(curve, span.knot - degree + i, origin));
    return extractSpan(local, knots, span);
  });
}

/** The elements of a patch, u running fastest. */
export function extractPatch(patch: NurbsPatch, origin: Vec3): BezierElement[] {
  const { degrees, knots } = patch;
  const [p, q] = degrees;
  const width = knots[0].length - p - 1;
  const [alongU, alongV] = [0, 1].map((axis) => spansOf(degrees[axis], knots[axis], patch.ranges?.[axis]));
  return alongV.flatMap((v) =>
    alongU.map((u) => {
      const rows = upTo(q).map((j) => {
        const local = upTo(p).map((i) => homogeneousOf(patch, u.knot - p + i + width * (v.knot - q + j), origin));
        return extractSpan(local, knots[0], u);
      });
      return transpose(transpose(rows).map((column) => extractSpan(column, knots[1], v)));
    }),
  );
}

export function extractTSpline(surface: TSplineSurface, origin: Vec3, name: string): BezierElement[] {
  return surface.elements.map(({ degrees: [p, q], nodes, extraction }, element) =>
    upTo(q).map((j) =>
      upTo(p).map((i) => {
        const point = nodes.reduce<Homogeneous>(
          (sum, node, n) =>
            mix(1, sum, extraction[(n * (q + 1) + j) * (p + 1) + i], homogeneousOf(surface, node, origin)),
          [0, 0, 0, 0],
        );
        if (point[3] > 0) return point;
        const cause = `its extraction operator gives the weight ${point[3]}. Weights must be positive.`;
        throw new CurvedError("invalid-mesh", `In element ${element} of ${name}, ${cause}`);
      }),
    ),
  );
}

/** The two halves of an element, along u. */
export function halveElement(element: BezierElement): BezierElement[] {
  const degree = element[0].length - 1;
  const knots = [...upTo(degree).fill(0), ...upTo(degree).fill(1)];
  return [0, 0.5].map((start) =>
    element.map((row) => extractSpan(row, knots, { knot: degree, start, end: start + 0.5 })),
  );
}
