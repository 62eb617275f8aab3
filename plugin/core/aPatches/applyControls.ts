import { CONTROL_NAMES, type ShapeControls } from "./aPatchOptions.js";
import { Mesher } from "./mesher.js";
import type { Quadrics } from "./quadric.js";
import { findFailures } from "./repair.js";
import { Spline } from "./spline.js";

const MOST_ROUNDS = 16;
/** The share of the controls that a vertex keeps, after each failure near it. */
const SHARES = [1, 0.5, 0];

/**
 * The spline with the controls applied, and its triangles. Where the controls would break a test they are eased off, at
 * worst to nothing, which is known to pass. So the mesh is not repaired again, and no control adds a crease or a hole.
 * @param neutral the result with all controls at zero
 */
export function applyControls(
  neutral: Mesher,
  quadrics: Quadrics,
  controls: ShapeControls,
  materials?: Uint32Array,
): Mesher {
  const values = CONTROL_NAMES.map((name) => controls[name] ?? 0);
  const { scaffold } = neutral.spline;
  const { topology } = scaffold;
  const steps = new Uint8Array(topology.vertexCount);
  for (let round = 0; round < MOST_ROUNDS && values.some((value) => value !== 0); round++) {
    const spline = new Spline(scaffold, quadrics, (v, control) => SHARES[steps[v]] * values[control]);
    let failed = findFailures(spline).map(({ face }) => face);
    if (failed.length === 0) {
      const mesher = new Mesher(spline, neutral.tolerance, materials);
      if (mesher.failed.size === 0) return mesher;
      failed = [...mesher.failed];
    }
    let near = new Uint8Array(steps.length);
    for (const face of failed) for (let h = 3 * face; h < 3 * face + 3; h++) near[topology.faceVertices[h]] = 1;
    // A failure that lasts comes from farther away, so later rounds reach farther.
    for (let ring = 0; ring < round; ring++) {
      const wider = near.slice();
      topology.faceVertices.forEach((v, h) => near[v] && (wider[topology.head(h)] = 1));
      near = wider;
    }
    near.forEach((isNear, v) => isNear && (steps[v] = round === 0 ? 1 : 2));
  }
  return neutral;
}
