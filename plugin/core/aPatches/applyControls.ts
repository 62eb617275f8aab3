import { CONTROL_NAMES, type ShapeControls } from "./aPatchOptions.js";
import { Mesher } from "./mesher.js";
import type { Quadrics } from "./quadric.js";
import { findFailures } from "./repair.js";
import { Spline } from "./spline.js";

const MOST_ROUNDS = 24;
/** The share of the controls that a vertex keeps, after each failure near it. */
const SHARES = [1, 0.65, 0.4, 0.2, 0];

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
    const near = new Set(failed.flatMap((face) => [...topology.faceVertices.subarray(3 * face, 3 * face + 3)]));
    // A failure where nothing is left to ease comes from farther away.
    for (let ring = 0; ring <= round; ring++) {
      const spent = new Set([...near].filter((v) => SHARES[steps[v]] === 0 || round >= SHARES.length));
      if (spent.size === 0) break;
      topology.faceVertices.forEach((v, h) => spent.has(v) && near.add(topology.head(h)));
      if (round < 2 * SHARES.length) break;
    }
    for (const v of near) steps[v] = Math.min(steps[v] + 1, SHARES.length - 1);
  }
  return neutral;
}
