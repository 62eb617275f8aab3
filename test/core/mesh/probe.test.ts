import {
  bezierCellType,
  createCellMesh,
  createProbe,
  fieldRange,
  lagrangeCellType,
  readCellMesh,
  timesOf,
} from "babylon-curved/core";
import { gridMesh, nodesOf, oneCell, shear, SOLID_SHAPES, unshear } from "../../support/cellMeshes.js";
import { describeWith, readShared, readSharedJson } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";

const f = ([x, y, z]) => x * y - 2 * z * z + x;

describe.each(SOLID_SHAPES)("a probe of %s cells", (shape) => {
  test.each([
    [1, 0],
    [1e-6, 0],
    [1e6, 0],
    [-1, 1e6],
  ])("scaled by %f and moved by %f finds what is inside, and nothing else", (scale, shift) => {
    const place = (point) => point.map((x) => scale * x + shift);
    const fields = { f: (point) => f(point.map((x) => (x - shift) / scale)) };
    const mesh = gridMesh(lagrangeCellType(shape, 4), 2, { map: (point) => place(shear(point)), fields });
    const random = seededRandom(5);
    const points = Array.from({ length: 300 }, () => [1.5 * random(), 1.5 * random(), 1.2 * random() - 0.1]);
    points.push(
      ...[
        [0, 0, 0],
        [1, 1, 1],
        [0.25, 0.25, 0.25],
        [0.5, 0.5, 0.5],
        [1, 0.3, 0.6],
      ].map(shear),
    );
    const { cells, values, gradients } = createProbe(mesh).sample("f", points.flatMap(place), { gradients: true });
    for (const [i, point] of points.entries()) {
      const inside = unshear(point).every((x) => x > -1e-12 && x < 1 + 1e-12);
      expect(cells[i] >= 0).toBe(inside);
      if (!inside) expect(values[i]).toBeNaN();
      else expect(values[i]).toBeCloseTo(f(point), shift ? 7 : 10);
      if (inside && i < 300)
        [point[1] + 1, point[0], -4 * point[2]].forEach((x, axis) =>
          expect(gradients[3 * i + axis] * scale).toBeCloseTo(x, 5),
        );
    }
  });
});

test("every point of a half ring in one rational cell is found, and none in its hole", () => {
  const type = bezierCellType("hexahedron", [3, 1, 1]);
  const arc = [
    [0, -1, 1],
    [2, -1, 1 / 3],
    [2, 1, 1 / 3],
    [0, 1, 1],
  ];
  const nodes = nodesOf(type).map(([r, s, t]) =>
    (([x, y, w]) => [(1 + s / 5) * x, (1 + s / 5) * y, t, w])(arc[Math.round(3 * r)]),
  );
  const positions = nodes.flatMap((node) => node.slice(0, 3));
  const cells = [{ type, nodes: nodes.map((_, n) => n) }];
  const mesh = createCellMesh({
    positions,
    weights: nodes.map((node) => node[3]),
    cells,
    fields: [{ name: "x", values: positions }],
  });
  const random = seededRandom(1);
  const points = Array.from({ length: 1500 }, () => [1.4 * random() - 0.1, 2.6 * random() - 1.3, random()]);
  const { values } = createProbe(mesh).sample("x", points.flat());
  for (const [i, [x, y]] of points.entries()) {
    const inside = x > 0 && Math.abs(Math.hypot(x, y) - 1.1) < 0.1;
    expect(values[3 * i + 1]).toEqual(inside ? expect.closeTo(y, 12) : NaN);
  }
});

test("a quarter-point cell is probed right up to its tip", () => {
  const mesh = oneCell(lagrangeCellType("quad", 2), ([r, s]) => [r * r, s, 0], { root: ([x]) => Math.sqrt(x) });
  const { values } = createProbe(mesh).sample("root", [1e-10, 0.3, 0, 0.01, 0.3, 0, 0.5, 0.5, 0.01]);
  expect([...values]).toEqual([expect.closeTo(1e-5, 8), expect.closeTo(0.1, 12), NaN]);
});

test("a line of samples has distances, and a derived component has its gradient", () => {
  const mesh = gridMesh(lagrangeCellType("hexahedron", 1), 2, { fields: { v: ([x, y]) => [3 * x, 4 * y, 0] } });
  const options = { component: "magnitude", gradients: true };
  const { values, distances, gradients } = createProbe(mesh).sampleLine("v", [0.5, 0.5, 0], [1.5, 1.5, 0], 3, options);
  expect([...values]).toEqual([expect.closeTo(2.5, 12), expect.closeTo(5, 12), NaN]);
  expect(distances[2]).toBeCloseTo(Math.SQRT2, 12);
  expect([...gradients.subarray(0, 3)]).toEqual([1.8, 3.2, 0].map((x) => expect.closeTo(x, 7)));
});

test("bad input is named, and a point that is not finite is outside", () => {
  const probe = createProbe(gridMesh(lagrangeCellType("quad", 1), 1, { fields: { f } }));
  expect(() => probe.sample("g", [0, 0, 0])).toThrow(/The fields are: "f"/);
  expect(() => probe.sample("f", [0, 0])).toThrow(/flat list/);
  expect([...probe.locate([NaN, 0, 0, Infinity, 0, 0]).cells]).toEqual([-1, -1]);
  expect([...createProbe(createCellMesh({ positions: [], cells: [] })).locate([0, 0, 0]).cells]).toEqual([-1]);
});

describe("a field's range", () => {
  const bump = ([x, y, z]) => 5 - (x - 0.3) ** 2 - (y - 0.2) ** 2 - (z - 0.1) ** 2;
  const fields = {
    bump,
    gaps: ([x]) => [NaN, Infinity, 1, 2, 3][4 * x],
    none: () => NaN,
    v: ([x, y]) => [x - 0.3, y - 0.2, 1],
    stress: (point) => [bump(point), bump(point), -9, 2, 0, 0],
  };
  const mesh = gridMesh(lagrangeCellType("hexahedron", 2), 2, { fields });
  const least = bump([1, 1, 1]);
  const mises = (s) => Math.sqrt((s + 9) ** 2 + 12);

  test.each([
    ["bump", undefined, least, 5],
    ["gaps", undefined, 1, 3],
    ["v", "magnitude", 1, Math.hypot(0.7, 0.8, 1)],
    ["v", "y", -0.2, 0.8],
    ["stress", "maxPrincipal", least + 2, 7],
    ["stress", "midPrincipal", least - 2, 3],
    ["stress", "minPrincipal", -9, -9],
    ["stress", "vonMises", mises(least), mises(5)],
  ])("of %s, %s, has its peaks between the nodes", (field, component, min, max) => {
    expect(fieldRange(mesh, { field, component })).toEqual([expect.closeTo(min, 7), expect.closeTo(max, 7)]);
  });

  test("is NaN without values, and an unknown component lists the others", () => {
    expect(fieldRange(mesh, { field: "none" })).toEqual([NaN, NaN]);
    expect(() => fieldRange(mesh, { field: "v", component: "vonMises" })).toThrow(/magnitude, x, y, z/);
  });
});

describeWith(["shared"], "the probes of the public files", () => {
  test("agree to 1e-8 of each field's range", () => {
    const misses = [];
    let compared = 0;
    for (const [file, { probes, format }] of Object.entries(readSharedJson("data/fe/public/expected.json"))) {
      if (!probes || file.endsWith(".mesh") || format === "pvd") continue;
      const mesh = readCellMesh(readShared("data/fe/public", file), { fileName: file });
      for (const { cell, position, values } of probes) {
        // Where a file's cells overlap, only the cell that the values belong to is asked.
        const others = Array.from({ length: mesh.cellCount }, (_, other) => other).filter((other) => other !== cell);
        const overlap = createProbe(mesh, { cells: others }).locate(position).cells[0] >= 0;
        const probe = createProbe(mesh, overlap ? { cells: [cell] } : {});
        const found = probe.locate(position).cells[0];
        if (found !== cell) misses.push(`${file}: cell ${found}, not ${cell}`);
        for (const [association, byName] of Object.entries(values)) {
          for (const [name, steps] of Object.entries(byName)) {
            const field = mesh.fields.get(`${name} (${association})`) ?? mesh.fields.get(name);
            for (const [own, expected] of steps.entries()) {
              const finite = field.steps[own].filter(Number.isFinite).sort();
              const allowed = 1e-8 * (finite.at(-1) - finite[0]) + 1e-13 * Math.max(-finite[0], finite.at(-1));
              const step =
                field.steps.length === timesOf(mesh).length
                  ? own
                  : Math.max(0, timesOf(mesh).indexOf(field.times[own]));
              const actual = probe.sample(field.name, position, { step }).values;
              const agrees = (x, c) =>
                expected?.[c] === null || !expected ? Number.isNaN(x) : Math.abs(x - expected[c]) <= allowed;
              if (!actual.every(agrees)) misses.push(`${file}: ${name} is ${actual}, not ${expected}`);
              compared++;
            }
          }
        }
      }
    }
    expect(misses).toEqual([]);
    expect(compared).toBeGreaterThan(500);
  });
});
