import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { type Domain, domains } from "../math/domain.js";
import { applyMap, applyTransposedMap, composeMaps, type SparseMap } from "../math/sparseMap.js";

/**
 * Parametric coordinates run over [0, 1] and the unit simplex (see `Domain`). A pyramid's run over the whole unit cube,
 * whose top is the apex.
 */
export type CellShape = Domain["name"] | "pyramid";

/** Straight cells with any number of nodes. They have no shape functions; see `polyCellType`. */
export type PolyShape = "points" | "polyline" | "polygon" | "strip" | "polyhedron";

/**
 * What a node's numbers mean. "lagrange": values at points, of the complete space. "nodal": values at points, of any
 * other space. "bezier": control points, which may have weights. "hermite": values and derivatives. "modal":
 * coefficients of any functions, for fields only.
 */
export type CellFamily = "lagrange" | "nodal" | "bezier" | "hermite" | "modal";

/** The values of all shape functions, or of any list of functions, at a parametric point. */
export type ShapeFunctions = (r: number, s: number, t: number) => ArrayLike<number>;

/** A cell type as plain data. */
export interface CellTypeData {
  name: string;
  shape: CellShape | PolyShape;
  family: CellFamily;
  degrees: readonly number[];
  nodes: Float64Array;
  /** The node at each corner of the domain. */
  corners: Int32Array;
  /** Applied in turn, these take values at the nodes to Bernstein coefficients. */
  conversion: readonly SparseMap[];
}

/** Up to this order the conversion is one map. Above it, one map loses more digits than its factors applied in turn. */
const HIGHEST_COMPOSED_ORDER = 4;
/** The step of the differences that give the derivatives of shape functions that are not polynomials. */
const DIFFERENCE_STEP = 1e-5;
const POLY_DOMAINS = {
  points: "point",
  polyline: "line",
  polygon: "triangle",
  strip: "triangle",
  polyhedron: "tetrahedron",
} as const;

export function domainOfShape(shape: CellShape | PolyShape): Domain {
  if (shape in POLY_DOMAINS) return domains[POLY_DOMAINS[shape as PolyShape]];
  return domains[shape === "pyramid" ? "hexahedron" : (shape as Domain["name"])];
}

/** A shape, a space of functions on it, and nodes in some numbering. Make one with `lagrangeCellType` and its kin. */
export class CellType {
  public readonly name: string;
  public readonly shape: CellShape | PolyShape;
  public readonly family: CellFamily;
  /** Zero for a type whose cells have any number of nodes. */
  public readonly nodeCount: number;
  /** The parametric point of each node, three numbers each. */
  public readonly nodes: Float64Array;
  /** The node at each corner of the domain; a pyramid's apex is at four of them. */
  public readonly corners: Int32Array;
  /** The Bernstein space that holds the shape functions, or comes near them if `nonPolynomial` is set. */
  public readonly space: BernsteinSpace;
  /** The space of the linear cell between its corners. */
  public readonly linearSpace: BernsteinSpace;
  public readonly domain: Domain;
  public readonly dimension: number;

  private readonly conversion: readonly SparseMap[];
  private buffers: [Float64Array, Float64Array] = [new Float64Array(0), new Float64Array(0)];

  /** @param nonPolynomial a user's shape functions, where no Bernstein space holds them */
  public constructor(
    private readonly data: CellTypeData,
    public readonly nonPolynomial?: ShapeFunctions,
  ) {
    ({ name: this.name, shape: this.shape, family: this.family, nodes: this.nodes, corners: this.corners } = data);
    this.nodeCount = data.nodes.length / 3;
    this.domain = domainOfShape(data.shape);
    this.dimension = this.domain.dimension;
    this.space = BernsteinSpace.of(this.domain, data.degrees);
    this.linearSpace = BernsteinSpace.of(this.domain, 1);
    const composed = this.space.order <= HIGHEST_COMPOSED_ORDER && data.conversion.length > 1;
    this.conversion = composed
      ? [data.conversion.reduce((first, second) => composeMaps(first, second, 1e-13))]
      : data.conversion;
  }

  /** Whether a node's numbers are a derivative, which moving the cell does not change. */
  public isDerivative(node: number): boolean {
    return this.family === "hermite" && !this.corners.includes(node);
  }

  /** Turns values at the nodes, `width` numbers each, into the coefficients of `space`. */
  public toBernstein(values: Float64Array, width: number, out: Float64Array): void {
    const { conversion } = this;
    const needed = conversion.length > 1 ? this.space.size * width : 0;
    if (this.buffers[0].length < needed) this.buffers = [new Float64Array(needed), new Float64Array(needed)];
    let input = values;
    for (let stage = 0; stage < conversion.length; stage++) {
      const output = stage === conversion.length - 1 ? out : this.buffers[stage % 2];
      applyMap(conversion[stage], input, width, output);
      input = output;
    }
  }

  /** Four numbers for each shape function at a parametric point: its value and its derivatives by r, s and t. */
  public tabulate(r: number, s = 0, t = 0): Float64Array {
    if (this.nonPolynomial) return this.tabulateByDifferences(this.nonPolynomial, [r, s, t]);
    const basis = new Float64Array(4 * this.space.size);
    this.space.tabulate(r, s, t, basis);
    return this.conversion.reduceRight<Float64Array>((table, map) => applyTransposedMap(map, table, 4), basis);
  }

  /** Plain data for the constructor. Shape functions that are not polynomials become their nearest polynomials. */
  public toData(): CellTypeData {
    return { ...this.data, conversion: this.conversion };
  }

  private tabulateByDifferences(functions: ShapeFunctions, point: [number, number, number]): Float64Array {
    const table = new Float64Array(4 * this.nodeCount);
    const valuesAt = (axis: number, step: number): number[] =>
      Array.from(functions(...(point.map((x, other) => (other === axis ? x + step : x)) as typeof point)));
    valuesAt(0, 0).forEach((value, node) => (table[4 * node] = value));
    for (let axis = 0; axis < this.dimension; axis++) {
      const behind = valuesAt(axis, -DIFFERENCE_STEP);
      valuesAt(axis, DIFFERENCE_STEP).forEach((ahead, node) => {
        // Outside its domain a function may have no value.
        const ends = [behind[node], ahead].map((value) => (Number.isFinite(value) ? value : table[4 * node]));
        const steps = Number(Number.isFinite(behind[node])) + Number(Number.isFinite(ahead));
        table[4 * node + 1 + axis] = steps && (ends[1] - ends[0]) / (steps * DIFFERENCE_STEP);
      });
    }
    return table;
  }
}

/**
 * The type of straight cells that have any number of nodes: loose points, a polyline, a polygon, a triangle strip, or a
 * polyhedron (whose faces the mesh lists).
 */
export function polyCellType(shape: PolyShape): CellType {
  const [nodes, corners] = [new Float64Array(0), new Int32Array(0)];
  return new CellType({ name: shape, shape, family: "nodal", degrees: [1, 1, 1], nodes, corners, conversion: [] });
}
