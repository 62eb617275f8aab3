import {
  bezierCellType,
  createCellMesh,
  defineCellType,
  hermiteCellType,
  incompleteCellType,
  lagrangeCellType,
  measure,
  serendipityCellType,
} from "babylon-curved/core";
import { inReferenceCell, nodesOf, oneCell, SHAPES } from "../../support/cellMeshes.js";

const POINT = [0.23, 0.31, 0.17];
const valuesOf = (type, point) => [...type.tabulate(...point)].filter((_, i) => i % 4 === 0);
const inside = (type) => POINT.map((x, axis) => (axis < type.dimension ? x : 0));

/** The type is a nodal basis that reproduces a polynomial of this degree in space, with its gradient. */
function expectNodalBasis(type, degree) {
  const nodes = nodesOf(type);
  for (let node = 0; node < nodes.length; node += Math.ceil(nodes.length / 12)) {
    const errors = valuesOf(type, nodes[node]).map((value, other) => Math.abs(value - Number(other === node)));
    expect(Math.max(...errors)).toBeLessThan(1e-8);
  }
  const f = (point) => inReferenceCell(type.shape, point).reduce((sum, x, axis) => sum + x / (2 + axis), 0.3) ** degree;
  const point = inside(type);
  const table = type.tabulate(...point);
  const sum = (column) => nodes.reduce((total, node, n) => total + table[4 * n + column] * f(node), 0);
  expect(sum(0)).toBeCloseTo(f(point), 9);
  for (let axis = 0; axis < type.dimension; axis++) {
    const moved = (step) => f(point.map((x, other) => (other === axis ? x + step : x)));
    expect(sum(1 + axis)).toBeCloseTo((moved(1e-5) - moved(-1e-5)) / 2e-5, 7);
  }
}

describe.each(SHAPES)("%s", (shape) => {
  test.each([1, 2, 3, 6, 10])("Lagrange of order %i", (order) =>
    expectNodalBasis(lagrangeCellType(shape, order), order),
  );
  test("serendipity of order 2", () => expectNodalBasis(serendipityCellType(shape, 2), 2));
  test("any numbering gives the same functions", () => {
    const type = lagrangeCellType(shape, 3);
    const reversed = valuesOf(lagrangeCellType(shape, 3, nodesOf(type).reverse()), inside(type)).reverse();
    valuesOf(type, inside(type)).forEach((value, node) => expect(reversed[node]).toBeCloseTo(value, 12));
  });
});

test.each([
  ["quad", 3, 12],
  ["quad", 4, 17],
  ["quad", 7, 38],
  ["hexahedron", 3, 32],
  ["hexahedron", 4, 50],
  ["hexahedron", 6, 105],
])("the serendipity %s of order %i has %i nodes", (shape, order, count) => {
  expect(serendipityCellType(shape, order).nodeCount).toBe(count);
  expectNodalBasis(serendipityCellType(shape, order), order);
});

test("degrees may differ by axis, and nodes may be unevenly spaced", () => {
  expectNodalBasis(lagrangeCellType("hexahedron", [2, 5, 3]), 2);
  expectNodalBasis(lagrangeCellType("prism", [4, 4, 2]), 2);
  const crowd = (x) => (1 - Math.cos(Math.PI * x)) / 2;
  expectNodalBasis(
    lagrangeCellType(
      "quad",
      6,
      nodesOf(lagrangeCellType("quad", 6)).map((node) => node.map(crowd)),
    ),
    6,
  );
  const warped = nodesOf(lagrangeCellType("triangle", 3)).map(([r, s]) =>
    [r, s].map((x) => crowd(x) / (crowd(r) + crowd(s) + crowd(1 - r - s))),
  );
  expectNodalBasis(lagrangeCellType("triangle", 3, warped), 3);
});

test("the triangle of 5 nodes has the textbook functions", () => {
  const type = incompleteCellType("triangle", [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.5, 0],
    [0.5, 0.5],
  ]);
  const [r, s] = POINT;
  const [a, b] = [4 * r * (1 - r - s), 4 * r * s];
  [1 - r - s - a / 2, r - a / 2 - b / 2, s - b / 2, a, b].forEach((value, n) =>
    expect(valuesOf(type, [r, s])[n]).toBeCloseTo(value, 14),
  );
});

test("a rational Bézier arc is a circle", () => {
  const cells = [{ type: bezierCellType("line", 2), nodes: [0, 1, 2] }];
  expect(
    measure(createCellMesh({ positions: [1, 0, 0, 1, 1, 0, 0, 1, 0], weights: [1, Math.SQRT1_2, 1], cells })),
  ).toBeCloseTo(Math.PI / 2, 12);
});

test.each(["line", "quad", "hexahedron"])("a Hermite %s reproduces a cubic from its derivatives", (shape) => {
  const type = hermiteCellType(shape);
  const factor = (x, axis, derived) => (derived ? 3 * (x + axis + 1) ** 2 : (x + axis + 1) ** 3);
  const f = (point, bits) =>
    point.slice(0, type.dimension).reduce((product, x, axis) => product * factor(x, axis, (bits >> axis) & 1), 1);
  const values = valuesOf(type, POINT);
  const sum = nodesOf(type).reduce((total, node, n) => total + values[n] * f(node, n % 2 ** type.dimension), 0);
  expect(sum).toBeCloseTo(f(POINT, 0), 10);
});

describe("a user's type", () => {
  const nodes = [[1], [0], [-1]];
  const quadratic = (x) => [(x * (x + 1)) / 2, 1 - x * x, (x * (x - 1)) / 2];

  test("is recognised as a polynomial, on any interval", () => {
    const type = defineCellType({ shape: "line", nodes, shapeFunctions: quadratic });
    expect(type.nonPolynomial).toBeUndefined();
    expectNodalBasis(type, 2);
  });

  test("may have other functions", () => {
    const turn = (x) => [Math.sin((Math.PI * x) / 2), Math.cos((Math.PI * x) / 2)];
    const shapeFunctions = (x) => (([s, c]) => [(1 - c + s) / 2, c, (1 - c - s) / 2])(turn(x));
    const halfCircle = oneCell(defineCellType({ shape: "line", nodes, shapeFunctions }), ([r]) => [
      ...turn(2 * r - 1),
      0,
    ]);
    expect(measure(halfCircle)).toBeCloseTo(Math.PI, 8);
  });

  test("is refused with the node named", () => {
    const define = (shapeFunctions) => () => defineCellType({ shape: "line", nodes, shapeFunctions });
    expect(define((x) => quadratic(x).reverse())).toThrow(/node 0 is 0 at node 0/);
    expect(define((x) => quadratic(x).map((value, n) => (n === 1 ? value ** 2 : value)))).toThrow(
      /sum to .* near node 1/,
    );
    expect(define((x) => quadratic(x).slice(1))).toThrow(/3 nodes but 2 shape functions/);
    expect(() => lagrangeCellType("triangle", [2, 3])).toThrow(/degrees 2,3/);
    expect(() => lagrangeCellType("quad", 1000)).toThrow(/limits.order/);
  });
});
