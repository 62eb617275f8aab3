import { checkLimit } from "../limits.js";
import type { Level } from "./level.js";
import type { Refiner } from "./refiner.js";

/** Distances are measured at the middles of edges. On a quadric, a triangle's centre is up to 4/3 as far off. */
const SAFETY = 1.5;
/** Measuring a level takes the next. Past this many faces there, the trend so far is trusted instead. */
const MOST_FACES_TO_MEASURE = 2_000_000;

/**
 * The first level from 1 up whose triangles are within the tolerance of the surface.
 * @param refiner at depth 0; it is left at some other depth
 * @throws CurvedError as soon as the trend shows that the level would pass the size limit
 */
export function chooseDepth(refiner: Refiner, positions: Float64Array, tolerance: number): number {
  const evaluate = (): Float64Array => (refiner.deepen(), refiner.project(refiner.refine(positions)));
  let points = evaluate();
  for (let depth = 1, previous = Infinity; ; depth++) {
    const level = refiner.finest;
    const finer = evaluate();
    const distance = SAFETY * measureDistance(level, points, finer);
    if (!(distance > tolerance)) return depth;
    // At best the distance falls to a quarter each level.
    const rate = Math.min(Math.max(distance / previous, 1 / 4), 1 / 2);
    const levelsAt = (fall: number): number => Math.ceil(Math.log(tolerance / distance) / Math.log(fall));
    const faces = level.faceOffsets.length - 1;
    const isLast = 16 * faces > MOST_FACES_TO_MEASURE;
    const more = levelsAt(isLast ? rate : 1 / 4);
    const triangles = (refiner.scheme.sides - 2) * faces * 4 ** more;
    const what = `The tolerance ${tolerance} needs level ${depth + more}, whose triangles would number`;
    checkLimit("triangles", triangles, what, "Give a larger tolerance");
    if (isLast) return depth + more;
    points = finer;
    previous = distance;
  }
}

/** How far the next level's points are from the planes of this level's triangles, and from its sharp edges. */
function measureDistance(level: Level, points: Float64Array, finer: Float64Array): number {
  const { topology, faceVertices, vertexCount } = level;
  const { edge, edgeCount } = topology;
  let largest = 0;
  for (let h = 0; h < faceVertices.length; h++) {
    // A quad is drawn with the diagonal from its first corner to its third.
    const third = topology.sides === 4 && h % 2 === 0 ? h ^ 2 : topology.sides === 4 ? h ^ 1 : topology.prev(h);
    const [a, b, c] = [3 * faceVertices[h], 3 * topology.head(h), 3 * faceVertices[third]];
    const [ux, uy, uz] = [points[b] - points[a], points[b + 1] - points[a + 1], points[b + 2] - points[a + 2]];
    const [vx, vy, vz] = [points[c] - points[a], points[c + 1] - points[a + 1], points[c + 2] - points[a + 2]];
    const [nx, ny, nz] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const height = (p: number): number =>
      Math.abs(nx * (finer[p] - points[a]) + ny * (finer[p + 1] - points[a + 1]) + nz * (finer[p + 2] - points[a + 2]));
    const middle = 3 * (vertexCount + edge[h]);
    const centre = topology.sides === 4 ? 3 * (vertexCount + edgeCount + (h >> 2)) : a;
    if (area > 0) largest = Math.max(largest, Math.max(height(a), height(middle), height(centre)) / area);
    if (level.sharpnessAlong(h) === 0) continue;
    const [x, y, z] = [finer[middle] - points[a], finer[middle + 1] - points[a + 1], finer[middle + 2] - points[a + 2]];
    largest = Math.max(
      largest,
      Math.hypot(uy * z - uz * y, uz * x - ux * z, ux * y - uy * x) / Math.hypot(ux, uy, uz) || 0,
    );
  }
  return largest;
}
