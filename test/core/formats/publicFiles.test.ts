import { measure, readCellMesh, typeOfCell } from "../../../plugin/core";
import { boundsOf, diagonalOf } from "../../../plugin/core/math/bounds";
import { describeWith, readShared, readSharedJson } from "../../support/needs";
import { fieldAt, fromCentred, largestDifference, positionAt } from "./evaluate";

const bytesOf = (name) => readShared("data/fe/public", name);
const entriesOf = (format) =>
  Object.entries<never>(readSharedJson("data/fe/public/expected.json")).filter(([name]) => name.endsWith(format));
const fieldOf = (mesh, name, association) => mesh.fields.get(`${name} (${association})`) ?? mesh.fields.get(name);
const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x) || 0), 0);

/** What is wrong, so that one run names every file that fails. */
function* probeFaults(mesh, probes, convention) {
  for (const { cell, tag, parametric, position, values } of probes) {
    const point = convention === "vtk" ? parametric : fromCentred(typeOfCell(mesh, cell).shape, parametric);
    if (mesh.cellIds?.[cell] !== tag) yield `id of cell ${cell}`;
    const size = diagonalOf(boundsOf(mesh.positions));
    if (!(largestDifference(positionAt(mesh, cell, point), position) < 1e-9 * size)) yield `position in cell ${cell}`;
    for (const association in values) {
      for (const name in values[association]) {
        const field = fieldOf(mesh, name, association);
        for (const [step, wanted] of values[association][name].entries()) {
          const found = fieldAt(mesh, field, cell, point, step);
          const right = wanted
            ? largestDifference(found, wanted) <= 1e-9 * largest(field.steps[step])
            : found.some(Number.isNaN);
          if (!right) yield `${name} in cell ${cell}: ${found} for ${wanted}`;
        }
      }
    }
  }
}

describeWith(["shared"], "public files", () => {
  test.each([".vtu", ".vtk", ".msh", ".inp", ".frd"])(
    "every %s file has its counts, fields, measure and probes",
    (format) => {
      expect(entriesOf(format).length).toBeGreaterThan(1);
      for (const [name, expected] of entriesOf(format)) {
        const { nodeCount, cellCount, nodeBounds, fields, physicalGroups, cells, probes = [], parametric } = expected;
        const mesh = readCellMesh(bytesOf(name));
        expect([name, mesh.nodeCount, mesh.cellCount, mesh.fields.size]).toEqual([
          name,
          nodeCount,
          cellCount,
          fields.length,
        ]);
        const { min, max } = boundsOf(mesh.positions);
        expect(largestDifference([...min, ...max], nodeBounds.flat())).toBeLessThan(1e-12);
        for (const { valuesPerCell: _, name: fieldName, ...field } of fields) {
          expect(fieldOf(mesh, fieldName, field.association)).toMatchObject(field);
        }
        const sizes = [...mesh.groups.values()].map((group) => group.length);
        if (physicalGroups) expect(sizes).toEqual(physicalGroups.map((group) => group.cellCount));
        for (const group of physicalGroups ?? []) if (group.name) expect([...mesh.groups.keys()]).toContain(group.name);
        // The expected measure leaves polygons and polyhedra out.
        if (cells.every(({ shape }) => shape !== "other")) {
          expect([name, measure(mesh) / expected.measure]).toEqual([name, expect.closeTo(1, 6)]);
        }
        expect([name, ...probeFaults(mesh, probes, parametric)]).toEqual([name]);
      }
    },
  );

  test("polyhedra add their volume", () => {
    expect(measure(readCellMesh(bytesOf("vtkdata-polyhedron-2pieces.vtu")))).toBeCloseTo(2 * (1 + 1 / 3), 12);
  });

  test("an array that is only called RationalWeights is applied on request", () => {
    const [[name, { withWeightsByName }]] = entriesOf("plate-with-hole.vtu");
    expect(readCellMesh(bytesOf(name)).warnings.join()).toMatch(/rationalWeights: "RationalWeights"/);
    const mesh = readCellMesh(bytesOf(name), { rationalWeights: "RationalWeights" });
    expect(measure(mesh)).toBeCloseTo(16 - Math.PI / 4, 6);
    expect([...probeFaults(mesh, withWeightsByName.probes, "vtk")]).toEqual([]);
  });

  test("a .pvd gives the steps of its files", () => {
    const [[name, { dataSets }]] = entriesOf(".pvd");
    const pressure = readCellMesh(bytesOf(name), { files: bytesOf }).fields.get("pressure");
    expect(pressure.times).toEqual(dataSets.map(({ time }) => time));
    expect(pressure.steps).toEqual(
      dataSets.map(({ file }) => readCellMesh(bytesOf(file)).fields.get("pressure").steps[0]),
    );
  });

  test("MFEM's format is named", () => {
    for (const [fileName] of entriesOf(".mesh")) {
      expect(() => readCellMesh(bytesOf(fileName), { fileName })).toThrow(`${fileName}: it is an MFEM mesh`);
    }
  });
});
