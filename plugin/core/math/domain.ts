import type { Vec3 } from "./bounds.js";

export type DomainName = "point" | "line" | "triangle" | "quad" | "tetrahedron" | "hexahedron" | "prism";

/**
 * Where parametric coordinates (r, s, t) live: a unit simplex in the first axes, times [0, 1] in each of the others.
 *
 *     2          3---2          3            7-----6         5
 *     |\         |   |         /|\          /|    /|        /|\
 *     | \        |   |        / 2 \        4-----5 |       3---4
 *     0--1       0---1       /.' '.\       | 3---|-2       | 2 |
 *                           0-------1      |/    |/        |/ \|
 *                                          0-----1         0---1
 */
export interface Domain {
  name: DomainName;
  dimension: number;
  /** How many of the first axes form the simplex; 0 for lines, quads and hexahedra. */
  simplexAxes: number;
  corners: readonly Readonly<Vec3>[];
  /** Pairs of corners. Those of a triangle or quad go round it. */
  edges: readonly (readonly number[])[];
  /** Corners, counter-clockwise from outside. A triangle or quad is its own one face. */
  faces: readonly (readonly number[])[];
  centre: Readonly<Vec3>;
}

/** "01 12" as [[0, 1], [1, 2]]. */
const digits = (text: string): number[][] => (text ? text.split(" ").map((word) => [...word].map(Number)) : []);

function domain(
  name: DomainName,
  dimension: number,
  simplexAxes: number,
  corners: string,
  edges: string,
  faces: string,
): Domain {
  const points = digits(corners) as Vec3[];
  const centre = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length) as Vec3;
  return { name, dimension, simplexAxes, corners: points, edges: digits(edges), faces: digits(faces), centre };
}

// prettier-ignore
export const domains: Readonly<Record<DomainName, Domain>> = {
  point: /*#__PURE__*/ domain("point", 0, 0, "000", "", ""),
  line: /*#__PURE__*/ domain("line", 1, 0, "000 100", "01", ""),
  triangle: /*#__PURE__*/ domain("triangle", 2, 2, "000 100 010", "01 12 20", "012"),
  quad: /*#__PURE__*/ domain("quad", 2, 0, "000 100 110 010", "01 12 23 30", "0123"),
  tetrahedron: /*#__PURE__*/ domain("tetrahedron", 3, 3, "000 100 010 001", "01 12 20 03 13 23", "021 013 123 032"),
  hexahedron: /*#__PURE__*/ domain("hexahedron", 3, 0, "000 100 110 010 001 101 111 011",
    "01 12 32 03 45 56 76 47 04 15 26 37", "0321 4567 0154 1265 2376 3047"),
  prism: /*#__PURE__*/ domain("prism", 3, 2, "000 100 010 001 101 011", "01 12 20 34 45 53 03 14 25", "021 345 0143 1254 2035"),
};

/** The domain of a corner, edge or face that has this many corners. */
export function domainOfPart(cornerCount: number): Domain {
  return [domains.point, domains.line, domains.triangle, domains.quad][cornerCount - 1];
}

/** How far outside the domain a parametric point is: negative inside. */
export function distanceOutside({ dimension, simplexAxes }: Domain, r: number, s: number, t: number): number {
  if (simplexAxes === 3) return Math.max(-r, -s, -t, r + s + t - 1);
  const height = dimension === 3 ? Math.max(-t, t - 1) : -Infinity;
  if (simplexAxes === 2) return Math.max(-r, -s, r + s - 1, height);
  return dimension === 1 ? Math.max(-r, r - 1) : Math.max(-r, r - 1, -s, s - 1, height);
}

/** Moves a point of the unit cube to the domain, by collapsing the cube. Returns that map's Jacobian determinant. */
export function collapseCube({ dimension, simplexAxes }: Domain, point: Vec3): number {
  for (let axis = dimension; axis < 3; axis++) point[axis] = 0;
  let jacobian = 1;
  let left = 1;
  for (let axis = simplexAxes - 1; axis >= 0; axis--) {
    jacobian *= left;
    point[axis] *= left;
    left -= point[axis];
  }
  return jacobian;
}

/** The map from an edge's or face's own coordinates (u, v) to its domain's: origin + u × `u` + v × `v`. */
export interface Embedding {
  origin: Readonly<Vec3>;
  u: Readonly<Vec3>;
  v: Readonly<Vec3>;
}

export function embeddingOf({ corners }: Domain, part: readonly number[]): Embedding {
  const origin = corners[part[0]];
  const towards = (corner: number): Vec3 => corners[corner].map((x, axis) => x - origin[axis]) as Vec3;
  return { origin, u: towards(part[1] ?? part[0]), v: towards(part.length > 2 ? part[part.length - 1] : part[0]) };
}
