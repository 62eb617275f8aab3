import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import { LeastSquares } from "./leastSquares.js";
import type { Scaffold } from "./scaffold.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** The correction is at most this part of the turn of the normals over either face, so flat faces stay flat. */
const LARGEST_SHARE = 1;
const LARGEST_TURN = 0.3;
const RIDGE = 0.2;
/** The normals' second difference counts this many times as much as a side. */
const NORMALS_WEIGHT = 4;
/** Between faces this many times as wide as the edge is long, the fit sees mostly higher terms, and is halved. */
const WIDEST = 1.8;

const problem = /* @__PURE__ */ new LeastSquares(4);
const form = /* @__PURE__ */ new Float64Array(4);

/**
 * What to add to the mean of the normals at a smooth edge's ends to get the middle coefficient of the gradient along it.
 *
 * The mean alone is right for quadrics, and elsewhere leaves a ripple at every edge. For a cubic with the third derivative
 * T, the coefficient is the mean less T(e,e,·)/4. T is fitted in the tangent plane to the two faces at the edge: each of
 * their five sides e gives T(e,e,e) = 6 (n + n')·e, and the second difference of their four normals gives two more equations.
 */
export function findEdgeTwist(scaffold: Scaffold, h: number): Vec3 {
  const { topology } = scaffold;
  const corners = [h, topology.next(h), topology.prev(h), topology.prev(topology.twin[h])];
  const normals = corners.map((g) => pointAt(scaffold.normals, g));
  const turnOver = (far: number): number =>
    Math.max(lengthOf(subtract(normals[far], normals[0])), lengthOf(subtract(normals[far], normals[1])));
  const largest = Math.min(LARGEST_SHARE * Math.min(turnOver(2), turnOver(3)), LARGEST_TURN);
  if (largest === 0 || corners.some((g) => scaffold.isPointed(g))) return [0, 0, 0];

  const chord = scaffold.chord(h);
  const across = directionOf(cross(add(normals[0], normals[1]), chord));
  const offsets = corners.map((g) => subtract(scaffold.point(g), scaffold.point(h)));
  const [left, right] = [dot(offsets[2], across), -dot(offsets[3], across)];
  if (!(left > 0 && right > 0)) return [0, 0, 0];
  // The units are the edge's length along it, and the faces' mean width across.
  const width = (left + right) / 2;
  const x = offsets.map((offset) => dot(offset, chord) / dot(chord, chord));
  const y = [0, 0, left / width, -right / width];
  for (let a = 0; a < 2; a++) {
    for (let b = a + 1; b < 4; b++) {
      const [u, v] = [x[b] - x[a], y[b] - y[a]];
      const third = 6 * dot(add(normals[a], normals[b]), subtract(offsets[b], offsets[a]));
      problem.add(1 / Math.max(u * u + v * v, 1) ** 1.5, u * u * u, 3 * u * u * v, 3 * u * v * v, v * v * v, third);
    }
  }
  // The weights under which the four corners, and so any linear function of them, sum to zero.
  const [toLeft, toRight] = [right / (left + right), left / (left + right)];
  const crossing = toLeft * x[2] + toRight * x[3];
  const weights = [crossing - 1, -crossing, toLeft, toRight];
  let [xx, xy, yy, difference] = [0, 0, 0, [0, 0, 0] as Vec3];
  weights.forEach((w, i) => {
    [xx, xy, yy] = [xx + w * x[i] * x[i], xy + w * x[i] * y[i], yy + w * y[i] * y[i]];
    difference = add(difference, normals[i], 2 * w);
  });
  const weight = NORMALS_WEIGHT / Math.max(Math.abs(xx) + 2 * Math.abs(xy) + yy, 1);
  problem.add(weight, xx, 2 * xy, yy, 0, dot(difference, chord));
  problem.add(weight, 0, xx, 2 * xy, yy, width * dot(difference, across));
  problem.add(RIDGE, 0, 1, 0, 0, 0);
  problem.solve(form);
  const trust = 1 / (1 + (Math.max(left, right) / (WIDEST * lengthOf(chord))) ** 4);
  return scale(across, trust * Math.min(Math.max(-form[1] / (4 * width), -largest), largest));
}
