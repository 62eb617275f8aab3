import { createCellMesh, gmshCellType, vtkCellType } from "../../../plugin/core";
import { describeWith, readSharedJson } from "../../support/needs";
import { fieldAt, fromCentred, largestDifference } from "./evaluate";

const elementsOf = (name) => readSharedJson("data/fe/reference", name).elements;

/** The largest error of a type's nodes, values and gradients. `toOurs` maps the source's parametric points to ours. */
function errorsOf(type, { nodes, samples }, toOurs) {
  const dimension = nodes[0].length;
  const errors = { nodes: largestDifference(type.nodes, nodes.flatMap(toOurs)), values: 0, gradients: 0 };
  for (const { at, values, gradients } of samples) {
    const table = type.tabulate(...toOurs(at));
    // Fourth-order differences give the slopes of the map between the two, to about 1e-12.
    const slopes = at.map((_, axis) => {
      const [a, b, c, d] = [-2, -1, 1, 2].map((n) => toOurs(at.map((x, other) => (other === axis ? x + n * 1e-4 : x))));
      return a.map((_, k) => (a[k] - 8 * b[k] + 8 * c[k] - d[k]) / 12e-4);
    });
    const found = values.map((_, n) =>
      slopes.map((slope) => slope.slice(0, dimension).reduce((sum, x, k) => sum + x * table[4 * n + 1 + k], 0)),
    );
    errors.values = Math.max(
      errors.values,
      largestDifference(
        table.filter((_, i) => i % 4 === 0),
        values,
      ),
    );
    errors.gradients = Math.max(errors.gradients, largestDifference(found.flat(), gradients.flat()));
  }
  return errors;
}

/** 1e-8, or what the source's own checks show that it has lost. */
function faultOf(element, errors) {
  const { sumError, nodalError = 0, gradientError } = element.checks;
  const allowed = Math.max(1e-8, element.order > 6 ? 100 * Math.max(sumError, nodalError) : 0);
  const right =
    errors.nodes < 1e-12 && errors.values < allowed && errors.gradients < Math.max(10 * allowed, 2 * gradientError);
  return right ? [] : [{ type: element.type, nodeCount: element.nodeCount, ...errors }];
}

describeWith(["shared"], "shape functions", () => {
  test("Gmsh's agree", () => {
    const faults = elementsOf("gmsh-elements.json").flatMap((element) => {
      const type = gmshCellType(element.type);
      const errors = errorsOf(type, element.reliable ? element : { ...element, samples: [] }, (point) =>
        fromCentred(type.shape, point),
      );
      return element.reliable || errors.nodes > 1e-12 ? faultOf(element, errors) : [];
    });
    expect(faults).toEqual([]);
  });

  test("VTK's agree", () => {
    const toOurs = {
      35: (point) => fromCentred("line", point),
      37: (point) =>
        fromCentred(
          "pyramid",
          point.map((x) => 2 * x - 1),
        ).map((x, axis) => (point[2] === 1 ? Number(axis === 2) : x)),
    };
    const faults = elementsOf("vtk-cells.json").flatMap((element) => {
      const type = vtkCellType(element.type, element.nodeCount, element.degrees);
      return faultOf(element, errorsOf(type, element, toOurs[element.type] ?? (([r, s = 0, t = 0]) => [r, s, t])));
    });
    expect(faults).toEqual([]);
  });

  test("VTK's rational ones agree", () => {
    const rational = elementsOf("vtk-cells.json").filter(({ weights }) => weights);
    expect(rational.length).toBeGreaterThan(15);
    for (const { type: number, nodeCount, degrees, weights, samples } of rational) {
      const type = vtkCellType(number, nodeCount, degrees);
      const values = weights.flatMap((_, i) => weights.map((_, j) => Number(i === j)));
      const cells = [{ type, nodes: [...weights.keys()] }];
      const mesh = createCellMesh({ positions: type.nodes, cells, weights, fields: [{ name: "basis", values }] });
      for (const { at, rationalValues } of samples) {
        expect(largestDifference(fieldAt(mesh, mesh.fields.get("basis"), 0, at), rationalValues)).toBeLessThan(1e-12);
      }
    }
  });
});

test.each([125, 126, 127, 128, 131])(
  "Gmsh's incomplete pyramid %d is nodal, and keeps a straight pyramid straight",
  (number) => {
    const type = gmshCellType(number);
    const inSpace = ([r, s, t]) => [r * (1 - t), s * (1 - t), t];
    const nodes = Array.from({ length: type.nodeCount }, (_, n) => [...type.nodes.subarray(3 * n, 3 * n + 3)]);
    const valuesAt = (point) => [...type.tabulate(point[0], point[1], point[2])].filter((_, i) => i % 4 === 0);
    nodes.forEach((node, n) =>
      expect(
        largestDifference(
          valuesAt(node),
          nodes.map((_, m) => Number(m === n)),
        ),
      ).toBeLessThan(1e-9),
    );
    const point = [0.2, 0.7, 0.4];
    const position = [0, 1, 2].map((axis) =>
      valuesAt(point).reduce((sum, value, n) => sum + value * inSpace(nodes[n])[axis], 0),
    );
    expect(largestDifference(position, inSpace(point))).toBeLessThan(1e-10);
  },
);
