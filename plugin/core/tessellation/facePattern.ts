import Delaunator from "delaunator";
import { type Domain, domains } from "../math/domain.js";
import type { Pattern } from "./tessellator.js";

/** How finely a face is cut. */
export interface Resolution {
  /** Segments along each side. */
  sides: number[];
  /** The spacing inside, as segments: along a triangle's three sides, or along a quad's u and v. */
  inner: number[];
  /** Which way a quad's diagonals lean: 1 along (1, 1), -1 along (1, -1). */
  lean: number;
}

/** A triangulated face, with what the error bound needs to know about its triangles. */
export interface FacePattern extends Pattern {
  points: Float64Array;
  indices: Uint32Array;
  /** The directions (du, dv) that its edges have. */
  directions: Float64Array;
  /** For each different triangle, its three edges: which direction, and the square of how many times as long. */
  edgeDirections: Uint16Array;
  edgeScales: Float64Array;
}

/** Edges whose directions fall in the same one of this many sectors of a half turn are bounded as one. */
const SECTORS = 720;
/** That changes a bound by less than this factor. */
const SECTOR_ALLOWANCE = 1.01;
/** Patterns up to this many triangles are kept for later faces and later calls, up to a number of them. */
const LARGEST_KEPT = 4096;
const MOST_KEPT = 4096;

const kept = new Map<number, FacePattern>();

/** Evenly spaced points on the sides and in rows inside, joined by a Delaunay triangulation in which all steps are equal. */
export function facePattern(resolution: Resolution): FacePattern {
  const { sides, inner, lean } = resolution;
  let key = sides.length + (lean > 0 ? 2 : 0);
  for (let i = 0; i < sides.length; i++) key = sides[i] < 128 ? key * 128 + sides[i] : NaN;
  for (let i = 0; i < inner.length; i++) key = inner[i] < 128 ? key * 128 + inner[i] : NaN;
  const known = kept.get(key);
  if (known) return known;
  const pattern = triangulate(resolution);
  if (kept.size >= MOST_KEPT) kept.clear();
  if (key >= 0 && pattern.indices.length <= 3 * LARGEST_KEPT) kept.set(key, pattern);
  return pattern;
}

function triangulate({ sides, inner, lean }: Resolution): FacePattern {
  const domain = sides.length === 3 ? domains.triangle : domains.quad;
  const points: number[] = [];
  // Sides are bowed out a little for the triangulation, so that rounding cannot put their points out of line.
  const bowed: number[] = [];
  const bow = 1e-3 / Math.max(...sides, ...inner);
  for (const [side, [from, to]] of domain.edges.entries()) {
    const [a, b] = [domain.corners[from], domain.corners[to]];
    for (let i = 0; i < sides[side]; i++) {
      const along = i / sides[side];
      const [u, v] = [a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])];
      const out = bow * along * (1 - along);
      points.push(u, v);
      bowed.push(u + out * (b[1] - a[1]), v - out * (b[0] - a[0]));
    }
  }
  for (const coordinate of domain === domains.quad ? gridPoints(inner) : rowPoints(domain, inner)) {
    points.push(coordinate);
    bowed.push(coordinate);
  }
  const [ux, vx, vy] = domain === domains.quad ? [inner[0], -1e-2 * lean * inner[1], inner[1]] : triangleFrame(inner);
  for (let i = 0; i < bowed.length; i += 2)
    [bowed[i], bowed[i + 1]] = [ux * bowed[i] + vx * bowed[i + 1], vy * bowed[i + 1]];
  const indices = new Delaunator(Float64Array.from(bowed)).triangles.slice().reverse();
  return { points: Float64Array.from(points), indices, ...summariseEdges(points, indices, [ux, vx, vy]) };
}

function* gridPoints([across, up]: number[]): Iterable<number> {
  for (let j = 1; j < up; j++) for (let i = 1; i < across; i++) yield* [i / across, j / up];
}

/** Rows parallel to the side that has the fewest segments. With equal counts this is the regular lattice. */
function* rowPoints({ corners }: Domain, counts: number[]): Iterable<number> {
  const base = counts.indexOf(Math.min(...counts));
  const [a, b, apex] = [0, 1, 2].map((i) => corners[(base + i) % 3]);
  const rows = Math.max(...counts);
  for (let row = 1; row < rows; row++) {
    const down = row / rows;
    const segments = Math.round(counts[base] * down);
    for (let i = 1; i < segments; i++) {
      for (const axis of [0, 1])
        yield (1 - down) * apex[axis] + down * (a[axis] + (i / segments) * (b[axis] - a[axis]));
    }
  }
}

/** Corners (0, 0), (ux, 0) and (vx, vy) of a triangle whose sides are about as long as their counts. */
function triangleFrame(counts: number[]): number[] {
  const sum = counts[0] + counts[1] + counts[2];
  const [a, b, c] = counts.map((count) => Math.min(count, sum - count - Math.min(...counts) / 4));
  const vx = (a * a + c * c - b * b) / (2 * a);
  return [a, vx, Math.sqrt(c * c - vx * vx)];
}

function summariseEdges(
  points: number[],
  indices: Uint32Array,
  [ux, vx, vy]: number[],
): Omit<FacePattern, keyof Pattern> {
  const directions: number[] = [];
  const directionOfSector = new Int32Array(SECTORS).fill(-1);
  const edgeDirections: number[] = [];
  const edgeScales: number[] = [];
  const seen = new Set<number>();
  const squaredStep = (du: number, dv: number): number => (ux * du + vx * dv) ** 2 + (vy * dv) ** 2;
  for (let first = 0; first < indices.length; first += 3) {
    let key = 0;
    for (let i = 0; i < 3; i++) {
      const [from, to] = [2 * indices[first + i], 2 * indices[first + ((i + 1) % 3)]];
      const [du, dv] = [points[to] - points[from], points[to + 1] - points[from + 1]];
      const sector = Math.floor((Math.atan2(vy * dv, ux * du + vx * dv) / Math.PI + 1) * SECTORS + 0.37) % SECTORS;
      if (directionOfSector[sector] < 0) directionOfSector[sector] = directions.push(du, dv) / 2 - 1;
      const direction = directionOfSector[sector];
      const [knownU, knownV] = [directions[2 * direction], directions[2 * direction + 1]];
      const parallel = Math.abs(du * knownV - dv * knownU) < 1e-9 * (du * du + dv * dv);
      const scale = (squaredStep(du, dv) / squaredStep(knownU, knownV)) * (parallel ? 1 : SECTOR_ALLOWANCE);
      edgeDirections.push(direction);
      edgeScales.push(scale);
      key += Math.sqrt(direction + 2) * Math.round(scale * 1e9);
    }
    if (seen.has(key)) edgeDirections.length = edgeScales.length -= 3;
    seen.add(key);
  }
  return {
    directions: Float64Array.from(directions),
    edgeDirections: Uint16Array.from(edgeDirections),
    edgeScales: Float64Array.from(edgeScales),
  };
}
