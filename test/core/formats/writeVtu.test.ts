import { spawnSync } from "node:child_process";
import fc from "fast-check";
import {
  bezierCellType,
  createCellMesh,
  gmshCellType,
  hermiteCellType,
  lagrangeCellType,
  measure,
  polyCellType,
  readCellMesh,
  serendipityCellType,
  vtkCellType,
  writeVtu,
} from "../../../plugin/core";
import { gridMesh, inReferenceCell, nodesOf, SHAPES } from "../../support/cellMeshes";
import { describeWith, PYTHON } from "../../support/needs";
import { seededRandom } from "../../support/random";
import { fieldAt, largestDifference, positionAt } from "./evaluate";

const POINT = [0.21, 0.33, 0.27];
const NAMES = ["u", "__proto__", '<b a="1">&amp;', "Wärme\t温度", "RationalWeights", "HigherOrderDegrees"];
const TYPES = [
  lagrangeCellType("point", 1),
  ...SHAPES.flatMap((shape) => [1, 2, 3].map((order) => lagrangeCellType(shape, order))),
  ...SHAPES.slice(0, -1).flatMap((shape) => [1, 3].map((order) => bezierCellType(shape, order))),
  ...(["line", "quad", "hexahedron"] as const).map(hermiteCellType),
  ...(["quad", "hexahedron"] as const).flatMap((shape) => [2, 3].map((order) => serendipityCellType(shape, order))),
  lagrangeCellType("hexahedron", [1, 3, 2]),
  lagrangeCellType("prism", [1, 1, 6]),
  bezierCellType("quad", [3, 2]),
  lagrangeCellType("line", 3, [[0], [0.2], [0.8], [1]]),
  ...[18, 19, 20, 137].map(gmshCellType),
  ...[8, 11, 27, 30, 31, 33, 34].map((number) => vtkCellType(number)),
  vtkCellType(71, 15),
  vtkCellType(73, 21),
];

/** Bent cells in a shuffled node numbering, with random fields. `fieldOrder` adds one that jumps; 0 means the cells' own. */
function randomMesh(types, seed, { weighted = false, fieldOrder = undefined, names = NAMES } = {}) {
  const random = seededRandom(seed);
  const noise = (length, offset = 0) => Array.from({ length }, () => offset + random());
  const points = types.flatMap((type) => nodesOf(type).map((node) => inReferenceCell(type.shape, node)));
  const ranks = noise(points.length);
  const numbers = [...points.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const positions = new Float64Array(3 * points.length);
  points.forEach((point, n) =>
    positions.set(
      point.map((x) => x + 0.1 * random()),
      3 * numbers[n],
    ),
  );
  const cells = types.map((type) => ({ type, nodes: numbers.splice(0, type.nodeCount) }));
  const fields: never[] = [
    { name: names[0], values: noise(points.length) },
    { name: names[1], values: noise(3 * points.length) },
    { name: names[2], association: "cell", values: noise(6 * types.length) },
  ];
  if (fieldOrder !== undefined) {
    const own = types.map((type) => (fieldOrder ? lagrangeCellType(type.shape, fieldOrder) : type));
    const cellOffsets = new Uint32Array(types.length + 1);
    own.forEach((type, cell) => (cellOffsets[cell + 1] = cellOffsets[cell] + type.nodeCount));
    const layout = fieldOrder ? { types: own, cellTypes: Uint16Array.from(own.keys()), cellOffsets } : undefined;
    fields.push({ name: names[3], association: "cellNode", layout, values: noise(2 * cellOffsets.at(-1)) });
  }
  return createCellMesh({ positions, cells, fields, weights: weighted ? noise(points.length, 0.5) : undefined });
}

/** The cells in which a reader's position and fields at POINT are not the mesh's. */
function differences(mesh, cells) {
  expect(cells).toHaveLength(mesh.cellCount);
  return cells.flatMap(({ position, fields }, cell) => {
    const found = new Map(fields);
    const errors = [...mesh.fields].map(([name, field]) =>
      largestDifference(found.get(name) ?? [], fieldAt(mesh, field, cell, POINT)),
    );
    const error = Math.max(largestDifference(position, positionAt(mesh, cell, POINT)), ...errors);
    return error < 1e-9 ? [] : [`${mesh.types[mesh.cellTypes[cell]].name}: ${error}`];
  });
}

function polyMesh(association) {
  const faces = ["0321", "014", "124", "234", "304"].map((face) => [...face].map(Number));
  return createCellMesh({
    positions: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 3],
    cells: (["points", "polyline", "strip", "polygon", "polyhedron"] as const).map((shape, cell) => ({
      type: polyCellType(shape),
      nodes: [[3, 2, 1, 0, 4].slice(0, cell + 1)],
    })),
    polyhedra: new Map([[4, faces]]),
    fields: [{ name: "u", association, values: new Float64Array(association === "node" ? 5 : 15) }],
  });
}

test("any mesh is read back with its shape and fields", () => {
  const options = fc.record({
    weighted: fc.boolean(),
    fieldOrder: fc.constantFrom(undefined, 0, 1, 2),
    names: fc.shuffledSubarray(NAMES, { minLength: 4 }),
  });
  const types = fc.array(fc.nat(TYPES.length - 1), { maxLength: 5 });
  const property = fc.property(types, fc.nat(), options, fc.boolean(), (indices, seed, kind, compress) => {
    const mesh = randomMesh(
      indices.map((index) => TYPES[index]),
      seed,
      kind,
    );
    const back = readCellMesh(writeVtu(mesh, { compress }));
    const cells = Array.from(back.cellTypes, (_, cell) => ({
      position: positionAt(back, cell, POINT),
      fields: [...back.fields].map(([name, field]) => [name, fieldAt(back, field, cell, POINT)]),
    }));
    expect(differences(mesh, cells)).toEqual([]);
    if (mesh.cellCount > 0) expect([...back.fields.keys()].sort()).toEqual([...mesh.fields.keys()].sort());
  });
  fc.assert(property, { seed: 7, numRuns: 80 });
});

test("cells that VTK has keep their nodes bit for bit, over several compressed blocks", () => {
  const mesh = gridMesh(vtkCellType(24), 2, { fields: { u: ([x]) => Array(400).fill(x / 3) } });
  const back = readCellMesh(writeVtu(mesh));
  expect([back.positions, back.cellNodes]).toEqual([mesh.positions, mesh.cellNodes]);
  expect(largestDifference(back.fields.get("u").steps[0], mesh.fields.get("u").steps[0])).toBe(0);
});

test("a Hermite cell's derivatives do not become stray points", () => {
  expect(readCellMesh(writeVtu(randomMesh([hermiteCellType("quad")], 1))).nodeCount).toBe(16);
});

test.each(["node", "cellNode"])("polyhedra keep their volume, with a %s field", (association) => {
  expect(measure(readCellMesh(writeVtu(polyMesh(association))))).toBeCloseTo(1, 12);
});

test("a step is written with its time", () => {
  const fields = [{ name: "u", steps: [[1], [3]], times: [10, 20], componentNames: ["x<y"] }];
  const mesh = createCellMesh({ positions: [0, 0, 0], cells: [{ type: TYPES[0], nodes: [0] }], fields });
  expect(readCellMesh(writeVtu(mesh, { step: 1 })).fields.get("u")).toMatchObject({
    steps: [Float64Array.of(3)],
    times: [20],
    componentNames: ["x<y"],
  });
  expect(() => writeVtu(mesh, { step: 2 })).toThrow("There is no step 2");
});

describeWith(["vtk"], "VTK", () => {
  test("reads back every type of cell and field", () => {
    const kinds = [{}, { weighted: true }, { fieldOrder: 0 }, { weighted: true, fieldOrder: 2 }];
    const meshes = kinds.map((kind, seed) => randomMesh(TYPES, seed, kind));
    const files = [...meshes, polyMesh("cellNode"), randomMesh([], 0)].map((mesh, i) =>
      writeVtu(mesh, { compress: i !== 1 }),
    );
    const input = JSON.stringify(files.map((file) => ({ file: new TextDecoder().decode(file), point: POINT })));
    const { stdout, stderr } = spawnSync(PYTHON, ["test/core/formats/vtkEvaluate.py"], { input, encoding: "utf8" });
    expect(stderr).toBe("");
    const found = JSON.parse(stdout);
    expect(meshes.map((mesh, i) => differences(mesh, found[i]))).toEqual([[], [], [], []]);
    const [poly, empty] = found.slice(-2);
    expect(poly.map(({ type, points }) => `${type} ${points.length}`)).toEqual(["2 1", "4 2", "6 3", "7 4", "42 5"]);
    expect([poly[4].faces, poly[4].points[4], empty]).toEqual([5, [0, 0, 3], []]);
  });
});
