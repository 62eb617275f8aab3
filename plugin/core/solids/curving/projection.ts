import { Matrix, QrDecomposition } from "ml-matrix";
import type { Vec3 } from "../../math/bounds.js";
import { collapseCube } from "../../math/domain.js";
import { gaussLegendre } from "../../math/quadrature.js";
import type { Homogeneous } from "../model/bezier.js";
import type { SimplexLattice } from "./simplexLattice.js";

const projections = new Map<string, Projection>();

/**
 * The paper's Bézier projection M⁻¹ T onto a line or triangle, in homogeneous coordinates, with the outer control
 * points held: edges are fitted once and then faces, so nothing cracks at any degree. It is solved as weighted least
 * squares at Gauss points, which does not square the condition as M does.
 */
export class Projection {
  /** The barycentric coordinates at which the surface is wanted. */
  public readonly places: number[][] = [];

  private readonly basis: Float64Array[] = [];
  private readonly solution: number[][];

  /** @param sourceDegree that of what is projected */
  public static of(lattice: SimplexLattice, sourceDegree: number): Projection {
    const key = `${lattice.cornerCount} ${lattice.degree} ${sourceDegree}`;
    return projections.get(key) ?? projections.set(key, new Projection(lattice, sourceDegree)).get(key)!;
  }

  private constructor(
    private readonly lattice: SimplexLattice,
    sourceDegree: number,
  ) {
    const { space, inner, cornerCount } = lattice;
    // An odd count has a point in the middle, where a fit of too low a degree is often farthest off.
    const count = (Math.max(lattice.degree, sourceDegree) + 1) | 1;
    const { points, weights } = gaussLegendre(count);
    const table = new Float64Array(4 * space.size);
    const roots: number[] = [];
    for (let n = 0; n < count ** (cornerCount - 1); n++) {
      const [i, j] = [n % count, Math.floor(n / count)];
      const point: Vec3 = [points[i], points[j], 0];
      roots.push(Math.sqrt(weights[i] * weights[j] * collapseCube(space.domain, point)));
      space.tabulate(...point, table);
      this.basis.push(table.filter((_, at) => at % 4 === 0));
      this.places.push([1 - point[0] - point[1], point[0], point[1]].slice(0, cornerCount));
    }
    const rows = this.basis.map((values, n) => inner.map((index) => roots[n] * values[index]));
    this.solution = inner.length > 0 ? new QrDecomposition(rows).solve(Matrix.diag(roots)).to2DArray() : [];
  }

  /** Moves a net's inner control points so that it comes nearest to the samples at `places`. */
  public fit(net: Float64Array, samples: readonly Homogeneous[]): void {
    const { inner } = this.lattice;
    const fitted = this.evaluate(net);
    for (let row = 0; row < inner.length; row++) {
      const shares = this.solution[row];
      for (let c = 0; c < 4; c++) {
        let change = 0;
        for (let n = 0; n < samples.length; n++) change += shares[n] * (samples[n][c] - fitted[n][c]);
        net[4 * inner[row] + c] += change;
      }
    }
  }

  /** A net's values at `places`. */
  public evaluate(net: Float64Array): Homogeneous[] {
    return this.basis.map((values) => {
      const sum: Homogeneous = [0, 0, 0, 0];
      for (let n = 0; n < values.length; n++) for (let c = 0; c < 4; c++) sum[c] += values[n] * net[4 * n + c];
      return sum;
    });
  }
}
