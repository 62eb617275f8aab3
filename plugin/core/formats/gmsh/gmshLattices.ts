import type { CellShape } from "../../cells/cellType.js";

export type GmshShape = Exclude<CellShape, "point">;

/** Corners by their coordinates, and edges and faces by their corners, each as a string of digits. */
const TOPOLOGY: Record<GmshShape, [corners: string, edges: string, faces?: string]> = {
  line: ["000 100", "01"],
  triangle: ["000 100 010", "01 12 20"],
  quad: ["000 100 110 010", "01 12 23 30"],
  tetrahedron: ["000 100 010 001", "01 12 20 30 32 31", "021 013 032 312"],
  hexahedron: [
    "000 100 110 010 001 101 111 011",
    "01 03 04 12 15 23 26 37 45 47 56 67",
    "0321 0154 0473 1265 2376 4567",
  ],
  prism: ["000 100 010 001 101 011", "01 02 03 12 14 25 34 35 45", "021 345 0143 0352 1254"],
  pyramid: ["000 100 110 010 001", "01 03 04 12 14 23 24 34", "014 304 124 234 0321"],
};

const digits = (words = ""): number[][] => (words ? words.split(" ").map((word) => [...word].map(Number)) : []);

/**
 * An element's nodes in Gmsh's numbering, in whole steps along each axis: the corners, the edges, and unless it is
 * incomplete, the inside of each face and then its own, each numbered as a smaller element. A pyramid's layer k has
 * steps from 0 to order - k.
 */
export function gmshLattice(shape: GmshShape, order: number, complete = true): number[][] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const [corners, edges, faces] = [0, 1, 2].map((part) => digits(TOPOLOGY[shape][part]));
  /** From a part's first corner, i steps towards its second and j towards its last. */
  const place = (part: number[], i: number, j: number): number[] =>
    [0, 1, 2].map(
      (axis) => (order - i - j) * corners[part[0]][axis] + i * corners[part[1]][axis] + j * corners[part.at(-1)!][axis],
    );
  const outline = [
    ...corners.map((corner) => corner.map((x) => order * x)),
    ...edges.flatMap((edge) => Array.from({ length: order - 1 }, (_, i) => place(edge, i + 1, 0))),
  ];
  if (!complete) return outline;
  const onFaces = faces.flatMap((face) =>
    inside(face.length === 3 ? "triangle" : "quad", order).map(([i, j]) => place(face, i, j)),
  );
  return [...outline, ...onFaces, ...inside(shape, order)];
}

function inside(shape: GmshShape, order: number): number[][] {
  if (shape === "line") return [];
  if (shape === "prism") {
    return inside("triangle", order).flatMap(([i, j]) => gmshLattice("line", order - 2).map(([k]) => [i, j, k + 1]));
  }
  const lower = { triangle: 3, quad: 2, tetrahedron: 4, hexahedron: 2, pyramid: 3 }[shape];
  const rise = shape === "triangle" || shape === "quad" ? 0 : 1;
  return gmshLattice(shape, order - lower).map(([i, j, k]) => [i + 1, j + 1, k + rise]);
}
