import {
  cellMeshFromData,
  cellMeshToData,
  createCellMesh,
  lagrangeCellType,
  measure,
  polyCellType,
  serendipityCellType,
  timesOf,
} from "babylon-curved/core";
import { valuesAtStep } from "../../../plugin/core/mesh/field.js";
import { gridMesh, shear, SOLID_SHAPES } from "../../support/cellMeshes.js";

describe.each(SOLID_SHAPES)("the volume of a sheared cube of %s cells", (shape) => {
  test.each([2, 5])("at order %i", (order) =>
    expect(measure(gridMesh(lagrangeCellType(shape, order), 2, { map: shear }))).toBeCloseTo(1, 12),
  );
  test.each([
    [1e-6, 0],
    [1e6, 0],
    [-1, 1e6],
  ])("scaled by %d and moved by %d", (scale, offset) => {
    const mesh = gridMesh(serendipityCellType(shape, 2), 2, {
      map: (point) => shear(point).map((x) => x * scale + offset),
    });
    expect(measure(cellMeshFromData(cellMeshToData(mesh))) / Math.abs(scale) ** 3).toBeCloseTo(1, 8);
  });
});

test("the area of a paraboloid's strip, whole and by halves", () => {
  const mesh = gridMesh(lagrangeCellType("quad", 2), 2, { map: ([x, y]) => [x, y, x * x] });
  const area = Math.sqrt(5) / 2 + Math.asinh(2) / 4;
  expect(measure(mesh)).toBeCloseTo(area, 11);
  mesh.groups.set("near", Uint32Array.of(0, 1));
  expect(measure(mesh, { group: "near" })).toBeCloseTo(area / 2, 11);
  expect(() => measure(mesh, { group: "far" })).toThrow(/"near"/);
});

test("a polygon and a polyhedron that are not convex", () => {
  const ring = [
    [0, 0],
    [1, 0],
    [3, 0],
    [3, 1],
    [1, 1],
    [1, 3],
    [0, 3],
  ];
  const positions = [0, 2].flatMap((z) => ring.flatMap(([x, y]) => [x, y, z]));
  const bottom = ring.map((_, i) => i);
  expect(measure(createCellMesh({ positions, cells: [{ type: polyCellType("polygon"), nodes: bottom }] }))).toBeCloseTo(
    5,
    13,
  );
  const top = bottom.map((i) => i + 7);
  const faces = [bottom, top, ...bottom.map((i) => [i, (i + 1) % 7, ((i + 1) % 7) + 7, i + 7])];
  const cells = [{ type: polyCellType("polyhedron"), nodes: [...bottom, ...top] }];
  expect(measure(createCellMesh({ positions, cells, polyhedra: new Map([[0, faces]]) }))).toBeCloseTo(10, 13);
});

describe("a mesh from arrays", () => {
  const line = { positions: [0, 0, 0, 1, 0, 0], cells: [{ type: lagrangeCellType("line", 1), nodes: [0, 1] }] };

  test.each([
    [{ positions: [0, 0, 0, 1, NaN, 0] }, /y coordinate of node 1 is NaN/],
    [{ cells: [{ ...line.cells[0], nodes: [0, -1] }] }, /Cell 0 uses node index -1/],
    [{ cells: [{ ...line.cells[0], nodes: [0, 1, 1] }] }, /Cell 1 has 1 nodes/],
    [{ fields: [{ name: "f", components: 3, values: [1, 2] }] }, /"f" has 2 numbers/],
    [{ groups: { all: [0, 1] } }, /"all" has cell 1/],
  ])("names what is wrong in %j", (change, message) =>
    expect(() => createCellMesh({ ...line, ...change })).toThrow(message),
  );

  test("keeps fields that share a name", () => {
    const fields = [
      { name: "p", association: "cell", values: [1] },
      { name: "p", values: [1, 2] },
    ];
    expect([...createCellMesh({ ...line, fields }).fields.keys()]).toEqual(["p (cell)", "p"]);
  });

  test("puts fields with different times on one line", () => {
    const fields = [
      {
        name: "a",
        steps: [
          [0, 0],
          [4, 8],
        ],
        times: [0, 4],
      },
      {
        name: "b",
        steps: [
          [1, 1],
          [2, 2],
        ],
        times: [1, 2],
      },
    ];
    const mesh = createCellMesh({ ...line, fields });
    expect(timesOf(mesh)).toEqual([0, 1, 2, 4]);
    expect([...valuesAtStep(mesh, mesh.fields.get("a"), 2.5)]).toEqual([3, 6]);
    expect([0, 3].map((step) => valuesAtStep(mesh, mesh.fields.get("b"), step)[0])).toEqual([1, 2]);
  });
});
