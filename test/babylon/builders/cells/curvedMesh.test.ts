import { NullEngine, Ray, Scene, Vector3 } from "@babylonjs/core";
import {
  AdaptiveTessellator,
  addField,
  ColorScale,
  createCellMesh,
  CreateCurvedMesh,
  CreateCurvedMeshAsync,
  CreateStepAnimation,
  GetCurvedController,
  lagrangeCellType,
  polyCellType,
} from "babylon-curved";
import { gridMesh, oneCell, shear, unshear } from "../../../support/cellMeshes.js";
import { length, minus, vertexOf } from "../../../support/cellSurfaces.js";

let scene;
beforeEach(() => (scene = new Scene(new NullEngine())));
afterEach(() => scene.getEngine().dispose());

const counts = () =>
  [scene.meshes, scene.materials, scene.textures, scene.geometries, scene.animationGroups].map((list) => list.length);

function block() {
  const source = gridMesh(lagrangeCellType("hexahedron", 2), 2, {
    map: shear,
    fields: { z: ([, , z]) => z * z, point: (p) => p },
  });
  const bend = (amount) => source.positions.map((_, i) => (i % 3 === 0 ? amount * source.positions[i + 2] ** 2 : 0));
  addField(source, { name: "u", steps: [bend(0), bend(1), bend(-2)], times: [0, 1, 4] });
  return source;
}

function lengthOfLines(lines) {
  const [positions, indices] = [lines.getVerticesData("position"), lines.getIndices()];
  const sides = new Map();
  for (let i = 0; i < indices.length; i += 2) {
    const ends = [vertexOf(positions, indices[i]), vertexOf(positions, indices[i + 1])];
    sides.set(ends.map(String).sort().join(), length(minus(...ends)));
  }
  return [...sides.values()].reduce((a, b) => a + b);
}

test("the field, step, range and colour map change without tessellating again, even under a warp", () => {
  const tessellator = new AdaptiveTessellator();
  const starts = jest.spyOn(tessellator, "startSurfaceTessellation");
  const mesh = CreateCurvedMesh("block", { source: block(), field: "z", warp: "u", tessellator }, scene);
  for (const changes of [
    { field: "u" },
    { step: 1.5 },
    { component: "x" },
    { rangeMax: 3 },
    { colorMap: "magma" },
    { field: undefined },
  ])
    GetCurvedController(mesh).update(changes);
  expect(starts).toHaveBeenCalledTimes(1);
});

test("one tessellation keeps the tolerance in every step of a warp", () => {
  const source = oneCell(lagrangeCellType("quad", 2));
  const bent = source.positions.map((_, i) => (i % 3 === 2 ? source.positions[i - 2] ** 2 : 0));
  addField(source, { name: "u", steps: [bent.map(() => 0), bent] });
  const mesh = CreateCurvedMesh("plate", { source, warp: "u", tolerance: 1e-3 }, scene);
  const indices = [...mesh.getIndices()];
  GetCurvedController(mesh).update({ step: 1 });
  expect([...mesh.getIndices()]).toEqual(indices);
  const positions = mesh.getVerticesData("position");
  for (let i = 1; i < indices.length; i += 3) {
    const [x, , z] = [0, 1, 2].map(
      (axis) => (positions[3 * indices[i] + axis] + positions[3 * indices[i - 1] + axis]) / 2,
    );
    expect(Math.abs(-z - (x + 0.5) ** 2)).toBeLessThan(1.001e-3);
  }
});

test("the vertices take the colours of the field's values", () => {
  const mesh = CreateCurvedMesh("block", { source: block(), field: "z", colors: ["#000000", "#ff0000"] }, scene);
  const [colors, positions] = ["color", "position"].map((kind) => mesh.getVerticesData(kind));
  for (let v = 0; v < mesh.getTotalVertices(); v++)
    expect(Math.abs(colors[4 * v] - (0.5 - positions[3 * v + 2]) ** 2)).toBeLessThan(0.51 / 255);
});

test.each([false, true])(
  "a pick gives the cell, its id, the true point and its values, right-handed: %s",
  (rightHanded) => {
    scene.useRightHandedSystem = rightHanded;
    const source = { ...block(), cellIds: Float64Array.from({ length: 8 }, (_, cell) => 100 + cell) };
    const mesh = CreateCurvedMesh("block", { source, field: "point", component: "magnitude", tolerance: 0.02 }, scene);
    const z = rightHanded ? 0.8 : -0.8;
    const pick = GetCurvedController(mesh).pick(
      scene.pickWithRay(new Ray(new Vector3(5, 0.6, z), new Vector3(-1, 0, 0))),
    );
    const expected = shear([1, unshear([0, 0.6, 0.8])[1], 0.8]);
    expect([pick.cell, pick.id]).toEqual([5, 105]);
    for (const point of [pick.point, pick.values.get("point")])
      expect(point).toEqual(expected.map((x) => expect.closeTo(x, 6)));
    expect([pick.value, pick.worldPoint.z]).toEqual([expect.closeTo(length(expected), 6), expect.closeTo(z, 6)]);
  },
);

test("a pick on an isosurface has its value", () => {
  const mesh = CreateCurvedMesh(
    "block",
    { source: block(), field: "point", cut: "isosurface", isoValue: 1, tolerance: 0.02 },
    scene,
  );
  const pick = GetCurvedController(mesh).pick(scene.pickWithRay(new Ray(Vector3.Zero(), new Vector3(0.6, 0.6, -0.53))));
  expect(length(pick.point)).toBeCloseTo(1, 9);
});

test.each([
  ["hexahedron", {}, 12],
  ["tetrahedron", {}, 12 + 6 * Math.SQRT2],
  ["hexahedron", { cut: "clip" }, 12 - 4 + 2],
  ["quad", {}, 4],
])("the edges of a cube of %s cells with %j are the cells', not the triangles'", (shape, options, total) => {
  const mesh = CreateCurvedMesh(
    "cube",
    { source: gridMesh(lagrangeCellType(shape, 2), 1), edges: true, ...options },
    scene,
  );
  expect(lengthOfLines(mesh.getChildMeshes()[0])).toBeCloseTo(total, 6);
});

test("a polygon shows its own edges, line cells are curves, and an empty mesh is empty", () => {
  const positions = [0, 0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0];
  const polygon = createCellMesh({ positions, cells: [{ type: polyCellType("polygon"), nodes: [0, 1, 2, 3, 4, 5] }] });
  expect(lengthOfLines(CreateCurvedMesh("L", { source: polygon, edges: true }, scene).getChildMeshes()[0])).toBeCloseTo(
    8,
    6,
  );
  const arc = oneCell(lagrangeCellType("line", 8), ([r]) => [Math.cos(r), Math.sin(r), 0], { f: ([x]) => x });
  expect(
    lengthOfLines(CreateCurvedMesh("arc", { source: arc, field: "f", tolerance: 1e-6 }, scene).getChildMeshes()[0]),
  ).toBeCloseTo(1, 5);
  expect(
    CreateCurvedMesh("none", { source: createCellMesh({ positions: [], cells: [] }) }, scene).getTotalVertices(),
  ).toBe(0);
});

test("the scaled Jacobian is a field of every mesh", () => {
  const source = oneCell(lagrangeCellType("quad", 1), ([x, y]) => [x * (1 - 0.75 * y), y, 0]);
  const { statistics } = GetCurvedController(CreateCurvedMesh("quad", { source, field: "scaledJacobian" }, scene));
  expect(statistics).toContainEqual({ label: "True range", value: "0.25 to 0.25" });
});

test("an animation moves through the steps at their own times", () => {
  const mesh = CreateCurvedMesh("block", { source: block(), field: "u", rangeOverSteps: true }, scene);
  CreateStepAnimation(mesh, { seconds: 4 }).start().goToFrame(150);
  const { options, display } = GetCurvedController(mesh);
  expect([options.step, display.shownField.time, display.shownField.scale.max]).toEqual([1.5, 2.5, 2]);
});

test("a failure changes nothing, and disposing frees everything", async () => {
  void scene.defaultMaterial;
  const before = counts();
  expect(() => CreateCurvedMesh("block", { source: block(), field: "t" }, scene)).toThrow(
    /The fields are: "z", "point", "u"/,
  );
  await expect(CreateCurvedMeshAsync("block", { source: block(), tolerance: 1e-15 }, scene)).rejects.toThrow(
    /larger tolerance/,
  );
  expect(counts()).toEqual(before);
  const mesh = CreateCurvedMesh("block", { source: block(), field: "z", edges: true, outline: true }, scene);
  const [controller, { geometry }] = [GetCurvedController(mesh), mesh];
  expect(() => controller.update({ tolerance: 0.1, colors: ["red"] })).toThrow(/colour map/);
  expect([mesh.geometry === geometry, controller.options.tolerance]).toEqual([true, undefined]);
  for (const cut of ["slice", "clip", "cells", "isosurface"]) controller.update({ cut, shrink: 0.8 });
  controller.update({ cut: "slice", planeOffset: 9 });
  expect(mesh.getTotalVertices()).toBe(0);
  controller.update({ cut: "none" });
  CreateStepAnimation(mesh);
  mesh.dispose();
  expect(counts()).toEqual(before);
});

test.each([
  [[3, 3], {}, [2.97, 3.03, false]],
  [[0, 0], {}, [-1, 1, false]],
  [[NaN, NaN], {}, [0, 1, false]],
  [[-5, 100], { logScale: true }, [0.01, 100, true]],
  [[-5, 0], { logScale: true }, [-5, 0, false]],
  [[-1, 4], { colorMap: "blueRed" }, [-4, 4, false]],
])("the scale of the range %j with %j is sensible", (range, options, [min, max, logarithmic]) => {
  const scale = new ColorScale(range, options);
  expect([scale.min, scale.max, scale.logarithmic]).toEqual([
    expect.closeTo(min, 12),
    expect.closeTo(max, 12),
    logarithmic,
  ]);
  expect(scale.ticks().length).toBeGreaterThanOrEqual(3);
});
