import type { CellShape, CellType } from "../../cells/cellType.js";
import { lagrangeCellType } from "../../cells/latticeCellTypes.js";
import { nodalCellType } from "../../cells/nodalCellType.js";
import { incompleteCellType } from "../../cells/reducedCellTypes.js";
import { gmshLattice, type GmshShape } from "./gmshLattices.js";

const POINT = 15;

/** Gmsh's type numbers for orders 1, 2, 3 and so on: complete, and with nodes on edges only. 0 where there is none. */
// prettier-ignore
const NUMBERS: Record<GmshShape, [complete: number[], incomplete: number[]]> = {
  line: [[1, 8, 26, 27, 28, 62, 63, 64, 65, 66], []],
  triangle: [[2, 9, 21, 23, 25, 42, 43, 44, 45, 46], [0, 0, 20, 22, 24, 52, 53, 54, 55, 56]],
  quad: [[3, 10, 36, 37, 38, 47, 48, 49, 50, 51], [0, 16, 39, 40, 41, 57, 58, 59, 60, 61]],
  tetrahedron: [[4, 11, 29, 30, 31, 71, 72, 73, 74, 75], [0, 0, 137, 32, 33, 79, 80, 81, 82, 83]],
  hexahedron: [[5, 12, 92, 93, 94, 95, 96, 97, 98], [0, 17, 99, 100, 101, 102, 103, 104, 105]],
  prism: [[6, 13, 90, 91, 106, 107, 108, 109, 110], [0, 18, 111, 112, 113, 114, 115, 116, 117]],
  pyramid: [[7, 14, 118, 119, 120, 121, 122, 123, 124], [0, 19, 125, 126, 127, 128, 129, 130, 131]],
};

const known = new Map<number, CellType>();

/** The cell type that a Gmsh element type number stands for, with its nodes in Gmsh's numbering; undefined if none. */
export function gmshCellType(number: number): CellType | undefined {
  let type = known.get(number);
  if (!type && (type = makeType(number))) known.set(number, type);
  return type;
}

/** The element type of a shape that has so many nodes; a complete one, where both kinds have that many. */
export function gmshCellTypeWith(shape: CellShape, nodeCount: number): CellType | undefined {
  if (shape === "point") return undefined;
  for (const [kind, numbers] of NUMBERS[shape].entries()) {
    const number = numbers.find(
      (number, at) => number > 0 && gmshLattice(shape, at + 1, kind === 0).length === nodeCount,
    );
    if (number) return gmshCellType(number);
  }
  return undefined;
}

function makeType(number: number): CellType | undefined {
  if (number === POINT) return lagrangeCellType("point", 1);
  for (const shape of Object.keys(NUMBERS) as GmshShape[]) {
    const [complete, incomplete] = NUMBERS[shape].map((numbers) => numbers.indexOf(number || NaN) + 1);
    if (complete) return lagrangeCellType(shape, complete, nodesOf(shape, complete, true));
    if (incomplete) return incompleteType(shape, incomplete);
  }
  return undefined;
}

function nodesOf(shape: GmshShape, order: number, complete: boolean): number[][] {
  return gmshLattice(shape, order, complete).map(([i, j, k]) => {
    const across = shape === "pyramid" ? order - k : order;
    return [i && i / across, j && j / across, k / order];
  });
}

/**
 * Quads and hexahedra blend their edges linearly. Pyramids above order 2, for which Gmsh has no valid functions, are read
 * in the same way. Triangles, tetrahedra and prisms span monomials that leave out even r s, so above order 2 they bulge
 * unevenly; they are read as Gmsh evaluates them.
 */
function incompleteType(shape: GmshShape, order: number): CellType {
  const nodes = nodesOf(shape, order, false);
  const name = `Gmsh ${shape} of ${nodes.length} nodes`;
  if (shape !== "triangle" && shape !== "tetrahedron" && shape !== "prism")
    return incompleteCellType(shape, nodes, name);
  const exponents = shape === "prism" ? prismExponents(order) : gmshLattice(shape, order, false);
  const span = (r: number, s: number, t: number): number[] =>
    exponents.map(([i, j, k]) => r ** i * s ** j * (shape === "prism" ? 2 * t - 1 : t) ** k);
  return nodalCellType({ name, shape, degrees: order, nodes, span });
}

function prismExponents(order: number): number[][] {
  const ofTriangles = gmshLattice("triangle", order, false).flatMap(([i, j]) => [0, 1].map((k) => [i, j, k]));
  const upright = gmshLattice("triangle", 1).flatMap(([i, j]) =>
    Array.from({ length: order - 1 }, (_, k) => [i, j, k + 2]),
  );
  return [...ofTriangles, ...upright];
}
