import { bezierCellType, createCellMesh, lagrangeCellType } from "babylon-curved/core";
import { gridMesh, nodesOf, oneCell } from "../../../support/cellMeshes.js";

const wave = ([x, y, z]) => Math.sin(3 * x + z) * Math.cos(2 * y) + 0.3 * x;
const centred = ([x, y, z]) => [1.8 * x - 0.9, 1.8 * y - 0.9, z];
const bent = ([x, y, z]) => [1.5 * x - 0.9 + 0.3 * y * y, 1.5 * y - 0.9 + 0.3 * x * y, z];
const stress = ([x, y]) => [x, x * y, 0.3, y * y, 0.2 * x, -y];

/** Models in the square from -1 to 1, whose top is at z = 0 or 1, with a field "f". */
export const MODELS = {
  bowl: () =>
    oneCell(lagrangeCellType("quad", 2), ([x, y]) => [2 * x - 1, 2 * y - 1, 0], { f: ([x, y]) => x * x + y * y }),
  ...Object.fromEntries(
    ["quad", "triangle", "tetrahedron", "hexahedron", "prism", "pyramid"].flatMap((shape) =>
      [2, 4, 8, 10, 14].map((order) => [
        `${shape} ${order}`,
        () => gridMesh(lagrangeCellType(shape, order), 1, { map: bent, fields: { f: wave } }),
      ]),
    ),
  ),
  skewed: () =>
    oneCell(lagrangeCellType("quad", 1), ([x, y]) => [1.8 * x * (1 - 0.7 * y) - 0.9, 1.8 * y - 0.9, 0], {
      f: ([x, y]) => x * y,
    }),
  quarterPoint: () =>
    oneCell(lagrangeCellType("quad", 2), ([x, y]) => centred([x * x, y, 0]), {
      f: ([x]) => Math.sqrt(Math.max(0, x + 0.9)),
    }),
  offset: () =>
    gridMesh(lagrangeCellType("quad", 2), 2, {
      map: centred,
      fields: { f: (point) => (point[0] > 0.8 && point[1] > 0.8 ? NaN : 1e6 + 1e-3 * wave(point)) },
    }),
  tensor: () => gridMesh(lagrangeCellType("quad", 2), 1, { map: centred, fields: { f: stress } }),
  block: () => gridMesh(lagrangeCellType("hexahedron", 2), 1, { map: centred, fields: { f: wave } }),
  /** One rational cell: a cylinder of radius 0.8. */
  disc(shift = 0) {
    const type = bezierCellType("hexahedron", [2, 2, 1]);
    const nodes = nodesOf(type).map(([r, s, t]) => {
      const [u, v] = [2 * r - 1, 2 * s - 1];
      const scale = u && v ? Math.SQRT1_2 : Math.SQRT2;
      return [0.8 * scale * u + shift, 0.8 * scale * v + shift, t, u && v ? 1 : u || v ? Math.SQRT1_2 : 0.5];
    });
    return createCellMesh({
      positions: nodes.flatMap((node) => node.slice(0, 3)),
      weights: nodes.map((node) => node[3]),
      cells: [{ type, nodes: nodes.map((_, n) => n) }],
      fields: [{ name: "f", values: nodes.map(([x, y, z]) => (x - shift + 0.5 * (y - shift)) * z) }],
    });
  },
};
