import { commonSpace, differentiate, elevate } from "../math/bernsteinAlgebra.js";
import { bisect, type Piece, wholePiece } from "../math/bernsteinBisection.js";
import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import type { Net } from "../math/net.js";
import { applyMap, type SparseMap, sparseMap } from "../math/sparseMap.js";
import type { FacePattern } from "./facePattern.js";

/** For each control point of a Hessian, the map gives the derivatives by uu, uv and vv, and for rational nets the net itself. */
interface HessianMap {
  space: BernsteinSpace;
  map: SparseMap;
}

const hessianMaps = [new Map<BernsteinSpace, HessianMap>(), new Map<BernsteinSpace, HessianMap>()];

function hessianMapOf(source: BernsteinSpace, rational: boolean): HessianMap {
  const cache = hessianMaps[Number(rational)];
  let known = cache.get(source);
  if (known) return known;
  const columns = Array.from({ length: source.size }, (_, column) => {
    const unit = {
      space: source,
      coefficients: Float64Array.from({ length: source.size }, (_, n) => Number(n === column)),
    };
    const [byU, byV] = [differentiate(unit, 0), differentiate(unit, 1)];
    const parts = [differentiate(byU, 0), differentiate(byU, 1), differentiate(byV, 1), ...(rational ? [unit] : [])];
    const space = parts.map((part) => part.space).reduce(commonSpace);
    return parts.map((part) => elevate(part, space));
  });
  const [{ space }] = columns[0];
  const count = columns[0].length;
  const map = sparseMap(source.size, space.size * count, (row) =>
    columns.map((parts, column) => [column, parts[row % count].coefficients[Math.floor(row / count)]]),
  );
  cache.set(source, (known = { space, map }));
  return known;
}

/** Numbers for each second derivative: a vector, a height above a plane, and what the weights may add. */
const TERM = 5;
const POINT = 3 * TERM;

/**
 * Bounds how far a curve or face is from the flat simplices between its points, by the control points of its second
 * derivatives. It holds for the whole face, so S-shaped edges and bulges between samples cannot slip through.
 *
 * With λ the barycentric coordinates of a triangle and d_ij a bound on the second derivative along edge ij,
 * |f - Lf| ≤ ½ Σ λ_i λ_j d_ij (Waldron). For a rational f = P / w the same holds with (D²P - f D²w) / w.
 */
export class BendBound {
  private points = new Float64Array(16 * POINT);
  private length = 0;
  /** Whether every height and slack is zero. */
  private plain = true;
  private input = new Float64Array(64);
  private hessian = new Float64Array(64);
  private bounds = new Float64Array(64);

  /** How many control points there are. */
  public get size(): number {
    return this.length / POINT;
  }

  /** @param halvings how often to subdivide, which tightens the bound */
  public load(net: Net, halvings = 0): this {
    this.length = 0;
    this.plain = true;
    return this.include(net, halvings);
  }

  /** Makes the bound hold for a further net too, and for every blend of those that it holds for. */
  public include(net: Net, halvings = 0): this {
    const { space, map } = hessianMapOf(net.space, net.rational);
    const width = (net.rational ? 4 : 3) * net.width;
    const count = net.space.size * net.width;
    if (this.input.length < count) this.input = new Float64Array(count);
    if (this.hessian.length < space.size * width) this.hessian = new Float64Array(space.size * width);
    for (let i = 0; i < count; i++) this.input[i] = net.coefficients[net.start + i];
    applyMap(map, this.input, net.width, this.hessian);
    if (halvings === 0) return this.append(this.hessian, space.size, net.rational);
    let pieces: Piece[] = [wholePiece(space, this.hessian.slice(0, space.size * width))];
    for (let level = 0; level < halvings; level++) pieces = pieces.flatMap((piece) => bisect(space, width, piece));
    for (const { coefficients } of pieces) this.append(coefficients, space.size, net.rational);
    return this;
  }

  /** Takes the control points of the second derivatives themselves, nine numbers each. */
  public loadHessian(hessian: Float64Array): this {
    this.length = 0;
    this.plain = true;
    return this.append(hessian, hessian.length / 9, false);
  }

  /** The bound on the second derivative along (du, dv). */
  public along(du: number, dv: number): number {
    const { points, length, plain } = this;
    const a = du * du;
    const b = 2 * du * dv;
    const c = dv * dv;
    let most = 0;
    for (let at = 0; at < length; at += POINT) {
      const x = a * points[at] + b * points[at + 5] + c * points[at + 10];
      const y = a * points[at + 1] + b * points[at + 6] + c * points[at + 11];
      const z = a * points[at + 2] + b * points[at + 7] + c * points[at + 12];
      const squared = x * x + y * y + z * z;
      if (plain) {
        if (squared > most) most = squared;
        continue;
      }
      const height = a * points[at + 3] + b * points[at + 8] + c * points[at + 13];
      const slack = a * points[at + 4] + b * points[at + 9] + c * points[at + 14];
      const bound = Math.sqrt(squared) + Math.abs(height) + Math.abs(slack);
      if (bound > most) most = bound;
    }
    return plain ? Math.sqrt(most) : most;
  }

  /** The bound on the mixed derivative. */
  public twist(): number {
    const { points } = this;
    let most = 0;
    for (let at = TERM; at < this.length; at += POINT) {
      const size = Math.sqrt(points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
      most = Math.max(most, size + Math.abs(points[at + 3]) + Math.abs(points[at + 4]));
    }
    return most;
  }

  /** The bound on the distance of any of a pattern's triangles from the face. */
  public errorOf({ directions, edgeDirections, edgeScales }: FacePattern): number {
    if (2 * this.bounds.length < directions.length) this.bounds = new Float64Array(directions.length);
    const { bounds } = this;
    for (let i = 0; i < directions.length; i += 2) bounds[i >> 1] = this.along(directions[i], directions[i + 1]);
    let most = 0;
    for (let i = 0; i < edgeScales.length; i += 3) {
      const a = bounds[edgeDirections[i]] * edgeScales[i];
      const b = bounds[edgeDirections[i + 1]] * edgeScales[i + 1];
      const c = bounds[edgeDirections[i + 2]] * edgeScales[i + 2];
      const error = triangleError(a, b, c);
      if (error > most) most = error;
    }
    return most;
  }

  /** The part of the bending that is along a unit normal, from 0 to 1. */
  public partAlong([nx, ny, nz]: Readonly<Vec3>): number {
    const { points } = this;
    let whole = 0;
    let part = 0;
    for (let at = 0; at < this.length; at += TERM) {
      whole = Math.max(whole, points[at] ** 2 + points[at + 1] ** 2 + points[at + 2] ** 2);
      part = Math.max(part, (nx * points[at] + ny * points[at + 1] + nz * points[at + 2]) ** 2);
    }
    return whole > 0 ? Math.sqrt(part / whole) : 0;
  }

  /**
   * Counts only what leaves the face. Where it is a graph over a plane, an error e takes a point at most
   * |e · normal| + slope |e| off it, so a flat face has no error however unevenly it is parametrised.
   */
  public discountSliding([nx, ny, nz]: Readonly<Vec3>, slope: number): void {
    const { points } = this;
    this.plain = false;
    for (let at = 0; at < this.length; at += TERM) {
      points[at + 3] = nx * points[at] + ny * points[at + 1] + nz * points[at + 2];
      for (let axis = 0; axis < 3; axis++) points[at + axis] *= slope;
      points[at + 4] *= 2 * slope;
    }
  }

  private append(hessian: Float64Array, count: number, rational: boolean): this {
    if (this.points.length < this.length + count * POINT) {
      const larger = new Float64Array(2 * (this.length + count * POINT));
      larger.set(this.points);
      this.points = larger;
    }
    const { points } = this;
    if (rational) this.plain = false;
    const ball = rational ? ballOf(hessian, count) : undefined;
    for (let n = 0; n < count; n++) {
      for (let term = 0; term < 3; term++, this.length += TERM) {
        const from = ball ? 16 * n + 4 * term : 9 * n + 3 * term;
        for (let axis = 0; axis < 3; axis++) {
          points[this.length + axis] = ball
            ? (hessian[from + axis] - ball.centre[axis] * hessian[from + 3]) / ball.weight
            : hessian[from + axis];
        }
        points[this.length + 3] = 0;
        points[this.length + 4] = ball ? (ball.radius * hessian[from + 3]) / ball.weight : 0;
      }
    }
    return this;
  }
}

/** The largest value of ½ Σ λ_i λ_j d_ij: half the squared radius of the smallest circle round sides √a, √b and √c. */
export function triangleError(a: number, b: number, c: number): number {
  const longest = a > b ? (a > c ? a : c) : b > c ? b : c;
  if (2 * longest >= a + b + c) return longest / 8;
  return (a * b * c) / (4 * (a * b + b * c + c * a) - 2 * (a * a + b * b + c * c));
}

/** A ball that holds a rational piece, and its least weight. */
function ballOf(hessian: Float64Array, count: number): { centre: number[]; radius: number; weight: number } {
  const centre = [0, 0, 0];
  let radius = 0;
  let weight = Infinity;
  for (let at = 12; at < 16 * count; at += 16) {
    for (let axis = 0; axis < 3; axis++) centre[axis] += hessian[at + axis] / hessian[at + 3] / count;
    weight = Math.min(weight, hessian[at + 3]);
  }
  for (let at = 12; at < 16 * count; at += 16) {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) squared += (hessian[at + axis] / hessian[at + 3] - centre[axis]) ** 2;
    radius = Math.max(radius, Math.sqrt(squared));
  }
  return { centre, radius, weight };
}
