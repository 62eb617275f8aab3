import { addScaled, elevate } from "../../math/bernsteinAlgebra.js";
import type { BernsteinSpace } from "../../math/bernsteinSpace.js";
import type { Vec3 } from "../../math/bounds.js";
import { cross, dot, scale } from "../../math/vec3.js";
import { CellFunction } from "../../mesh/cellFunction.js";
import { jacobianOf } from "../../mesh/jacobian.js";
import { judgeCell } from "../../mesh/validity.js";

/** Weights that differ from 1 by less than this are 1. */
export const UNIT_WEIGHT = 1e-12;

const geometry = /* @__PURE__ */ new CellFunction();

/**
 * A proved lower bound of a cell's least Jacobian over its largest, or -1 if it is not valid. Bounds are tried from the
 * cheapest up, and the first to reach `enough` is returned; the last is that of `checkValidity`.
 * @param net homogeneous control points; it is changed
 */
export function proveCell(space: BernsteinSpace, net: Float64Array, enough: number): number {
  const origin = [net[0] / net[3], net[1] / net[3], net[2] / net[3]];
  for (let at = 0; at < net.length; at += 4) {
    if (!(net[at + 3] > 0)) return -1;
    for (let c = 0; c < 3; c++) net[at + c] -= origin[c] * net[at + 3];
  }
  const shape = space.domain.name;
  const nearlyAffine = shape === "tetrahedron" ? boundNearAffine(space, net) : 0;
  if (nearlyAffine >= enough) return nearlyAffine;
  const rational = net.some((value, at) => at % 4 === 3 && Math.abs(value - 1) > UNIT_WEIGHT);
  const coefficients = rational ? net : net.filter((_, at) => at % 4 < 3);
  Object.assign(geometry, { space, coefficients, rational, components: 3, width: rational ? 4 : 3 });
  const unrefined = boundByCoefficients();
  if (unrefined >= enough) return unrefined;
  const { valid, scaled } = judgeCell(geometry, 1, shape);
  return valid ? scaled : -1;
}

function boundByCoefficients(): number {
  const {
    numerators: [over],
    denominator: under,
  } = jacobianOf(geometry);
  const { space, coefficients } = under ? addScaled(over, 0, under) : over;
  const weights = under && elevate(under, space).coefficients;
  let [least, most] = [Infinity, 0];
  coefficients.forEach((value, n) => {
    least = Math.min(least, value / (weights?.[n] ?? 1));
    most = Math.max(most, value / (weights?.[n] ?? 1));
  });
  return least > 0 ? least / most : 0;
}

const steps = new Map<BernsteinSpace, Int32Array>();

/** For each coefficient of the derivatives: a control point, and its neighbours along r, s and t. */
function stepsOf(space: BernsteinSpace): Int32Array {
  if (!steps.has(space)) {
    const { size, lattice } = space.derivative(0);
    const index = (n: number, axis: number): number =>
      space.indexOf(
        lattice[3 * n] + +(axis === 1),
        lattice[3 * n + 1] + +(axis === 2),
        lattice[3 * n + 2] + +(axis === 3),
      );
    steps.set(
      space,
      Int32Array.from({ length: 4 * size }, (_, at) => index(at >> 2, at & 3)),
    );
  }
  return steps.get(space)!;
}

/**
 * In the frame of the straight cell, with P = w x, the Jacobian is det(∇P - (x - c) ∇wᵀ - c ∇wᵀ) / w³ for the centre c.
 * That matrix is I + E, and det(I + E) = 1 + tr E + (tr² E - tr E²) / 2 + det E. The control points bound tr E and the
 * Frobenius norm e of E, and then |tr E²| ≤ e² and |det E| ≤ (e / √3)³.
 */
function boundNearAffine(space: BernsteinSpace, net: Float64Array): number {
  const [a, b, c] = [1, 2, 3].map((i) => [...net.subarray(4 * space.cornerIndices[i]).subarray(0, 3)] as Vec3);
  const volume = dot(a, cross(b, c));
  if (!(volume > 0)) return 0;
  const inverse = [cross(b, c), cross(c, a), cross(a, b)].flatMap((row) => scale(row, 1 / volume));
  const local = new Float64Array(net.length);
  let [radius, lightest, heaviest] = [0, Infinity, 0];
  for (let at = 0; at < net.length; at += 4) {
    const weight = (local[at + 3] = net[at + 3]);
    for (let k = 0; k < 3; k++) {
      local[at + k] =
        inverse[3 * k] * net[at] + inverse[3 * k + 1] * net[at + 1] + inverse[3 * k + 2] * net[at + 2] - weight / 4;
    }
    radius = Math.max(radius, Math.sqrt(local[at] ** 2 + local[at + 1] ** 2 + local[at + 2] ** 2) / weight);
    lightest = Math.min(lightest, weight);
    heaviest = Math.max(heaviest, weight);
  }
  const [around, degree] = [stepsOf(space), space.order];
  let [departure, slope, leastTrace, mostTrace] = [0, 0, Infinity, -Infinity];
  for (let n = 0; n < around.length; n += 4) {
    let [squares, weightSquares, trace] = [0, 0, -3];
    for (let axis = 0; axis < 3; axis++) {
      const [from, to] = [4 * around[n], 4 * around[n + 1 + axis]];
      for (let k = 0; k < 3; k++) squares += (degree * (local[to + k] - local[from + k]) - +(k === axis)) ** 2;
      trace += degree * (local[to + axis] - local[from + axis]);
      weightSquares += (degree * (local[to + 3] - local[from + 3])) ** 2;
    }
    leastTrace = Math.min(leastTrace, trace);
    mostTrace = Math.max(mostTrace, trace);
    departure = Math.max(departure, squares);
    slope = Math.max(slope, weightSquares);
  }
  const drift = radius * Math.sqrt(slope);
  const error = Math.sqrt(departure) + drift;
  const rest = error ** 2 / 2 + (error / Math.sqrt(3)) ** 3;
  const widest = Math.max(-leastTrace, mostTrace) + drift;
  const [low, high] = [1 + leastTrace - drift - rest, 1 + mostTrace + drift + widest ** 2 / 2 + rest];
  return low > 0 ? (low / high) * (lightest / heaviest) ** 3 : 0;
}
