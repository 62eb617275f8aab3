import { checkTriangleCount, EDGE_SHARE, Mesher } from "./mesher.js";
import { uprightness } from "./netShapes.js";
import { Projector } from "./projector.js";
import { SharpCurves } from "./sharpCurves.js";
import { FREE, next, prev, type TriangleNet } from "./triangleNet.js";
import { VertexPlacer } from "./vertexPlacer.js";

/** Under this ratio of the tolerances, splitting single edges makes fewer triangles and is as quick. */
const LEAST_GAIN = 3;
/** Edges are cut for this part of the gap that they may have, since the curvature varies along them. */
const MARGIN = 0.65;
/** A triangle that is less upright is not given a lattice. */
const LEAST_UPRIGHTNESS = 0.9;

/**
 * Finer triangles from some that have no folds. A lattice makes most of them at one root each, and the mesher then checks
 * every one. Should that leave a fold, it starts again with single splits, which never make one.
 * @throws CurvedError if the triangles would be over their limit
 */
export function refineMesher(coarse: Mesher, tolerance: number, materials?: Uint32Array): Mesher {
  if (LEAST_GAIN * tolerance < coarse.tolerance) {
    const fine = new Mesher(coarse.spline, tolerance, materials, new Lattice(coarse, tolerance).net);
    if (!fine.hasFolds) return fine;
  }
  return new Mesher(coarse.spline, tolerance, materials, coarse.net.copy());
}

/*
 * Each edge is cut in as many parts as its gap asks for, and each triangle filled with rows along its side with the fewest.
 *
 *            /\
 *    left   /__\   right    Points of a side at which no row ends are joined to the row under them
 *          /_\/_\
 *           base
 */
class Lattice {
  public readonly net: TriangleNet;
  private readonly coarse: TriangleNet;
  private readonly placer: VertexPlacer;
  /** For each coarse half-edge, where its parts begin in the next two arrays. */
  private readonly offsets: Uint32Array;
  /** For each part, the vertex that it starts at, and its half-edge. */
  private readonly starts: Int32Array;
  private readonly parts: Int32Array;
  private upper = new Row();
  private lower = new Row();
  /** The scaffold's face at the triangle that is being filled, and the right side of the last triangle made. */
  private face = 0;
  private rung = -1;

  public constructor({ spline, net: coarse }: Mesher, tolerance: number) {
    this.coarse = coarse;
    const counts = countParts(coarse, spline.scaffold.faceNormals, MARGIN * EDGE_SHARE * tolerance);
    let total = 0;
    for (let h = 0; h < counts.length; h += 3) {
      const [a, b, c] = [counts[h], counts[h + 1], counts[h + 2]];
      const [least, most] = [Math.min(a, b, c), Math.max(a, b, c)];
      total += least * (a + b + c - least - most) + most - 1;
    }
    checkTriangleCount(total);
    const offsets = (this.offsets = new Uint32Array(counts.length + 1));
    for (let h = 0; h < counts.length; h++) offsets[h + 1] = offsets[h] + counts[h];
    this.starts = new Int32Array(offsets[counts.length]);
    this.parts = new Int32Array(offsets[counts.length]);
    const net = (this.net = coarse.copyVertices(Math.ceil(total / 2)));
    net.reserve(total);
    net.kinds.fill(FREE);
    net.errors.fill(-1);
    const projector = new Projector(spline);
    this.placer = new VertexPlacer(net, projector, new SharpCurves(projector));
    for (let h = 0; h < counts.length; h++) if (coarse.twins[h] < h) this.cutEdge(h);
    for (let t = 0; t < coarse.triangleCount; t++) this.fill(t);
    for (let h = 0; h < counts.length; h++) this.joinEdge(h);
  }

  private countOf(h: number): number {
    return this.offsets[h + 1] - this.offsets[h];
  }

  /** The vertex so many parts along a coarse half-edge. */
  private vertexAt(h: number, i: number): number {
    return i < this.countOf(h) ? this.starts[this.offsets[h] + i] : this.coarse.corners[next(h)];
  }

  private cutEdge(h: number): void {
    const { coarse, starts, offsets } = this;
    const twin = coarse.twins[h];
    const count = this.countOf(h);
    starts[offsets[h]] = coarse.corners[h];
    if (twin >= 0) starts[offsets[twin]] = coarse.corners[twin];
    for (let i = 1; i < count; i++) {
      starts[offsets[h] + i] = this.net.vertexCount;
      const other = this.placer.addOnEdge(coarse, h, i / count);
      if (twin >= 0) starts[offsets[twin] + count - i] = other;
    }
  }

  private fill(triangle: number): void {
    let base = 3 * triangle;
    for (let h = base + 1; h < 3 * triangle + 3; h++) if (this.countOf(h) < this.countOf(base)) base = h;
    const left = prev(base);
    const right = next(base);
    const rows = Math.min(this.countOf(left), this.countOf(right));
    this.face = this.coarse.faces[triangle];
    for (let row = 0; row <= rows; row++) {
      const lower = this.upper;
      this.upper = this.lower;
      this.lower = lower;
      const { vertices } = lower;
      const count = (lower.count = Math.ceil((row * this.countOf(base)) / rows));
      lower.left = Math.round((row * this.countOf(left)) / rows);
      lower.right = this.countOf(right) - Math.round((row * this.countOf(right)) / rows);
      vertices[0] = this.vertexAt(left, lower.left);
      for (let i = 1; i <= count; i++) {
        if (row === rows) vertices[i] = this.vertexAt(base, i);
        else if (i === count) vertices[i] = this.vertexAt(right, lower.right);
        else vertices[i] = this.placer.addBetween(vertices[0], this.vertexAt(right, lower.right), i / count, this.face);
      }
      if (row > 0) this.fillStrip(left, right);
    }
    for (let i = 0; i < this.countOf(base); i++) this.parts[this.offsets[base] + i] = this.lower.halfEdges[i];
  }

  /** Triangles between the upper and the lower row, from left to right. */
  private fillStrip(left: number, right: number): void {
    const { upper, lower, parts, offsets, net } = this;
    let j = 0;
    parts[offsets[left] + lower.left - 1] = 3 * net.triangleCount;
    this.rung = -1;
    if (lower.left - upper.left > 1) this.addStanding(this.vertexAt(left, lower.left - 1), j++);
    for (let k = lower.left - 1; k > upper.left; k--)
      parts[offsets[left] + k - 1] = this.addHanging(this.vertexAt(left, k), this.vertexAt(left, k - 1), j);
    const end = lower.count - +(upper.right - lower.right > 1);
    for (let i = 0; i < upper.count || j < end;) {
      if (i === upper.count || (j < end && (2 * j + 1) * upper.count <= (2 * i + 1) * lower.count))
        this.addStanding(upper.vertices[i], j++);
      else net.link(this.addHanging(upper.vertices[i], upper.vertices[i + 1], j), upper.halfEdges[i++]);
    }
    for (let k = upper.right - 1; k > lower.right; k--)
      parts[offsets[right] + k] = this.addHanging(this.vertexAt(right, k + 1), this.vertexAt(right, k), j);
    if (j < lower.count) this.addStanding(this.vertexAt(right, lower.right + 1), j);
    parts[offsets[right] + lower.right] = this.rung;
  }

  /** A triangle on part j of the lower row. */
  private addStanding(top: number, j: number): void {
    const first = this.addTriangle(top, this.lower.vertices[j], this.lower.vertices[j + 1]);
    this.lower.halfEdges[j] = first + 1;
    this.rung = first + 2;
  }

  /** A triangle with its tip at vertex j of the lower row. Returns its top side. */
  private addHanging(from: number, to: number, j: number): number {
    this.rung = this.addTriangle(from, this.lower.vertices[j], to) + 1;
    return this.rung + 1;
  }

  private addTriangle(a: number, b: number, c: number): number {
    const { net } = this;
    const first = net.addTriangles(1);
    net.corners[first] = a;
    net.corners[first + 1] = b;
    net.corners[first + 2] = c;
    net.faces[first / 3] = this.face;
    net.link(first, this.rung);
    return first;
  }

  private joinEdge(h: number): void {
    const { coarse, net, parts, offsets } = this;
    const twin = coarse.twins[h];
    for (let i = 0; i < this.countOf(h); i++) {
      net.twins[parts[offsets[h] + i]] = twin < 0 ? -1 : parts[offsets[twin + 1] - 1 - i];
      net.kinds[parts[offsets[h] + i]] = coarse.kinds[h];
    }
  }
}

class Row {
  /** Its parts, and how many parts along the left and the right side it ends. */
  public count = 0;
  public left = 0;
  public right = 0;
  public readonly vertices: number[] = [];
  /** For each part, the half-edge of the triangle above it. */
  public readonly halfEdges: number[] = [];
}

/** For each half-edge, into how many parts it is cut. A gap falls with the square of the length. */
function countParts(net: TriangleNet, faceNormals: Float64Array, gap: number): Float64Array {
  const { corners, twins, errors, faces, triangleCount } = net;
  const { data } = net.vertices;
  const counts = errors.slice(0, 3 * triangleCount).map((error) => Math.ceil(Math.sqrt(error / gap)) || 1);
  for (let t = 0, h = 0; t < triangleCount; t++, h += 3) {
    if (uprightness(data, corners[h], corners[h + 1], corners[h + 2], faceNormals, faces[t]) > LEAST_UPRIGHTNESS)
      continue;
    for (let g = h; g < h + 3; g++) counts[g] = counts[twins[g] < 0 ? g : twins[g]] = 1;
  }
  return counts;
}
