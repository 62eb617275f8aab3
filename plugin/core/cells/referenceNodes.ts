import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { type Domain, domains } from "../math/domain.js";
import { type CellShape, domainOfShape } from "./cellType.js";

/** Parametric points, each with as many coordinates as the shape has, or more. Their order is the type's numbering. */
export type NodeList = readonly ArrayLike<number>[];

/** Parametric coordinates that differ by less are the same; tables in single precision pass. */
export const SAME_PARAMETER = 1e-6;

export function invalidType(name: string, problem: string): CurvedError {
  return new CurvedError("invalid-cell-type", `Cell type "${name}": ${problem}`);
}

export function checkedDomain(shape: CellShape): Domain {
  if (shape === "pyramid" || Object.hasOwn(domains, shape)) return domainOfShape(shape);
  throw new CurvedError(
    "invalid-cell-type",
    `There is no shape "${shape}". Use ${Object.keys(domains).join(", ")} or pyramid.`,
  );
}

export function checkedSpace(shape: CellShape, degrees: number | readonly number[], lowest = 1): BernsteinSpace {
  const domain = checkedDomain(shape);
  const all = Array.from({ length: domain.dimension }, (_, axis) =>
    typeof degrees === "number" ? degrees : degrees[axis],
  );
  const tied = shape === "pyramid" ? 3 : domain.simplexAxes;
  if (all.some((degree, axis) => !Number.isInteger(degree) || degree < lowest || (axis < tied && degree !== all[0]))) {
    const demand = `Give a whole number from ${lowest} up for each axis${tied ? `, the same for the first ${tied}` : ""}.`;
    throw new CurvedError("invalid-cell-type", `A ${shape} cannot have the degrees ${String(degrees)}. ${demand}`);
  }
  checkLimit("order", Math.max(0, ...all), `A ${shape} has the order`);
  return BernsteinSpace.of(domain, all);
}

export function toPoints(name: string, { dimension }: Domain, nodes: NodeList): Vec3[] {
  return Array.from(nodes, (node, n) => {
    const point = [0, 1, 2].map((axis) => (axis < dimension ? node[axis] : 0)) as Vec3;
    if (point.every(Number.isFinite)) return point;
    throw invalidType(name, `node ${n} needs ${dimension} finite parametric coordinates.`);
  });
}

export function samePoint(a: Readonly<Vec3>, b: Readonly<Vec3>): boolean {
  return a.every((x, axis) => Math.abs(x - b[axis]) < SAME_PARAMETER);
}

export function isApex(shape: CellShape, point: Readonly<Vec3>): boolean {
  return shape === "pyramid" && point[2] > 1 - SAME_PARAMETER;
}

/** The node at each corner of the domain. */
export function findCorners(name: string, shape: CellShape, points: readonly Vec3[]): Int32Array {
  return Int32Array.from(domainOfShape(shape).corners, (corner) => {
    const node = points.findIndex((point) => (isApex(shape, corner) ? isApex(shape, point) : samePoint(point, corner)));
    if (node >= 0) return node;
    throw invalidType(name, `no node is at the corner (${corner.join(", ")}). Every corner needs one.`);
  });
}

/** Corners first, in the domain's order; then the nodes of each edge in turn; then the rest as they came. */
export function inDefaultOrder(shape: CellShape, points: readonly Vec3[]): Vec3[] {
  const { corners, edges } = domainOfShape(shape);
  const rankOf = (point: Vec3): number => {
    const corner = isApex(shape, point) ? 4 : corners.findIndex((other) => samePoint(point, other));
    if (corner >= 0) return corner;
    const { edge, along } = placeOnEdge(shape, point) ?? { edge: edges.length, along: 0 };
    return corners.length + edge + along;
  };
  return points
    .map((point) => ({ point, rank: rankOf(point) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ point }) => point);
}

/** The edge that a point is on, and how far along it. */
export function placeOnEdge(shape: CellShape, point: Readonly<Vec3>): { edge: number; along: number } | undefined {
  const { corners, edges } = domainOfShape(shape);
  for (const [edge, [a, b]] of edges.entries()) {
    const axis = corners[a].findIndex((x, other) => x !== corners[b][other]);
    const along = Math.abs(point[axis] - corners[a][axis]);
    if (samePoint(point, corners[a].map((x, other) => x + along * (corners[b][other] - x)) as Vec3))
      return { edge, along };
  }
  return undefined;
}

export function latticePoints(space: BernsteinSpace): Vec3[] {
  return Array.from({ length: space.size }, (_, index) => space.pointOf(index));
}
