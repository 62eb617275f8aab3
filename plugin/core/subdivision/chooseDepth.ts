import { checkLimit } from "../limits.js";
import type { Level } from "./level.js";
import type { Refiner } from "./refiner.js";

/** Distances are measured at the middles of edges. On a quadric, a triangle's centre is up to 4/3 as far off. */
const SAFETY = 1.5;
/** Measuring a level takes the next. Past this many faces there, the trend so far is trusted instead. */
const MOST_FACES_TO_MEASURE = 2_000_000;
/** A cage with more faces is measured before it is refined twice, so that a hopeless tolerance is refused quickly. */
const LARGE_CAGE = 10_000;

/**
 * The first level from 1 up whose triangles are within the tolerance of the surface.
 * @param refiner at depth 0; it is left at some other depth
 * @throws CurvedError as soon as the trend shows that the level would pass the size limit
 */
export function chooseDepth(refiner: Refiner, positions: Float64Array, tolerance: number): number {
  const evaluate = (): Float64Array => (refiner.deepen(), refiner.project(refiner.refine(positions)));
  // A cage stands farther off than its limit points, so measuring it errs on the safe side, by up to a level.
  const isLarge = refiner.finest.topology.faceCount > LARGE_CAGE;
  let points = isLarge ? positions : evaluate();
  for (let depth = refiner.depth, previous = Infinity; ; depth++) {
    const level = refiner.finest;
    const finer = evaluate();
    const distance = SAFETY * measureDistance(level, points, finer);
    if (!(distance > tolerance)) return Math.max(depth, 1);
    // At best the distance falls to a quarter each level.
    const rate = Math.min(Math.max(distance / previous, 1 / 4), 1 / 2);
    const levelsAt = (fall: number): number => Math.ceil(Math.log(tolerance / distance) / Math.log(fall));
    const faces = level.faceOffsets.length - 1;
    const isLast = 16 * faces > MOST_FACES_TO_MEASURE;
    const more = isLast ? levelsAt(rate) : levelsAt(1 / 4) - +(depth === 0);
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
    const a = 3 * faceVertices[h];
    const b = 3 * topology.head(h);
    const c = 3 * faceVertices[third];
    // prettier-ignore
    const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1], uz = points[b + 2] - points[a + 2],
      vx = points[c] - points[a], vy = points[c + 1] - points[a + 1], vz = points[c + 2] - points[a + 2],
      nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const middle = 3 * (vertexCount + edge[h]);
    const centre = topology.sides === 4 ? 3 * (vertexCount + edgeCount + (h >> 2)) : a;
    for (let i = 0; i < 3; i++) {
      const p = i === 0 ? a : i === 1 ? middle : centre;
      const x = finer[p] - points[a];
      const y = finer[p + 1] - points[a + 1];
      const z = finer[p + 2] - points[a + 2];
      if (area > 0) largest = Math.max(largest, Math.abs(nx * x + ny * y + nz * z) / area);
      if (i !== 1 || level.sharpnessAlong(h) === 0) continue;
      const offLine = Math.hypot(uy * z - uz * y, uz * x - ux * z, ux * y - uy * x) / Math.hypot(ux, uy, uz);
      largest = Math.max(largest, offLine || 0);
    }
  }
  return largest;
}
