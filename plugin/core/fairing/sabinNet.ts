/*
 * The Sabin net of radius 2 about a vertex of valence k has 6 k + 1 vertices: the centre, and six in each sector.
 * In a sector, (a, b) is a steps along its own spoke and b steps along the next.
 *
 *     next spoke  b
 *                 ·───5───6
 *                 │   │   │        Sector s adds 6 s to these numbers.
 *                 ·───3───4        The dots belong to the next sector.
 *                 │ ▒ │   │        ▒ is the sector's special patch, with u along a and v along b.
 *                 0───1───2  a
 */

export const SECTOR_SIZE = 6;

export function sabinNetSize(valence: number): number {
  return SECTOR_SIZE * valence + 1;
}

/** The number of a sector's vertex (a, b). One of a and b may be negative, to reach into a neighbouring sector. */
export function sabinIndex(valence: number, sector: number, a: number, b: number): number {
  if (a === 0 && b === 0) return 0;
  if (b < 0) return sabinIndex(valence, sector + valence - 1, -b, a);
  if (a <= 0) return sabinIndex(valence, sector + 1, b, -a);
  return SECTOR_SIZE * (sector % valence) + a + 2 * b;
}

/** The net whose sector s is the first times exp(i s angle), with the centre at 0. Entries are [real, imaginary]. */
export function rotatingNet(valence: number, angle: number, firstSector: number[][]): number[][] {
  const sectors = Array.from({ length: valence }, (_, sector) => {
    const [cos, sin] = [Math.cos(sector * angle), Math.sin(sector * angle)];
    return firstSector.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  });
  return [[0, 0], ...sectors.flat()];
}

/** The next eigenvalue is at most 0.61 times the subdominant one, so this reaches full precision. */
const POWER_ITERATIONS = 80;

/** The planar net that Catmull-Clark refinement only shrinks: the subdominant eigenvector, by the power method. */
export function characteristicNet(valence: number): number[][] {
  const angle = (2 * Math.PI) / valence;
  const places = Array.from({ length: SECTOR_SIZE }, (_, i) => [1 + (i % 2), i >> 1]);
  // The coarse vertices of a fine one, along one axis, with their weights.
  // prettier-ignore
  const masks = [[[-1, 1 / 8], [0, 6 / 8], [1, 1 / 8]], [[0, 1 / 2], [1, 1 / 2]], [[0, 1 / 8], [1, 6 / 8], [2, 1 / 8]]];
  let sector = places.map(([a, b]) => [a + b * Math.cos(angle), b * Math.sin(angle)]);
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    const net = rotatingNet(valence, angle, sector);
    const refined = places.map(([a, b]) => {
      const point = [0, 0];
      for (const [i, alongA] of masks[a]) {
        for (const [j, alongB] of masks[b]) {
          net[sabinIndex(valence, 0, i, j)].forEach((value, axis) => (point[axis] += alongA * alongB * value));
        }
      }
      return point;
    });
    sector = refined.map((point) => point.map((value) => value / refined[0][0]));
  }
  return rotatingNet(valence, angle, sector);
}
