import { INFINITELY_SHARP } from "../polygons/polygonMesh.js";
import { wear } from "./level.js";
import { loopWeight } from "./loop.js";
import { chooseVertexRule } from "./sharpRules.js";

/**
 * The faces round a vertex. Its points are numbered counter-clockwise, and the centre comes last.
 * With triangles (Loop) spoke i ends at point i; with quads (Catmull-Clark) at point 2i, and 2i + 1 is across face i.
 */
export interface Ring {
  sides: 3 | 4;
  /** The sharpness of each spoke. An open ring has one more spoke than faces. */
  spokes: number[];
  closed: boolean;
  /** The centre's sharpness. */
  sharpness: number;
  /** The sharpness of the centre's other edges, beyond the ends of an open ring. */
  others: number[];
}

/** Weights for a ring's points. Where the surface has no tangent plane, the tangents' are all zero. */
export type Masks = [position: number[], tangent: number[], bitangent: number[]];

/** At the loose end of a crease no closed form is known, so the ring is refined until doubles cannot tell. */
const DART_LEVELS = 100;

/**
 * The masks that give a vertex's limit position and two limit tangents: left eigenvectors of the matrix that refines
 * its ring (Halstead, Kass and DeRose, "Efficient, Fair Interpolation using Catmull-Clark Surfaces", 1993). While finite
 * sharpness lasts that matrix changes, so the masks of the worn ring are pulled back through those levels.
 */
export function createLimitMasks(ring: Ring): Masks {
  const { spokes, others, sharpness } = ring;
  const all = [...spokes, ...others];
  if ([sharpness, ...all].some((s) => s !== wear(s))) {
    const worn = { ...ring, spokes: spokes.map(wear), others: others.map(wear), sharpness: wear(sharpness) };
    return pullBack(createLimitMasks(worn), refineRing(ring));
  }
  const sharpCount = all.filter((s) => s >= INFINITELY_SHARP).length;
  if (sharpness > 0 || sharpCount > 2) return cornerMasks(ring);
  if (sharpCount === 2) return creaseMasks(ring);
  let masks = smoothMasks(ring, Math.max(spokes.findIndex(Boolean), 0));
  const matrix = sharpCount > 0 ? refineRing(ring) : undefined;
  for (let level = 0; matrix && level < DART_LEVELS; level++) masks = pullBack(masks, matrix);
  return masks;
}

function centreOf({ sides, spokes, closed }: Ring): number {
  return (sides - 2) * spokes.length - (sides === 4 && !closed ? 1 : 0);
}

function emptyMasks(ring: Ring): Masks {
  return [0, 1, 2].map(() => new Array<number>(centreOf(ring) + 1).fill(0)) as Masks;
}

/** Sets the centre's weights so that the position's sum to 1 and the tangents' to 0. */
function balance(masks: Masks): Masks {
  masks.forEach((mask, m) => (mask[mask.length - 1] += (m === 0 ? 1 : 0) - mask.reduce((a, b) => a + b)));
  return masks;
}

/** How much more a spoke's end weighs than the point across a quad, in a wave that turns by θ from spoke to spoke. */
function spokeWeight(theta: number): number {
  return 1 + Math.cos(theta) + Math.sqrt((9 + Math.cos(theta)) * (1 + Math.cos(theta)));
}

function smoothMasks(ring: Ring, firstSpoke: number): Masks {
  const masks = emptyMasks(ring);
  const n = ring.spokes.length;
  const theta = (2 * Math.PI) / n;
  for (let i = 0; i < n; i++) {
    if (ring.sides === 3) masks[0][i] = 1 / (3 / (8 * loopWeight(n)) + n);
    else masks[0][2 * i] = 4 * (masks[0][2 * i + 1] = 1 / (n * (n + 5)));
    for (let m = 1; m <= 2 && n > 2; m++) {
      const wave = (j: number): number => (m === 1 ? Math.cos : Math.sin)((j - firstSpoke) * theta);
      if (ring.sides === 3) masks[m][i] = wave(i);
      else [masks[m][2 * i], masks[m][2 * i + 1]] = [spokeWeight(theta) * wave(i), wave(i) + wave(i + 1)];
    }
  }
  return balance(masks);
}

/**
 * Across a crease with k faces on this side, the inner points weigh as sin(iπ/k), with eigenvalue λ. The crease's own second
 * difference shrinks by 1/4 a level, and its weight (b - M/8)/(λ - 1/4) cancels what it feeds in: b through the spokes at
 * the ends, and 1/8 through the centre for each unit of the inner weights' sum M.
 */
function creaseMasks(ring: Ring): Masks {
  const masks = emptyMasks(ring);
  const [position, along, across] = masks;
  const last = centreOf(ring) - 1;
  const k = ring.spokes.length - 1;
  const theta = Math.PI / k;
  position[0] = position[last] = 1 / 6;
  along[last] = -(along[0] = 1);
  for (let i = 0; i < k && k > 1; i++) {
    const sine = Math.sin(i * theta);
    if (ring.sides === 3) across[i] = sine;
    else [across[2 * i], across[2 * i + 1]] = [spokeWeight(theta) * sine, sine + Math.sin((i + 1) * theta)];
  }
  const lambda = ring.sides === 3 ? 3 / 8 + Math.cos(theta) / 4 : (spokeWeight(theta) + 4) / 16;
  const b = Math.sin(theta) * (ring.sides === 3 ? 1 / 8 : lambda);
  across[0] = across[last] = k === 1 ? 1 : (b - across.reduce((sum, w) => sum + w) / 8) / (lambda - 1 / 4);
  return balance(masks);
}

function cornerMasks(ring: Ring): Masks {
  const masks = emptyMasks(ring);
  if (!ring.closed && ring.spokes.length === 2) masks[1][0] = masks[2][centreOf(ring) - 1] = 1;
  return balance(masks);
}

type Terms = (readonly [point: number, weight: number])[];

/** For each point of the next level's ring, its terms in this one's. */
function refineRing(ring: Ring): Terms[] {
  const { sides, spokes, others } = ring;
  const centre = centreOf(ring);
  const stride = sides - 2;
  const n = spokes.length;
  const scaled = (terms: Terms, by: number): Terms => terms.map(([point, weight]) => [point, weight * by]);
  const around = (point: number, weights: number[]): Terms =>
    weights.map((weight, j) => [(point + j - (weights.length >> 1) + centre) % centre, weight]);
  const rows: Terms[] = [];
  const smooth: Terms = [[centre, sides === 3 ? 1 - n * loopWeight(n) : 1 - 7 / (4 * n)]];
  for (let point = 0; point < centre; point++) {
    const isSpoke = point % stride === 0;
    smooth.push([point, sides === 3 ? loopWeight(n) : (isSpoke ? 3 / 2 : 1 / 4) / n ** 2]);
    const sharp = isSpoke ? Math.min(spokes[point / stride], 1) : 0;
    const mask = !isSpoke ? [4, 4, 4] : sides === 3 ? [2, 6, 2] : [1, 1, 6, 1, 1];
    const terms: Terms = [...around(point, mask), [centre, isSpoke ? 6 : 4]];
    rows.push([...scaled(terms, (1 - sharp) / 16), [point, sharp / 2], [centre, sharp / 2]]);
  }
  const ends = [...spokes, ...others].map((sharpness, i) => ({ end: stride * i, sharpness }));
  const rule = chooseVertexRule(ring.sharpness, ends);
  const crease: Terms = rule.ends.map((end) => [end, rule.crease / 8]);
  return [...rows, [...scaled(smooth, rule.smooth), ...crease, [centre, rule.corner + (3 / 4) * rule.crease]]];
}

function pullBack(masks: Masks, matrix: Terms[]): Masks {
  const pulled = masks.map((mask, m) => {
    const result = mask.map(() => 0);
    // Tangents shrink by about half a level, which would lose them beside the rounding of the centre's weight.
    const growth = m === 0 ? 1 : 2;
    matrix.forEach((terms, row) => terms.forEach(([point, weight]) => (result[point] += growth * weight * mask[row])));
    return result;
  });
  return balance(pulled as Masks);
}
