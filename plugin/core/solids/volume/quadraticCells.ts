import type { Vec3 } from "../../math/bounds.js";
import { EDGES, FACES, squaredDistance, type TetMesh, volumeOf } from "./tetMesh.js";

/** How many numbers `jacobian` writes at most. */
export const MOST_COEFFICIENTS = 21;

/** For each product of the three columns at corners i, j and k: the cubic Bernstein coefficient that it is a term of. */
const TERMS = /* @__PURE__ */ (() => {
  const keys = Array.from({ length: 64 }, (_, n) => [n >> 4, (n >> 2) & 3, n & 3].sort().join());
  const distinct = [...new Set(keys)];
  return {
    places: Uint8Array.from(keys, (key) => 1 + distinct.indexOf(key)),
    shares: Float64Array.from(keys, (key) => 1 / keys.filter((other) => other === key).length),
  };
})();

/**
 * A cheap stand-in for the exact cells: each edge is the parabola through its true middle. The mesh is improved by
 * the Jacobians of these quadratic cells, whatever the final degree, and only then are the exact ones built and proved.
 */
export class QuadraticCells {
  /** The Bernstein coefficients that `jacobian` found. */
  public readonly coefficients = new Float64Array(MOST_COEFFICIENTS);

  /** For each vertex, its curved edges to higher ones. */
  private readonly bent: ({ to: number; bulge: Vec3 | undefined }[] | undefined)[] = [];
  private readonly net = new Float64Array(48);
  private readonly columns = new Float64Array(36);

  public constructor(public readonly mesh: TetMesh) {}

  /** The vector from the middle of an edge's chord to its own, if it is curved. */
  public bulgeOf(a: number, b: number): Vec3 | undefined {
    const low = a < b ? a : b;
    const edges = low < this.bent.length ? this.bent[low] : undefined;
    if (edges) for (let n = 0; n < edges.length; n++) if (edges[n].to === a + b - low) return edges[n].bulge;
    return undefined;
  }

  public bend(a: number, b: number, bulge: Vec3 | undefined): void {
    const [low, to] = [Math.min(a, b), Math.max(a, b)];
    while (bulge && this.bent.length <= low) this.bent.push(undefined);
    const edge = this.bent[low]?.find((other) => other.to === to);
    if (edge) edge.bulge = bulge;
    else if (bulge) (this.bent[low] ??= []).push({ to, bulge });
  }

  /** Writes the straight cell's Jacobian, and then the curved one's coefficients if it is curved. Returns how many. */
  public jacobian(corners: readonly number[]): number {
    const { coefficients, net, columns } = this;
    const points = this.mesh.points.data;
    coefficients[0] = volumeOf(points, corners[0], corners[1], corners[2], corners[3]);
    let curved = false;
    for (let e = 0; e < 6; e++) {
      const { 0: i, 1: j } = EDGES[e];
      const bulge = this.bulgeOf(corners[i], corners[j]);
      if (!bulge) continue;
      if (!curved) net.fill(0);
      curved = true;
      for (let axis = 0; axis < 3; axis++) net[12 * i + 3 * j + axis] = net[12 * j + 3 * i + axis] = 4 * bulge[axis];
    }
    if (!curved) return 1;
    for (let i = 0; i < 4; i++) {
      for (let k = 1; k < 4; k++) {
        for (let axis = 0; axis < 3; axis++) {
          const straight = points[3 * corners[k] + axis] - points[3 * corners[0] + axis];
          columns[12 * (k - 1) + 3 * i + axis] = straight + net[12 * i + 3 * k + axis] - net[12 * i + axis];
        }
      }
    }
    coefficients.fill(0, 1);
    const { places, shares } = TERMS;
    for (let a = 0, n = 0; a < 12; a += 3) {
      for (let b = 12; b < 24; b += 3) {
        const x = columns[a + 1] * columns[b + 2] - columns[a + 2] * columns[b + 1];
        const y = columns[a + 2] * columns[b] - columns[a] * columns[b + 2];
        const z = columns[a] * columns[b + 1] - columns[a + 1] * columns[b];
        for (let c = 24; c < 36; c += 3, n++) {
          coefficients[places[n]] += shares[n] * (x * columns[c] + y * columns[c + 1] + z * columns[c + 2]);
        }
      }
    }
    return MOST_COEFFICIENTS;
  }

  /** The Jacobian of the regular cell with the same mean squared edge. */
  public idealJacobian(corners: readonly number[]): number {
    let sum = 0;
    for (let e = 0; e < 6; e++)
      sum += squaredDistance(this.mesh.points.data, corners[EDGES[e][0]], corners[EDGES[e][1]]);
    return (sum / 6) * Math.sqrt(sum / 12);
  }

  /** 1 for a regular straight cell, and 0 or less for one that is flat or folded anywhere. */
  public shape(corners: readonly number[]): number {
    let least = Infinity;
    for (let n = this.jacobian(corners) - 1; n >= 0; n--) least = Math.min(least, this.coefficients[n]);
    return least / this.idealJacobian(corners);
  }

  /** The least height over the shortest edge. Unlike `shape`, it is small only for a flat cell and not for a long one. */
  public fullness(corners: readonly number[]): number {
    const points = this.mesh.points.data;
    const squared = (i: number, j: number): number => squaredDistance(points, corners[i], corners[j]);
    let [shortest, largest] = [Infinity, 0];
    for (const { 0: i, 1: j, 2: k } of FACES) {
      const [a, b, c] = [squared(i, j), squared(j, k), squared(k, i)];
      shortest = Math.min(shortest, a, b, c);
      largest = Math.max(largest, a * b - (a + b - c) ** 2 / 4);
    }
    return volumeOf(points, corners[0], corners[1], corners[2], corners[3]) / Math.sqrt(shortest * largest);
  }

  /** The least Jacobian over the largest: 1 for any straight cell that is right-handed. */
  public evenness(corners: readonly number[]): number {
    let [least, most] = [Infinity, 0];
    for (let n = this.jacobian(corners) - 1; n >= 0; n--) {
      least = Math.min(least, this.coefficients[n]);
      most = Math.max(most, Math.abs(this.coefficients[n]));
    }
    return most && least / most;
  }
}
