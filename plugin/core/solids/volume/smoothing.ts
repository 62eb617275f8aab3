import type { Vec3 } from "../../math/bounds.js";
import { GrowingArray } from "../../math/growingArray.js";
import { add, pointAt } from "../../math/vec3.js";
import type { QuadraticCells } from "./quadraticCells.js";
import { squaredDistance } from "./tetMesh.js";

/** A value and its slopes along x, y and z, for each Jacobian coefficient round the node that moves. */
const planes = /* @__PURE__ */ new GrowingArray(Float64Array);

/** Moves an inner vertex so that the worst shape round it gets better. Returns whether it did. */
export function smoothVertex(cells: QuadraticCells, vertex: number): boolean {
  const { mesh } = cells;
  const points = mesh.points.data;
  const around = mesh.cellsAt(vertex).map((cell) => mesh.cornersOf(cell));
  const start = pointAt(points, vertex);
  const reach = Math.sqrt(Math.max(...around[0].map((other) => squaredDistance(points, vertex, other))));
  const move = (step: Vec3): void => points.set(add(start, step, reach), 3 * vertex);
  // The straight cells must not turn over for the sake of the curved ones: flips rely on them.
  const score = (corners: number[]): number => {
    const shape = cells.shape(corners);
    return cells.coefficients[0] > 0 ? shape : shape - 1e3;
  };
  return raiseWorst(cells, around, move, (corners) => cells.idealJacobian(corners), score);
}

/** Bends an inner edge so that the Jacobians round it get more even. Returns whether it did. */
export function smoothEdge(cells: QuadraticCells, a: number, b: number): boolean {
  const { mesh } = cells;
  const around = mesh.cellsAt(a, b).map((cell) => mesh.cornersOf(cell));
  const start = cells.bulgeOf(a, b);
  const reach = Math.sqrt(squaredDistance(mesh.points.data, a, b)) / 4;
  const move = (step: Vec3): void => cells.bend(a, b, add(start ?? [0, 0, 0], step, reach));
  const largest = (corners: number[]): number =>
    Math.max(...cells.coefficients.subarray(0, cells.jacobian(corners)).map(Math.abs));
  const moved = raiseWorst(cells, around, move, largest, (corners) => cells.evenness(corners));
  if (!moved && !start) cells.bend(a, b, undefined);
  return moved;
}

/** A determinant is linear in any one node, so four evaluations give each coefficient as a function of the step. */
function raiseWorst(
  cells: QuadraticCells,
  around: number[][],
  move: (step: Vec3) => void,
  scaleOf: (corners: number[]) => number,
  score: (corners: number[]) => number,
): boolean {
  const worst = (): number => around.reduce((least, corners) => Math.min(least, score(corners)), Infinity);
  move([0, 0, 0]);
  const [before, scales] = [worst(), around.map(scaleOf)];
  planes.length = 0;
  for (let column = 0; column < 4; column++) {
    move([+(column === 1), +(column === 2), +(column === 3)]);
    for (let cell = 0, at = 0; cell < around.length; cell++) {
      const count = cells.jacobian(around[cell]);
      if (column === 0) planes.extend(4 * count);
      for (let n = 0; n < count; n++, at += 4) {
        planes.data[at + column] = cells.coefficients[n] / scales[cell] - (column && planes.data[at]);
      }
    }
  }
  const best = maximiseLeast(planes.data, planes.length);
  for (const share of [1, 0.5, 0.2]) {
    move(add([0, 0, 0], best, share));
    if (worst() > before + 0.01 * Math.min(Math.abs(before), 1)) return true;
  }
  move([0, 0, 0]);
  return false;
}

const STEPS = 6;

/** A short step that raises the least of some linear functions: damped Newton steps on a soft minimum of them. */
function maximiseLeast(data: Float64Array, length: number): Vec3 {
  const leastAt = ({ 0: x, 1: y, 2: z }: Vec3): number => {
    let least = Infinity;
    for (let n = 0; n < length; n += 4)
      least = Math.min(least, data[n] + data[n + 1] * x + data[n + 2] * y + data[n + 3] * z);
    return least;
  };
  let at: Vec3 = [0, 0, 0];
  let least = leastAt(at);
  let margin = Math.abs(least) + 0.02;
  for (let iteration = 0; iteration < STEPS; iteration++, margin *= 0.5) {
    // Minimises Σ (value - floor)⁻², with the floor a shrinking margin below the least value.
    const floor = least - margin;
    let [gx, gy, gz, xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
    for (let n = 0; n < length; n += 4) {
      const x = data[n + 1];
      const y = data[n + 2];
      const z = data[n + 3];
      const inverse = 1 / (data[n] + x * at[0] + y * at[1] + z * at[2] - floor);
      const pull = inverse * inverse * inverse;
      const stiffness = 3 * pull * inverse;
      gx += pull * x;
      gy += pull * y;
      gz += pull * z;
      xx += stiffness * x * x;
      xy += stiffness * x * y;
      xz += stiffness * x * z;
      yy += stiffness * y * y;
      yz += stiffness * y * z;
      zz += stiffness * z * z;
    }
    const ridge = 1e-6 * (xx + yy + zz);
    [xx, yy, zz] = [xx + ridge, yy + ridge, zz + ridge];
    const [a, b, c, d, e, f] = [
      yy * zz - yz * yz,
      xz * yz - xy * zz,
      xy * yz - xz * yy,
      xx * zz - xz * xz,
      xy * xz - xx * yz,
      xx * yy - xy * xy,
    ];
    const step: Vec3 = [a * gx + b * gy + c * gz, b * gx + d * gy + e * gz, c * gx + e * gy + f * gz];
    const full = Math.min(2 / (xx * a + xy * b + xz * c), 0.2 / Math.hypot(...step));
    for (let share = full, tries = 0; tries < 3; share /= 2.5, tries++) {
      const next = add(at, step, share);
      const value = leastAt(next);
      if (!(value > least)) continue;
      [at, least] = [next, value];
      break;
    }
  }
  return at;
}
