import fc from "fast-check";
import {
  addField,
  bezierCellType,
  checkValidity,
  createCellMesh,
  createProbe,
  lagrangeCellType,
  measure,
  readCellMesh,
  shrinkCells,
  warpMesh,
} from "babylon-curved/core";
import { gridMesh, nodesOf, oneCell, shear, SHAPES, SOLID_SHAPES } from "../../support/cellMeshes.js";
import { describeWith, readShared, readSharedJson } from "../../support/needs.js";

const verdictOf = (mesh) =>
  (({ invalidCells, minScaledJacobian }) => [[...invalidCells], minScaledJacobian])(checkValidity(mesh));

describe.each(SHAPES)("the validity of a %s", (shape) => {
  /** The Jacobian is (x - 0.3)² + least, whose minimum is at no node. */
  const dipping = (least, place = (x) => x) =>
    oneCell(lagrangeCellType(shape, 3), ([x, y, z]) => [(x - 0.3) ** 3 / 3 + least * x, y, z].map(place));

  test.each([1e-2, 1e-5, -1e-5, -1e-2])("follows a Jacobian that dips to %f between the nodes", (least) => {
    expect(verdictOf(dipping(least))).toEqual([least < 0 ? [0] : [], expect.closeTo(least / (0.49 + least), 3)]);
  });

  test("is the same at any scale and place", () => {
    for (const place of [(x) => 1e-6 * x, (x) => 1e6 * x, (x) => x + 1e6])
      expect([0.01, -0.01].map((least) => verdictOf(dipping(least, place))[0])).toEqual([[], [0]]);
  });

  test("allows a quarter-point cell, but not a flat one", () => {
    expect(verdictOf(oneCell(lagrangeCellType(shape, 2), ([x, y, z]) => [x * x, y, z]))).toEqual([[], 0]);
    expect(verdictOf(oneCell(lagrangeCellType(shape, 2), ([, y, z]) => [0, y, z]))).toEqual([[0], 0]);
  });
});

test("a mirrored solid is invalid, but prisms may all turn either way", () => {
  const mirrored = (shape) => verdictOf(oneCell(lagrangeCellType(shape, 2), ([x, y, z]) => [-x, y, z]));
  expect(SOLID_SHAPES.map((shape) => mirrored(shape)[0])).toEqual([[0], [0], [], [0]]);
});

test("a surface that turns through three quarters of a circle is valid", () => {
  const mesh = oneCell(lagrangeCellType("quad", [8, 1]), ([r, s]) => [Math.cos(4.7 * r), Math.sin(4.7 * r), s]);
  expect(verdictOf(mesh)).toEqual([[], expect.closeTo(1, 2)]);
});

test("rational cells agree with dense sampling of their Jacobian", () => {
  const type = bezierCellType("tetrahedron", 2);
  const numbers = (count, min, max) => fc.array(fc.integer({ min, max }), { minLength: count, maxLength: count });
  const agrees = (moves, weights) => {
    const points = nodesOf(type).map((node, n) => node.map((x, axis) => x + moves[3 * n + axis] / 100));
    const at = (point) => {
      const shares = nodesOf(type).map((_, n, all, table = type.tabulate(...point)) => table[4 * n] * weights[n]);
      return [0, 1, 2].map(
        (axis) => shares.reduce((sum, x, n) => sum + x * points[n][axis], 0) / shares.reduce((a, b) => a + b),
      );
    };
    const samples = nodesOf(bezierCellType("tetrahedron", 10)).map((point) => {
      const here = at(point);
      const [a, b, c] = [0, 1, 2].map((axis) => at(point.with(axis, point[axis] + 1e-7)).map((x, i) => x - here[i]));
      return a.reduce((sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0);
    });
    const sampled = Math.min(...samples) / Math.max(...samples.map(Math.abs));
    const mesh = createCellMesh({
      positions: points.flat(),
      weights,
      cells: [{ type, nodes: points.map((_, n) => n) }],
    });
    const [invalid, scaled] = verdictOf(mesh);
    expect(Math.abs(scaled - sampled)).toBeLessThan(0.02);
    expect(invalid.length).toBe(Number(scaled < 0));
  };
  fc.assert(fc.property(numbers(30, -18, 18), numbers(10, 6, 12), agrees), { seed: 1, numRuns: 6 });
});

describeWith(["shared"], "the public files' validity", () => {
  test("has invalid cells just where sampling found folds", () => {
    for (const [file, { negativeJacobian: negative }] of Object.entries(
      readSharedJson("data/fe/public/expected.json"),
    )) {
      if (!negative || file.endsWith(".mesh")) continue;
      const { invalidCells } = checkValidity(readCellMesh(readShared("data/fe/public", file), { fileName: file }));
      const folded = negative.anywhere - negative.everywhere;
      expect([file, invalidCells.length > 0]).toEqual([file, folded > 0]);
      expect(invalidCells.length).toBeGreaterThanOrEqual(folded);
    }
  });
});

describe("warping", () => {
  const displacement = (point) => shear(point).map((x, axis) => (x - point[axis]) / 2);
  const expectSheared = (mesh) => {
    const { values } = createProbe(warpMesh(mesh, { field: "u", scale: 2 })).sample("x", shear([0.3, 0.9, 0.8]));
    expect(values[0]).toBeCloseTo(0.3, 10);
  };

  test.each(SOLID_SHAPES)("bends %s cells by a node field", (shape) => {
    expectSheared(gridMesh(lagrangeCellType(shape, 2), 2, { fields: { u: displacement, x: ([x]) => x } }));
  });

  test.each(SOLID_SHAPES)("bends linear %s cells by a quadratic field", (shape) => {
    const mesh = gridMesh(lagrangeCellType(shape, 1), 2, { fields: { x: ([x]) => x } });
    const layout = gridMesh(lagrangeCellType(shape, 2), 2, { fields: { u: displacement }, apart: true });
    addField(mesh, { name: "u", association: "cellNode", layout, values: layout.fields.get("u").steps[0] });
    expectSheared(mesh);
  });

  test("shrinking scales each cell's volume", () => {
    expect(measure(shrinkCells(gridMesh(lagrangeCellType("prism", 2), 2, { map: shear }), 0.5))).toBeCloseTo(1 / 8, 12);
  });
});
