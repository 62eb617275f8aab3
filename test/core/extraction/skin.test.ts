import {
  AdaptiveTessellator,
  bezierCellType,
  createCellMesh,
  createDistanceMetric,
  createFieldMetric,
  defineCellType,
  extractEdges,
  extractLines,
  extractOutline,
  extractSkin,
  extractTetrahedra,
  lagrangeCellType,
  polyCellType,
  serendipityCellType,
} from "babylon-curved/core";
import fc from "fast-check";
import { gridMesh, nodesOf, oneCell, shear, SOLID_SHAPES, unshear } from "../../support/cellMeshes.js";
import {
  areaOf,
  backwardPart,
  cross,
  dot,
  length,
  minus,
  openSides,
  samplesOf,
  skinError,
  vertexOf,
  volumeOf,
} from "../../support/cellSurfaces.js";
import { seededRandom } from "../../support/random.js";

const triangleCount = (surface) => surface.indices.length / 3;
const segmentsOf = ({ positions, indices }) =>
  Array.from({ length: indices.length / 2 }, (_, i) => [0, 1].map((end) => vertexOf(positions, indices[2 * i + end])));
const lengthOf = (lines) => segmentsOf(lines).reduce((sum, [a, b]) => sum + length(minus(a, b)), 0);

function expectSolidSkin(mesh, tolerance, volume, options = {}) {
  const skin = extractSkin(mesh, { tolerance, ...options });
  expect(openSides(skin)).toEqual([]);
  expect(backwardPart(skin)).toBe(0);
  expect(Math.abs(volumeOf(skin) - volume)).toBeLessThan(tolerance * areaOf(skin));
  expect(skinError(mesh, skin)).toBeLessThanOrEqual(tolerance);
  return skin;
}

describe.each(SOLID_SHAPES)("the skin of %s cells", (shape) => {
  test.each([2, 3, 6])("is closed, outward and within tolerance at order %i", (order) => {
    expectSolidSkin(gridMesh(lagrangeCellType(shape, order), 2, { map: shear }), 1e-3, 1);
  });

  test("is the same when each cell has its own nodes", () => {
    const [shared, apart] = [false, true].map((own) =>
      gridMesh(serendipityCellType(shape, 2), 2, { map: (p) => shear(p).map(Math.fround), apart: own }),
    );
    expect(areaOf(expectSolidSkin(apart, 1e-3, 1))).toBeCloseTo(areaOf(extractSkin(shared, { tolerance: 1e-3 })), 9);
    expect(areaOf(extractSkin(apart, { weld: false }))).toBeGreaterThan(12);
  });

  test.each([
    [1e-6, 0],
    [1e6, 0],
    [-1, 1e6],
  ])("holds scaled by %d and moved by %d", (scale, offset) => {
    const mesh = gridMesh(lagrangeCellType(shape, 2), 2, {
      map: (point) => shear(point).map((x) => x * scale + offset),
    });
    expectSolidSkin(mesh, 1e-3 * Math.abs(scale), Math.abs(scale) ** 3);
  });

  test("can be filled with tetrahedra", () => {
    const { positions, indices } = extractTetrahedra(gridMesh(lagrangeCellType(shape, 2), 1, { map: shear }), {
      tolerance: 0.01,
    });
    let volume = 0;
    for (let i = 0; i < indices.length; i += 4) {
      const [a, b, c] = [1, 2, 3].map((k) =>
        minus(vertexOf(positions, indices[i + k]), vertexOf(positions, indices[i])),
      );
      volume += Math.abs(dot(a, cross(b, c))) / 6;
    }
    expect(Math.abs(volume - 1)).toBeLessThan(0.02);
  });
});

test("mixed types and orders make one closed skin", () => {
  const types = [
    lagrangeCellType("hexahedron", 2),
    lagrangeCellType("pyramid", 3),
    serendipityCellType("hexahedron", 2),
    lagrangeCellType("hexahedron", [4, 2, 3]),
  ];
  const skin = expectSolidSkin(
    gridMesh((i, j, k) => types[(i + 2 * j + 3 * k) % 4], 3, { map: shear }),
    5e-4,
    1,
  );
  for (const { point } of samplesOf(skin, 2))
    expect(Math.min(...unshear(point).flatMap((x) => [x, 1 - x]))).toBeLessThan(2e-3);
});

test("any face keeps the promise", () => {
  const faces = fc.record({
    shape: fc.constantFrom("triangle", "quad"),
    order: fc.integer({ min: 1, max: 7 }),
    rational: fc.boolean(),
    height: fc.constantFrom(0, 0.003, 0.05, 0.5),
    slide: fc.constantFrom(0, 0.2, 0.6),
    tolerance: fc.constantFrom(3e-2, 5e-3, 1e-3),
    seed: fc.nat(),
  });
  const property = fc.property(faces, ({ shape, order, rational, height, slide, tolerance, seed }) => {
    const random = seededRandom(seed);
    const type = bezierCellType(shape, order);
    const positions = nodesOf(type).flatMap(([r, s]) => [
      r + (slide * (random() - 0.5)) / order,
      s + (slide * (random() - 0.5)) / order,
      height * random(),
    ]);
    const weights = rational ? nodesOf(type).map(() => 0.5 + random()) : undefined;
    const mesh = createCellMesh({ positions, weights, cells: [{ type, nodes: nodesOf(type).map((_, n) => n) }] });
    expect(skinError(mesh, extractSkin(mesh, { tolerance }), 6, 300)).toBeLessThanOrEqual(tolerance);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  ["an S-shaped edge", (x, y) => x * (x - 0.5) * (x - 1) * (1 - y)],
  ["a bulge that is zero on the edges and at the centre", (x, y) => 8 * x * (1 - x) * y * (1 - y) * (x - 0.5)],
])("%s is found", (_, height) => {
  const mesh = oneCell(lagrangeCellType("quad", 3), ([x, y]) => [x, y, height(x, y)]);
  for (const options of [{ tolerance: 1e-3 }, { metric: createDistanceMetric(5e-4) }]) {
    const errors = [...samplesOf(extractSkin(mesh, options), 6)].map(({ point: [x, y, z] }) =>
      Math.abs(z - height(x, y)),
    );
    expect(Math.max(...errors)).toBeLessThan(1.2e-3);
  }
});

test("flat faces stay at one or two triangles, however they are parametrised", () => {
  expect(triangleCount(extractSkin(oneCell(lagrangeCellType("hexahedron", 5)), { tolerance: 1e-9 }))).toBe(12);
  const skewed = oneCell(lagrangeCellType("quad", 1), ([x, y]) => [x * (1 + 2 * y), y, 0.3 * y]);
  expect(triangleCount(extractSkin(skewed, { tolerance: 1e-9 }))).toBe(2);
  const quarterPoint = oneCell(lagrangeCellType("triangle", 2), ([x, y]) => [x * (x + y), y * (x + y), 0]);
  expect(triangleCount(extractSkin(quarterPoint, { tolerance: 1e-9 }))).toBe(1);
  expect([...extractSkin(quarterPoint).normals].map(Math.abs)).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1]);
  expect(triangleCount(extractSkin(oneCell(lagrangeCellType("pyramid", 3))))).toBe(6);
});

/** A tube of radii 1 and 2 and height 1, as `count` rational cells round it. */
function tube(count) {
  const type = bezierCellType("hexahedron", [count === 2 ? 3 : 2, 1, 1]);
  const half = Math.PI / count;
  const arc =
    count === 2
      ? [
          [0, -1, 1],
          [2, -1, 1 / 3],
          [2, 1, 1 / 3],
          [0, 1, 1],
        ]
      : [
          [Math.cos(half), -Math.sin(half), 1],
          [1 / Math.cos(half), 0, Math.cos(half)],
          [Math.cos(half), Math.sin(half), 1],
        ];
  const nodes = Array.from({ length: count }, (_, cell) =>
    nodesOf(type).map(([r, s, t]) => {
      const [x, y, weight] = arc[Math.round(r * (arc.length - 1))];
      const [c, n] = [Math.cos(2 * half * cell), Math.sin(2 * half * cell)];
      return [(1 + s) * (c * x - n * y), (1 + s) * (n * x + c * y), t, weight];
    }),
  ).flat();
  return createCellMesh({
    positions: nodes.flatMap((node) => node.slice(0, 3)),
    weights: nodes.map((node) => node[3]),
    cells: [{ type, nodes: nodes.map((_, n) => n) }],
  });
}

test.each([2, 4])("a rational tube of %i cells has true normals, sharp rims and no needless triangles", (count) => {
  const skin = expectSolidSkin(tube(count), 1e-4, 3 * Math.PI);
  for (let v = 0; v < skin.cells.length; v++) {
    const [[x, y], normal] = [vertexOf(skin.positions, v), vertexOf(skin.normals, v)];
    const radius = Math.hypot(x, y);
    expect(
      Math.abs(normal[2]) > 0.5 ? Math.abs(normal[2]) : dot(normal, [x, y, 0]) / (radius > 1.5 ? 2 : -1),
    ).toBeCloseTo(1, 6);
  }
  const fewest = 4 * (Math.PI / Math.sqrt(2e-4) + Math.PI / Math.sqrt(1e-4));
  expect(triangleCount(skin)).toBeLessThan(2.5 * fewest);
  expect(lengthOf(extractOutline(tube(count), { tolerance: 1e-6 }))).toBeCloseTo(12 * Math.PI, 4);
  expect(lengthOf(extractEdges(tube(count), { tolerance: 1e-6 }))).toBeCloseTo(12 * Math.PI + 4 * count, 4);
});

test("collapsed hexahedra, repeated cells and surface cells on a solid change nothing", () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1];
  const hexahedron = { type: lagrangeCellType("hexahedron", 1), nodes: [0, 1, 2, 2, 3, 4, 5, 5] };
  const mesh = createCellMesh({
    positions,
    cells: [{ type: lagrangeCellType("triangle", 1), nodes: [0, 1, 2] }, hexahedron, hexahedron],
  });
  expect(triangleCount(expectSolidSkin(mesh, 1e-9, 0.5))).toBe(8);
});

test("a polyhedron meets a hexahedron, and shows only its own edges", () => {
  const ring = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0.5, 0.7],
    [0, 1],
    [2, 0],
    [2, 1],
  ];
  const positions = [0, 1].flatMap((z) => ring.flatMap(([x, y]) => [x, y, z]));
  const base = [0, 1, 2, 3, 4];
  const faces = [base, base.map((i) => i + 7), ...base.map((i) => [i, (i + 1) % 5, ((i + 1) % 5) + 7, i + 7])];
  const cells = [
    { type: polyCellType("polyhedron"), nodes: [...faces[0], ...faces[1]] },
    { type: lagrangeCellType("hexahedron", 1), nodes: [1, 5, 6, 2, 8, 12, 13, 9] },
  ];
  const mesh = createCellMesh({ positions, cells, polyhedra: new Map([[0, faces]]) });
  expect(new Set(expectSolidSkin(mesh, 1e-9, 1.85).cells)).toEqual(new Set([0, 1]));
  expect(extractEdges(mesh).curveOffsets.length - 1).toBe(23);
});

test("subsets, groups, inner edges and line cells", () => {
  const mesh = gridMesh(lagrangeCellType("hexahedron", 2), 2, { map: shear });
  mesh.groups.set("low", Uint32Array.of(0, 1, 2, 3));
  expectSolidSkin(mesh, 1e-3, 0.5, { group: "low" });
  expectSolidSkin(mesh, 1e-3, 0.25, { group: "low", cells: [0, 1, 7] });
  expect([false, true].map((inner) => extractEdges(mesh, { inner }).curveOffsets.length - 1)).toEqual([48, 54]);
  const parabola = oneCell(lagrangeCellType("line", 2), ([x]) => [x, x * x, 0]);
  expect(lengthOf(extractLines(parabola, { tolerance: 1e-8 }))).toBeCloseTo(Math.sqrt(5) / 2 + Math.asinh(2) / 4, 7);
  expect(triangleCount(extractSkin(createCellMesh({ positions: [], cells: [] })))).toBe(0);
});

describe("a tessellator or metric of the user's", () => {
  const mesh = gridMesh(lagrangeCellType("tetrahedron", 2), 1, { map: shear, fields: { f: ([x, y]) => x * y } });

  test("null treats the mesh as linear", () =>
    expect(triangleCount(extractSkin(mesh, { tessellator: null }))).toBe(12));

  test("is called in the paper's order, and its patterns are used", () => {
    const calls = [];
    let context;
    const tessellator = Object.assign(new AdaptiveTessellator(), {
      startSurfaceTessellation: (given) => (calls.push("start"), (context = given)),
      tessellateSurfaceCell: (cell) => (
        calls.push(cell.shape),
        context.emit(cell, { points: [0, 0, 1, 0, 0, 1, 0.3, 0.3], indices: [0, 1, 3, 1, 2, 3, 2, 0, 3] })
      ),
      finishSurfaceTessellation: () => calls.push("finish"),
    });
    const skin = extractSkin(mesh, { tessellator });
    expect(calls).toEqual(["start", ...Array(12).fill("triangle"), "finish"]);
    expect([triangleCount(skin), openSides(skin)]).toEqual([36, []]);
    tessellator.tessellateSurfaceCell = (cell) => context.emit(cell, { points: [0, 0], indices: [0, 1, 2] });
    expect(() => extractSkin(mesh, { tessellator })).toThrow(/pattern for cell 0/);
  });

  test("a field metric follows the data, without cracks", () => {
    const flat = gridMesh(lagrangeCellType("pyramid", 2), 1, { fields: { f: ([x, y]) => x * y } });
    const skin = extractSkin(flat, { metric: createFieldMetric("f", 1e-3) });
    expect(openSides(skin)).toEqual([]);
    for (const [a, b] of segmentsOf({ positions: skin.positions, indices: skin.indices.filter((_, i) => i % 3 < 2) })) {
      expect(Math.abs((a[0] - b[0]) * (a[1] - b[1])) / 4).toBeLessThan(1.1e-3);
    }
  });

  test("the built-in metrics are symmetric", () => {
    const point = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 4, maxLength: 4 });
    const metrics = [createDistanceMetric(0.5), createFieldMetric("f", 0.5)];
    fc.assert(
      fc.property(point, point, point, (a, b, m) =>
        metrics.every((metric) => metric.isEdgeLinear(a, b, m) === metric.isEdgeLinear(b, a, m)),
      ),
      { seed: 1 },
    );
  });

  test("shape functions that are not polynomials keep the tolerance", () => {
    const bump = (r, s) => Math.sin(Math.PI * r) * Math.sin(Math.PI * s) * Math.exp(-20 * (r - 0.5) ** 2);
    const shapeFunctions = (r, s) => [
      ...[(1 - r) * (1 - s), r * (1 - s), r * s, (1 - r) * s].map((value) => value - bump(r, s) / 4),
      bump(r, s),
    ];
    const type = defineCellType({
      shape: "quad",
      nodes: [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
        [0.5, 0.5],
      ],
      shapeFunctions,
    });
    const hill = oneCell(type, ([x, y]) => [x, y, x === 0.5 ? 0.2 : 0]);
    const errors = [...samplesOf(extractSkin(hill, { tolerance: 2e-3 }))].map(({ point: [x, y, z] }) =>
      Math.abs(z - 0.2 * bump(x, y)),
    );
    expect(Math.max(...errors)).toBeLessThan(2e-3);
  });

  test.each([
    [1e-14, /limits.triangles/],
    [1e-300, /limits.triangles/],
    [0, /above zero/],
    [NaN, /above zero/],
  ])("the tolerance %d is refused", (tolerance, message) => {
    expect(() => extractSkin(mesh, { tolerance })).toThrow(message);
    expect(() => extractSkin(tube(4), { tolerance })).toThrow(message);
  });
});
