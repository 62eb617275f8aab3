import { measure, timesOf, typeOfCell } from "../../../plugin/core";
import { fieldAt, fromCentred, largestDifference, positionAt } from "./evaluate";
import { fixtureText, read, readFixture } from "./fixtures";

const POINT = [0.21, 0.33, 0.27];

test.each(Object.entries<never>(JSON.parse(fixtureText("expected.json"))))(
  "%s has the cells that its writer meant",
  (name, { nodeCount, positions, times }) => {
    const mesh = readFixture(name);
    expect([mesh.nodeCount, mesh.cellCount, mesh.warnings]).toEqual([nodeCount, positions.length, []]);
    expect(mesh.fields.get("u")?.times).toEqual(times);
    const isGmsh = name.endsWith(".msh");
    if (isGmsh) expect([...mesh.groups.values()]).toEqual([Uint32Array.from(positions.keys())]);
    positions.forEach(([x, y, z], rank) => {
      const cell = mesh.cellIds?.indexOf(mesh.cellIds.toSorted()[rank]) ?? rank;
      const point = isGmsh ? fromCentred(typeOfCell(mesh, cell).shape, POINT) : POINT;
      expect(largestDifference(positionAt(mesh, cell, point), [x, y, z])).toBeLessThan(1e-10);
      times?.forEach((time, step) => {
        const [value] = fieldAt(mesh, mesh.fields.get("u"), cell, point, step);
        expect(value).toBeCloseTo((x + 2 * y + 3 * z) * (1 + time), 9);
      });
    });
  },
);

test.each(["image.vti", "image.vtk", "rectilinear.vtr", "rectilinear.vtk", "structured.vts", "structured.vtk"])(
  "%s is a block of cells",
  (name) => {
    const mesh = readFixture(name);
    expect([mesh.cellCount, measure(mesh)]).toEqual([6, expect.closeTo(6 * 0.5 * 2 * 3, 10)]);
    const [x, y, z] = positionAt(mesh, 4, POINT);
    expect(largestDifference([x, y, z], [2.605, 4.66, 3.81])).toBeLessThan(1e-12);
    expect(fieldAt(mesh, mesh.fields.get("u"), 4, POINT)[0]).toBeCloseTo(x + 2 * y + 3 * z, 10);
  },
);

test("a partitioned .msh has each cell once", () => {
  const mesh = readFixture("partitions.msh");
  expect(measure(mesh)).toBeCloseTo(1, 12);
  expect(mesh.groups.get("solid")).toHaveLength(24);
});

test.each(["bar.frd", "bar-binary.frd"])("%s has the deck's cells and the exact stretch at both times", (name) => {
  const [mesh, deck] = [readFixture(name), readFixture("bar.inp")];
  expect([mesh.cellIds, timesOf(mesh), mesh.warnings]).toEqual([Float64Array.of(1, 7), [1, 2], []]);
  expect(measure(mesh)).toBeCloseTo(3, 12);
  for (const cell of [0, 1]) {
    expect(largestDifference(positionAt(mesh, cell, POINT), positionAt(deck, cell, POINT))).toBeLessThan(1e-12);
    for (const step of [0, 1]) {
      const displacement = fieldAt(mesh, mesh.fields.get("DISP"), cell, POINT, step);
      expect(largestDifference(displacement, [0, 0, 0.02 * (step + 1) * POINT[2]])).toBeLessThan(1e-8);
    }
  }
});

test("a solver that has not finished leaves its whole steps", () => {
  const mesh = read(fixtureText("bar.frd").replace(/ *9999\s*$/, ""));
  expect([timesOf(mesh), mesh.warnings]).toEqual([[1, 2], [expect.stringContaining("9999 is missing")]]);
});
