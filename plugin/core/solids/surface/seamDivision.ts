import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, mean, norm, subtract } from "../../math/vec3.js";
import { distance, lengthOfPath } from "../model/bezier.js";
import { createBoxSearch } from "./boxSearch.js";
import type { Facet } from "./facets.js";
import { pointOfSeam, type Seam, type Sewing } from "./seams.js";
import { edgeKey, MOST_BULGE } from "./surfaceMesh.js";

const SAMPLES = 16;
const MOST_ROUNDS = 12;

export function isStraight(seam: Seam, noise: number): boolean {
  const [a, b] = [pointOfSeam(seam, 0), pointOfSeam(seam, 1)];
  const offLine = (s: number): number => norm(cross(subtract(pointOfSeam(seam, s), a), subtract(b, a)));
  return distance(a, b) > noise && [0.2, 0.5, 0.7].every((s) => offLine(s) <= noise * distance(a, b));
}

export function seamsByFacet({ facets, seams }: Sewing): Map<Facet, Seam[]> {
  const lists = new Map(facets.map((facet) => [facet, [] as Seam[]]));
  for (const seam of seams)
    for (const facet of new Set(seam.uses.map((use) => use.facet))) lists.get(facet)!.push(seam);
  return lists;
}

/** For each seam, where from 0 to 1 its vertices go: evenly by length, and closer where chords would misrepresent it. */
export function divideSeams(sewing: Sewing, size: number): Map<Seam, number[]> {
  const { seams } = sewing;
  const sharing = new Map<number, number>();
  for (const { ends } of seams) sharing.set(edgeKey(...ends), (sharing.get(edgeKey(...ends)) ?? 0) + 1);
  const stops = new Map<Seam, number[]>();
  for (const seam of seams) {
    const meridian = seam.uses.some(({ facet, side }) => facet.pole && side % 2 === 1);
    const fewest = seam.ends[0] === seam.ends[1] ? 3 : meridian || sharing.get(edgeKey(...seam.ends))! > 1 ? 2 : 1;
    stops.set(
      seam,
      evenStops((s) => pointOfSeam(seam, s), size, fewest),
    );
  }
  const caps = [...seamsByFacet(sewing)].filter(([facet]) => facet.plane).map(([, list]) => list);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (caps.filter((boundary) => separateChords(boundary, stops)).length === 0) break;
  }
  return stops;
}

/** Where from 0 to 1 to cut a path into chords of one length that are neither too long nor too far from it. */
export function evenStops(path: Path, size: number, fewest: number): number[] {
  const samples = Array.from({ length: SAMPLES + 1 }, (_, i) => path(i / SAMPLES));
  const lengths = samples.map((_, i) => lengthOfPath(samples.slice(0, i + 1)));
  const divide = (count: number): number[] =>
    Array.from({ length: count + 1 }, (_, k) => {
      if (k === 0 || k === count) return k / count;
      const target = (lengths[SAMPLES] * k) / count;
      const i = lengths.findIndex((length) => length >= target);
      return (i - (lengths[i] - target) / (lengths[i] - lengths[i - 1])) / SAMPLES;
    });
  const bent = (stops: number[]): boolean =>
    stops.slice(1).some((to, i) => {
      const { ends, sag } = chordOf(path, stops[i], to);
      return sag > MOST_BULGE * distance(ends[0], ends[1]);
    });
  let count = Math.max(fewest, Math.ceil(lengths[SAMPLES] / size - 0.2));
  while (count < 8 && bent(divide(count))) count++;
  return divide(count);
}

type Path = (s: number) => Vec3;

interface Chord {
  middle: number;
  ends: Vec3[];
  /** How far the curve leaves the chord's line. */
  sag: number;
}

function chordOf(path: Path, from: number, to: number): Chord {
  const ends = [path(from), path(to)];
  const along = subtract(ends[1], ends[0]);
  const sagAt = (s: number): number => norm(cross(subtract(path(from + s * (to - from)), ends[0]), along));
  return { middle: (from + to) / 2, ends, sag: Math.max(...[0.25, 0.5, 0.75].map(sagAt)) / norm(along) };
}

/** Halves each chord of a cap's boundary whose curve comes near another chord, since chords might cross there. */
function separateChords(boundary: Seam[], stops: Map<Seam, number[]>): boolean {
  const chords = boundary.flatMap((seam) =>
    stops
      .get(seam)!
      .flatMap((to, i, all) => (i ? { seam, ...chordOf((s) => pointOfSeam(seam, s), all[i - 1], to) } : [])),
  );
  const curved = chords.filter(({ sag, ends }) => sag > 1e-6 * distance(ends[0], ends[1]));
  if (curved.length === 0) return false;
  const points = chords.flatMap(({ ends }) => [...ends, mean(ends)]);
  const near = createBoxSearch(points.map((point) => [point]));
  const crowded = curved.filter((chord) => {
    const { ends, sag, seam, middle } = chord;
    const along = subtract(ends[1], ends[0]);
    const bulge = subtract(pointOfSeam(seam, middle), mean(ends));
    return near(ends, 2 * sag).some((index) => {
      const s = dot(subtract(points[index], ends[0]), along) / dot(along, along);
      const offset = subtract(points[index], add(ends[0], along, s));
      const reach = 4 * s * (1 - s) * sag * (dot(offset, bulge) > 0 ? 1.2 : 0.2);
      return chords[Math.floor(index / 3)] !== chord && s > 1e-3 && s < 1 - 1e-3 && norm(offset) < reach;
    });
  });
  for (const { seam, middle } of crowded)
    stops.set(
      seam,
      [...stops.get(seam)!, middle].sort((a, b) => a - b),
    );
  return crowded.length > 0;
}
