import type { CellType, PolyShape } from "../../cells/cellType.js";
import { commonSpace } from "../../math/bernsteinAlgebra.js";
import { POLYHEDRON } from "./grid.js";
import { ANY_ORDER_SHAPES, FIRST_BEZIER, FIRST_LAGRANGE, nodeCountOf, vtkCellType } from "./vtkCellTypes.js";
import type { AnyOrderShape } from "./vtkCellTypes.js";

/** How cells of one type are written as VTK cells. */
export interface CellRecipe {
  number: number;
  target: CellType;
  /** For each of the target's nodes, the cell's own node that it is, or -1. Empty for cells of any number of nodes. */
  sources: number[];
  /** Whether the shape functions differ, so that the values at the nodes must be worked out. */
  converted: boolean;
}

const POLY_NUMBERS: Record<PolyShape, number> = {
  points: 2,
  polyline: 4,
  strip: 6,
  polygon: 7,
  polyhedron: POLYHEDRON,
};

/** VTK's types of a fixed order, which more programs know than its Lagrange ones. */
const FIXED_NUMBERS: Record<string, number[]> = {
  point: [1],
  line: [3, 21],
  triangle: [5, 22, 34],
  quad: [9, 23, 28],
  tetrahedron: [10, 24],
  hexahedron: [12, 25, 29, 33],
  prism: [13, 26, 32],
  pyramid: [14, 27, 37],
};

/** A point that lies on no plane of symmetry of any cell. */
const TEST_POINT = [0.137, 0.291, 0.353] as const;
const ROUNDING = 1e-9;

/**
 * The VTK type with the same shape functions, if there is one, or else the smallest that holds them and the fields'.
 * @param fieldTypes the types that fields with a layout of their own have on the cell
 */
export function recipeFor(type: CellType, fieldTypes: CellType[], rational: boolean): CellRecipe {
  if (type.nodeCount === 0)
    return { number: POLY_NUMBERS[type.shape as PolyShape], target: type, sources: [], converted: false };
  const ownFields = rational ? fieldTypes : fieldTypes.filter((other) => other !== type);
  if (type.shape === "point") return { number: 1, target: type, sources: [0], converted: ownFields.length > 0 };

  const shape = type.domain.name as AnyOrderShape;
  const anyOrder = (first: number): number => first + ANY_ORDER_SHAPES.indexOf(shape);
  if (ownFields.length === 0) {
    const numbers =
      type.family === "bezier" ? [anyOrder(FIRST_BEZIER)] : [...FIXED_NUMBERS[type.shape], anyOrder(FIRST_LAGRANGE)];
    for (const number of numbers) {
      const target = vtkCellType(number, type.nodeCount, type.space.degrees);
      const sources = target?.shape === type.shape && target.nodeCount === type.nodeCount && sourcesOf(target, type);
      if (sources && sameFunctions(target, type, sources)) return { number, target, sources, converted: false };
    }
  }

  // VTK divides every field of a rational cell by its weight, so a polynomial one is multiplied by that first.
  const spaces = ownFields.map(({ space }) => space);
  const common = spaces.reduce(commonSpace, rational && spaces.length > 0 ? spaces[0] : type.space);
  const degrees = common.degrees.map((p, axis) => p + (rational && spaces.length > 0 ? type.space.degrees[axis] : 0));
  // To VTK, a wedge of 21 nodes is the quadratic one with centres.
  if (shape === "prism" && nodeCountOf(shape, degrees) === 21) degrees[2]++;
  const number = anyOrder(rational ? FIRST_BEZIER : FIRST_LAGRANGE);
  const target = vtkCellType(number, nodeCountOf(shape, degrees), degrees)!;
  const sources = type.family === "lagrange" || type.family === "nodal" ? sourcesOf(target, type) : [];
  const all = Array.from({ length: target.nodeCount }, (_, node) => sources[node] ?? -1);
  target.corners.forEach((node, corner) => (all[node] = type.corners[corner]));
  return { number, target, sources: all, converted: true };
}

/** For each of the target's nodes, the type's node at the same place, or -1. */
function sourcesOf(target: CellType, type: CellType): number[] {
  const placeOf = ({ nodes }: CellType, node: number): string => {
    const steps = Array.from(nodes.subarray(3 * node, 3 * node + 3), (x) => Math.round(x / ROUNDING));
    return type.shape === "pyramid" && nodes[3 * node + 2] > 1 - ROUNDING ? "apex" : steps.join();
  };
  const byPlace = new Map(Array.from({ length: type.nodeCount }, (_, node) => [placeOf(type, node), node]));
  return Array.from({ length: target.nodeCount }, (_, node) => byPlace.get(placeOf(target, node)) ?? -1);
}

function sameFunctions(target: CellType, type: CellType, sources: number[]): boolean {
  if (new Set(sources).size < type.nodeCount || sources.includes(-1)) return false;
  const [theirs, ours] = [target.tabulate(...TEST_POINT), type.tabulate(...TEST_POINT)];
  return theirs.every(
    (value, i) => Math.abs(value - ours[4 * sources[i >> 2] + (i & 3)]) < ROUNDING * Math.max(1, Math.abs(value)),
  );
}
