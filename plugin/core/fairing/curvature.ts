import { domains } from "../math/domain.js";
import { CurvedError } from "../curvedError.js";
import type { Vec3 } from "../math/bounds.js";
import { cross, dot, unit } from "../math/vec3.js";
import { type CellMesh, typeOfCell } from "../mesh/cellMesh.js";
import { bezierWeights, JET_ORDERS, UUU } from "./jets.js";
import { combineNet } from "./patchLayout.js";

/** How a surface bends at a point. */
export interface Curvature {
  /** (κ₁ + κ₂) / 2. It is 1 / r on a sphere whose normals point outwards. */
  mean: number;
  /** κ₁ κ₂ */
  gaussian: number;
}

/**
 * The curvature at (u, v) of a patch of a cage's surface.
 * @throws CurvedError if the cell is no such patch
 */
export function patchCurvature(surface: CellMesh, patch: number, u: number, v: number): Curvature {
  const type = typeOfCell(surface, patch);
  const net = surface.cellNodes.subarray(surface.cellOffsets[patch], surface.cellOffsets[patch + 1]);
  const degree = Math.sqrt(net.length) - 1;
  if (type?.family !== "bezier" || type.domain !== domains.quad || !Number.isInteger(degree) || surface.weights) {
    throw new CurvedError("invalid-argument", `Cell ${patch} is not a patch of a cage's surface. Give one that is.`);
  }
  const [pu, pv, ...second] = JET_ORDERS.slice(0, UUU).map(([byU, byV]) => {
    const derivative = new Float64Array(3);
    combineNet(net, surface.positions, bezierWeights(degree, u, v, byU, byV), derivative);
    return [...derivative] as Vec3;
  });
  const normal = unit(cross(pu, pv));
  const [e, f, g] = [dot(pu, pu), dot(pu, pv), dot(pv, pv)];
  const [l, m, n] = second.map((derivative) => -dot(derivative, normal));
  return { mean: (e * n - 2 * f * m + g * l) / (2 * (e * g - f * f)), gaussian: (l * n - m * m) / (e * g - f * f) };
}

const MOST_SAMPLES = 500;
/** A few sharp places are left outside the range, so that they do not wash out the rest. */
const OUTLIERS = 0.01;

/** The range of nearly all of a surface's curvature, from the middles of its patches. */
export function curvatureRange(surface: CellMesh, kind: keyof Curvature): [least: number, most: number] {
  const count = Math.min(surface.cellCount, MOST_SAMPLES);
  const values = Float64Array.from({ length: count }, (_, i) => {
    return patchCurvature(surface, Math.floor((i * surface.cellCount) / count), 0.5, 0.5)[kind];
  })
    .filter(Number.isFinite)
    .sort();
  const skipped = Math.floor(OUTLIERS * values.length);
  return [values[skipped] ?? 0, values[values.length - 1 - skipped] ?? 0];
}
