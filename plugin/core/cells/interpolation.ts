import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { multiply, type Polynomial } from "../math/bernsteinAlgebra.js";
import { domains } from "../math/domain.js";
import { type SparseMap, sparseMap } from "../math/sparseMap.js";

/** Where the nodes are along each axis that is not part of a simplex. Left out, they are evenly spaced. */
export type Abscissae = readonly (readonly number[] | undefined)[];

/** The maps that take a polynomial's values on a lattice, in the space's order, to its Bernstein coefficients. */
export function interpolationMaps(space: BernsteinSpace, abscissae: Abscissae = []): SparseMap[] {
  const { simplexAxes, dimension } = space.domain;
  const maps: SparseMap[] = [];
  if (simplexAxes > 0) {
    const simplex = BernsteinSpace.of(simplexAxes === 2 ? domains.triangle : domains.tetrahedron, space.degrees);
    const basis = simplexLagrangeBasis(simplex);
    maps.push(
      sparseMap(space.size, space.size, (row) => {
        const within = row % simplex.size;
        return basis.map((coefficients, node) => [row - within + node, coefficients[within]]);
      }),
    );
  }
  for (let axis = simplexAxes; axis < dimension; axis++) {
    const degree = space.degrees[axis];
    const nodes = abscissae[axis] ?? Array.from({ length: degree + 1 }, (_, i) => degree && i / degree);
    maps.push(mapAlongAxis(space, axis, lineLagrangeBasis(nodes)));
  }
  return maps;
}

/** Applies a change of basis to every row of coefficients along an axis. `basis[i]` is function i in Bernstein form. */
export function mapAlongAxis(space: BernsteinSpace, axis: number, basis: readonly ArrayLike<number>[]): SparseMap {
  return sparseMap(space.size, space.size, (row) => {
    const at = space.lattice.slice(3 * row, 3 * row + 3);
    const own = at[axis];
    return basis.map((coefficients, i) => {
      at[axis] = i;
      return [space.indexOf(at[0], at[1], at[2]), coefficients[own]];
    });
  });
}

/** Lagrange functions are products of linear ones. Multiplying those out loses fewer digits than inverting a matrix. */
function productOf(linear: BernsteinSpace, factors: number[][]): Float64Array {
  const one: Polynomial = { space: BernsteinSpace.of(linear.domain, 0), coefficients: Float64Array.of(1) };
  return factors.reduce(
    (product, factor) => multiply(product, { space: linear, coefficients: Float64Array.from(factor) }),
    one,
  ).coefficients;
}

function lineLagrangeBasis(nodes: readonly number[]): Float64Array[] {
  const linear = BernsteinSpace.of(domains.line, 1);
  return nodes.map((own) =>
    productOf(
      linear,
      nodes.filter((x) => x !== own).map((x) => [-x / (own - x), (1 - x) / (own - x)]),
    ),
  );
}

/** The function of node α is the product, over corners c and m < α_c, of (p λ_c - m) / (m + 1). */
function simplexLagrangeBasis({ domain, degrees: [p], lattice, size }: BernsteinSpace): Float64Array[] {
  const linear = BernsteinSpace.of(domain, 1);
  return Array.from({ length: size }, (_, node) => {
    const [i, j, k] = lattice.subarray(3 * node, 3 * node + 3);
    const factors = [p - i - j - k, i, j, k].flatMap((count, corner) =>
      Array.from({ length: count }, (_, m) => domain.corners.map((_, at) => ((at === corner ? p : 0) - m) / (m + 1))),
    );
    return productOf(linear, factors);
  });
}
