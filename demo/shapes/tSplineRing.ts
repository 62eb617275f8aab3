import { createSplineModel, type SplineModel, type TSplineElement } from "babylon-curved";

/** The knots of a closed cubic T-mesh, as steps round the ring and round the tube. */
const [AROUND, ROWS] = [6, 6];
/** The rows that have twice as many control points. The extra knot lines end beside them, in T-junctions. */
const FINE_ROWS = [0];

/** The cubic B-spline on five knots, by the recurrence of Cox and de Boor. */
function bSpline(knots: number[], t: number, degree = 3, i = 0): number {
  if (degree === 0) return +(t >= knots[i] && t < knots[i + 1]);
  const rising = (t - knots[i]) / (knots[i + degree] - knots[i]);
  const falling = (knots[i + degree + 1] - t) / (knots[i + degree + 1] - knots[i + 1]);
  return rising * bSpline(knots, t, degree - 1, i) + falling * bSpline(knots, t, degree - 1, i + 1);
}

/** The Bernstein coefficients, on [from, to], of the periodic B-spline with even knots that is centred on `centre`. */
function bernsteinOf(centre: number, step: number, period: number, from: number, to: number): number[] {
  const knots = [-2, -1, 0, 1, 2].map((i) => centre + i * step);
  const [a, b, c, d] = [0, 1, 2, 3].map((i) =>
    [-period, 0, period].reduce((sum, shift) => sum + bSpline(knots, from + ((to - from) * i) / 3 + shift), 0),
  );
  return [a, (-5 * a + 18 * b - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6, d];
}

/** A closed bicubic T-spline: a ring whose outer row has extra control points, which give it a wavy rim. */
export function tSplineRing(): SplineModel {
  const anchors = Array.from({ length: ROWS }, (_, v) => {
    const step = FINE_ROWS.includes(v) ? 0.5 : 1;
    return Array.from({ length: AROUND / step }, (_, i) => ({ u: i * step, v, step }));
  }).flat();
  const points = anchors.flatMap(({ u, v, step }) => {
    const [around, across] = [(2 * Math.PI * u) / AROUND, (2 * Math.PI * v) / ROWS];
    const radius = 2.4 + Math.cos(across) + (step < 1 ? (u % 1 ? -0.75 : 0.35) : 0);
    return [radius * Math.cos(around), 0.9 * Math.sin(across), radius * Math.sin(around)];
  });
  const elements: TSplineElement[] = [];
  for (let v = 0; v < ROWS; v++) {
    const near = FINE_ROWS.some((row) => (v - row + ROWS + 2) % ROWS < 4);
    for (let u = 0, width = near ? 0.5 : 1; u < AROUND; u += width) {
      const functions = anchors.map((anchor) => {
        const alongU = bernsteinOf(anchor.u, anchor.step, AROUND, u, u + width);
        return bernsteinOf(anchor.v, 1, ROWS, v, v + 1).flatMap((factor) => alongU.map((value) => factor * value));
      });
      const nodes = [...anchors.keys()].filter((node) => functions[node].some((value) => value > 1e-12));
      elements.push({ degrees: [3, 3], nodes, extraction: nodes.flatMap((node) => functions[node]) });
    }
  }
  return createSplineModel([{ kind: "tspline", points, elements }]);
}
