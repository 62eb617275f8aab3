import type { CellShape, CellType, ShapeFunctions } from "../../cells/cellType.js";
import { modalCellType } from "../../cells/nodalCellType.js";
import { checkLimit } from "../../limits.js";
import type { TextScanner } from "../text/textScanner.js";

/** By Gmsh's numbers for them, from 1. */
const SHAPES: CellShape[] = ["point", "line", "triangle", "quad", "tetrahedron", "pyramid", "prism", "hexahedron"];
/** The axes that run over [-1, 1] in Gmsh. */
const CENTRED: Partial<Record<CellShape, number[]>> = { line: [0], quad: [0, 1], hexahedron: [0, 1, 2], prism: [2] };
/** Matrices are printed to about 16 digits, and monomials of high order lose many of those. */
const SAME_FUNCTION = 1e-5;

/** Function i is the sum over j of `coefficients[i][j]` times the monomial whose powers are `exponents[j]`. */
interface Basis {
  coefficients: number[][];
  exponents: number[][];
}

export type InterpolationScheme = Map<CellShape, Basis>;

/** After the scheme's name. It is text even in a binary file. */
export function readScheme(text: TextScanner): InterpolationScheme {
  const readMatrix = (): number[][] => {
    const rows = text.count("a matrix's number of rows", 2);
    const columns = text.count("a matrix's number of columns", 2 * rows);
    return Array.from({ length: columns && rows }, () =>
      Array.from({ length: columns }, () => text.finite("a matrix's entry")),
    );
  };
  const scheme: InterpolationScheme = new Map();
  for (let left = text.count("the number of topologies", 4); left > 0; left--) {
    const shape = SHAPES[text.integer("a topology") - 1];
    // Two further matrices may follow. They are for the geometry, which the elements define already.
    const [coefficients, exponents] = Array.from({ length: text.count("the number of matrices", 4) }, readMatrix);
    if (!exponents?.length || !coefficients.length) continue;
    if (coefficients[0].length !== exponents.length || !exponents.flat().every((n) => Number.isInteger(n) && n >= 0)) {
      text.fail(
        "an interpolation scheme needs a row of whole, non-negative exponents for each column of coefficients.",
      );
    }
    // A pyramid's exponents stand for rational functions that the format does not define.
    if (shape && shape !== "pyramid") scheme.set(shape, { coefficients, exponents });
  }
  return scheme;
}

/** The type of `count` values on a cell under a scheme: the cell's own, if the scheme only spells that out. */
export function typeInScheme(
  scheme: InterpolationScheme | undefined,
  geometry: CellType,
  count: number,
): CellType | undefined {
  const shape = geometry.shape as CellShape;
  const basis = scheme?.get(shape);
  if (basis?.coefficients.length !== count) return undefined;
  const { dimension, simplexAxes } = geometry.domain;
  const exponents = basis.exponents.map((powers) => powers.slice(0, dimension));
  const degreeOf = (powers: number[]): number =>
    Math.max(
      ...powers,
      powers.slice(0, simplexAxes).reduce((a, b) => a + b, 0),
    );
  const degrees = exponents.reduce((most, powers) => Math.max(most, degreeOf(powers)), 0);
  checkLimit("order", degrees, "An interpolation scheme has the order");
  const functions: ShapeFunctions = (...point) => {
    for (const axis of CENTRED[shape] ?? []) point[axis] = 2 * point[axis] - 1;
    const monomials = exponents.map((powers) => powers.reduce((product, n, axis) => product * point[axis] ** n, 1));
    return basis.coefficients.map((row) => row.reduce((sum, c, j) => sum + c * monomials[j], 0));
  };

  const agreesAt = (x: number): boolean => {
    const [values, table] = [functions(x, 0.37 - x, 0.19 + x), geometry.tabulate(x, 0.37 - x, 0.19 + x)];
    return Array.from(values).every((value, node) => Math.abs(value - table[4 * node]) < SAME_FUNCTION);
  };
  if (count === geometry.nodeCount && [0.07, 0.23].every(agreesAt)) return geometry;
  return modalCellType({ name: `${shape} of ${count} functions`, shape, degrees, functions });
}
