import {
  createPolygonMesh,
  doubleAndAverage,
  evaluateLimit,
  subdivide,
  subdivideLocally,
  Subdivider,
  SubdivisionSurface,
  triangulatePolygons,
} from "../../../plugin/core/index.js";
import { createKernelSteps } from "../../../plugin/core/subdivision/kernelSteps.js";
import { SubdivisionPlan } from "../../../plugin/core/subdivision/plan.js";
import { SUBDIVISION_SCHEMES } from "../../../plugin/core/subdivision/schemes.js";
import {
  cracksOf,
  cube,
  distance,
  facesOf,
  gapBetween,
  grid,
  largest,
  openEdges,
  pointsOf,
  torus,
  volumeOf,
} from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";

const differenceOf = (a, b) => largest(Array.from(a, (x: number, i) => Math.abs(x - b[i])));

/** A bumpy mix of triangles and quads, with a hole, creases and a corner. */
function roughCage(seed) {
  const random = seededRandom(seed);
  const whole = torus(
    6,
    5,
    () => Math.floor(3 * random()),
    () => 0.3 * random(),
  );
  const faces = facesOf(whole).slice(1);
  const creases = faces.filter(() => random() < 0.3).map(([a, b]) => [a, b, random() < 0.3 ? 10 : 3 * random()]);
  return { ...createPolygonMesh(whole.positions, faces), creases, corners: [[17, 1.5]] };
}

describe.each(SUBDIVISION_SCHEMES)("%s", (scheme) => {
  test("gives the same shape tiny, huge, far away, mirrored and renumbered", () => {
    for (let seed = 1; seed <= 3; seed++) {
      const cage = roughCage(seed);
      const before = structuredClone(cage);
      const expected = new SubdivisionSurface(cage, { scheme });
      for (const [scale, shift] of [
        [1e-6, 0],
        [1e6, 0],
        [1, 1e6],
        [-1, 0],
      ]) {
        const { positions, normals } = new SubdivisionSurface(
          { ...cage, positions: cage.positions.map((x) => scale * x + shift) },
          { scheme },
        );
        expect(
          differenceOf(
            positions.map((x) => (x - shift) / scale),
            expected.positions,
          ),
        ).toBeLessThan(1e-8);
        expect(differenceOf(normals, expected.normals)).toBeLessThan(1e-5);
      }
      const last = cage.positions.length / 3 - 1;
      const faces = facesOf(cage).map((face) => [...face.slice(1), face[0]].map((v) => last - v));
      const renumbered = {
        ...createPolygonMesh(pointsOf(cage.positions).reverse().flat(), faces.reverse()),
        creases: cage.creases.map(([a, b, sharpness]) => [last - b, last - a, sharpness]),
        corners: cage.corners.map(([v, sharpness]) => [last - v, sharpness]),
      };
      const { positions } = new SubdivisionSurface(renumbered, { scheme });
      expect(gapBetween(pointsOf(positions), pointsOf(expected.positions))).toBeLessThan(1e-12);
      expect(String(cage.positions) + cage.faceVertices).toBe(String(before.positions) + before.faceVertices);
    }
  });

  test("keeps a cube whose edges are all sharp", () => {
    const { positions, indices } = new SubdivisionSurface(cube(), { scheme, creaseAngle: 45, levels: 3 });
    expect(cracksOf({ positions, indices })).toEqual([]);
    expect(volumeOf(positions, pointsOf(indices))).toBeCloseTo(8, 10);
  });

  test("moves attributes with the surface: a copy of the positions stays one", () => {
    const cage = roughCage(4);
    cage.attributes = new Map([["copy", { size: 3, values: cage.positions }]]);
    for (const mesh of [subdivide(cage, { scheme }), new SubdivisionSurface(cage, { scheme })]) {
      expect(differenceOf(mesh.attributes.get("copy").values, mesh.positions)).toBeLessThan(1e-13);
    }
  });

  test("keeps seams and materials apart, and skin weights normalised", () => {
    const faceOf = new Uint32Array(24).map((_, h) => h >> 2);
    const joints = new Uint32Array(32).map((_, i) => (i >> 2) + 8 * (i % 4));
    const attributes = new Map([
      ["side", { size: 1, values: new Float64Array([0, 1, 2, 3, 4, 5]), indices: faceOf }],
      ["skin", { size: 4, values: new Float64Array(32).fill(1 / 4), joints }],
    ]);
    const surface = new SubdivisionSurface(
      { ...cube(), attributes, faceMaterials: new Uint32Array([0, 1, 2, 3, 4, 5]) },
      { scheme },
    );
    const sides = Array.from(surface.indices, (v) => surface.attributes.get("side").values[v]);
    expect(
      differenceOf(
        sides,
        sides.map((_, i) => surface.triangleMaterials[Math.floor(i / 3)]),
      ),
    ).toBeLessThan(1e-13);
    for (const [a, b, c, d] of pointsOf(surface.attributes.get("skin").values, 4)) {
      expect(Math.min(a, b, c, d) >= 0 && Math.abs(a + b + c + d - 1) < 1e-13).toBe(true);
    }
    expect(cracksOf(surface)).toEqual([]);
  });

  test("updates a moved cage to what a new build gives", () => {
    const [cage, random] = [roughCage(5), seededRandom(6)];
    const subdivider = new Subdivider(triangulatePolygons(cage), { scheme, levels: 4 });
    const { positions } = subdivider.mesh;
    const moved = cage.positions.slice();
    for (let frame = 0; frame < 7; frame++) subdivider.update(moved.fill(random(), frame, frame + 1));
    expect(subdivider.mesh.positions).toBe(positions);
    const anew = subdivide({ ...triangulatePolygons(cage), positions: moved }, { scheme, levels: 4 });
    expect(differenceOf(positions, anew.positions)).toBeLessThan(1e-13);
    expect(() => subdivider.update(moved.fill(NaN))).toThrow(/Vertex 0 holds NaN/);
  });

  test("takes any faces at all: no NaN, and no crack in what was closed", () => {
    const random = seededRandom(7);
    const pick = (n) => Math.floor(n * random());
    for (let round = 0; round < 150; round++) {
      const points = Array.from({ length: 21 }, () => (round % 2 ? random() : pick(2)));
      const faces = Array.from({ length: pick(9) }, () => Array.from({ length: pick(6) }, () => pick(7)));
      const creases = faces.filter((face) => face.length > 1 && pick(2)).map(([a, b]) => [a, b, pick(4) * 3.7]);
      const cage = { ...createPolygonMesh(points, faces), creases };
      const { positions, normals } = new SubdivisionSurface(cage, { scheme, levels: pick(3) });
      const all = [...positions, ...normals, ...subdivide(cage, { scheme, levels: pick(3) }).positions];
      expect([round, all.every(Number.isFinite)]).toEqual([round, true]);
    }
    // Two cubes that share an edge, and a third that touches one at a vertex.
    const shifts = [
      [0, 0, 0],
      [2, 2, 0],
      [-2, -2, -2],
    ];
    const points = shifts.flatMap((shift) => pointsOf(cube().positions).map((p) => p.map((x, k) => x + shift[k])));
    const names = points.map(String);
    const faces = shifts.flatMap((_, c) =>
      facesOf(cube()).map((face) => face.map((v) => names.indexOf(names[8 * c + v]))),
    );
    const surface = new SubdivisionSurface(createPolygonMesh(points.flat(), faces), { scheme });
    expect(cracksOf(surface)).toEqual([]);
    expect(String(surface.warnings)).toMatch(/Non-manifold edges.*Non-manifold vertices/);
  });

  test("refuses a level or a tolerance past the limit", () => {
    expect(() => subdivide(cube(), { scheme, levels: 15 })).toThrow(
      /would number (12,884,901,888|6,442,450,944), over/,
    );
    expect(() => subdivide(cube(), { scheme, tolerance: 1e-30 })).toThrow(/Give a larger tolerance/);
  });

  test.each([1e-1, 1e-2, 2e-3])("meets the tolerance %p on a paraboloid, with no level to spare", (tolerance) => {
    // Far from the border, each scheme turns samples of a quadratic into that quadratic, raised by a constant.
    const height = (x, y) => 0.05 * ((x - 5) ** 2 + (y - 5) ** 2);
    const cage = grid(10, height, scheme === "loop" || scheme === "butterfly");
    const errorOf = ({ positions, indices }) => {
      const points = pointsOf(positions);
      const near = pointsOf(indices)
        .map((t) => t.map((v) => points[v]))
        .filter(([[x, y]]) => Math.hypot(x - 5, y - 5) < 0.8);
      const lift = ([x, y, z]) => z - height(x, y);
      return largest(
        near.flatMap((t) => t.map((p, i) => Math.abs(lift(p.map((x, k) => (x + t[(i + 1) % 3][k]) / 2)) - lift(p)))),
      );
    };
    const surface = new SubdivisionSurface(cage, { scheme, tolerance });
    expect(errorOf(surface)).toBeLessThan(tolerance);
    expect(surface.levels).toBeLessThanOrEqual(Math.ceil(Math.log(0.025 / tolerance) / Math.log(4)) + 3);
  });
});

test.each(["loop", "catmull-clark"])("the SIMD kernel of %s agrees with its twin", (scheme) => {
  const { refiner, cage } = new SubdivisionPlan(roughCage(8), { scheme, levels: 3 }, false);
  const kernel = createKernelSteps(refiner.levels, refiner.scheme.sides);
  expect(differenceOf(kernel(cage.mesh.positions), refiner.refine(cage.mesh.positions))).toBeLessThan(1e-14);
});

test.each(["loop", "catmull-clark"])("the limit of %s is where its vertices converge", (scheme) => {
  const cage = {
    ...triangulatePolygons(cube()),
    creases: [
      [0, 1, 2.5],
      [1, 3, 10],
      [3, 7, 10],
    ],
  };
  const { positions } = evaluateLimit(cage, { scheme });
  expect(differenceOf(positions, subdivide(cage, { scheme, levels: 7 }).positions)).toBeLessThan(2e-3);
  expect(differenceOf(positions, evaluateLimit(subdivide(cage, { scheme }), { scheme }).positions)).toBeLessThan(1e-13);
});

test.each(["loop", "catmull-clark"])("with %s, attributes that have seams reach their own limit", (scheme) => {
  for (let seed = 1; seed <= 5; seed++) {
    const [cage, random] = [roughCage(seed), seededRandom(seed)];
    const indices = Uint32Array.from(facesOf(cage).flatMap((face, f) => face.map((v) => v + (f % 11 < 2 ? 30 : 0))));
    cage.attributes = new Map([["uvw", { size: 3, values: new Float64Array(180).map(random), indices }]]);
    const { attribute, refiner } = new SubdivisionPlan(cage, { scheme }, false).findCharts().get("uvw");
    const points = refiner.refine(attribute.values);
    const expected = points.slice();
    refiner.limit.evaluate(points, expected);
    expect(differenceOf(refiner.project(points), expected)).toBeLessThan(1e-13);
  }
});

test.each([1, 2, 3, 4, 5])("the averaging scheme is doubling and %d averagings", (averagings) => {
  const random = seededRandom(9);
  const cage = torus(5, 4, () => +(random() < 0.3), random);
  const expected = pointsOf(doubleAndAverage(doubleAndAverage(cage, averagings), averagings).positions);
  const points = pointsOf(subdivide(cage, { scheme: "averaging", averagings }).positions);
  expect(points.length).toBe(expected.length);
  expect(gapBetween(points, expected)).toBeLessThan(1e-13);
});

test("a large cage gets the level that its curvature asks for", () => {
  // A chord of the tube, of radius 0.7, spans 2π/80 and stands 0.7 (2π/80)²/8 = 5.4e-4 off; a quarter of that each level.
  const levelFor = (tolerance) => new SubdivisionPlan(torus(240, 80), { tolerance }, true).refiner.depth;
  expect([1e-2, 1.2e-4].map(levelFor)).toEqual([1, 2]);
  expect(() => levelFor(1e-12)).toThrow(/Give a larger tolerance/);
});

test("three averagings of a regular net are Catmull-Clark", () => {
  const cage = torus(5, 4, () => 0, seededRandom(10));
  const [a, b] = ["averaging", "catmull-clark"].map((scheme) => subdivide(cage, { scheme }).positions);
  expect(differenceOf(a, b)).toBeLessThan(1e-14);
});

test("Butterfly reproduces cubics on a regular grid, and at tension 0 keeps the cage's shape", () => {
  const cubic = (x, y) => 0.1 * x ** 3 - 0.2 * x * y * y + x * y;
  const points = pointsOf(subdivide(grid(8, cubic, true), { scheme: "butterfly", levels: 1 }).positions);
  const inner = points.filter(([x, y]) => Math.max(Math.abs(x - 4), Math.abs(y - 4)) < 2.1);
  expect(largest(inner.map(([x, y, z]) => Math.abs(z - cubic(x, y))))).toBeLessThan(1e-12);
  const flat = subdivide(cube(), { scheme: "butterfly", tension: 0 });
  expect(volumeOf(flat.positions, facesOf(flat))).toBeCloseTo(8, 12);
});

test("open borders are B-splines, whose corners can be pinned", () => {
  const cornerOf = (boundary) => pointsOf(evaluateLimit(grid(2), { boundary }).positions)[0];
  expect(distance(cornerOf("edge-only"), [1 / 6, 1 / 6, 0])).toBeLessThan(1e-15);
  expect(cornerOf("edge-and-corner")).toEqual([0, 0, 0]);
});

test("local Butterfly puts its points where the whole scheme does, and leaves no T-junction", () => {
  const random = seededRandom(11);
  const cage = torus(8, 6, () => 1 + +(random() < 0.5));
  const whole = pointsOf(subdivide(cage, { scheme: "butterfly", levels: 1 }).positions);
  const some = (count) => [...Array(count).keys()].filter(() => random() < 0.15);
  for (const choice of [
    { faces: some(96) },
    { vertices: some(48) },
    { edges: some(96).map((f) => facesOf(cage)[f].slice(1)) },
  ]) {
    const { mesh, splitEdges } = subdivideLocally(cage, choice);
    expect(splitEdges.length).toBeGreaterThan(0);
    expect([facesOf(mesh).length, openEdges(facesOf(mesh))]).toEqual([96 + splitEdges.length, []]);
    expect(gapBetween(pointsOf(mesh.positions), whole)).toBeLessThan(1e-14);
  }
  expect(subdivideLocally(cage, { faces: [5] }).splitEdges.length).toBe(6);
  expect(() => subdivideLocally(cage, { edges: [[0, 27]] })).toThrow(/No edge joins vertices 0 and 27/);
});
