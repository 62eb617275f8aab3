import { createCellMesh, lagrangeCellType } from "babylon-curved/core";

export const SOLID_SHAPES = ["tetrahedron", "hexahedron", "prism", "pyramid"];
export const SHAPES = ["line", "triangle", "quad", ...SOLID_SHAPES];

export const nodesOf = (type) =>
  Array.from({ length: type.nodeCount }, (_, n) => [...type.nodes.subarray(3 * n, 3 * n + 3)]);

/** Where a parametric point is in the straight reference cell: a pyramid's cube is collapsed. */
export const inReferenceCell = (shape, [r, s, t]) => (shape === "pyramid" ? [r * (1 - t), s * (1 - t), t] : [r, s, t]);

const fieldsAt = (points, fields) =>
  Object.entries(fields).map(([name, value]) => ({ name, values: points.flatMap((point) => value(point)) }));

/** One cell whose nodes are the reference cell's, moved by `map`. Fields are functions of the moved point. */
export function oneCell(type, map = (point) => point, fields = {}) {
  const points = nodesOf(type).map((node) => map(inReferenceCell(type.shape, node)));
  return createCellMesh({
    positions: points.flat(),
    cells: [{ type, nodes: points.map((_, n) => n) }],
    fields: fieldsAt(points, fields),
  });
}

// Ways to fill a cube, as lists of its corners (bits x, y, z; 8 is its centre). Some are inside out on purpose.
const FILLINGS = {
  quad: ["0132"],
  triangle: ["013", "032"],
  hexahedron: ["01324576"],
  prism: ["013457", "023467"],
  tetrahedron: ["0137", "0157", "0237", "0267", "0457", "0467"],
  pyramid: ["01328", "45768", "01548", "23768", "02648", "13758"],
};

/**
 * The unit cube (or square) as n × n × n boxes, moved by `map`. `type` may be a function of the box's place.
 * With `apart`, each cell has nodes of its own.
 */
export function gridMesh(type, n, { map = (point) => point, fields = {}, apart = false } = {}) {
  const typeAt = typeof type === "function" ? type : () => type;
  const numbers = new Map();
  const points = [];
  const cells = [];
  for (let box = 0; box < n ** typeAt(0, 0, 0).dimension; box++) {
    const place = [box % n, Math.floor(box / n) % n, Math.floor(box / n / n)];
    const own = typeAt(...place);
    const linear = lagrangeCellType(own.shape, 1);
    for (const filling of FILLINGS[own.shape]) {
      const corners = [...filling].map((bits) =>
        place.map((x, axis) => (x + (bits === "8" ? 0.5 : (Number(bits) >> axis) & 1)) / n),
      );
      const nodes = nodesOf(own).map((node) => {
        const table = linear.tabulate(...node);
        const point = [0, 1, 2].map((axis) => corners.reduce((sum, corner, c) => sum + table[4 * c] * corner[axis], 0));
        const key = point.map((x) => Math.round(x * 1e7)).join();
        if (apart || !numbers.has(key)) numbers.set(key, points.push(map(point)) - 1);
        return numbers.get(key);
      });
      cells.push({ type: own, nodes });
    }
  }
  return createCellMesh({ positions: points.flat(), cells, fields: fieldsAt(points, fields) });
}

/** A quadratic map of the unit cube whose Jacobian determinant is 1. */
export const shear = ([x, y, z]) => [x + 0.3 * y * y + 0.2 * z * z - 0.2 * y * z, y + 0.4 * z * z, z];
export const unshear = ([x, y, z]) => {
  const v = y - 0.4 * z * z;
  return [x - 0.3 * v * v - 0.2 * z * z + 0.2 * v * z, v, z];
};
