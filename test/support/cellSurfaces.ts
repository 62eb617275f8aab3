import { CellFunction } from "../../plugin/core/mesh/cellFunction.js";
import { piecesOf } from "../../plugin/core/mesh/pieces.js";
import { embeddingOf } from "../../plugin/core/math/domain.js";

export const vertexOf = (array, vertex) => [array[3 * vertex], array[3 * vertex + 1], array[3 * vertex + 2]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const length = (a) => Math.sqrt(dot(a, a));
const blend = (points, weights) =>
  [0, 1, 2].map((axis) => points.reduce((sum, point, i) => sum + weights[i] * point[axis], 0));

export function* trianglesOf({ indices }) {
  for (let i = 0; i < indices.length; i += 3) yield [indices[i], indices[i + 1], indices[i + 2]];
}

const areaVector = ({ positions }, corners) =>
  (([a, b, c]) => cross(minus(b, a), minus(c, a)))(corners.map((v) => vertexOf(positions, v)));
export const areaOf = (surface) =>
  [...trianglesOf(surface)].reduce((sum, corners) => sum + length(areaVector(surface, corners)) / 2, 0);

export function volumeOf(surface) {
  const height = ([a]) => minus(vertexOf(surface.positions, a), vertexOf(surface.positions, 0));
  return [...trianglesOf(surface)].reduce(
    (sum, corners) => sum + dot(areaVector(surface, corners), height(corners)) / 6,
    0,
  );
}

/** The ends of each side that no triangle runs along the other way. Vertices are one only if every bit agrees. */
export function openSides(surface) {
  const keys = Array.from({ length: surface.positions.length / 3 }, (_, v) => vertexOf(surface.positions, v).join());
  const balance = new Map();
  for (const corners of trianglesOf(surface)) {
    for (let i = 0; i < 3; i++) {
      const [a, b] = [keys[corners[i]], keys[corners[(i + 1) % 3]]];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      if (a !== b) balance.set(key, (balance.get(key) ?? 0) + (a < b ? 1 : -1));
    }
  }
  return [...balance]
    .filter(([, sum]) => sum !== 0)
    .map(([key]) => key.split(" ").map((end) => end.split(",").map(Number)));
}

/** The part of the area whose triangles are wound against their vertices' normals. */
export function backwardPart(surface) {
  const normalOf = (corners) =>
    blend(
      corners.map((v) => vertexOf(surface.normals, v)),
      [1, 1, 1],
    );
  const backward = [...trianglesOf(surface)].filter(
    (corners) => dot(areaVector(surface, corners), normalOf(corners)) < 0,
  );
  return areaOf({ ...surface, indices: backward.flat() }) / areaOf(surface);
}

/** Points spread over the triangles (at most about `most` of them), with the same blend of their parametric points. */
export function* samplesOf(surface, steps = 4, most = 600) {
  const all = [...trianglesOf(surface)];
  for (let t = 0; t < all.length; t += Math.ceil(all.length / most)) {
    for (let i = 0; i <= steps; i++) {
      for (let j = 0; i + j <= steps; j++) {
        const at = (array) =>
          blend(
            all[t].map((v) => vertexOf(array, v)),
            [i / steps, j / steps, 1 - (i + j) / steps],
          );
        yield {
          point: at(surface.positions),
          parametric: surface.parametric && at(surface.parametric),
          vertex: all[t][0],
        };
      }
    }
  }
}

/** The largest distance from a skin's samples to their own true faces. Each is found by descent, so it is an upper bound. */
export function skinError(mesh, skin, steps = 4, most = 600) {
  const geometry = new CellFunction();
  let worst = 0;
  for (const { point, parametric, vertex } of samplesOf(skin, steps, most)) {
    const { domain } = geometry.loadGeometry(piecesOf(mesh).mesh, skin.pieces[vertex]).space;
    const face = domain.faces[skin.faces[vertex]];
    const { origin, u, v } = embeddingOf(domain, face);
    const target = minus(point, geometry.origin);
    const look = (a, b) => {
      const j = geometry.evaluate(...blend([origin, u, v], [1, a, b]));
      const along = (direction) => [0, 4, 8].map((row) => dot(j.subarray(row + 1), direction));
      return { a, b, miss: minus(target, [j[0], j[4], j[8]]), tu: along(u), tv: along(v) };
    };
    const solve = (tu, tv, miss) => {
      const [e, f, g] = [dot(tu, tu) * (1 + 1e-9), dot(tu, tv), dot(tv, tv) * (1 + 1e-9)];
      return [
        (g * dot(tu, miss) - f * dot(tv, miss)) / (e * g - f * f),
        (e * dot(tv, miss) - f * dot(tu, miss)) / (e * g - f * f),
      ];
    };
    const clamp = (a, b) => {
      const [x, y] = [a, b].map((c) => Math.min(1, Math.max(0, c || 0)));
      return face.length === 3 && x + y > 1 ? [(1 + x - y) / 2, (1 - x + y) / 2] : [x, y];
    };
    let best = look(...solve(u, v, minus(parametric, origin)));
    for (let round = 0; round < 30 && length(best.miss) > worst; round++) {
      const { a, b, tu, tv, miss } = best;
      const slide = (da, db) => ((t) => [da, db].map((d) => (d * dot(t, miss)) / dot(t, t)))(blend([tu, tv], [da, db]));
      const moves = [solve(tu, tv, miss), slide(1, 0), slide(0, 1), slide(1, -1)];
      for (const [da, db] of moves) {
        for (const part of [1, 0.25]) {
          const next = look(...clamp(a + part * da, b + part * db));
          if (length(next.miss) < length(best.miss)) best = next;
        }
      }
      if (best.miss === miss) break;
    }
    worst = Math.max(worst, length(best.miss));
  }
  return worst;
}
