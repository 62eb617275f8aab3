// The geometry of Bézier patches by de Casteljau's algorithm and the textbook formulas, apart from the library's own.
import type { CellMesh } from "../../../plugin/core/mesh/cellMesh.js";
import { cross, dot, norm, subtract, unit } from "../../../plugin/core/math/vec3.js";
import { vertexOf } from "./cages.js";

function curve(points, t, order) {
  const mix = (weights) =>
    points.slice(1).map((next, i) => next.map((x, k) => weights[0] * points[i][k] + weights[1] * x));
  if (order > 0) return curve(mix([1 - points.length, points.length - 1]), t, order - 1);
  return points.length === 1 ? points[0] : curve(mix([1 - t, t]), t, 0);
}

export function patchPoint(mesh: CellMesh, cell: number, u: number, v: number, byU = 0, byV = 0) {
  const net = [...mesh.cellNodes.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1])];
  const side = Math.sqrt(net.length);
  const rows = Array.from({ length: side }, (_, j) =>
    net.slice(j * side, (j + 1) * side).map((n) => vertexOf(mesh, n)),
  );
  return curve(
    rows.map((row) => curve(row, u, byU)),
    v,
    byV,
  );
}

/** The mean curvature is positive where the surface bends away from its normal, as a sphere does. */
export function patchGeometry(mesh: CellMesh, cell: number, u: number, v: number) {
  const at = (byU, byV) => patchPoint(mesh, cell, u, v, byU, byV);
  const [pu, pv] = [at(1, 0), at(0, 1)];
  const normal = unit(cross(pu, pv));
  const [e, f, g] = [dot(pu, pu), dot(pu, pv), dot(pv, pv)];
  const [l, m, n] = [at(2, 0), at(1, 1), at(0, 2)].map((second) => -dot(second, normal));
  const mean = (e * n - 2 * f * m + g * l) / (2 * (e * g - f * f));
  return { point: at(0, 0), normal, mean, gaussian: (l * n - m * m) / (e * g - f * f) };
}

/** The largest jump of each quantity across a patch border, at both ends and two points between. */
export function jumpsAcrossBorders(mesh: CellMesh) {
  const jumps = { borders: 0, point: 0, normal: 0, mean: 0, gaussian: 0 };
  const waiting = new Map();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellOffsets[cell];
    const count = mesh.cellOffsets[cell + 1] - first;
    const side = Math.sqrt(count);
    const corners = [0, side - 1, count - 1, count - side].map((i) => mesh.cellNodes[first + i]);
    corners.forEach((from, edge) => {
      const to = corners[(edge + 1) % 4];
      // prettier-ignore
      const along = (t) => patchGeometry(mesh, cell, ...([[t, 0], [1, t], [1 - t, 1], [0, 1 - t]][edge] as [number, number]));
      const opposite = waiting.get(`${to} ${from}`);
      if (!opposite) return waiting.set(`${from} ${to}`, along);
      jumps.borders++;
      for (const t of [0, 0.23, 0.71, 1]) {
        const [a, b] = [along(t), opposite(1 - t)];
        for (const key of ["point", "normal"]) jumps[key] = Math.max(jumps[key], norm(subtract(a[key], b[key])));
        for (const key of ["mean", "gaussian"]) jumps[key] = Math.max(jumps[key], Math.abs(a[key] - b[key]));
      }
    });
  }
  return jumps;
}

/** The distance from a point to the surface, by a shrinking grid search on the patches whose middles are nearest. */
export function distanceToSurface(mesh: CellMesh, point) {
  const gap = (cell, u, v) => norm(subtract(patchPoint(mesh, cell, u, v), point));
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => [gap(cell, 0.5, 0.5), cell]);
  const nearest = cells.sort(([a], [b]) => a - b).slice(0, 6);
  const clamp = (t) => Math.min(1, Math.max(0, t));
  const distances = nearest.map(([, cell]) => {
    let best = [Infinity, 0.5, 0.5];
    for (let reach = 0.5; reach > 1e-13; reach *= 0.7) {
      const [, u, v] = best;
      for (let i = 0; i < 9; i++) {
        const place = [clamp(u + reach * ((i % 3) - 1)), clamp(v + reach * (Math.floor(i / 3) - 1))];
        const distance = gap(cell, place[0], place[1]);
        if (distance < best[0]) best = [distance, ...place];
      }
    }
    return best[0];
  });
  return Math.min(...distances);
}
