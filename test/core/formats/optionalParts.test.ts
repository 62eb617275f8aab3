import { deflateSync } from "node:zlib";
import { createCellMesh, lagrangeCellType, measure, registerCellMeshFormat, timesOf } from "../../../plugin/core";
import { largestDifference } from "./evaluate";
import { bytesOf, read, smallVtu } from "./fixtures";

const cellData = (...arrays) =>
  `<CellData>${arrays.map(([name, type, format, text]) => `<DataArray Name="${name}" type="${type}" format="${format}">${text}</DataArray>`).join("")}</CellData>`;
const groupsOf = (mesh) => Object.fromEntries([...mesh.groups].map(([name, cells]) => [name, [...cells]]));

describe("VTK", () => {
  test.each([
    ["Int8", Int8Array.of(-128, 127)],
    ["UInt8", Uint8Array.of(0, 255)],
    ["Int16", Int16Array.of(-32768, 1)],
    ["UInt16", Uint16Array.of(65535, 1)],
    ["Int32", Int32Array.of(-(2 ** 31), 1)],
    ["UInt32", Uint32Array.of(2 ** 32 - 1, 1)],
    ["Int64", BigInt64Array.of(-(2n ** 40n) - 1n, 1n)],
    ["UInt64", BigUint64Array.of(2n ** 63n, 1n)],
    ["Float32", Float32Array.of(0.1, NaN)],
  ])("reads %s", (type, values) => {
    const binary = Buffer.concat([Uint32Array.of(values.byteLength), values].map(({ buffer }) => Buffer.from(buffer)));
    const data = cellData(
      ["a", type, "ascii", values.join(" ")],
      ["__proto__", type, "binary", binary.toString("base64")],
    );
    const { fields } = read(smallVtu({ data }));
    for (const name of ["a", "__proto__"]) expect([...fields.get(name).steps[0]]).toEqual(Array.from(values, Number));
  });

  test("reads 64-bit integers that outgrow 32 bits in a later compressed block", () => {
    const blocks = [7n, -(2n ** 40n)].map((value) => deflateSync(BigInt64Array.of(value)));
    const header = Buffer.from(Uint32Array.of(2, 8, 0, ...blocks.map(({ length }) => length)).buffer);
    const data = cellData(["a", "Int64", "binary", Buffer.concat([header, ...blocks]).toString("base64")]);
    const file = smallVtu({ data }).replace("<VTKFile", '<VTKFile compressor="vtkZLibDataCompressor"');
    expect([...read(file).fields.get("a").steps[0]]).toEqual([7, -(2 ** 40)]);
  });

  test("leaves ghost cells and text out, and says so", () => {
    const file = smallVtu({
      data: cellData(["vtkGhostType", "UInt8", "ascii", "1 0"], ["s", "String", "ascii", "0 0"]),
    });
    expect(measure(read(file))).toBeCloseTo(1.5 / 6, 12);
    expect(read(file).warnings).toEqual([
      expect.stringContaining('"s" is skipped'),
      expect.stringContaining("1 ghost"),
    ]);
    expect(read(file, { keepGhostCells: true }).cellCount).toBe(2);
  });

  test("passes over empty pieces", () => {
    const file = smallVtu().replace("<Piece", '<Piece NumberOfPoints="0" NumberOfCells="0"/><Piece');
    expect(read(file).cellCount).toBe(2);
  });

  test("reads legacy polygons, attributes and metadata", () => {
    const mesh = read(`# vtk DataFile Version 4.2\n\nASCII\nDATASET POLYDATA
      POINTS 5 float\n0 0 0 2 0 0 2 1 0 1 2 0 0 1 0\nMETADATA\nINFORMATION 0\n\nPOLYGONS 1 6\n5 0 1 2 3 4
      CELL_DATA 1\nSCALARS wall%20heat double\nLOOKUP_TABLE default\n7\nTENSORS s float\n1 2 3 4 5 6 7 8 9`);
    expect(measure(mesh)).toBeCloseTo(3, 12);
    expect([...mesh.fields.values()].map(({ name, components }) => [name, components])).toEqual([
      ["wall heat", 1],
      ["s", 9],
    ]);
  });

  test("sorts a series, keeps its motion, and skips steps of another mesh", () => {
    const files = {
      a: bytesOf(smallVtu()),
      b: bytesOf(smallVtu({ points: "0 0 0  1 0 0  0 1 0  0 0 1  0 0 -2" })),
      c: bytesOf(smallVtu({ connectivity: "0 1 2 3  0 1 2 4" })),
    };
    const sets = Object.entries({ b: 5, a: 1, c: 9 }).map(
      ([file, time]) => `<DataSet timestep="${time}" file="${file}"/>`,
    );
    const series = `<VTKFile type="Collection"><Collection>${sets.join("")}</Collection></VTKFile>`;
    const mesh = read(series, { files });
    expect([timesOf(mesh), mesh.fields.get("Mesh displacement").steps[1][14]]).toEqual([[1, 5], -0.5]);
    expect(mesh.warnings.join()).toContain("1 of the 3 steps are skipped");
    expect(read(series, { files, meshStep: 2 }).cellNodes[5]).toBe(1);
  });

  test("makes groups of a .vtm's blocks", () => {
    const blocks = '<Block name="pump"><DataSet name="rotor" file="a"/><DataSet file="a"/></Block>';
    const file = `<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet>${blocks}</vtkMultiBlockDataSet></VTKFile>`;
    expect(groupsOf(read(file, { files: { a: bytesOf(smallVtu()) } }))).toEqual({ pump: [0, 1, 2, 3], rotor: [0, 1] });
  });
});

test("Gmsh's copies of an element for each of its groups are one cell", () => {
  const mesh = read(`$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Unknown\n1\n$EndUnknown
    $Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n2\n1 2 2 8 1 1 2 3\n2 2 2 9 1 1 2 3\n$EndElements`);
  expect(groupsOf(mesh)).toEqual({ "Physical Surface 8": [0], "Physical Surface 9": [0] });
  expect(mesh.warnings).toEqual([expect.stringContaining("$Unknown"), expect.stringContaining("merged")]);
});

describe("Abaqus", () => {
  const TRIANGLE = "*Node\n1, 0., 0.\n2, 1., 0.\n3, 0., 1.\n*Element, type=S3, elset=skin\n1, 1, 2, 3\n";

  test("moves each instance and then turns it, and names its sets", () => {
    const deck = `*Part, name=P\n*Include, input=parts/mesh.inp\n*End Part\n*Assembly, name=A
      *Instance, name=One, part=P\n*End Instance
      *Instance, name=Two, part=P\n2., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n*End Instance
      *Elset, elset=second, instance=Two\n1,\n*End Assembly\n*Step`;
    const mesh = read(deck, { files: new Map([["parts/mesh.inp", bytesOf(TRIANGLE)]]) });
    expect(largestDifference(mesh.positions.subarray(9), [0, 2, 0, 0, 3, 0, -1, 2, 0])).toBeLessThan(1e-12);
    expect(groupsOf(mesh)).toEqual({ One: [0], "One.skin": [0], Two: [1], "Two.skin": [1], second: [1] });
    expect(mesh.warnings).toEqual([expect.stringContaining("*STEP")]);
  });

  test("generates nodes, elements and sets", () => {
    const mesh = read(`*NODE\n1, 0., 0.\n5, 4., 0.\n11, 0., 1.\n15, 4., 1.\n*NGEN\n1, 5\n11, 15
      *ELEMENT, TYPE=CPS4R\n1, 1, 2, 12, 11\n*ELGEN\n1, 4, 1, 1\n*ELSET, ELSET=odd, GENERATE\n1, 4, 2`);
    expect(measure(mesh)).toBeCloseTo(4, 12);
    expect(groupsOf(mesh)).toEqual({ odd: [0, 2] });
  });

  test("puts a beam's middle node second, and reads cylindrical nodes", () => {
    const mesh = read("*NODE, SYSTEM=C\n1, 1., 90.\n2, 2., 90.\n3, 3., 90.\n*ELEMENT, TYPE=B32\n1, 1, 2, 3");
    expect([measure(mesh), mesh.positions[7]]).toEqual([expect.closeTo(2, 10), expect.closeTo(3, 10)]);
  });

  test("skips springs, and says so", () => {
    const mesh = read(`${TRIANGLE}*Element, type=SPRINGA\n2, 1, 2`);
    expect([mesh.cellCount, mesh.warnings]).toEqual([1, [expect.stringContaining("SPRINGA")]]);
  });
});

test("a user's format is read, and its warnings are kept", () => {
  const input = { positions: [0, 0, 0, 3, 4, 0], cells: [{ type: lagrangeCellType("line", 1), nodes: [0, 1] }] };
  registerCellMeshFormat({
    name: "Rod",
    extensions: [".rod"],
    detect: (head) => head.startsWith("rod"),
    read: (file) => (file.warn("it is thin."), input),
  });
  const mesh = read("rod", { fileName: "a.rod" });
  expect([measure(mesh), mesh.warnings]).toEqual([measure(createCellMesh(input)), ["a.rod: it is thin."]]);
});
