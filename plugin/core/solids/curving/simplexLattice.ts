import { BernsteinSpace, binomial } from "../../math/bernsteinSpace.js";
import { domains } from "../../math/domain.js";
import { sparseMap, type SparseMap } from "../../math/sparseMap.js";

const lattices = new Map<string, SimplexLattice>();

/** The control points of a Bézier line, triangle or tetrahedron, by the corners that they lie between. */
export class SimplexLattice {
  public readonly space: BernsteinSpace;
  /** Each point's power of each barycentric coordinate. */
  public readonly powers: number[][];
  /** The points that are on no corner, edge or face of a lower dimension. */
  public readonly inner: number[];

  private readonly placings = new Map<number, Int32Array>();
  private blendingMap: SparseMap | undefined;

  public static of(cornerCount: number, degree: number): SimplexLattice {
    const key = `${cornerCount} ${degree}`;
    return lattices.get(key) ?? lattices.set(key, new SimplexLattice(cornerCount, degree)).get(key)!;
  }

  private constructor(
    public readonly cornerCount: number,
    public readonly degree: number,
  ) {
    const domain = [domains.point, domains.line, domains.triangle, domains.tetrahedron][cornerCount - 1];
    const { size, lattice } = (this.space = BernsteinSpace.of(domain, degree));
    this.powers = Array.from({ length: size }, (_, n) => {
      const [i, j, k] = lattice.subarray(3 * n, 3 * n + 3);
      return [degree - i - j - k, i, j, k].slice(0, cornerCount);
    });
    this.inner = [...this.powers.keys()].filter((n) => !this.powers[n].includes(0));
  }

  public indexOf(powers: readonly number[]): number {
    return this.space.indexOf(powers[1] ?? 0, powers[2] ?? 0, powers[3] ?? 0);
  }

  /**
   * Two numbers for each point: the corners that it lies between, as bits, and its place among the inner points of
   * their simplex when that is numbered by rising vertex. Neighbours so agree on the points that they share.
   */
  public placing(vertices: readonly number[]): Int32Array {
    let key = 0;
    for (let i = 0; i < vertices.length; i++) for (let j = 0; j < i; j++) key = 2 * key + +(vertices[j] < vertices[i]);
    let placing = this.placings.get(key);
    if (placing) return placing;
    const order = [...vertices.keys()].sort((i, j) => vertices[i] - vertices[j]);
    const pairs = this.powers.flatMap((powers) => {
      const own = order.map((i) => powers[i]).filter(Boolean);
      const part = SimplexLattice.of(own.length, this.degree);
      return [bitsOf(powers), part.inner.indexOf(part.indexOf(own))];
    });
    this.placings.set(key, (placing = Int32Array.from(pairs)));
    return placing;
  }

  /**
   * The inner points from the outer ones, by transfinite interpolation: corners, then edges, then faces each add what
   * is still missing on them, fading inwards as the product of their barycentric coordinates. It keeps quadratics.
   */
  public get blending(): SparseMap {
    if (this.blendingMap) return this.blendingMap;
    const { powers, inner } = this;
    const rows = powers.map(() => new Float64Array(powers.length));
    for (let count = 1; count < this.cornerCount; count++) {
      const sources = [...powers.keys()].filter((n) => powers[n].filter(Boolean).length === count);
      const missing = sources.map((n) => rows[n].map((value, column) => +(column === n) - value));
      sources.forEach((source, s) => {
        powers.forEach((target, n) => {
          const share = fading(powers[source], target);
          if (share) missing[s].forEach((value, column) => (rows[n][column] += share * value));
        });
      });
    }
    return (this.blendingMap = sparseMap(powers.length, inner.length, (row) => rows[inner[row]].entries()));
  }
}

const bitsOf = (powers: readonly number[]): number => powers.reduce((bits, power, i) => bits + (power && 1 << i), 0);

/** How much of one outer coefficient reaches another, when the other coordinates are shared out evenly among its own. */
function fading(source: readonly number[], target: readonly number[]): number {
  const count = source.filter(Boolean).length;
  let [share, moved] = [1, 0];
  for (let i = 0; i < source.length; i++) {
    if (source[i] === 0) continue;
    const step = source[i] - target[i];
    if (step < 0) return 0;
    moved += step;
    share *= ((target[i] / source[i]) * binomial(moved, step)) / count ** step;
  }
  return share;
}
