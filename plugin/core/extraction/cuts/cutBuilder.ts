import { checkLimit } from "../../limits.js";
import { GrowingArray } from "../../math/growingArray.js";
import { PairTable } from "../../math/pairTable.js";
import {
  CORNERS,
  EDGE_BETWEEN,
  MIDDLES,
  OWNER,
  POSITION,
  SIMPLEX,
  type SimplexRefiner,
} from "../../tessellation/simplexRefiner.js";
import { type CellSurface, writeNormal, writeNormalNear } from "../surfaceBuilder.js";
import { type CutRules, STRIDE, VALUE } from "./cutRules.js";

export interface CutSurface extends CellSurface {
  /** Two vertices for each segment of the curves that the cut makes in a mesh of surface cells. */
  segments: Uint32Array;
}

/**
 * For each set of negative corners of a tetrahedron, as bits: its corners in an even order, with those of the smaller
 * side first, or the negative ones if there are two.
 */
const TETRAHEDRON_ORDERS = /* @__PURE__ */ "0123 0123 1032 0123 2013 0231 1203 3021 3021 0312 1320 2013 2301 1032 0123"
  .split(" ")
  .map((order) => [...order].map(Number));
const NEGATIVE_COUNTS = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/** A root is found when the value is below this part of the difference along its edge. */
const ROOT_ACCURACY = 1e-11;
const MOST_ROOT_STEPS = 60;
/** Two cells' roots on one edge are the same point if they are nearer than this part of the edge. */
const SAME_ROOT = 1e-3;

/** Marches through refined simplices. Each vertex is a root on the true edge, and cells that share one get the same bits. */
export class CutBuilder {
  private readonly positions = new GrowingArray(Float64Array, 4096);
  private readonly normals = new GrowingArray(Float32Array, 4096);
  private readonly parametric = new GrowingArray(Float64Array, 4096);
  private readonly vertexOwners = new GrowingArray(Uint32Array, 2048);
  private readonly indices = new GrowingArray(Uint32Array, 4096);
  private readonly segments = new GrowingArray(Uint32Array);
  /** The latest vertex between each two points. */
  private readonly latest: PairTable;
  /** A mark of where each vertex's edge is in its cell: a ring of one cell meets the same points twice. */
  private readonly places = new GrowingArray(Float64Array, 2048);
  /** The two ends of an edge, and a parametric point between them. */
  private readonly line = new Float64Array(9);
  private readonly gradient = new Float64Array(3);
  private readonly simplices: Int32Array;
  private readonly sites: Float64Array;

  public constructor(
    private readonly refiner: SimplexRefiner,
    private readonly rules: CutRules,
  ) {
    this.simplices = refiner.simplices.data;
    this.sites = refiner.sites.data;
    this.latest = new PairTable(refiner.simplices.length / SIMPLEX);
  }

  public build(parents: Uint32Array | undefined): CutSurface {
    const { simplices, sites } = this;
    for (let at = 0; at < this.refiner.simplices.length; at += SIMPLEX) {
      let negative = 0;
      for (let corner = 0; corner < simplices[at + CORNERS]; corner++)
        if (sites[STRIDE * simplices[at + corner] + VALUE] < 0) negative |= 1 << corner;
      if (negative === 0) continue;
      if (simplices[at + CORNERS] === 3) this.cutTriangle(at, negative);
      else if (negative < 15) this.cutTetrahedron(at, negative);
    }
    checkLimit("triangles", this.indices.length / 3, "The cut's triangle count is", "Give a larger tolerance");
    const { owners } = this.rules;
    const pieces = this.vertexOwners.finish();
    const faces = new Int8Array(pieces.length);
    for (let vertex = 0; vertex < pieces.length; vertex++) {
      const { part } = owners[pieces[vertex]];
      faces[vertex] = part.face;
      pieces[vertex] = part.piece;
    }
    return {
      positions: this.positions.finish(),
      normals: this.normals.finish(),
      indices: this.indices.finish(),
      segments: this.segments.finish(),
      parametric: this.parametric.finish(),
      cells: parents ? pieces.map((piece) => parents[piece]) : pieces,
      pieces,
      faces,
    };
  }

  private cutTetrahedron(at: number, negative: number): void {
    const { 0: a, 1: b, 2: c, 3: d } = TETRAHEDRON_ORDERS[negative];
    const count = NEGATIVE_COUNTS[negative];
    const turned = this.isLeftHanded(at);
    if (count === 1) this.addTriangle(this.root(at, a, b), this.root(at, a, c), this.root(at, a, d), turned);
    else if (count === 3) this.addTriangle(this.root(at, b, a), this.root(at, c, a), this.root(at, d, a), !turned);
    else this.addQuad(this.root(at, a, c), this.root(at, a, d), this.root(at, b, d), this.root(at, b, c), turned);
  }

  private cutTriangle(at: number, negative: number): void {
    const { trimmed } = this.rules.owners[this.simplices[at + OWNER]];
    if (negative === 7) {
      if (trimmed) this.addTriangle(this.root(at, 0, 0), this.root(at, 1, 1), this.root(at, 2, 2), false);
      return;
    }
    const lone = NEGATIVE_COUNTS[negative] === 1;
    const a = (lone ? negative : 7 - negative) >> 1;
    const [b, c] = [(a + 1) % 3, (a + 2) % 3];
    const [p, q] = lone ? [this.root(at, a, b), this.root(at, a, c)] : [this.root(at, c, a), this.root(at, b, a)];
    if (trimmed && lone) this.addTriangle(this.root(at, a, a), p, q, false);
    else if (trimmed) this.addQuad(this.root(at, b, b), this.root(at, c, c), p, q, false);
    else if (p !== q) for (const end of [p, q]) this.segments.push(end);
  }

  /** In the cell's own coordinates, where a simplex cannot be bent inside out; in space where those have collapsed. */
  private isLeftHanded(at: number): boolean {
    const { simplices, sites } = this;
    const { chart, insideOut } = this.rules.owners[simplices[at + OWNER]];
    const offset = chart ? POSITION : 0;
    const o = STRIDE * simplices[at] + offset;
    const a = STRIDE * simplices[at + 1] + offset;
    const b = STRIDE * simplices[at + 2] + offset;
    const c = STRIDE * simplices[at + 3] + offset;
    let volume = 0;
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i, i++) {
      const minor =
        (sites[b + j] - sites[o + j]) * (sites[c + k] - sites[o + k]) -
        (sites[b + k] - sites[o + k]) * (sites[c + j] - sites[o + j]);
      volume += (sites[a + i] - sites[o + i]) * minor;
    }
    return volume < 0 !== (insideOut && !chart);
  }

  private addTriangle(a: number, b: number, c: number, turned: boolean): void {
    if (a !== b && b !== c && c !== a) this.indices.push3(a, turned ? c : b, turned ? b : c);
  }

  private addQuad(a: number, b: number, c: number, d: number, turned: boolean): void {
    const first = this.squaredDistance(a, c) <= this.squaredDistance(b, d);
    this.addTriangle(a, b, first ? c : d, turned);
    this.addTriangle(first ? a : b, c, d, turned);
  }

  private squaredDistance(a: number, b: number): number {
    const { data } = this.positions;
    return (
      (data[3 * a] - data[3 * b]) ** 2 +
      (data[3 * a + 1] - data[3 * b + 1]) ** 2 +
      (data[3 * a + 2] - data[3 * b + 2]) ** 2
    );
  }

  /** The vertex between a negative and a positive corner, or at a corner that is named twice. */
  private root(at: number, negative: number, positive: number): number {
    const { simplices, sites, line } = this;
    const owner = simplices[at + OWNER];
    const to = simplices[at + positive];
    const from = sites[STRIDE * to + VALUE] === 0 ? to : simplices[at + negative];
    const a = this.refiner.pointOf.data[from];
    const b = this.refiner.pointOf.data[to];
    let place = 0;
    for (let axis = 0; axis < 3; axis++) {
      line[axis] = sites[STRIDE * from + axis];
      line[6 + axis] = line[3 + axis] = sites[STRIDE * to + axis];
      place = 1.7 * place + line[axis] + line[3 + axis];
    }
    const known = this.latest.get(a, b);
    if (known >= 0 && this.vertexOwners.data[known] === owner && Math.abs(this.places.data[known] - place) < 1e-9)
      return known;
    const middle = from === to ? to : simplices[at + MIDDLES + EDGE_BETWEEN[4 * negative + positive]];
    if (from !== to)
      this.findRoot(owner, sites[STRIDE * from + VALUE], sites[STRIDE * middle + VALUE], sites[STRIDE * to + VALUE]);
    const vertex = this.addVertex(owner);
    const { data } = this.positions;
    if (from === to)
      for (let axis = 0; axis < 3; axis++) data[3 * vertex + axis] = sites[STRIDE * to + POSITION + axis];
    else if (
      known >= 0 &&
      this.squaredDistance(known, vertex) <= (SAME_ROOT * this.refiner.distanceBetween(from, middle)) ** 2
    )
      for (let axis = 0; axis < 3; axis++) data[3 * vertex + axis] = data[3 * known + axis];
    this.latest.set(a, b, vertex);
    this.places.push(place);
    return vertex;
  }

  /** Starts at the root of the quadratic through the three values, and goes on by secants within a bracket. */
  private findRoot(owner: number, start: number, middle: number, end: number): void {
    const { rules, line } = this;
    const { level } = rules.owners[owner];
    const bend = 2 * (start + end) - 4 * middle;
    const rise = end - start - bend;
    let slope = Math.sqrt(Math.max(0, rise * rise - 4 * bend * start));
    let x = (-2 * start) / (rise + slope);
    const exact = level.remainder.cubic === 0 && level.remainder.relative === 0;
    // prettier-ignore
    let low = 0, high = 1, lastX = 0, lastValue = 0;
    for (let count = 0; count < MOST_ROOT_STEPS; count++) {
      if (!(x >= low && x <= high)) x = (low + high) / 2;
      rules.interpolate(owner, line, 0, 3, x, 6);
      if (exact) return;
      const value = level.valueAt(line[6], line[7], line[8]);
      if (Math.abs(value) <= ROOT_ACCURACY * (end - start)) return;
      if (value < 0) low = x;
      else high = x;
      if (count > 0) slope = (value - lastValue) / (x - lastX);
      lastX = x;
      lastValue = value;
      x = count % 8 === 7 ? NaN : x - value / slope;
    }
  }

  /** At the parametric point in `line`. */
  private addVertex(owner: number): number {
    const { part, level } = this.rules.owners[owner];
    const { 6: r, 7: s, 8: t } = this.line;
    const j = part.evaluate(r, s, t);
    this.positions.push3(part.x + j[0], part.y + j[4], part.z + j[8]);
    if (part.embedding) this.parametric.push3(...part.inCell(r, s, t));
    else this.parametric.push3(r, s, t);
    const at = this.normals.extend(3);
    const normals = this.normals.data;
    if (part.space.domain.dimension === 2) {
      if (!writeNormal(j, normals, at)) writeNormalNear(part, r, s, normals, at);
    } else {
      const { gradient } = this;
      level.gradientAt(r, s, t, j, gradient);
      const length = Math.sqrt(gradient[0] ** 2 + gradient[1] ** 2 + gradient[2] ** 2);
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = length > 0 ? gradient[axis] / length : axis >> 1;
    }
    this.vertexOwners.push(owner);
    return at / 3;
  }
}
