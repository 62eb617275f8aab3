import { LuDecomposition, Matrix } from "ml-matrix";
import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { type SparseMap, sparseMap } from "../math/sparseMap.js";
import { type CellShape, CellType, type ShapeFunctions } from "./cellType.js";
import { interpolationMaps } from "./interpolation.js";
import { checkedSpace, findCorners, invalidType, latticePoints, type NodeList, toPoints } from "./referenceNodes.js";

export interface NodalCellTypeOptions {
  name: string;
  shape: CellShape;
  /** Degrees, for all axes or for each, that are high enough for every function of `span`. */
  degrees: number | readonly number[];
  nodes: NodeList;
  /** As many polynomials as there are nodes, which span the type's space. The constants must be in it. */
  span: ShapeFunctions;
}

/** A shape function's value that is smaller than this is rounding, and would tie a face to nodes that are not on it. */
const ROUNDING = 1e-13;
/** Nodes whose interpolation is off by more than this do not determine a function of the space. */
const INTERPOLATION_ERROR = 1e-7;

/**
 * The type whose shape functions are those of a polynomial space that are 1 at one node and 0 at the others.
 * @throws CurvedError if the nodes do not determine them
 */
export function nodalCellType({ name, shape, degrees, nodes, span }: NodalCellTypeOptions): CellType {
  const space = checkedSpace(shape, degrees);
  const points = toPoints(name, space.domain, nodes);
  const valuesAt = (places: Vec3[]): Matrix =>
    new Matrix(places.map((point) => Array.from(span(...point)))).transpose();
  const atNodes = valuesAt(points);
  if (!atNodes.isSquare())
    throw invalidType(name, `it has ${points.length} nodes for ${atNodes.rows} functions. Give as many of each.`);
  const factors = new LuDecomposition(atNodes);
  const onLattice = factors.isSingular() ? undefined : factors.solve(valuesAt(latticePoints(space)));
  if (
    !onLattice?.sum("column").every((sum) => Math.abs(sum - 1) < INTERPOLATION_ERROR) ||
    onLattice.max() > 1 / ROUNDING
  ) {
    throw invalidType(
      name,
      "its nodes do not determine shape functions that sum to 1. Look for a repeated or misplaced node.",
    );
  }
  return new CellType({
    name,
    shape,
    family: "nodal",
    degrees: space.degrees,
    nodes: Float64Array.from(points.flat()),
    corners: findCorners(name, shape, points),
    conversion: conversionFromSamples(space, points.length, (index) => onLattice.getColumn(index)),
  });
}

export interface ModalCellTypeOptions {
  name: string;
  shape: CellShape;
  /** Degrees, for all axes or for each, that are high enough for every function. They may be zero. */
  degrees: number | readonly number[];
  functions: ShapeFunctions;
}

/** A type for fields alone, whose values are the coefficients of any polynomials. */
export function modalCellType({ name, shape, degrees, functions }: ModalCellTypeOptions): CellType {
  const space = checkedSpace(shape, degrees, 0);
  const count = functions(...space.domain.centre).length;
  return new CellType({
    name,
    shape,
    family: "modal",
    degrees: space.degrees,
    nodes: new Float64Array(3 * count),
    corners: new Int32Array(0),
    conversion: conversionFromSamples(space, count, (index) => functions(...space.pointOf(index)), 0),
  });
}

/** The conversion of `count` functions to Bernstein form, from their values at each point of the space's lattice. */
export function conversionFromSamples(
  space: BernsteinSpace,
  count: number,
  valuesAt: (index: number) => ArrayLike<number>,
  rounding = ROUNDING,
): SparseMap[] {
  const toLattice = sparseMap(count, space.size, (index) =>
    Array.from(valuesAt(index), (value, node) => [node, Math.abs(value) < rounding ? 0 : value] as const),
  );
  return [toLattice, ...interpolationMaps(space)];
}
