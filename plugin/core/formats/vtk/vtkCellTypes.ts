import { polyCellType, type CellShape, type CellType, type ShapeFunctions } from "../../cells/cellType.js";
import { bezierCellType, lagrangeCellType } from "../../cells/latticeCellTypes.js";
import { nodalCellType } from "../../cells/nodalCellType.js";
import { incompleteCellType } from "../../cells/reducedCellTypes.js";
import { checkLimit } from "../../limits.js";
import {
  hexahedronLattice,
  lineLattice,
  quadLattice,
  tetrahedronLattice,
  triangleLattice,
  wedgeLattice,
} from "./lattices.js";

/** The shapes of the Lagrange types, which start at 68, and of the Bézier types, which start at 75. */
export const ANY_ORDER_SHAPES = ["line", "triangle", "quad", "tetrahedron", "hexahedron", "prism"] as const;
export type AnyOrderShape = (typeof ANY_ORDER_SHAPES)[number];
export const FIRST_LAGRANGE = 68;
export const FIRST_BEZIER = 75;

export function anyOrderShapeOf(type: number): AnyOrderShape | undefined {
  if (type < FIRST_LAGRANGE) return undefined;
  return ANY_ORDER_SHAPES[type - (type < FIRST_BEZIER ? FIRST_LAGRANGE : FIRST_BEZIER)];
}

/** The parametric points of a Lagrange or Bézier cell's nodes, in VTK's numbering. */
export function vtkNodes(shape: AnyOrderShape, [p, q = p, r = p]: readonly number[]): number[][] {
  const lattice = {
    line: () => lineLattice(p),
    triangle: () => triangleLattice(p),
    quad: () => quadLattice(p, q),
    tetrahedron: () => tetrahedronLattice(p),
    hexahedron: () => hexahedronLattice(p, q, r),
    prism: () => wedgeLattice(p, r),
  }[shape]();
  return lattice.map(([i, j, k]) => [i / p, j && j / q, k && k / r]);
}

export function nodeCountOf(shape: AnyOrderShape, [p, q, r]: readonly number[]): number {
  const triangle = ((p + 1) * (p + 2)) / 2;
  if (shape === "line") return p + 1;
  if (shape === "triangle") return triangle;
  if (shape === "tetrahedron") return (triangle * (p + 3)) / 3;
  if (shape === "prism") return p === q ? triangle * (r + 1) : NaN;
  return (p + 1) * (q + 1) * (shape === "quad" ? 1 : r + 1);
}

/** The degrees of a cell with so many nodes: those that the file gives, where they count, or else equal ones. */
export function degreesOf(shape: AnyOrderShape, nodeCount: number, given?: ArrayLike<number>): number[] | undefined {
  if (given?.[0] && (shape === "quad" || shape === "hexahedron" || shape === "prism")) {
    const degrees = [given[0], given[1], shape === "quad" ? 1 : given[2]];
    const fit =
      degrees.every((degree) => Number.isInteger(degree) && degree > 0) && nodeCountOf(shape, degrees) === nodeCount;
    return fit ? degrees : undefined;
  }
  let p = 1;
  while (nodeCountOf(shape, [p, p, p]) < nodeCount) p++;
  return nodeCountOf(shape, [p, p, p]) === nodeCount ? [p, p, p] : undefined;
}

const known = new Map<string, CellType | undefined>();

/**
 * The cell type that a VTK type number stands for, with its nodes in VTK's numbering; undefined if there is none.
 * @param nodeCount needed for Lagrange and Bézier cells, whose order follows from it
 * @param degrees for those cells, if they differ by axis
 */
export function vtkCellType(type: number, nodeCount = 0, degrees?: ArrayLike<number>): CellType | undefined {
  const shape = anyOrderShapeOf(type);
  const withCentres = shape && WITH_CENTRES[`${type} ${nodeCount}`];
  const fitted = shape && !withCentres ? degreesOf(shape, nodeCount, degrees) : undefined;
  if (shape && !withCentres && !fitted) return undefined;
  if (fitted) checkLimit("order", Math.max(...fitted), `A ${shape} of ${nodeCount} nodes has the order`);
  const key = shape ? `${type} ${fitted ?? nodeCount}` : `${type}`;
  if (!known.has(key)) {
    const family = type < FIRST_BEZIER ? lagrangeCellType : bezierCellType;
    known.set(key, shape && fitted ? family(shape, fitted, vtkNodes(shape, fitted)) : (withCentres ?? FIXED[type])?.());
  }
  return known.get(key);
}

const complete = (shape: AnyOrderShape, p: number, q = p, r = p): CellType =>
  lagrangeCellType(shape, [p, q, r], vtkNodes(shape, [p, q, r]));
const quadraticNodes = (shape: AnyOrderShape, count: number): number[][] => vtkNodes(shape, [2]).slice(0, count);
const serendipity = (shape: AnyOrderShape, count: number): CellType =>
  incompleteCellType(shape, quadraticNodes(shape, count));
/** Pixels and voxels number their corners with x running fastest. */
const raster = (shape: CellShape, count: number): CellType =>
  lagrangeCellType(
    shape,
    1,
    Array.from({ length: count }, (_, n) => [n & 1, (n >> 1) & 1, n >> 2]),
  );

const products = (a: number[], b: number[]): number[] => a.flatMap((x) => b.map((y) => x * y));
const quadratics = (x: number): number[] => [1, x, x * x];
const bilinear = (r: number, s: number): number[] => [1, r, s, r * s];
const eightNodeQuad = (r: number, s: number): number[] => [...bilinear(r, s), r * r, s * s, r * r * s, r * s * s];
const sevenNodeTriangle = (r: number, s: number): number[] => [...bilinear(r, s), r * r, s * s, r * s * (1 - r - s)];
const THIRD = 1 / 3;

function spanned(shape: CellShape, degrees: number | number[], nodes: number[][], span: ShapeFunctions): CellType {
  return nodalCellType({ name: `${shape} of ${nodes.length} nodes`, shape, degrees, nodes, span });
}

const triangleWithCentre = (): CellType =>
  spanned("triangle", 3, [...quadraticNodes("triangle", 6), [THIRD, THIRD]], sevenNodeTriangle);

/** Quadratic cells with a bubble on each triangle and one inside. They share the Lagrange type numbers. */
const WITH_CENTRES: Record<string, (() => CellType) | undefined> = {
  "69 7": triangleWithCentre,
  "71 15": () => {
    // prettier-ignore
    const centres = [[THIRD, THIRD, 0], [THIRD, 0, THIRD], [THIRD, THIRD, THIRD], [0, THIRD, THIRD], [0.25, 0.25, 0.25]];
    return spanned("tetrahedron", 4, [...quadraticNodes("tetrahedron", 10), ...centres], (r, s, t) => {
      const u = 1 - r - s - t;
      const bubbles = [r * s * u, r * t * u, s * t * u, r * s * t, r * s * t * u];
      return [...bilinear(r, s), r * r, s * s, t, r * t, s * t, t * t, ...bubbles];
    });
  },
  "73 21": () => {
    const nodes = quadraticNodes("prism", 18);
    nodes.splice(15, 0, [THIRD, THIRD, 0], [THIRD, THIRD, 1]);
    return spanned("prism", [3, 3, 2], [...nodes, [THIRD, THIRD, 0.5]], (r, s, t) =>
      products(sevenNodeTriangle(r, s), quadratics(t)),
    );
  },
};

function pyramidNodes(): number[][] {
  const base = quadraticNodes("quad", 8);
  return [...base.slice(0, 4), [0, 0, 1], ...base.slice(4), ...base.slice(0, 4).map(([r, s]) => [r, s, 0.5])];
}

/** The linear pyramid with a function for the middle of each edge. It is not Gmsh's 13-node pyramid. */
function quadraticPyramid(): CellType {
  return spanned("pyramid", 2, pyramidNodes(), (r, s, t) => {
    const baseEdge = (along: number, across: number): number =>
      along * (1 - along) * across * (1 - t) * (1 + t * (1 - 2 * across));
    return [
      t,
      ...products(bilinear(r, s), [1 - t, t * (1 - t)]),
      ...[baseEdge(r, s), baseEdge(r, 1 - s), baseEdge(s, r), baseEdge(s, 1 - r)],
    ];
  });
}

/** The complete quadratic pyramid with a bubble on each triangle and one inside (Browning, 2020). */
function triquadraticPyramid(): CellType {
  // prettier-ignore
  const centres = [[0.5, 0.5, 0], [0.5, 0, THIRD], [1, 0.5, THIRD], [0.5, 1, THIRD], [0, 0.5, THIRD], [0.5, 0.5, 0.25]];
  return spanned("pyramid", 3, [...pyramidNodes(), ...centres], (r, s, t) => {
    const [a, b, h] = [r * (1 - r), s * (1 - s), 1 - t];
    return [
      t * t,
      ...products(bilinear(r, s), [t * h]),
      ...products(products(quadratics(r), quadratics(s)), [h * h]),
      ...products(
        [a * s * (2 * s - 1), a * (1 - s) * (1 - 2 * s), b * r * (2 * r - 1), b * (1 - r) * (1 - 2 * r)],
        [t * h * h],
      ),
      a * b * t * h,
    ];
  });
}

const FIXED: Record<number, (() => CellType) | undefined> = {
  0: () => polyCellType("points"),
  1: () => lagrangeCellType("point", 1),
  2: () => polyCellType("points"),
  3: () => complete("line", 1),
  4: () => polyCellType("polyline"),
  5: () => complete("triangle", 1),
  6: () => polyCellType("strip"),
  7: () => polyCellType("polygon"),
  8: () => raster("quad", 4),
  9: () => complete("quad", 1),
  10: () => complete("tetrahedron", 1),
  11: () => raster("hexahedron", 8),
  12: () => complete("hexahedron", 1),
  13: () => complete("prism", 1),
  14: () => lagrangeCellType("pyramid", 1, pyramidNodes().slice(0, 5)),
  21: () => complete("line", 2),
  22: () => complete("triangle", 2),
  23: () => serendipity("quad", 8),
  24: () => complete("tetrahedron", 2),
  25: () => serendipity("hexahedron", 20),
  26: () => serendipity("prism", 15),
  27: quadraticPyramid,
  28: () => complete("quad", 2),
  29: () => complete("hexahedron", 2),
  30: () => complete("quad", 2, 1),
  31: () => complete("prism", 2, 2, 1),
  32: () => complete("prism", 2),
  33: () =>
    spanned("hexahedron", 2, quadraticNodes("hexahedron", 24), (r, s, t) =>
      products(eightNodeQuad(r, s), quadratics(t)),
    ),
  34: triangleWithCentre,
  35: () => complete("line", 3),
  37: triquadraticPyramid,
  42: () => polyCellType("polyhedron"),
};
