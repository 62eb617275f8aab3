import fc from "fast-check";
import {
  checkValidity,
  createCellMesh,
  createProbe,
  extractClip,
  extractEdges,
  extractIsosurface,
  extractOutline,
  extractSkin,
  extractSlice,
  extractTetrahedra,
  fieldRange,
  lagrangeCellType,
  measure,
  readCellMesh,
} from "babylon-curved/core";
import { CellViewer } from "../../../plugin/core/display/cellView.js";
import { gridMesh, shear, SOLID_SHAPES } from "../../support/cellMeshes.js";
import { areaOf, length, minus, openSides, vertexOf, volumeOf } from "../../support/cellSurfaces.js";
import { describeWith, readShared, readSharedJson } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";

const f = ([x, y, z]) => x * x + y - z * x;

function shuffled(count, random) {
  return Array.from({ length: count }, (_, i) => [random(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
}

/** The mesh with its nodes moved by `place`, and its nodes and cells in another order. */
function remade(mesh, place, seed) {
  const random = seededRandom(seed);
  const [nodes, cells] = [shuffled(mesh.nodeCount, random), shuffled(mesh.cellCount, random)];
  const nodesOf = (cell) =>
    [...mesh.cellNodes.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1])].map((node) => nodes.indexOf(node));
  return createCellMesh({
    positions: nodes.flatMap((node) => place(vertexOf(mesh.positions, node))),
    cells: [{ type: mesh.types[0], nodes: cells.map(nodesOf) }],
    fields: [{ name: "f", values: nodes.map((node) => mesh.fields.get("f").steps[0][node]) }],
  });
}

const lengthOf = ({ positions, indices }) =>
  indices.reduce(
    (sum, end, i) => (i % 2 ? sum + length(minus(vertexOf(positions, end), vertexOf(positions, indices[i - 1]))) : sum),
    0,
  );

/** Figures of every job, in the units of the mesh before it was placed. */
function figuresOf(mesh, place, scale) {
  const size = Math.abs(scale);
  const tolerance = 2e-3 * size;
  const plane = { origin: place([0.5, 0.6, 0.4]), normal: [scale, 2 * scale, -scale], tolerance };
  const [skin, clip] = [extractSkin(mesh, { tolerance }), extractClip(mesh, plane)];
  expect([...openSides(skin), ...openSides(clip)]).toEqual([]);
  return {
    exact: [
      measure(mesh) / size ** 3,
      ...fieldRange(mesh, { field: "f" }),
      ...createProbe(mesh).sample("f", place(shear([0.3, 0.7, 0.9]))).values,
    ],
    drawn: [
      volumeOf(skin) / size ** 3,
      volumeOf(clip) / size ** 3,
      areaOf(extractSlice(mesh, plane)) / size ** 2,
      areaOf(extractIsosurface(mesh, { field: "f", value: 0.8, tolerance })) / size ** 2,
      lengthOf(extractEdges(mesh, { tolerance })) / size / 10,
      lengthOf(extractOutline(mesh, { tolerance })) / size / 10,
      Math.abs(checkValidity(mesh).minScaledJacobian),
    ],
  };
}

test.each(SOLID_SHAPES)(
  "every job on %s cells is the same scaled, far away, mirrored and renumbered, and changes no input",
  (shape) => {
    const mesh = gridMesh(lagrangeCellType(shape, 2), 1, { map: shear, fields: { f } });
    const expected = figuresOf(mesh, (point) => point, 1);
    const isTheSame = (size, sign, distance, seed) => {
      const place = (point) => point.map((x) => size * (sign * x + distance));
      const other = remade(mesh, place, seed);
      const arrays = () =>
        [other.positions, other.cellNodes, other.fields.get("f").steps[0]].map((array) => [...array]);
      const before = arrays();
      const { exact, drawn } = figuresOf(other, place, sign * size);
      expect(exact).toEqual(expected.exact.map((x) => expect.closeTo(x, 7)));
      for (const [i, x] of drawn.entries()) expect(Math.abs(x - expected.drawn[i])).toBeLessThan(8e-3);
      expect(arrays()).toEqual(before);
    };
    const property = fc.property(
      fc.constantFrom(1e-6, 1, 1e6),
      fc.constantFrom(1, -1),
      fc.constantFrom(0, 1e6),
      fc.nat(),
      isTheSame,
    );
    fc.assert(property, { seed: 6, numRuns: 6 });
  },
);

test("a hexahedron that has collapsed to a prism is an ordinary cell", () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1];
  const cells = [{ type: lagrangeCellType("hexahedron", 1), nodes: [0, 1, 2, 2, 3, 4, 5, 5] }];
  const mesh = createCellMesh({ positions, cells, fields: [{ name: "y", values: [0, 0, 1, 0, 0, 1] }] });
  expect(checkValidity(mesh).invalidCells).toHaveLength(0);
  expect([...createProbe(mesh).sample("y", [0, 1, 0.5, 0.01, 0.98, 0.5, 0.1, 0.95, 0.5]).values]).toEqual(
    [1, 0.98].map((y) => expect.closeTo(y, 8)).concat(NaN),
  );
  expect(areaOf(extractIsosurface(mesh, { field: "y", value: 0.9 }))).toBeCloseTo(0.1, 9);
  expect(volumeOf(extractClip(mesh, { origin: [0, 0, 0.4], normal: [0, 0, 1] }))).toBeCloseTo(0.2, 9);
});

test("a quad is not covered by a triangle or another quad on three of its corners, in any numbering", () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 1],
    [0, 0, -1],
    [2, 2, 0],
  ];
  const [pyramid, tetrahedron] = ["pyramid", "tetrahedron"].map((shape) => lagrangeCellType(shape, 1));
  const at = (type, points) => Array.from({ length: type.nodeCount }, (_, node) => points[type.corners.indexOf(node)]);
  for (let seed = 0; seed < 20; seed++) {
    const order = shuffled(corners.length, seededRandom(seed));
    const cell = (type, points) => ({ type, nodes: at(type, points).map((point) => order.indexOf(point)) });
    const skinOf = (...cells) =>
      extractSkin(createCellMesh({ positions: order.flatMap((point) => corners[point]), cells }));
    const upper = cell(pyramid, [0, 1, 2, 3, 4]);
    for (const lower of [cell(tetrahedron, [0, 3, 1, 5]), cell(pyramid, [0, 3, 6, 1, 5])])
      expect(areaOf(skinOf(upper, lower))).toBeCloseTo(areaOf(skinOf(upper)) + areaOf(skinOf(lower)), 12);
  }
});

test("an empty mesh gives empty results", () => {
  const mesh = createCellMesh({ positions: [], cells: [], fields: [{ name: "f", values: [] }] });
  const options = { origin: [0, 0, 0], normal: [0, 0, 1], field: "f", value: 0 };
  for (const extract of [
    extractSkin,
    extractEdges,
    extractOutline,
    extractTetrahedra,
    extractSlice,
    extractClip,
    extractIsosurface,
  ])
    expect(extract(mesh, options).indices).toHaveLength(0);
  expect([measure(mesh), checkValidity(mesh).minScaledJacobian, fieldRange(mesh, options)]).toEqual([0, 1, [NaN, NaN]]);
});

describeWith(["shared"], "every public file", () => {
  test("can be shown whole and cut, with each field; its solids are closed, whole and clipped", () => {
    const faults = [];
    for (const [file, { dimension, measure: volume, negativeJacobian, boundary }] of Object.entries(
      readSharedJson("data/fe/public/expected.json"),
    )) {
      if (file.endsWith(".mesh") || file.endsWith(".pvd")) continue;
      const mesh = readCellMesh(readShared("data/fe/public", file), { fileName: file });
      const viewer = new CellViewer(mesh);
      const solid =
        dimension === 3 &&
        !/mixed.frd|shapes|polyhedron/.test(file) &&
        negativeJacobian.anywhere === negativeJacobian.everywhere;
      for (const [i, cut] of ["none", "clip", "slice", "cells", "isosurface"].entries()) {
        if (cut === "isosurface" && mesh.fields.size === 0) continue;
        const field = [...mesh.fields.keys(), "scaledJacobian"][i % (mesh.fields.size || 1)];
        const { shape, values } = viewer.view({ cut, field, planeNormal: [1, 0.7, 0.4], edges: true });
        const { surface } = shape;
        if (![surface.positions, surface.normals, values.surface.texels].every((array) => array.every(Number.isFinite)))
          faults.push(`${file}: NaN in ${cut}`);
        if (solid && i < 2 && openSides(surface).length > 0)
          faults.push(`${file}: ${openSides(surface).length} open sides in ${cut}`);
        if (solid && i === 0 && Math.abs(volumeOf(surface) / volume - 1) > 0.01)
          faults.push(`${file}: volume ${volumeOf(surface)}`);
        if (solid && i === 0 && Math.abs(areaOf(surface) / boundary.measure - 1) > 0.005)
          faults.push(`${file}: area ${areaOf(surface)}, not ${boundary.measure}`);
      }
    }
    expect(faults).toEqual([]);
  });
});
