import fc from "fast-check";
import {
  AdaptiveTessellator,
  createCellMesh,
  createProbe,
  extractClip,
  extractIsosurface,
  extractSlice,
  lagrangeCellType,
} from "babylon-curved/core";
import { kernelSettings } from "../../../plugin/core/math/kernels/loadKernel.js";
import { gridMesh, oneCell, shear, SOLID_SHAPES, unshear } from "../../support/cellMeshes.js";
import {
  areaOf,
  backwardPart,
  dot,
  length,
  minus,
  openSides,
  samplesOf,
  vertexOf,
  volumeOf,
} from "../../support/cellSurfaces.js";

const worstOf = (surface, error) => Math.max(...[...samplesOf(surface)].map(({ point }) => error(point)));
const outsideOfCube = (point) => Math.max(...unshear(point).flatMap((x) => [-x, x - 1]));
const CENTRE = [0.62, 0.58, 0.47];
const squaredRadius = (point) => dot(minus(point, CENTRE), minus(point, CENTRE));
const middle = { origin: [0, 0, 0.37], normal: [0, 0, 2] };

describe.each(SOLID_SHAPES)("cuts through sheared %s cells", (shape) => {
  const mesh = gridMesh(lagrangeCellType(shape, 4), 2, {
    map: shear,
    fields: { f: squaredRadius, v: (p) => minus(p, CENTRE) },
  });

  test("a slice lies in its plane, has the true area, and is open only at the skin", () => {
    const slice = extractSlice(mesh, { ...middle, tolerance: 1e-3 });
    expect(worstOf(slice, (point) => Math.abs(point[2] - 0.37))).toBeLessThan(1e-10);
    expect(areaOf(slice)).toBeCloseTo(1, 2);
    expect(backwardPart(slice)).toBeLessThan(1e-6);
    expect(worstOf(slice, outsideOfCube)).toBeLessThan(1e-3);
    for (const end of openSides(slice).flat()) expect(Math.abs(outsideOfCube(end))).toBeLessThan(1e-9);
  });

  test.each([
    ["f", 0.09],
    ["v", 0.3],
  ])("the isosurface of %s is a closed sphere within the tolerance, facing up the field", (field, value) => {
    const sphere = extractIsosurface(mesh, { field, value, tolerance: 3e-3 });
    expect(openSides(sphere)).toEqual([]);
    expect(worstOf(sphere, (point) => Math.abs(Math.sqrt(squaredRadius(point)) - 0.3))).toBeLessThan(3e-3);
    expect(volumeOf(sphere) / ((4 / 3) * Math.PI * 0.027)).toBeGreaterThan(0.97);
    for (let v = 0; v < sphere.cells.length; v += 7)
      expect(dot(vertexOf(sphere.normals, v), minus(vertexOf(sphere.positions, v), CENTRE))).toBeCloseTo(0.3, 5);
  });

  test("the two sides of any plane are closed, and their volumes add up", () => {
    const vector = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -4, max: 4 })));
    const sidesAddUp = (at, normal) => {
      fc.pre(length(normal) > 0);
      const origin = at.map((x) => 0.5 + x / 8);
      const sides = [normal, normal.map((x) => -x)].map((own) =>
        extractClip(mesh, { origin, normal: own, tolerance: 4e-3 }),
      );
      for (const side of sides) expect(openSides(side)).toEqual([]);
      expect(Math.abs(volumeOf(sides[0]) + volumeOf(sides[1]) - 1)).toBeLessThan(8e-3);
    };
    fc.assert(fc.property(vector, vector, sidesAddUp), { seed: 3, numRuns: 4 });
  });

  test.each([0, 0.5, 1])("a plane on the faces at z = %f gives them once", (z) => {
    for (const sign of [1, -1]) {
      const slice = extractSlice(mesh, { origin: [0, 0, z], normal: [0, 0, sign] });
      expect(areaOf(slice)).toBeCloseTo(1, 2);
      expect([backwardPart(slice), slice.normals[2]]).toEqual([0, sign]);
    }
  });
});

test.each([
  [1e-6, 0],
  [1e6, 0],
  [-1, 1e6],
])("cuts hold scaled by %f and moved by %f, with each cell's nodes apart", (scale, shift) => {
  const place = (point) => point.map((x) => scale * x + shift);
  const back = (point) => point.map((x) => (x - shift) / scale);
  const fields = { f: (point) => squaredRadius(back(point)) };
  const mesh = gridMesh(lagrangeCellType("tetrahedron", 4), 2, { map: (p) => place(shear(p)), fields, apart: true });
  const tolerance = 2e-3 * Math.abs(scale);
  const sphere = extractIsosurface(mesh, { field: "f", value: 0.09, tolerance });
  const clip = extractClip(mesh, { origin: place(middle.origin), normal: [0, 0, scale], tolerance });
  expect([...openSides(sphere), ...openSides(clip)]).toEqual([]);
  expect(volumeOf(sphere) / Math.abs(scale) ** 3).toBeCloseTo(0.112, 2);
  expect(volumeOf(clip) / Math.abs(scale) ** 3).toBeCloseTo(0.37, 2);
});

test.each([
  ["tetrahedron", 2, 0.05],
  ["hexahedron", 2, 0.004],
  ["prism", 3, 1e-4],
])("a small sphere between the nodes of one %s is found", (shape, order, radius) => {
  const centre = [0.21, 0.17, 0.29];
  const mesh = oneCell(lagrangeCellType(shape, order), undefined, { f: (point) => length(minus(point, centre)) ** 2 });
  const sphere = extractIsosurface(mesh, { field: "f", value: radius ** 2 });
  expect(openSides(sphere)).toEqual([]);
  expect(volumeOf(sphere)).toBeGreaterThan(0);
  expect(length(minus(vertexOf(sphere.positions, 0), centre)) / radius).toBeCloseTo(1, 5);
});

test("a plane finds a bulge that none of the corners reach", () => {
  const dome = ([x, y, z]) => [x, y, z * (1 + 3.2 * x * (1 - x) * y * (1 - y))];
  const mesh = oneCell(lagrangeCellType("hexahedron", 2), dome);
  const slice = extractSlice(mesh, { origin: [0, 0, 1.19], normal: [0, 0, 1], tolerance: 1e-4 });
  // Near its top the dome is 1.2 - 0.8 r².
  expect(areaOf(slice) / ((Math.PI * 0.01) / 0.8)).toBeCloseTo(1, 1);
});

test("the isosurface of a wavy field keeps the tolerance, by the probe's values", () => {
  const f = ([x, y, z]) => Math.sin(5 * x) * Math.cos(4 * y) + z * z;
  const mesh = gridMesh(lagrangeCellType("hexahedron", 5), 1, { map: shear, fields: { f } });
  const surface = extractIsosurface(mesh, { field: "f", value: 0.3, tolerance: 3e-3 });
  const points = [...samplesOf(surface)].flatMap(({ point }) => point);
  const { values, gradients } = createProbe(mesh).sample("f", points, { gradients: true });
  const distances = [...values].map((value, i) => Math.abs(value - 0.3) / length(vertexOf(gradients, i)));
  expect(Math.max(...distances.filter(Number.isFinite))).toBeLessThan(3e-3);
  for (const end of openSides(surface).flat()) expect(Math.abs(outsideOfCube(end))).toBeLessThan(1e-9);
});

test("a principal value has isosurfaces too", () => {
  const stress = (point) => [squaredRadius(point) + 1, squaredRadius(point) + 1, -5, 1, 0, 0];
  const mesh = gridMesh(lagrangeCellType("hexahedron", 2), 1, { fields: { stress } });
  const sphere = extractIsosurface(mesh, { field: "stress", component: "maxPrincipal", value: 2.09, tolerance: 2e-3 });
  expect(volumeOf(sphere)).toBeCloseTo(0.112, 2);
});

test("surface cells give curves, and their own plane gives them whole", () => {
  const mesh = gridMesh(lagrangeCellType("quad", 2), 2, { fields: { f: ([x, y]) => x * x + y * y } });
  const { segments, positions, indices } = extractIsosurface(mesh, { field: "f", value: 0.64, tolerance: 1e-5 });
  let total = 0;
  for (let i = 0; i < segments.length; i += 2)
    total += length(minus(vertexOf(positions, segments[i]), vertexOf(positions, segments[i + 1])));
  expect([indices.length, total]).toEqual([0, expect.closeTo(0.4 * Math.PI, 4)]);
  expect(areaOf(extractSlice(mesh, { origin: [0, 0, 0], normal: [0, 0, 1] }))).toBeCloseTo(1, 12);
  expect(areaOf(extractClip(mesh, { origin: [0.3, 0, 0], normal: [1, 0, 0] }))).toBeCloseTo(0.3, 12);
});

describe("unusual input", () => {
  const fields = { flat: () => 2, touching: ([x]) => (x - 0.3) ** 2, gap: ([x, , z]) => (x > 0.6 ? NaN : z) };
  const mesh = gridMesh(lagrangeCellType("hexahedron", 2), 2, { fields });

  test("gives no triangles where nothing is crossed", () => {
    expect(extractSlice(mesh, { origin: [0, 0, 3], normal: [0, 0, 1] }).positions).toHaveLength(0);
    expect(extractSlice(mesh, { origin: [0, 0, 0], normal: [1, 1, 1] }).positions).toHaveLength(0);
    expect(extractIsosurface(mesh, { field: "flat", value: 2 }).indices).toHaveLength(0);
    expect(extractIsosurface(mesh, { field: "touching", value: -1e-9 }).indices).toHaveLength(0);
    expect(extractSlice(createCellMesh({ positions: [], cells: [] }), middle).indices).toHaveLength(0);
  });

  test("a value that the field only touches ends at once", () => {
    const { positions } = extractIsosurface(mesh, { field: "touching", value: 0 });
    expect(positions.filter((x, i) => i % 3 === 0 && Math.abs(x - 0.3) > 1e-6)).toHaveLength(0);
  });

  test("leaves out cells with missing values", () => {
    expect(areaOf(extractIsosurface(mesh, { field: "gap", value: 0.3 }))).toBeCloseTo(0.5, 9);
  });

  test("is refused by name", () => {
    expect(() => extractSlice(mesh, { origin: [0, 0, 0], normal: [0, 0, 0] })).toThrow(/normal that is not zero/);
    expect(() => extractIsosurface(mesh, { field: "g", value: 0 })).toThrow(/"flat", "touching", "gap"/);
    expect(() => extractIsosurface(mesh, { field: "flat", value: NaN })).toThrow(/finite/);
    expect(() => extractIsosurface(mesh, { field: "touching", value: 0.01, tolerance: 1e-13 })).toThrow(
      /larger tolerance/,
    );
  });
});

test("a user's tessellator, or none, decides the tetrahedra", () => {
  const mesh = gridMesh(lagrangeCellType("tetrahedron", 2), 1, { map: shear });
  const outside = (tessellator) => worstOf(extractSlice(mesh, { ...middle, tessellator }), outsideOfCube);
  expect(outside(null)).toBeGreaterThan(0.02);
  expect(outside(new AdaptiveTessellator({ tolerance: 5e-3 }))).toBeLessThan(5e-3);
});

test.each(["tetrahedron", "hexahedron", "prism"])("the kernel and its twin cut %s cells alike", (shape) => {
  const f = ([x, y, z]) => Math.sin(3 * x + 0.1) * Math.cos(2.1 * y) + z * z;
  const skew = ([x, y, z]) => [x + 0.11 * y + 0.13 * z * z * x, 1.17 * y + 0.07 * z * z, 0.83 * z];
  const mesh = gridMesh(lagrangeCellType(shape, 3), 2, { map: skew, fields: { f } });
  const both = () => [
    extractIsosurface(mesh, { field: "f", value: 0.31, tolerance: 5e-3 }),
    extractSlice(mesh, { origin: CENTRE, normal: [1, 2, 3], tolerance: 5e-4 }),
  ];
  const quick = both();
  kernelSettings.webAssembly = false;
  const twins = both();
  kernelSettings.webAssembly = true;
  for (const [i, twin] of twins.entries()) {
    expect(Math.abs(quick[i].indices.length / twin.indices.length - 1)).toBeLessThan(0.05);
    expect(areaOf(quick[i])).toBeCloseTo(areaOf(twin), 3);
    expect(backwardPart(quick[i])).toBeLessThan(1e-4);
    const near = (v) =>
      quick[i].cells.findIndex(
        (cell, w) =>
          cell === twin.cells[v] && length(minus(vertexOf(quick[i].positions, w), vertexOf(twin.positions, v))) < 1e-8,
      );
    const sample = [...twin.cells.keys()].filter((v) => v % 37 === 0);
    const shared = sample.filter((v) => near(v) >= 0);
    // Where two edges tie, rounding chooses, so a few vertices may differ.
    expect(shared.length / sample.length).toBeGreaterThan(0.8);
    for (const v of shared)
      expect(length(minus(vertexOf(quick[i].normals, near(v)), vertexOf(twin.normals, v)))).toBeLessThan(1e-5);
  }
});
