import { checkLimit } from "../limits.js";
import { GrowingArray } from "../math/growingArray.js";
import { PairTable } from "../math/pairTable.js";

/** A site's numbers start with its parametric point and its position. A sampler may keep more after them. */
export const POSITION = 3;
export const EXTRA = 6;

/** A simplex's numbers: four corner sites, the sites at the middles of its six edges, its owner, and its corner count. */
export const SIMPLEX = 12;
export const MIDDLES = 4;
export const OWNER = 10;
export const CORNERS = 11;

/** The corners of each edge. A segment has the first edge, and a triangle the first three. */
export const EDGE_FROM = [0, 0, 1, 0, 1, 2];
export const EDGE_TO = [1, 2, 2, 3, 3, 3];
export const EDGE_COUNTS = [0, 0, 1, 3, 6];
/** The edge between corners a and b is at 4 a + b. */
export const EDGE_BETWEEN = [-1, 0, 1, 3, 0, -1, 2, 4, 1, 2, -1, 5, 3, 4, 5, -1];

/** What a judge may say, beside the number of an edge to split. */
export const KEEP = -1;
export const DROP = -2;

/** Middles of edges between the same two points are one point if they are nearer than this part of the edge's length. */
const SAME_MIDDLE = 0.05;

/** The cells that own the simplices, and what is wanted of them. */
export interface RefinementRules {
  /** Numbers for each site. */
  readonly stride: number;
  /** Fills in the numbers of the site at `at` from its parametric point. */
  sample(owner: number, sites: Float64Array, at: number): void;
  /** Writes the parametric point that is a given part of the way from one site to another. */
  interpolate?(owner: number, sites: Float64Array, from: number, to: number, part: number, at: number): void;
  /** Makes a new corner agree with the first site that was at its point. */
  agree?(sites: Float64Array, at: number, first: number): void;
  /** `KEEP`, `DROP`, or the edge to split, for the simplex at `at`. */
  judge(refiner: SimplexRefiner, at: number): number;
}

/**
 * Bisects segments, triangles and tetrahedra in the parametric spaces of many cells, without cracks between them.
 *
 * A site is a place in one cell, and a point is a place in space that sites of several cells may share. In each round
 * every new simplex may mark one edge. Then all simplices that have a marked edge split it, longest edge first, so both
 * sides of a face are cut alike. Each simplex knows the middles of its edges, which makes it a quadratic model to judge by.
 */
export class SimplexRefiner {
  public readonly sites = new GrowingArray(Float64Array, 4096);
  /** The point of each site that is a corner, else -1. */
  public readonly pointOf = new GrowingArray(Int32Array, 1024);
  /** The simplices, which stay in the order of their owners. */
  public simplices = new GrowingArray(Int32Array, 4096);

  /** A judge adds here how many simplices it expects one to become, so that a hopeless job is refused at its start. */
  public forecast = 0;

  private readonly firstSiteOf = new GrowingArray(Int32Array, 1024);
  private readonly pointOfKey = new PairTable(1024);
  private judged = new GrowingArray(Uint8Array);
  private marks = new PairTable();
  /** For each mark: the edge's length, and the points made on it. There is one, but for two curves with the same ends. */
  private markLengths: number[] = [];
  private markPoints: number[] = [];
  private readonly otherPoints = new Map<number, number>();
  private markedPoints = new Uint8Array(0);
  private stack = new Int32Array(8 * SIMPLEX);

  public constructor(private readonly rules: RefinementRules) {}

  public addSite(owner: number, r: number, s: number, t: number): number {
    const at = this.sites.extend(this.rules.stride);
    const sites = this.sites.data;
    sites[at] = r;
    sites[at + 1] = s;
    sites[at + 2] = t;
    this.rules.sample(owner, sites, at);
    this.pointOf.push(-1);
    return this.pointOf.length - 1;
  }

  public addSiteBetween(owner: number, from: number, to: number, part = 0.5): number {
    const { rules } = this;
    const { stride } = rules;
    const at = this.sites.extend(stride);
    const sites = this.sites.data;
    if (rules.interpolate) rules.interpolate(owner, sites, from * stride, to * stride, part, at);
    else
      for (let axis = 0; axis < 3; axis++)
        sites[at + axis] = (1 - part) * sites[from * stride + axis] + part * sites[to * stride + axis];
    rules.sample(owner, sites, at);
    this.pointOf.push(-1);
    return this.pointOf.length - 1;
  }

  /** Makes a site a corner. Those given the same pair of numbers are at the same point; without one it is at its own. */
  public makeCorner(site: number, keyA = -1, keyB = keyA): number {
    const point = keyA < 0 ? -1 : this.pointOfKey.get(keyA, keyB);
    if (point >= 0) this.join(site, point);
    else if (keyA < 0) this.newPoint(site);
    else this.pointOfKey.set(keyA, keyB, this.newPoint(site));
    return site;
  }

  public addSimplex(owner: number, corners: ArrayLike<number>): void {
    const at = this.simplices.extend(SIMPLEX);
    const { data } = this.simplices;
    for (let i = 0; i < corners.length; i++) data[at + i] = corners[i];
    for (let e = 0; e < EDGE_COUNTS[corners.length]; e++)
      data[at + MIDDLES + e] = this.addSiteBetween(owner, corners[EDGE_FROM[e]], corners[EDGE_TO[e]]);
    data[at + OWNER] = owner;
    data[at + CORNERS] = corners.length;
    this.judged.push(0);
  }

  /** @throws CurvedError if the simplices become too many */
  public refine(): void {
    while (this.judgeAll()) {
      // A simplex takes the memory of about eight output triangles.
      checkLimit(
        "triangles",
        8 * Math.max(this.forecast, this.simplices.length / SIMPLEX),
        "Refining needs the room of a triangle count of",
        "Give a larger tolerance",
      );
      this.splitAll();
    }
  }

  public distanceBetween(a: number, b: number): number {
    const sites = this.sites.data;
    const p = a * this.rules.stride + POSITION;
    const q = b * this.rules.stride + POSITION;
    return Math.sqrt(
      (sites[p] - sites[q]) ** 2 + (sites[p + 1] - sites[q + 1]) ** 2 + (sites[p + 2] - sites[q + 2]) ** 2,
    );
  }

  private newPoint(site: number): number {
    this.firstSiteOf.push(site);
    return (this.pointOf.data[site] = this.firstSiteOf.length - 1);
  }

  private join(site: number, point: number): void {
    const { stride } = this.rules;
    const sites = this.sites.data;
    const first = this.firstSiteOf.data[point] * stride;
    this.pointOf.data[site] = point;
    for (let i = POSITION; i < EXTRA; i++) sites[site * stride + i] = sites[first + i];
    this.rules.agree?.(sites, site * stride, first);
  }

  /** Drops what is not wanted, and says whether any edge was marked. */
  private judgeAll(): boolean {
    const { data, length } = this.simplices;
    this.marks = new PairTable(length / SIMPLEX / 4);
    this.markLengths = [];
    this.markPoints = [];
    this.markedPoints = new Uint8Array(this.firstSiteOf.length);
    this.forecast = 0;
    let kept = 0;
    for (let at = 0; at < length; at += SIMPLEX) {
      const verdict = this.judged.data[at / SIMPLEX] ? KEEP : this.rules.judge(this, at);
      if (verdict === DROP) continue;
      if (verdict >= 0)
        this.mark(data[at + EDGE_FROM[verdict]], data[at + EDGE_TO[verdict]], data[at + MIDDLES + verdict]);
      if (kept !== at) for (let i = 0; i < SIMPLEX; i++) data[kept + i] = data[at + i];
      kept += SIMPLEX;
    }
    this.simplices.length = kept;
    return this.marks.size > 0;
  }

  private mark(from: number, to: number, middle: number): void {
    const a = this.pointOf.data[from];
    const b = this.pointOf.data[to];
    if (this.marks.get(a, b) >= 0) return;
    this.marks.set(a, b, this.markLengths.length);
    this.markLengths.push(this.distanceBetween(from, middle) + this.distanceBetween(middle, to));
    this.markPoints.push(-1);
    this.markedPoints[a] = this.markedPoints[b] = 1;
  }

  private splitAll(): void {
    const { data, length } = this.simplices;
    this.simplices = new GrowingArray(Int32Array, length + 8 * SIMPLEX * this.marks.size);
    this.judged = new GrowingArray(Uint8Array, this.simplices.data.length / SIMPLEX);
    for (let at = 0; at < length; at += SIMPLEX) {
      for (let i = 0; i < SIMPLEX; i++) this.stack[i] = data[at + i];
      for (let top = 0, whole = 1; top >= 0;) {
        if (this.split(top)) {
          top += SIMPLEX;
          whole = 0;
          continue;
        }
        const to = this.simplices.extend(SIMPLEX);
        for (let i = 0; i < SIMPLEX; i++) this.simplices.data[to + i] = this.stack[top + i];
        this.judged.push(whole);
        top -= SIMPLEX;
      }
    }
  }

  /** Splits the simplex on top of the stack at its longest marked edge, into itself and the one above it. */
  private split(top: number): boolean {
    const { stack, markLengths, markedPoints } = this;
    const count = stack[top + CORNERS];
    let edge = -1;
    let mark = -1;
    for (let e = 0; e < EDGE_COUNTS[count]; e++) {
      const a = this.pointOf.data[stack[top + EDGE_FROM[e]]];
      const b = this.pointOf.data[stack[top + EDGE_TO[e]]];
      if (a >= markedPoints.length || b >= markedPoints.length || !(markedPoints[a] & markedPoints[b])) continue;
      const own = this.marks.get(a, b);
      if (own < 0) continue;
      if (mark < 0 || markLengths[own] > markLengths[mark] || (markLengths[own] === markLengths[mark] && own < mark)) {
        edge = e;
        mark = own;
      }
    }
    if (edge < 0) return false;
    const owner = stack[top + OWNER];
    const middle = stack[top + MIDDLES + edge];
    this.placeMiddle(middle, mark);
    const from = EDGE_FROM[edge];
    const to = EDGE_TO[edge];
    const far = top + SIMPLEX;
    for (let i = 0; i < SIMPLEX; i++) stack[far + i] = stack[top + i];
    stack[top + MIDDLES + edge] = this.addSiteBetween(owner, stack[top + from], middle);
    stack[far + MIDDLES + edge] = this.addSiteBetween(owner, stack[top + to], middle);
    stack[top + to] = stack[far + from] = middle;
    for (let other = 0; other < count; other++) {
      if (other === from || other === to) continue;
      const between = this.addSiteBetween(owner, stack[top + other], middle);
      stack[top + MIDDLES + EDGE_BETWEEN[4 * to + other]] = stack[far + MIDDLES + EDGE_BETWEEN[4 * from + other]] =
        between;
    }
    return true;
  }

  private placeMiddle(site: number, mark: number): void {
    if (this.pointOf.data[site] >= 0) return;
    for (let point = this.markPoints[mark]; point >= 0; point = this.otherPoints.get(point) ?? -1) {
      if (this.distanceBetween(site, this.firstSiteOf.data[point]) <= SAME_MIDDLE * this.markLengths[mark])
        return this.join(site, point);
    }
    const point = this.newPoint(site);
    if (this.markPoints[mark] >= 0) this.otherPoints.set(point, this.markPoints[mark]);
    this.markPoints[mark] = point;
  }
}
