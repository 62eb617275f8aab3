import { spawnSync } from "node:child_process";
import * as curved from "babylon-curved/core";
import fc from "fast-check";
import { tSplineRing } from "../../../demo/shapes/tSplineRing.js";
import { CellFunction } from "../../../plugin/core/mesh/cellFunction.js";
import { describeWith, PYTHON } from "../../support/needs.js";
import { expectExact, failure, skinPoints } from "./checks.js";
import { bezierBox, CIRCLES, mapModel, sphereOf, volumeOfTSpline } from "./models.js";

const { createArc, createCone, createCylinder, createExtrusion, createPolyline, createRevolution } = curved;
const { checkValidity, createSphere, createSplineModel, createTorus, joinShells, measure, meshSolid } = curved;
const { abs, hypot, max, PI } = Math;
const BALL = (4 * PI) / 3;
const cylinder = createCylinder({ radius: 1, height: 2 });
const moved = (model, by) => mapModel(model, (point) => point.map((x, axis) => x + by[axis]));
const polygon = (...corners) => createPolyline([...corners, corners[0]].map(([x, y]) => [x, y, 0]));

describe.each([
  ["capped cylinder", cylinder, 2 * PI, 3, 0.5, ([x, y, z]) => max(hypot(x, y) - 1, -z, z - 2)],
  ["sphere", createSphere({ radius: 1 }), BALL, 4, 0.5, (point) => hypot(...point) - 1],
  [
    "torus",
    createTorus({ radius: 2, tubeRadius: 1 }),
    4 * PI * PI,
    4,
    1.1,
    ([x, y, z]) => hypot(hypot(x, y) - 2, z) - 1,
  ],
  [
    "pipe",
    createCylinder({ radius: 2, innerRadius: 1, height: 1 }),
    3 * PI,
    3,
    0.6,
    ([x, y, z]) => max(abs(hypot(x, y) - 1.5) - 0.5, -z, z - 1),
  ],
])("a %s", (_, model, volume, degree, fine, distanceOf) => {
  test("is exact and has no cracks, at a coarse and a fine size", () => {
    const meshes = [100, fine].map((size) => meshSolid(model, { size }));
    for (const mesh of meshes) {
      expectExact(mesh, volume);
      expect(mesh.report).toMatchObject({ degree, singularCells: 0 });
      expect(max(...skinPoints(mesh).map((point) => abs(distanceOf(point))))).toBeLessThan(1e-12);
    }
    expect(meshes[1].cellCount).toBeGreaterThan(meshes[0].cellCount);
  });

  test.each([1, 2, 3].slice(0, degree === 3 ? 1 : 3))("at degree %i is valid, and says how far off it is", (low) => {
    const mesh = meshSolid(model, { degree: low, size: 100 });
    const farthest = max(...skinPoints(mesh).map((point) => abs(distanceOf(point))));
    expect(mesh.report.exact).toBe(false);
    expect(mesh.warnings.join()).toMatch(/not exact/);
    expect(mesh.report.distance / farthest).toBeGreaterThan(0.8);
    expect(mesh.report.distance / farthest).toBeLessThan(2);
    expect(checkValidity(mesh).minScaledJacobian).toBeGreaterThan(0);
  });
});

test.each([100, 1.2])("a closed T-spline has its volume at size %s", (size) => {
  const ring = tSplineRing();
  expectExact(meshSolid(ring, { size }), volumeOfTSpline(ring.parts[0].faces[0]));
});

test.each([
  ["a sphere of 120° arcs", sphereOf(CIRCLES.thirds), BALL],
  ["a sphere of cubic half circles", sphereOf(CIRCLES.cubic, CIRCLES.cubic), BALL],
  ["a sheared ellipsoid", mapModel(sphereOf(CIRCLES.quarters), ([x, y, z]) => [x + 0.3 * z, y, 1.5 * z]), 1.5 * BALL],
  ["a box with a round void", joinShells(bezierBox(1), createSphere({ radius: 0.5 })), 8 - BALL / 8],
  ["two shells apart", joinShells(cylinder, moved(bezierBox(1), [4, 0, 0])), 8 + 2 * PI],
  ["two shells that share a face", joinShells(bezierBox(1), moved(bezierBox(1), [2, 0, 0])), 16],
  ["a thin-walled pipe", createCylinder({ radius: 20, innerRadius: 19.7, height: 10 }), 10 * PI * 39.7 * 0.3],
  [
    "a twisted prism, which needs inner vertices",
    bezierBox(1, ([x, y, z]) => (z > 0 ? [x - y, x + y, z] : [x, y, z])),
    32 / 3,
  ],
])("%s has regular cells only", (_, model, volume) => {
  const mesh = meshSolid(model, { size: 100 });
  expectExact(mesh, volume);
  expect(mesh.report.singularCells).toBe(0);
});

test("a cone's tip is exact, in cells that are counted as singular", () => {
  const mesh = meshSolid(createCone({ radius: 1, height: 3 }));
  expectExact(mesh, PI);
  expect(mesh.report.singularCells).toBeGreaterThan(0);
});

test("a degree above the exact one is exact", () => expectExact(meshSolid(cylinder, { degree: 4, size: 9 }), 2 * PI));

test("extrusions and revolutions can be filled with prisms", () => {
  const profile = [polygon([2, 0], [5, 0], [5, 2], [2, 2]), createArc({ radius: 0.5, centre: [3.5, 1, 0] })];
  const area = 6 - PI / 4;
  for (const [model, volume] of [
    [createExtrusion(profile, [1, 0, -2]), 2 * area],
    [createRevolution(profile, { axis: [0, 1, 0], angle: 2 }), 7 * area],
    [createRevolution(profile, { axis: [0, 1, 0] }), 7 * PI * area],
  ] as const) {
    const mesh = meshSolid(model, { mixed: true, size: 9 });
    expectExact(mesh, volume);
    expect(mesh.types.map(({ shape }) => shape)).toEqual(["prism"]);
  }
});

test("the volume does not depend on scale, place, mirroring or the order of the faces", () => {
  const plate = createExtrusion(
    [polygon([0, 0], [4, 0], [1, 3]), createArc({ radius: 0.6, centre: [1.5, 1, 0] })],
    [0, 0, 1],
  );
  const models = fc.constantFrom([plate, 6 - 0.36 * PI], [sphereOf(CIRCLES.thirds), BALL]);
  const property = fc.property(
    models,
    fc.constantFrom(1e-6, 1, 1e6),
    fc.constantFrom(0, 1e5),
    fc.constantFrom(1, -1),
    fc.integer({ min: 0, max: 6 }),
    ([model, volume], scale, offset, mirror, turn) => {
      const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
      const { faces } = mapModel(model, ([x, y, z]) =>
        [mirror * x, cos * y - sin * z, sin * y + cos * z].map((c) => scale * (c + offset)),
      ).parts[0];
      const source = createSplineModel([...faces.slice(turn), ...faces.slice(0, turn)]);
      const before = JSON.stringify(source);
      expectExact(meshSolid(source, { size: 9 * scale }), volume * scale ** 3, 1e-9);
      expect(JSON.stringify(source)).toBe(before);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 14 });
});

test("the stages have the cells of the result, and the elevated one is still straight", () => {
  const mesh = meshSolid(cylinder, { size: 9 });
  const [linear, elevated] = [curved.linearStageOf(mesh), curved.elevatedStageOf(mesh)];
  expect([linear.cellCount, elevated.cellCount]).toEqual([mesh.cellCount, mesh.cellCount]);
  // A prism on the regular octagon.
  expect(measure(linear)).toBeCloseTo(4 * Math.SQRT2, 10);
  expect(measure(elevated)).toBeCloseTo(4 * Math.SQRT2, 10);
});

describe("an open model", () => {
  const tube = createSplineModel(cylinder.parts[0].faces.slice(0, 2));

  test("is not filled, but has an exact surface", () => {
    expect(() => meshSolid(tube)).toThrow(failure("invalid-mesh", /not watertight/));
    expect(measure(curved.createSplineSurface(tube, { borders: true }))).toBeCloseTo(5 * PI, 10);
  });

  test("has its area where a thin flat ring has a vertex on its end", () => {
    const at = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle), 0];
    const arcs = [50, 56].map((radius) => createArc({ radius, angles: [0, PI / 2] }));
    const ends = [0, PI / 2].map((angle) => createPolyline([50, 52, 56].map((radius) => at(radius, angle))));
    const ring = createSplineModel([curved.createCap([[...arcs, ...ends]])]);
    expect(measure(curved.createSplineSurface(ring))).toBeCloseTo(159 * PI, 8);
  });
});

describe("bad input", () => {
  const withGap = (width) => {
    const faces = [...bezierBox(2).parts[0].faces];
    faces[1] = moved(createSplineModel([faces[1]]), [width, 0, 0]).parts[0].faces[0];
    return createSplineModel(faces);
  };
  const ball = createSphere({ radius: 1 });

  test("a gap gets its place and width", () => {
    expect(() => meshSolid(withGap(0.002))).toThrow(failure("invalid-mesh", /0\.002 wide at \(1(\.002)?, .*face 1/));
  });

  test("a gap that is narrow enough to close is not called exact", () => {
    const { exact, distance } = meshSolid(withGap(2e-6), { size: 9 }).report;
    expect([exact, +distance.toPrecision(2)]).toEqual([false, 2e-6]);
  });

  test("a cap whose outline misses its wall is exact only in a model that states a tolerance", () => {
    const [wall, base] = cylinder.parts[0].faces;
    const top = curved.createCap([createArc({ radius: 1 - 3e-6, centre: [0, 0, 2] })]);
    const model = createSplineModel([wall, base, top]);
    expect(meshSolid(model, { size: 9 }).report.distance).toBeCloseTo(3e-6, 7);
    expectExact(meshSolid({ ...model, tolerance: 1e-6 }, { size: 9 }), 2 * PI);
  });

  test.each([
    ["spheres", joinShells(ball, moved(ball, [1, 0.2, 0.1]))],
    ["spheres that barely meet", joinShells(ball, moved(ball, [1.188, 1.267, 0.95]))],
    ["boxes", joinShells(bezierBox(1), moved(bezierBox(1), [1, 1, 1]))],
    ["boxes with faces in one plane", joinShells(bezierBox(1), moved(bezierBox(1), [1, 0, 0]))],
    ["parts", { parts: [bezierBox(1), moved(bezierBox(1), [1.8, 0.1, 0.2])].flatMap(({ parts }) => parts) }],
  ])("crossing %s are named", (_, model) => {
    expect(() => meshSolid(model)).toThrow(failure("invalid-mesh", /cross each other: (face|part) \d/));
  });

  test.each([
    [{ size: 0 }, "invalid-argument"],
    [{ size: NaN }, "invalid-argument"],
    [{ degree: 1.5 }, "invalid-argument"],
    [{ degree: 99 }, "limit-exceeded"],
    [{ size: 1e-4 }, "limit-exceeded"],
    [{ size: 1e-300 }, "limit-exceeded"],
  ])("%j is refused", (options, code) => {
    expect(() => meshSolid(cylinder, options)).toThrow(failure(code, /size|degree/));
  });

  test.each([undefined, {}, { parts: [] }, { parts: [{ faces: [null] }] }])("%j is no model", (model) => {
    expect(() => meshSolid(model)).toThrow(curved.CurvedError);
  });
});

describeWith(["vtk"], "VTK", () => {
  test("reads tetrahedra, cells at a tip and prisms to the same shape", () => {
    const point = [0.2, 0.3, 0.15] as const;
    const meshes = [
      meshSolid(sphereOf(CIRCLES.thirds), { size: 9 }),
      meshSolid(createCone({ radius: 1, height: 2 }), { size: 9 }),
      meshSolid(cylinder, { mixed: true, size: 9 }),
      meshSolid(tSplineRing(), { size: 9 }),
    ];
    const input = JSON.stringify(
      meshes.map((mesh) => ({ file: new TextDecoder().decode(curved.writeVtu(mesh)), point })),
    );
    const { stdout } = spawnSync(PYTHON, ["test/core/formats/vtkEvaluate.py"], { input, encoding: "utf8" });
    const geometry = new CellFunction();
    JSON.parse(stdout).forEach((cells, i) => {
      const misses = cells.map(({ position }, cell) => {
        const values = geometry.loadGeometry(meshes[i], cell).evaluate(...point);
        return hypot(...position.map((x, axis) => x - geometry.origin[axis] - values[4 * axis]));
      });
      expect(misses.length).toBe(meshes[i].cellCount);
      expect(max(...misses)).toBeLessThan(1e-12);
    });
  });
});
