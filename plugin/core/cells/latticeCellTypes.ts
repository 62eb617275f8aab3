import { type BernsteinSpace, binomial } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { type SparseMap, sparseMap } from "../math/sparseMap.js";
import { type CellFamily, type CellShape, CellType } from "./cellType.js";
import { type Abscissae, interpolationMaps, mapAlongAxis } from "./interpolation.js";
import { nodalCellType } from "./nodalCellType.js";
import {
  checkedSpace,
  findCorners,
  inDefaultOrder,
  invalidType,
  latticePoints,
  type NodeList,
  SAME_PARAMETER,
  toPoints,
} from "./referenceNodes.js";

const nameOf = (family: string, shape: CellShape, { degrees, domain }: BernsteinSpace): string =>
  `${family} ${shape} of order ${[...new Set(degrees.slice(0, domain.dimension))].length > 1 ? degrees.slice(0, domain.dimension).join(" × ") : degrees[0]}`;

/**
 * The complete Lagrange type of any order.
 *
 * A pyramid has the rational space that reproduces polynomials and matches tetrahedra on its triangles (Bergot, Cohen
 * and Duruflé). Its layer k has (p - k + 1)² nodes.
 * @param degrees one for all axes, or one for each
 * @param nodes the nodes in your numbering, evenly spaced or not. By default they are evenly spaced: the corners, then
 * each edge of the domain from its first corner on, then the rest with r running fastest.
 */
export function lagrangeCellType(shape: CellShape, degrees: number | readonly number[], nodes?: NodeList): CellType {
  const space = checkedSpace(shape, degrees);
  const name = nameOf("Lagrange", shape, space);
  if (shape === "pyramid") return lagrangePyramid(name, space.order, nodes);
  const points = nodes ? toPoints(name, space.domain, nodes) : inDefaultOrder(shape, latticePoints(space));
  const abscissae = space.degrees.map((degree, axis) =>
    axis < space.domain.simplexAxes ? undefined : unevenAbscissae(points, axis, degree),
  );
  const gather = gatherLattice(space, points, abscissae);
  if (gather)
    return latticeType(name, shape, "lagrange", space, points, [gather, ...interpolationMaps(space, abscissae)]);
  const table = new Float64Array(4 * space.size);
  const span = (r: number, s: number, t: number): Float64Array => (
    space.tabulate(r, s, t, table),
    table.filter((_, i) => i % 4 === 0)
  );
  return nodalCellType({ name, shape, degrees, nodes: points, span });
}

/**
 * The Bézier type of any order. Its nodes are control points, and it is rational in a mesh that has weights.
 * @param nodes each control point's place (i / p, j / q, k / r), in your numbering. By default i runs fastest, then j,
 * then k.
 */
export function bezierCellType(shape: CellShape, degrees: number | readonly number[], nodes?: NodeList): CellType {
  const space = checkedSpace(shape, degrees);
  const name = nameOf("Bézier", shape, space);
  const points = nodes ? toPoints(name, space.domain, nodes) : latticePoints(space);
  const gather = gatherLattice(space, points, []);
  if (!gather) throw invalidType(name, `its nodes must be the ${space.size} evenly spaced points, each once.`);
  return latticeType(name, shape, "bezier", space, points, [gather]);
}

/**
 * The cubic Hermite type. Each corner in turn has 2, 4 or 8 nodes: the value, and its derivatives by r, s, rs, t, rt, st
 * and rst. A mesh lists a derivative among its positions, and among a field's values, like any other node.
 */
export function hermiteCellType(shape: "line" | "quad" | "hexahedron"): CellType {
  const space = checkedSpace(shape, 3);
  const name = `Hermite ${shape}`;
  const { corners, dimension, simplexAxes } = space.domain;
  if (simplexAxes > 0 || dimension === 0 || space.domain.name !== shape)
    throw invalidType(name, "use a line, a quad or a hexahedron.");
  const perCorner = 2 ** dimension;
  // Along each axis the lattice holds: value at 0, derivative at 0, derivative at 1, value at 1.
  const gather = sparseMap(space.size, space.size, (index) => {
    const place = [...space.lattice.subarray(3 * index, 3 * index + 3)];
    const corner = corners.findIndex((point) => point.every((x, axis) => x === place[axis] >> 1));
    const derivative = place.reduce((bits, i, axis) => bits | (Number(i === 1 || i === 2) << axis), 0);
    return [[corner * perCorner + derivative, 1]];
  });
  // prettier-ignore
  const basis = [[1, 1, 0, 0], [0, 1 / 3, 0, 0], [0, 0, -1 / 3, 0], [0, 0, 1, 1]];
  const maps = Array.from({ length: dimension }, (_, axis) => mapAlongAxis(space, axis, basis));
  const points = corners.flatMap((corner) => Array.from({ length: perCorner }, (): Vec3 => [...corner]));
  return latticeType(name, shape, "hermite", space, points, [gather, ...maps]);
}

function latticeType(
  name: string,
  shape: CellShape,
  family: CellFamily,
  space: BernsteinSpace,
  points: Vec3[],
  conversion: SparseMap[],
): CellType {
  const nodes = Float64Array.from(points.flat());
  return new CellType({
    name,
    shape,
    family,
    degrees: space.degrees,
    nodes,
    corners: findCorners(name, shape, points),
    conversion,
  });
}

/** The different coordinates along an axis, if there are as many as a lattice has and they are not evenly spaced. */
function unevenAbscissae(points: Vec3[], axis: number, degree: number): number[] | undefined {
  const sorted = points.map((point) => point[axis]).sort((a, b) => a - b);
  const distinct = sorted.filter((x, i) => i === 0 || x - sorted[i - 1] > SAME_PARAMETER);
  const uneven = distinct.some((x, i) => Math.abs(x * degree - i) > SAME_PARAMETER * degree);
  return distinct.length === degree + 1 && uneven ? distinct : undefined;
}

/** The map from the nodes' numbering to the space's, if the nodes are exactly the lattice. */
function gatherLattice(space: BernsteinSpace, points: Vec3[], abscissae: Abscissae): SparseMap | undefined {
  if (points.length !== space.size) return undefined;
  const nodeAt = new Int32Array(space.size).fill(-1);
  for (const [node, point] of points.entries()) {
    const [i, j, k] = point.map((x, axis) => {
      const scaled = x * space.degrees[axis];
      const even =
        Math.abs(scaled - Math.round(scaled)) <= SAME_PARAMETER * space.degrees[axis] ? Math.round(scaled) : -1;
      return abscissae[axis]?.findIndex((other) => Math.abs(other - x) <= SAME_PARAMETER) ?? even;
    });
    const index = space.indexOf(i, j, k);
    if (index < 0 || nodeAt[index] >= 0) return undefined;
    nodeAt[index] = node;
  }
  return sparseMap(space.size, space.size, (index) => [[nodeAt[index], 1]]);
}

function lagrangePyramid(name: string, order: number, nodes: NodeList | undefined): CellType {
  const places: Vec3[] = [];
  for (let k = 0; k <= order; k++)
    for (let j = 0; j <= order - k; j++) for (let i = 0; i <= order - k; i++) places.push([i, j, k]);
  const bernstein = (n: number, i: number, x: number): number => binomial(n, i) * x ** i * (1 - x) ** (n - i);
  const evenly = places.map(([i, j, k]): Vec3 => [i && i / (order - k), j && j / (order - k), k / order]);
  return nodalCellType({
    name,
    shape: "pyramid",
    degrees: order,
    nodes: nodes ?? inDefaultOrder("pyramid", evenly),
    span: (r, s, t) =>
      places.map(([i, j, k]) => bernstein(order - k, i, r) * bernstein(order - k, j, s) * bernstein(order, k, t)),
  });
}
