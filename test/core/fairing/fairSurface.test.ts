import { createFairingFunctional, fairSurface, fairSurfaceSteps } from "../../../plugin/core/fairing/index.js";
import { add, rotate, unit } from "../../../plugin/core/math/vec3.js";
import { createPolygonMesh } from "../../../plugin/core/polygons/polygonMesh.js";
import { describeWith } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";
import { cubeCage, gridCage, largestDifference, readJunction, shaken, starCage, vertexOf } from "./cages.js";
import { distanceToSurface, jumpsAcrossBorders } from "./patchGeometry.js";

const star = shaken(starCage(5, 6), 0.01);
const faired = fairSurface(star);
const mapVertices = (cage, map) => ({
  ...cage,
  positions: Float64Array.from([...Array(cage.positions.length / 3).keys()].flatMap((i) => map(vertexOf(cage, i)))),
});

describe("the minimum", () => {
  test("has no slope, keeps the rim, and is curvature continuous", () => {
    const { functional } = createFairingFunctional(star);
    const [before, after] = [star, faired.cage].map(({ positions }) => functional.evaluate(positions));
    expect(faired.converged).toBe(true);
    expect(faired.initialEnergy / before.energy).toBeCloseTo(1, 10);
    expect(faired.energy / after.energy).toBeCloseTo(1, 10);
    expect(Math.hypot(...after.gradient)).toBeLessThan(1e-6 * Math.hypot(...before.gradient));
    expect(faired.fixed).toHaveLength(5 * (12 + 10 + 8));
    for (const vertex of faired.fixed) expect(vertexOf(faired.cage, vertex)).toEqual(vertexOf(star, vertex));
    const { normal, mean, gaussian } = jumpsAcrossBorders(faired.surface);
    expect(Math.max(normal, mean, gaussian)).toBeLessThan(1e-8);
  });

  test.each([
    ["plane", (u, v) => [u, v, 0.3 * u], 1e-8],
    ["cylinder", (u, v) => [Math.cos(2 * u), Math.sin(2 * u), v], 1e-4],
  ])("of a dented %s is that shape again", (_, place, tolerance) => {
    const smooth = gridCage(12, place);
    const dented = { ...smooth, positions: smooth.positions.slice() };
    for (const vertex of [70, 84, 97])
      dented.positions.set(add(vertexOf(smooth, vertex) as never, [0.02, 0.03, 0.02]), 3 * vertex);
    const { cage, converged } = fairSurface(dented);
    expect(converged).toBe(true);
    expect(largestDifference(cage.positions, smooth.positions)).toBeLessThan(tolerance);
  });

  test("is the same from blocks, and from coarse to fine", () => {
    const [direct, blocks, levels] = [{}, { solver: "blocks" as const }, { coarseToFine: true }].map((options) =>
      fairSurface(starCage(5, 6), { refinements: 1, ...options }),
    );
    expect([direct.solver, blocks.solver, direct.levels, levels.levels > 1]).toEqual(["direct", "blocks", 1, true]);
    for (const other of [blocks, levels]) {
      expect(other.converged).toBe(true);
      expect(other.energy / direct.energy).toBeCloseTo(1, 9);
      expect(largestDifference(other.cage.positions, direct.cage.positions)).toBeLessThan(1e-6);
    }
  });

  test("of a closed cage with fixed vertices is found on its refinement", () => {
    const result = fairSurface(cubeCage(), { fixed: [0, 3, 5, 6] });
    expect([result.converged, result.refinements, [...result.fixed]]).toEqual([true, 1, [0, 3, 5, 6]]);
    const { cage, functional } = createFairingFunctional(cubeCage(), { fixed: [0, 3, 5, 6] });
    const [before, after] = [cage, result.cage].map(({ positions }) => functional.evaluate(positions).gradient);
    expect(Math.hypot(...after)).toBeLessThan(1e-6 * Math.hypot(...before));
  });

  test("is reached sooner from an earlier result", () => {
    const rough = shaken(star, 0.03, 5);
    const first = fairSurface(rough, { fixed: [0] });
    rough.positions[2] += 0.005;
    const [cold, warm] = [undefined, first.cage].map((start) => fairSurface(rough, { fixed: [0], start }));
    expect(warm.iterations).toBeLessThan(cold.iterations);
    expect(warm.energy / cold.energy).toBeCloseTo(1, 8);
    expect(vertexOf(warm.cage, 0)).toEqual(vertexOf(rough, 0));
  });
});

describe("the result follows the cage", () => {
  test.each([
    [1e-6, 0, 1],
    [1e6, 0, 1],
    [1, 1e6, 1],
    [3, 2, -1],
  ])("turned, scaled by %d, moved by %d, with handedness %d", (size, far, hand) => {
    const random = seededRandom(size + far);
    const [axis, angle] = [unit([random(), random(), random()]), 6 * random()];
    const map = ([x, y, z]) => add([far, -far, far / 2], rotate([hand * x, y, z], axis, angle), size);
    const result = fairSurface(mapVertices(star, map));
    expect(largestDifference(result.cage.positions, mapVertices(faired.cage, map).positions) / size).toBeLessThan(1e-7);
    expect((result.energy * size ** 2) / faired.energy).toBeCloseTo(1, 6);
  });

  test("renumbered", () => {
    const random = seededRandom(3);
    const shuffled = (count) =>
      Array.from({ length: count }, (_, i) => [random(), i])
        .sort(([a], [b]) => a - b)
        .map(([, i]) => i);
    const order = shuffled(star.positions.length / 3);
    const faces = shuffled(180).map((face) =>
      [0, 1, 2, 3].map((i) => order.indexOf(star.faceVertices[4 * face + ((i + face) % 4)])),
    );
    const { cage } = fairSurface(
      createPolygonMesh(
        order.flatMap((vertex) => vertexOf(star, vertex)),
        faces,
      ),
    );
    expect(
      largestDifference(
        cage.positions,
        order.flatMap((vertex) => vertexOf(faired.cage, vertex)),
      ),
    ).toBeLessThan(1e-7);
  });
});

describe("constraints", () => {
  const through = [
    [0.21, 0.13, 0.08],
    [-0.3, 0.1, 0],
    [0.02, -0.01, 0.04],
  ] as const;

  test.each(["direct", "blocks"] as const)("the %s solver passes through given points to 1e-9", (solver) => {
    const { surface, converged, energy } = fairSurface(star, { through, solver });
    expect(converged).toBe(true);
    expect(energy).toBeGreaterThan(faired.energy);
    for (const point of through) expect(distanceToSurface(surface, point)).toBeLessThan(1e-9);
  });

  test("a point that the free minimum has anyway costs nothing", () => {
    const point = vertexOf(faired.surface, faired.surface.cellNodes[0]) as [number, number, number];
    const result = fairSurface(star, {
      through: [
        { point, vertex: 0 },
        { point, vertex: 0 },
      ],
    });
    expect(largestDifference(result.cage.positions, faired.cage.positions)).toBeLessThan(1e-7);
  });

  test("only a region moves, without its fixed vertices", () => {
    const { cage } = fairSurface(star, { region: [0, 1, 2, 7], fixed: [2] });
    const moved = new Set(
      [...cage.positions.keys()].filter((i) => cage.positions[i] !== star.positions[i]).map((i) => Math.floor(i / 3)),
    );
    expect([...moved]).toEqual([0, 1, 7]);
  });

  test("scaling is fairing the scaled cage and scaling back", () => {
    const scaled = fairSurface(mapVertices(star, ([x, y, z]) => [x / 2, y, 2 * z]));
    const expected = mapVertices(scaled.cage, ([x, y, z]) => [2 * x, y, z / 2]).positions;
    expect(largestDifference(fairSurface(star, { scaling: [0.5, 1, 2] }).cage.positions, expected)).toBeLessThan(1e-8);
    expect(largestDifference(faired.cage.positions, expected)).toBeGreaterThan(1e-3);
  });
});

describe("bad input", () => {
  const collapsed = gridCage(10, (u, v) =>
    Math.abs(u - 0.5) < 0.25 && Math.abs(v - 0.5) < 0.25 ? [0.5, 0.5, 0] : [u, v, 0],
  );
  const twice = [0, 0.1].map((z) => ({ point: [0, 0, z], vertex: 0 }));

  test.each([
    ["nothing fixed", cubeCage(), {}, /Nothing is fixed.*vertices 0, 1/],
    ["one point fixed", cubeCage(), { fixed: [2] }, /Only one point.*vertex 2/],
    ["nothing free", gridCage(5, (u, v) => [u, v, 0]), {}, /Nothing is free: vertices 0, 1/],
    ["no faces", createPolygonMesh([], []), {}, /no faces/],
    ["a degenerate patch", collapsed, {}, /degenerate.*vertices .*60/],
    ["a valence past the limit", starCage(17, 4), {}, /valence is 17 at vertex 0/],
    ["points that contradict each other", star, { through: twice }, /Point 1.*vertices 0, .*contradicts/],
    [
      "a point off the fixed rim",
      star,
      { through: [{ point: [1, 0, 1], vertex: 5 }] },
      /Point 0.*vertices .*fixed vertices hold/,
    ],
    ["a vertex that is not there", star, { fixed: [1, 999] }, /Entry 1 of "fixed" is 999/],
    ["a start of another size", star, { start: cubeCage() }, /"start" has 8 vertices/],
    ["a misspelt option", star, { fixd: [] }, /no option "fixd"/],
    ["endless refinement", star, { refinements: 30 }, /over the limit/],
  ])("%s is refused", (_, cage, options, message) => {
    expect(() => fairSurface(cage, options as never)).toThrow(
      expect.objectContaining({ name: "CurvedError", message: expect.stringMatching(message) }),
    );
  });

  test("too few iterations give the best surface so far, and the input is never changed", () => {
    const rough = shaken(star, 0.04, 9);
    const copy = structuredClone(rough);
    const steps = fairSurfaceSteps(rough, { maxIterations: 1 });
    const energies = [];
    let step = steps.next();
    for (; step.done !== true; step = steps.next()) if (step.value.preview) energies.push(step.value.preview.energy);
    expect(energies.length).toBeGreaterThan(2);
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(step.value).toMatchObject({ converged: false, initialEnergy: energies[0], energy: energies.at(-1) });
    expect(largestDifference(rough.positions, copy.positions)).toBe(0);
  });
});

describeWith(["shared"], "Kiciak's junctions", () => {
  test.each([
    [3, 8.199],
    [4, 10.869],
    [5, 19.538],
  ])("junction %i reaches his F of %d, within 5%", (level, his) => {
    const { cage, fixed } = readJunction(level);
    const { energy, converged } = fairSurface(cage, { fixed });
    expect(converged).toBe(true);
    expect(Math.abs(energy / his - 1)).toBeLessThan(0.05);
  });

  test("the vertices go where his do", () => {
    const { cage, fixed } = readJunction(4);
    const his = readJunction(4, "reference/g2/gpl-trojnik4-optimised.obj").cage;
    const miss = largestDifference(fairSurface(cage, { fixed }).cage.positions, his.positions);
    expect(miss).toBeLessThan(0.1 * largestDifference(cage.positions, his.positions));
  });
});
