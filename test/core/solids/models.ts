import { createSplineModel, type NurbsPatch, type SplineModel } from "babylon-curved/core";
import { gaussLegendre } from "../../../plugin/core/math/quadrature.js";
import { mapFace } from "../../../plugin/core/solids/model/sweeps.js";

export const mapModel = (model: SplineModel, map): SplineModel => ({
  parts: model.parts.map(({ faces }) => ({ faces: faces.map((face) => mapFace(face, map)) })),
});

const bezierKnots = (degree: number) => Array.from({ length: 2 * degree + 2 }, (_, i) => +(i > degree));

export function bezierPatch(p: number, q: number, pointAt): NurbsPatch {
  const points = Array.from({ length: (p + 1) * (q + 1) }, (_, n) => pointAt(n % (p + 1), Math.floor(n / (p + 1))));
  return { kind: "nurbs", degrees: [p, q], knots: [bezierKnots(p), bezierKnots(q)], points: points.flat() };
}

/** The six sides of a Bézier cube, whose control points are those of the cube [-1, 1]³ under a map. */
export function bezierBox(degree: number, map = (point) => point) {
  const side = (axis, end) =>
    bezierPatch(degree, degree, (i, j) => {
      const own = [end, (2 * i) / degree - 1, (2 * j) / degree - 1];
      return map([0, 1, 2].map((k) => own[(k + 3 - axis) % 3]));
    });
  return createSplineModel([0, 1, 2].flatMap((axis) => [side(axis, -1), side(axis, 1)]));
}

/** Circles as rows of x, y and weight. */
const [C, S] = [Math.SQRT1_2, Math.sqrt(3)];
// prettier-ignore
export const CIRCLES = {
  quarters: { degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
    rows: [[1, 0, 1], [1, 1, C], [0, 1, 1], [-1, 1, C], [-1, 0, 1], [-1, -1, C], [0, -1, 1], [1, -1, C], [1, 0, 1]] },
  thirds: { degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 3],
    rows: [[1, 0, 1], [1, S, 0.5], [-0.5, S / 2, 1], [-2, 0, 0.5], [-0.5, -S / 2, 1], [1, -S, 0.5], [1, 0, 1]] },
  smooth: { degree: 2, knots: [0, 0, 0, 1, 2, 2, 3, 4, 4, 4],
    rows: [[1, 0, 1], [1, 1, 0.5], [-1, 1, 0.5], [-1, 0, 1], [-1, -1, 0.5], [1, -1, 0.5], [1, 0, 1]] },
  cubic: { degree: 3, knots: [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2],
    rows: [[1, 0, 1], [1, 2, 1 / 3], [-1, 2, 1 / 3], [-1, 0, 1], [-1, -2, 1 / 3], [1, -2, 1 / 3], [1, 0, 1]] },
};

/** A curve of radius, height and weight, turned about the z axis by one of `CIRCLES`. */
export function turned(circle, profile): NurbsPatch {
  const all = profile.rows.flatMap(([r, z, w]) => circle.rows.map(([x, y, weight]) => [r * x, r * y, z, w * weight]));
  return {
    kind: "nurbs",
    degrees: [circle.degree, profile.degree],
    knots: [circle.knots, profile.knots],
    points: all.flatMap((row) => row.slice(0, 3)),
    weights: all.map((row) => row[3]),
  };
}

/** The unit sphere, from the first half of a circle. */
export function sphereOf(circle, { degree, knots, rows } = CIRCLES.quarters) {
  const half = rows.slice(0, (rows.length + 1) / 2).map(([z, r, w]) => [r, z, w]);
  const end = knots[half.length];
  const profile = { degree, rows: half, knots: [...knots.slice(0, half.length), ...Array(degree + 1).fill(end)] };
  return createSplineModel([turned(circle, profile)]);
}

/** A ball of eight bicubic patches, each with a side collapsed to a pole, as drawing programs make it. */
export function bicubicBall() {
  // prettier-ignore
  const arc = [[1, 0], [1, 0.55], [0.55, 1], [0, 1]];
  const octants = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [1, 2, 4].map((bit) => (n & bit ? -1 : 1)));
  return createSplineModel(
    octants.map(([x, y, z]) =>
      bezierPatch(3, 3, (i, j) => [x * arc[i][0] * arc[j][0], y * arc[i][1] * arc[j][0], z * arc[j][1]]),
    ),
  );
}

/** Gauss's theorem on a polynomial T-spline, straight from its control points and extraction operators. */
export function volumeOfTSpline({ points, elements }) {
  const { points: places, weights } = gaussLegendre(6);
  const cubic = (t) => [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
  const slope = (t) => [-3 * (1 - t) ** 2, 3 * (1 - t) * (1 - 3 * t), 3 * t * (2 - 3 * t), 3 * t * t];
  let volume = 0;
  for (const { nodes, extraction } of elements) {
    const sum = (axis, byU, byV) =>
      extraction.reduce(
        (total, x, n) => total + x * points[3 * nodes[n >> 4] + axis] * byU[n & 3] * byV[(n >> 2) & 3],
        0,
      );
    places.forEach((u, i) =>
      places.forEach((v, j) => {
        const [[xu, yu], [xv, yv]] = [
          [slope(u), cubic(v)],
          [cubic(u), slope(v)],
        ].map(([a, b]) => [sum(0, a, b), sum(1, a, b)]);
        volume += weights[i] * weights[j] * sum(2, cubic(u), cubic(v)) * (xu * yv - xv * yu);
      }),
    );
  }
  return Math.abs(volume);
}
