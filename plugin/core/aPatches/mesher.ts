import { checkLimit } from "../limits.js";
import { GapGauge } from "./gapGauge.js";
import { distance, estimateGap, signedSquareCosine, uprightness } from "./netShapes.js";
import { Projector } from "./projector.js";
import { SharpCurves } from "./sharpCurves.js";
import type { Spline } from "./spline.js";
import { FIXED, FREE, next, prev, TriangleNet, VERTEX } from "./triangleNet.js";
import { VertexPlacer } from "./vertexPlacer.js";
import { lengthOf } from "./vertexNormals.js";

/** Edges keep within this part of the tolerance: inside a triangle the gap is up to 4/3 of theirs, on a quadric. */
export const EDGE_SHARE = 0.7;
const CENTRE_SHARE = 0.9;
/** A triangle is mended if it is less upright than the first of these, and counts as folded under the second. */
const WANTED_UPRIGHTNESS = 0.6;
const LEAST_UPRIGHTNESS = 0.05;
/** A triangle is blunt from 135 degrees. */
const BLUNT = -0.5;
const SPARE_VERTICES = 40;
const MOST_PASSES = 80;
const MOST_MENDING_ROUNDS = 12;

/** @throws CurvedError if so many triangles are over their limit */
export function checkTriangleCount(count: number): void {
  checkLimit("triangles", count, "This tolerance would make triangles to the number of", "Give a larger tolerance");
}

/**
 * Covers a spline's zero set with triangles. It starts from the scaffold and splits the edges that stray farthest, at roots
 * of the cubics, so neighbours always share their edges. Triangles run across the borders of the patches, as the surface is
 * smooth there and the edge patches are too thin for triangles of their own.
 */
export class Mesher {
  public readonly net: TriangleNet;
  /** The faces near which triangles stayed folded over, or outside the tolerance. */
  public readonly failed = new Set<number>();
  /** Whether any of those failures is a fold. */
  public readonly hasFolds: boolean = false;
  private readonly projector: Projector;
  private readonly placer: VertexPlacer;
  private readonly gauge: GapGauge;
  /** How many more vertices each face may get. Running out means that its triangles are tangled, and ends the work there. */
  private readonly budgets: Float64Array;
  private readonly keepsUpright: boolean;

  /**
   * @param materials for each face of the input, its material
   * @param start triangles to go on from, which are changed; then no split is made that would fold one
   * @throws CurvedError if the triangles would be over their limit
   */
  public constructor(
    public readonly spline: Spline,
    public readonly tolerance: number,
    private readonly materials?: Uint32Array,
    start?: TriangleNet,
  ) {
    const { scaffold } = spline;
    const net = (this.net = start ?? TriangleNet.Of(scaffold, materials));
    this.keepsUpright = start !== undefined;
    this.projector = new Projector(spline);
    const curves = new SharpCurves(this.projector);
    this.gauge = new GapGauge(net, this.projector, curves);
    this.placer = new VertexPlacer(net, this.projector, curves);
    this.budgets = new Float64Array(scaffold.topology.faceCount).fill(SPARE_VERTICES);
    for (let h = 0; h < scaffold.sharp.length; h++)
      this.budgets[(h / 3) | 0] += lengthOf(scaffold.chord(h)) / tolerance;
    this.checkSize();
    this.refine();
    for (let round = 0; round < MOST_MENDING_ROUNDS && this.mend(); round++) this.refine();
    for (let t = 0; t < net.triangleCount; t++) {
      if (net.checked[t] || this.uprightnessAt(3 * t) >= LEAST_UPRIGHTNESS) continue;
      this.failed.add(net.faces[t]);
      this.hasFolds ||= !scaffold.isBare(net.faces[t]);
    }
    for (const face of this.failed) if (scaffold.isBare(face)) this.failed.delete(face);
  }

  /** A triangle's gap falls as its area does. */
  private checkSize(): void {
    this.gauge.measureEdges(this.tolerance);
    const { errors, triangleCount } = this.net;
    let count = 0;
    for (let h = 0; h < 3 * triangleCount; h += 3) {
      count += Math.max(1, Math.max(errors[h], errors[h + 1], errors[h + 2]) / (EDGE_SHARE * this.tolerance));
    }
    checkTriangleCount(count);
    if (count > 1.1 * triangleCount) this.net.reserve(Math.ceil(2 * count));
  }

  /** Splits the worst edges first, which keeps the triangles in proportion to the way the surface bends. */
  private refine(): void {
    const { net } = this;
    const allowed = EDGE_SHARE * this.tolerance;
    for (let pass = 0, threshold = Infinity; pass < MOST_PASSES; pass++) {
      const worst = this.gauge.measureEdges(this.tolerance);
      if (worst <= allowed) return;
      threshold = Math.max(allowed, Math.min(worst, threshold) / 1.7);
      for (let h = 0, end = 3 * net.triangleCount; h < end; h++) {
        if (!(net.errors[h] > threshold)) continue;
        const first = this.chooseSplit(h);
        if (this.split(first, 0.5) || (first !== h && this.split(h, 0.5))) continue;
        this.failed.add(net.faces[(h / 3) | 0]);
        net.errors[h] = net.errors[net.twins[h] < 0 ? h : net.twins[h]] = 0;
      }
      checkTriangleCount(net.triangleCount);
    }
  }

  /** Splitting a short side of a blunt triangle only makes it blunter, so its long side goes first. */
  private chooseSplit(h: number): number {
    const { twins, kinds } = this.net;
    for (let side = 0, g = h; side < 2 && g >= 0; side++, g = twins[h]) {
      if (this.sharpnessAt(g) < BLUNT && kinds[next(g)] !== FIXED) return next(g);
      if (this.sharpnessAt(next(g)) < BLUNT && kinds[prev(g)] !== FIXED) return prev(g);
    }
    return h;
  }

  /** Splits an edge at a point of the surface, unless that would do harm. */
  private split(h: number, share: number): boolean {
    const { net, projector } = this;
    const twin = net.twins[h];
    const kind = net.kinds[h];
    const face = net.faces[(h / 3) | 0];
    if (this.budgets[face]-- <= 0) return false;
    const own = net.vertexCount;
    const other = this.placer.addOnEdge(net, h, share);
    const v = net.vertices.data;
    const a = net.corners[h];
    const b = net.corners[next(h)];
    // If a half is as long as the whole, the surface doubles back here, and splitting would never end.
    const shortens = Math.max(distance(v, a, own), distance(v, b, own)) < 0.92 * distance(v, a, b);
    if (!shortens || (this.keepsUpright && (this.wouldFold(h, own) || (twin >= 0 && this.wouldFold(twin, other))))) {
      if (!shortens) this.budgets[face] *= 0.9;
      net.vertices.length = VERTEX * own;
      return false;
    }
    const added = 3 * net.triangleCount;
    if (kind < 0) this.moveTo(h, projector.face);
    if (kind < 0) this.moveTo(twin, projector.face);
    net.split(h, own, other);
    this.legalise(prev(h));
    this.legalise(added + 1);
    if (twin >= 0) this.legalise(prev(twin));
    if (twin >= 0) this.legalise(added + 4);
    return true;
  }

  private wouldFold(h: number, middle: number): boolean {
    const { corners } = this.net;
    const far = corners[prev(h)];
    return (
      Math.min(this.uprightnessOf(h, corners[h], middle, far), this.uprightnessOf(h, middle, corners[next(h)], far)) <
      LEAST_UPRIGHTNESS
    );
  }

  /** Notes that a half-edge's triangle lies at a face, unless that would change its material. */
  private moveTo(h: number, face: number): void {
    const { materials, net } = this;
    const sources = this.spline.scaffold.mesh.faceMaterials!;
    const t = (h / 3) | 0;
    if (!materials || materials[sources[net.faces[t]]] === materials[sources[face]]) net.faces[t] = face;
  }

  /** Lawson's flips round a new vertex, from the half-edge that faces it, as far as they add no error. */
  private legalise(h: number): void {
    const { net } = this;
    const { corners, vertices } = net;
    const g = net.twins[h];
    if (net.kinds[h] !== FREE || !(this.sharpnessAt(prev(h)) + this.sharpnessAt(prev(g)) < -0.05)) return;
    const allowed = Math.max(1.5 * estimateGap(vertices.data, corners[h], corners[g]), EDGE_SHARE * this.tolerance);
    if (estimateGap(vertices.data, corners[prev(h)], corners[prev(g)]) > allowed) return;
    const after = this.uprightnessAfterFlip(h);
    if (after < WANTED_UPRIGHTNESS && after < Math.min(this.uprightnessAt(h), this.uprightnessAt(g))) return;
    if (net.joinsFarCorners(h)) return;
    net.flip(h);
    this.legalise(h);
    this.legalise(next(g));
  }

  /** Flips or splits the triangles that lean too far, or that bridge a bump. Returns whether it changed any. */
  private mend(): boolean {
    const { net, tolerance } = this;
    let changed = false;
    for (let t = 0, end = net.triangleCount; t < end; t++) {
      if (net.checked[t]) continue;
      const upright = this.uprightnessAt(3 * t);
      const leans = upright < WANTED_UPRIGHTNESS;
      if (!leans && this.gauge.measureCentre(t, tolerance) <= CENTRE_SHARE * tolerance) net.checked[t] = 1;
      else if ((leans && this.flipBest(t, upright)) || (upright > -0.5 && this.splitLongest(t))) changed = true;
    }
    return changed;
  }

  private flipBest(t: number, upright: number): boolean {
    const { net } = this;
    let [best, bestGain] = [-1, 0.01];
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      if (net.kinds[h] !== FREE) continue;
      const gain = this.uprightnessAfterFlip(h) - Math.min(upright, this.uprightnessAt(net.twins[h]));
      if (gain > bestGain && !net.joinsFarCorners(h)) [best, bestGain] = [h, gain];
    }
    if (best >= 0) net.flip(best);
    return best >= 0;
  }

  /** Splits at the foot of the far corner, so that the halves get right angles and lie close to the surface. */
  private splitLongest(t: number): boolean {
    const { corners, vertices, kinds } = this.net;
    const lengths = [0, 1, 2].map((k) => distance(vertices.data, corners[3 * t + k], corners[next(3 * t + k)]));
    const k = lengths.indexOf(Math.max(...lengths));
    const foot = 0.5 + (lengths[(k + 2) % 3] ** 2 - lengths[(k + 1) % 3] ** 2) / (2 * lengths[k] ** 2);
    if (lengths[k] < 1e-3 * this.tolerance || kinds[3 * t + k] === FIXED) return false;
    return this.split(3 * t + k, foot > 0.15 && foot < 0.85 ? foot : 0.5);
  }

  /** From 1 for no angle to -1 for a straight one. Two angles make more than a straight one if theirs sum to under 0. */
  private sharpnessAt(h: number): number {
    const { corners, vertices } = this.net;
    return signedSquareCosine(vertices.data, corners[h], corners[next(h)], corners[prev(h)]);
  }

  private uprightnessAt(h: number): number {
    const { corners, faces } = this.net;
    const upright = this.uprightnessOf(h, corners[h], corners[next(h)], corners[prev(h)]);
    return upright >= 0 && upright < WANTED_UPRIGHTNESS && this.spline.scaffold.isBare(faces[(h / 3) | 0])
      ? 1
      : upright;
  }

  private uprightnessAfterFlip(h: number): number {
    const { corners, twins } = this.net;
    const near = corners[prev(h)];
    const far = corners[prev(twins[h])];
    return Math.min(this.uprightnessOf(h, far, corners[next(h)], near), this.uprightnessOf(h, near, corners[h], far));
  }

  /** Of the triangle on three vertices, near a half-edge. */
  private uprightnessOf(h: number, a: number, b: number, c: number): number {
    return uprightness(this.net.vertices.data, a, b, c, this.spline.scaffold.faceNormals, this.net.faces[(h / 3) | 0]);
  }
}
