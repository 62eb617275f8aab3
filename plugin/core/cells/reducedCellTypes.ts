import type { Vec3 } from "../math/bounds.js";
import type { Domain } from "../math/domain.js";
import type { CellShape, CellType } from "./cellType.js";
import { lagrangeCellType } from "./latticeCellTypes.js";
import { nodalCellType } from "./nodalCellType.js";
import {
  checkedDomain,
  checkedSpace,
  findCorners,
  inDefaultOrder,
  invalidType,
  latticePoints,
  type NodeList,
  placeOnEdge,
  toPoints,
} from "./referenceNodes.js";

type ScalarFunction = (point: Vec3) => number;

/**
 * The serendipity type: the 8-node quad, the 20-node hexahedron, the 15-node prism, the 13-node pyramid, and their
 * higher orders. Quads and hexahedra span the monomials of superlinear degree up to `order` (Arnold and Awanou), so from
 * order 4 they have nodes inside their faces. Prisms and pyramids have nodes on their edges only.
 * @param nodes the nodes in your numbering; by default ordered as those of `lagrangeCellType`
 */
export function serendipityCellType(shape: CellShape, order: number, nodes?: NodeList): CellType {
  const space = checkedSpace(shape, order);
  const name = `serendipity ${shape} of order ${order}`;
  if (shape === "prism" || shape === "pyramid") {
    const onEdges = latticePoints(space).filter(
      (point) => placeOnEdge(shape, point) && (shape === "prism" || point[2] < 1),
    );
    const apex: Vec3[] = shape === "pyramid" ? [[0, 0, 1]] : [];
    return incompleteCellType(shape, nodes ?? inDefaultOrder(shape, [...onEdges, ...apex]), name);
  }
  if (shape !== "quad" && shape !== "hexahedron") return lagrangeCellType(shape, order, nodes);
  const exponents = Array.from({ length: space.size }, (_, n) => [...space.lattice.subarray(3 * n, 3 * n + 3)]).filter(
    (powers) => powers.reduce((sum, power) => sum + (power > 1 ? power : 0), 0) <= order,
  );
  // Powers 0 and 1 stand for an axis's two ends, and each higher one for a node between them.
  const evenly = exponents.map((powers) => {
    const innerAxes = powers.filter((power) => power > 1).length;
    return powers.map((power) => (power > 1 ? (power - 1) / (order + 2 - 2 * innerAxes) : power)) as Vec3;
  });
  return nodalCellType({
    name,
    shape,
    degrees: order,
    nodes: nodes ?? inDefaultOrder(shape, evenly),
    span: (...point) =>
      exponents.map((powers) => powers.reduce((product, n, axis) => product * chebyshev(n, point[axis]), 1)),
  });
}

/** On [0, 1]. These span what monomials do, and keep the nodes' matrix well conditioned. */
function chebyshev(n: number, x: number): number {
  return Math.cos(n * Math.acos(Math.min(1, Math.max(-1, 2 * x - 1))));
}

/**
 * A type with its corners and any nodes on its edges, which need not have the same number: a triangle of 4 or 5 nodes,
 * say. Each edge is the Lagrange curve of its own nodes, blended linearly into the cell.
 * @throws CurvedError if a corner has no node, or a node is on no edge
 */
export function incompleteCellType(
  shape: CellShape,
  nodes: NodeList,
  name = `${shape} of ${nodes.length} nodes`,
): CellType {
  const domain = checkedDomain(shape);
  const points = toPoints(name, domain, nodes);
  const corners = findCorners(name, shape, points);
  const functions: ScalarFunction[] = domain.corners
    .slice(0, shape === "pyramid" ? 5 : undefined)
    .map((corner) =>
      shape === "pyramid" && corner[2] ? ([, , t]) => t : (point) => product(hats(domain, corner, point)),
    );
  const counts = domain.edges.map(() => 0);
  for (const [node, point] of points.entries()) {
    if (corners.includes(node)) continue;
    const place = placeOnEdge(shape, point);
    if (!place)
      throw invalidType(name, `node ${node} is on no edge. Use nodalCellType or defineCellType for nodes inside.`);
    functions.push(edgeBubble(shape, domain, place.edge, counts[place.edge]++));
  }
  const span = (...point: Vec3): number[] => functions.map((value) => value(point));
  return nodalCellType({ name, shape, degrees: 1 + Math.max(0, ...counts), nodes: points, span });
}

const product = (factors: number[]): number => factors.reduce((a, b) => a * b, 1);

/** A corner's barycentric coordinate at a point, in each factor of the domain: its simplex, and each other axis. */
function hats({ dimension, simplexAxes }: Domain, corner: Readonly<Vec3>, point: Vec3): number[] {
  const factors: number[] = [];
  if (simplexAxes > 0) {
    const inSimplex = point.slice(0, simplexAxes);
    factors.push(inSimplex[corner.indexOf(1)] ?? inSimplex.reduce((rest, x) => rest - x, 1));
  }
  for (let axis = simplexAxes; axis < dimension; axis++) factors.push(corner[axis] ? point[axis] : 1 - point[axis]);
  return factors;
}

/** With a and b the coordinates of the edge's ends: a b (b - a)^m, times the linear blend in the other factors. */
function edgeBubble(shape: CellShape, domain: Domain, edge: number, m: number): ScalarFunction {
  const [from, to] = domain.edges[edge].map((corner) => domain.corners[corner]);
  const bubble = (a: number, b: number): number => a * b * (b - a) ** m;
  if (shape === "pyramid" && to[2]) return (point) => bubble(product(hats(domain, from, point)), point[2]);
  const along = hats(domain, from, [...to]).indexOf(0);
  return (point) => {
    const factors = hats(domain, from, point);
    factors[along] = bubble(factors[along], hats(domain, to, point)[along]);
    // Towards a pyramid's apex both coordinates shrink with 1 - t, which keeps its faces polynomial.
    return product(factors) * (shape === "pyramid" ? (1 - point[2]) ** (m + 1) : 1);
  };
}
