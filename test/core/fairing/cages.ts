import { readPolygonMesh } from "../../../plugin/core/formats/polygonFormats.js";
import { createPolygonMesh, type PolygonMesh } from "../../../plugin/core/polygons/polygonMesh.js";
import { readShared, readSharedJson } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";

/** An open grid of n x n faces over the unit square, placed by a function. */
export function gridCage(n: number, place: (u: number, v: number) => number[]) {
  const positions = [];
  const faces = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const at = i + j * (n + 1);
      positions.push(...place(i / n, j / n));
      if (i < n && j < n) faces.push([at, at + 1, at + n + 2, at + n + 1]);
    }
  }
  return createPolygonMesh(positions, faces);
}

/** Grids of `rings` x `rings` faces about vertex 0, of radius about 1, lifted by a function of x and y. */
export function starCage(valence: number, rings: number, height = (x, y) => 0.3 * x * x - 0.2 * x * y + 0.1 * y ** 3) {
  const index = (sector, a, b) =>
    a > 0 ? (sector % valence) * rings * (rings + 1) + b * rings + a : b > 0 ? index(sector + 1, b, 0) : 0;
  const positions = [0, 0, height(0, 0)];
  const faces = [];
  for (let sector = 0; sector < valence; sector++) {
    for (let b = 0; b <= rings; b++) {
      for (let a = 1; a <= rings; a++) {
        const angle = ((sector + Math.atan2(b, a) / (Math.PI / 2)) * 2 * Math.PI) / valence;
        const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => (part * Math.hypot(a, b)) / rings);
        positions.push(x, y, height(x, y));
        if (b === rings) continue;
        faces.push([
          index(sector, a - 1, b),
          index(sector, a, b),
          index(sector, a, b + 1),
          index(sector, a - 1, b + 1),
        ]);
      }
    }
  }
  return createPolygonMesh(positions, faces);
}

export function cubeCage() {
  const positions = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [i & 1, (i >> 1) & 1, i >> 2].map((bit) => 2 * bit - 1));
  // prettier-ignore
  return createPolygonMesh(positions, [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]);
}

export function shaken(cage: PolygonMesh, amount: number, seed = 1) {
  const random = seededRandom(seed);
  return { ...cage, positions: cage.positions.map((value) => value + amount * (2 * random() - 1)) };
}

export const vertexOf = ({ positions }, vertex: number) => [...positions.subarray(3 * vertex, 3 * vertex + 3)];

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce(
    (most, value, i) => Math.max(most, Math.abs(value - b[i])),
    a.length === b.length ? 0 : Infinity,
  );

/** One of Kiciak's junctions, and the vertices that he fixed beside the rim. */
export function readJunction(level: number, path = `cages/gpl-trojnik${level}.obj`) {
  const { extra } = readSharedJson(`data/surfaces/cages/gpl-trojnik${level}.fixed.json`);
  return { cage: readPolygonMesh(readShared("data/surfaces", path)), fixed: extra as number[] };
}
