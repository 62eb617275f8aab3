import { checkLimit } from "../limits.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import type { Level } from "./level.js";
import { findSharpSpokes, type Spoke } from "./sharpRules.js";
import { type PointMap, StencilTable } from "./stencilTable.js";

/** The tension at which the surface is smooth. At 0 it is the cage itself. */
export const DEFAULT_TENSION = 1 / 16;

/** An interpolating scheme has no rule between sharp and smooth, so sharpness is rounded to whole levels. */
const SHARP = 0.5;

/**
 * One level of the modified Butterfly scheme: Dyn, Levin and Gregory, "A Butterfly Subdivision Scheme for Surface
 * Interpolation with Tension Control", 1990, with the rules of Zorin, Schröder and Sweldens, "Interpolating Subdivision
 * for Meshes with Arbitrary Topology", 1996. Old vertices stay, and each edge gets a point.
 */
export function createButterflyStep(level: Level, tension: number): PointMap {
  const { topology, vertexCount } = level;
  const { edgeHalfEdge, faceVertices } = topology;
  const rules = new ButterflyRules(level, tension);
  const regular = new Uint8Array(edgeHalfEdge.length);
  for (let e = 0; e < edgeHalfEdge.length; e++) {
    const h = edgeHalfEdge[e];
    if (rules.isRegular(faceVertices[h]) && rules.isRegular(topology.head(h))) regular[e] = 1;
    else rules.addStencil(h, vertexCount + e);
  }
  return (source, target) => {
    target.set(source);
    applyRegular(topology, regular, tension, source, target);
    rules.table.apply(source, target);
  };
}

/**
 * ```
 *   -w --- 2w --- -w
 *     \   /  \   /
 *     1/2 -- 1/2
 *     /   \  /   \
 *   -w --- 2w --- -w
 * ```
 */
function applyRegular(topology: HalfEdges, regular: Uint8Array, w: number, source: Float64Array, target: Float64Array) {
  const { edgeHalfEdge, faceVertices, twin, vertexCount } = topology;
  for (let e = 0; e < regular.length; e++) {
    if (!regular[e]) continue;
    const h = edgeHalfEdge[e] | 0;
    const t = twin[h];
    const hBefore = topology.prev(h);
    const tBefore = topology.prev(t);
    const a = 3 * faceVertices[h];
    const b = 3 * faceVertices[t];
    const c = 3 * faceVertices[hBefore];
    const d = 3 * faceVertices[tBefore];
    const wing1 = 3 * faceVertices[topology.prev(twin[hBefore])];
    const wing2 = 3 * faceVertices[topology.prev(twin[tBefore])];
    const wing3 = 3 * faceVertices[topology.prev(twin[topology.next(h)])];
    const wing4 = 3 * faceVertices[topology.prev(twin[topology.next(t)])];
    for (let k = 0, at = 3 * (vertexCount + e); k < 3; k++) {
      const wings = source[wing1 + k] + source[wing2 + k] + source[wing3 + k] + source[wing4 + k];
      target[at + k] = (source[a + k] + source[b + k]) / 2 + w * (2 * (source[c + k] + source[d + k]) - wings);
    }
  }
}

/** The neighbours of a vertex, counter-clockwise: all round it, or from one sharp edge to the next. */
interface Fan {
  centre: number;
  neighbours: number[];
  /** Which of them the edge in question leads to. */
  index: number;
  closed: boolean;
}

/** Writes the stencil of any edge. The tension scales how far the point stands off the edge's middle. */
export class ButterflyRules {
  public readonly table = new StencilTable();
  private readonly topology: HalfEdges;
  /** 0 for a vertex that is sharp, or on a sharp edge. */
  private readonly valences: Uint32Array;
  private readonly spokes = new Map<number, Spoke[]>();
  private readonly ringWeights: Float64Array[] = [];
  private readonly strength: number;

  public constructor(
    private readonly level: Level,
    tension: number,
  ) {
    this.topology = level.topology;
    this.strength = tension / DEFAULT_TENSION;
    const valences = (this.valences = this.topology.countCorners());
    let terms = 0;
    for (let v = 0; v < valences.length; v++) if (valences[v] > 6) terms += valences[v] ** 2;
    checkLimit("nodes", terms, "The terms in Butterfly's stencils would number", "Use Loop for such high valences");
    for (const [v, spokes] of findSharpSpokes(level)) {
      const sharp = spokes.filter(({ sharpness }) => sharpness >= SHARP);
      if (sharp.length === 0 && level.sharpnessAt(v) < SHARP) continue;
      this.spokes.set(v, sharp);
      valences[v] = 0;
    }
  }

  public isRegular(vertex: number): boolean {
    return this.valences[vertex] === 6;
  }

  public addStencil(h: number, target: number): void {
    const { topology, table, valences } = this;
    const a = topology.faceVertices[h];
    const b = topology.head(h);
    table.add(a, (1 - this.strength) / 2);
    table.add(b, (1 - this.strength) / 2);
    if (this.level.sharpnessAlong(h) >= SHARP) {
      this.addCurveEnd(a, b);
      this.addCurveEnd(b, a);
    } else if (valences[a] > 0 && valences[b] > 0 && !(this.isRegular(a) && this.isRegular(b))) {
      const share = this.isRegular(a) || this.isRegular(b) ? this.strength : this.strength / 2;
      if (!this.isRegular(a)) this.addRing(h, share);
      if (!this.isRegular(b)) this.addRing(topology.twin[h], share);
    } else {
      const twin = topology.twin[h];
      const fans = [h, twin].map((from) => this.fanOf(from));
      const irregular = fans.filter((fan) => fan && fan.neighbours.length !== (fan.closed ? 6 : 4));
      // A vertex beside a sharp edge sees only half of its surroundings, so one that sees them all has the say.
      const whole = irregular.filter((fan) => fan!.closed);
      const lone = fans.includes(undefined) || irregular.length > 0 ? fans.filter((fan) => fan?.closed) : [];
      const chosen = whole.length > 0 ? whole : lone.length > 0 ? lone : irregular;
      for (const fan of chosen) this.addFan(fan!, this.strength / chosen.length);
      if (chosen.length === 0) for (const side of [h, twin]) this.addWings(side);
    }
    table.finish(target);
  }

  private isCorner(v: number): boolean {
    return this.level.sharpnessAt(v) >= SHARP || (this.spokes.get(v)?.length ?? 0) > 2;
  }

  /** Half of the four-point rule (-1, 9, 9, -1)/16. Where the curve ends, it is continued straight. */
  private addCurveEnd(near: number, far: number): void {
    const beyond = this.isCorner(near) ? undefined : this.spokes.get(near)?.find(({ end }) => end !== far);
    this.table.add(near, (this.strength * (beyond ? 9 : 7)) / 16);
    this.table.add(beyond?.end ?? far, (this.strength * (beyond ? -1 : 1)) / 16);
  }

  /** Half of the regular stencil. A wing beyond a sharp edge is replaced by the point that completes a parallelogram. */
  private addWings(h: number): void {
    const { topology, table } = this;
    const { faceVertices, twin } = topology;
    const w = this.strength / 16;
    table.add(faceVertices[h], 8 * w);
    table.add(faceVertices[topology.prev(h)], 2 * w);
    for (const side of [topology.next(h), topology.prev(h)]) {
      if (this.level.sharpnessAlong(side) < SHARP) table.add(faceVertices[topology.prev(twin[side])], -w);
      else {
        table.add(faceVertices[side], -w);
        table.add(topology.head(side), -w);
        table.add(faceVertices[topology.prev(side)], w);
      }
    }
  }

  /** A corner has no fan to speak of: its faces may span any angle. */
  private fanOf(h: number): Fan | undefined {
    const { topology, level } = this;
    const centre = topology.faceVertices[h];
    const closed = (this.spokes.get(centre)?.length ?? 0) < 2;
    if (this.isCorner(centre)) return undefined;
    let start = h;
    let index = 0;
    for (; !closed && level.sharpnessAlong(start) < SHARP; index++) start = topology.next(topology.twin[start]);
    const neighbours = [];
    for (let at = start; ;) {
      neighbours.push(topology.head(at));
      const before = topology.prev(at);
      if (!closed && level.sharpnessAlong(before) >= SHARP) neighbours.push(topology.faceVertices[before]);
      else if ((at = topology.twin[before]) !== start) continue;
      return { centre, neighbours, index, closed };
    }
  }

  /** `addFan` for the common case, a vertex with no sharp edge, which needs no list of its neighbours. */
  private addRing(h: number, scale: number): void {
    const { topology, table } = this;
    const centre = topology.faceVertices[h];
    const count = this.valences[centre];
    const weights = (this.ringWeights[count] ??= ringWeights(count));
    let own = 1;
    for (let j = 0, at = h; j < count; j++, at = topology.twin[topology.prev(at)]) {
      table.add(topology.head(at), scale * weights[j]);
      own -= weights[j];
    }
    table.add(centre, scale * own);
  }

  private addFan({ centre, neighbours, index, closed }: Fan, scale: number): void {
    const count = neighbours.length;
    const weights = closed ? (this.ringWeights[count] ??= ringWeights(count)) : halfRingWeights(count - 1, index);
    let own = 1;
    for (let j = 0; j < count; j++) {
      this.table.add(neighbours[j], scale * weights[j]);
      own -= weights[j];
    }
    this.table.add(centre, scale * own);
  }
}

/** s_j = (1/4 + cos jθ + 1/2 cos 2jθ)/k with θ = 2π/k, for the j-th neighbour after the edge's own. */
function ringWeights(k: number): Float64Array {
  if (k < 5)
    return Float64Array.from(k === 4 ? [3 / 8, 0, -1 / 8, 0] : k === 3 ? [5 / 12, -1 / 12, -1 / 12] : [1 / 2, 0]);
  const theta = (2 * Math.PI) / k;
  return Float64Array.from({ length: k }, (_, j) => (1 / 4 + Math.cos(j * theta) + Math.cos(2 * j * theta) / 2) / k);
}

/**
 * The same idea for edge i of k faces beside a crease, with θ = π/k: the parts of the neighbours that vary as cos jθ and
 * sin jθ are halved, and those that vary as cos² jθ and sin 2jθ are quartered. The crease's own two fix the cosine parts.
 */
function halfRingWeights(k: number, i: number): Float64Array {
  const theta = Math.PI / k;
  const weights = new Float64Array(k + 1);
  let odd = Math.cos(i * theta) / 2;
  let even = Math.cos(i * theta) ** 2 / 4;
  for (let j = 1; j < k; j++) {
    weights[j] =
      (Math.sin(i * theta) * Math.sin(j * theta) + (Math.sin(2 * i * theta) * Math.sin(2 * j * theta)) / 2) / k;
    odd -= weights[j] * Math.cos(j * theta);
    even -= weights[j] * Math.cos(j * theta) ** 2;
  }
  weights[0] = (even + odd) / 2;
  weights[k] = (even - odd) / 2;
  return weights;
}
