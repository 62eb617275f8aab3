import type { Vec3 } from "../math/bounds.js";
import type { PatchPoint } from "./hardConstraints.js";
import { combineNet, cornersOf, netOf, type PatchLayout } from "./patchLayout.js";

/** The patches whose faces are nearest to a point are searched for its foot. */
const CANDIDATES = 9;
const MOST_STEPS = 60;
const SETTLED = 1e-12;

/** The corner of a patch that belongs to a vertex. A vertex on the boundary has none. */
export function anchorAtVertex(layout: PatchLayout, vertex: number, point: Vec3): PatchPoint | undefined {
  const { topology, halfEdges } = layout;
  for (let h = -1; (h = topology.faceVertices.indexOf(vertex, h + 1)) >= 0;) {
    const patch = halfEdges.findIndex((first) => first >> 2 === h >> 2);
    if (patch < 0) continue;
    const corner = cornersOf(layout, patch).indexOf(vertex);
    return { point, patch, u: corner === 1 || corner === 2 ? 1 : 0, v: corner >> 1 };
  }
  return undefined;
}

/** The place of the surface that is nearest to a point. */
export function anchorAtFoot(layout: PatchLayout, positions: Float64Array, point: Vec3): PatchPoint {
  const { topology, halfEdges } = layout;
  const distances = Float64Array.from(halfEdges, (h) => {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let corner = h & ~3; corner <= (h | 3); corner++) sum += positions[3 * topology.faceVertices[corner] + axis];
      squared += (sum / 4 - point[axis]) ** 2;
    }
    return squared;
  });
  const cut = distances.toSorted()[CANDIDATES - 1] ?? Infinity;
  const patches = [...distances.keys()].filter((patch) => distances[patch] <= cut);
  const feet = patches.map((patch) => footOnPatch(layout, positions, patch, point));
  return feet.reduce((best, foot) => (foot.distance < best.distance ? foot : best));
}

/** Gauss-Newton steps, kept within the patch and halved when they overshoot. */
function footOnPatch(
  layout: PatchLayout,
  positions: Float64Array,
  patch: number,
  point: Vec3,
): PatchPoint & { distance: number } {
  const net = netOf(layout, patch);
  const at = (u: number, v: number, byU = 0, byV = 0): Float64Array => {
    const result = new Float64Array(3);
    combineNet(net, positions, layout.bases[patch].evaluate(u, v, byU, byV), result);
    return result;
  };
  const dot = (a: Float64Array, b: Float64Array): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const clamp = (t: number): number => Math.min(1, Math.max(0, t));
  let [u, v, length, distance] = [0.5, 0.5, 1, Infinity];
  for (let step = 0, moved = 1; step < MOST_STEPS && moved > SETTLED; step++) {
    const gap = at(u, v).map((value, axis) => point[axis] - value);
    const [pu, pv] = [at(u, v, 1, 0), at(u, v, 0, 1)];
    const [e, f, g, alongU, alongV] = [dot(pu, pu), dot(pu, pv), dot(pv, pv), dot(gap, pu), dot(gap, pv)];
    if (Math.hypot(...gap) > distance) length /= 2;
    distance = Math.hypot(...gap);
    // Where one parameter stops at an edge, the other is solved for along that edge.
    const firstV = clamp(v + (e * alongV - f * alongU) / (e * g - f * f));
    const nextU = clamp(u + (alongU - f * (firstV - v)) / e);
    const nextV = clamp(v + (alongV - f * (nextU - u)) / g);
    moved = length * Math.hypot(nextU - u, nextV - v);
    if (moved > 0) [u, v] = [u + length * (nextU - u), v + length * (nextV - v)];
  }
  return { point, patch, u, v, distance };
}
