import { deflateSync, gzipSync } from "node:zlib";
import { CurvedError, limits, readCellMeshAsync } from "../../../plugin/core";
import { bytesOf, fixture, fixtureText, read, smallVtu } from "./fixtures";

function errorOf(content, options = {}) {
  try {
    read(content, { fileName: "model", ...options });
  } catch (error) {
    expect(error).toBeInstanceOf(CurvedError);
    return `${error.code}: ${error.message}`;
  }
  return "no error";
}

const edited = (name, from, to) => fixtureText(name).replace(from, to);
const collection = (...files) =>
  `<VTKFile type="Collection"><Collection>${files.map((file) => `<DataSet file="${file}"/>`).join("")}</Collection></VTKFile>`;

function zlibBomb() {
  const [size, count] = [2 ** 20, 1200];
  const block = deflateSync(Buffer.alloc(size));
  const header = Buffer.from(Uint32Array.of(count, size, 0, ...Array(count).fill(block.length)).buffer);
  const data = header.toString("base64") + Buffer.concat(Array(count).fill(block)).toString("base64");
  return `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>
    <Piece NumberOfPoints="${(size * count) / 24}" NumberOfCells="0"><Points>
    <DataArray type="Float64" format="binary">${data}</DataArray></Points></Piece></UnstructuredGrid></VTKFile>`;
}

test.each([
  ["an empty file", "", /^invalid-file: model: it is empty/],
  ["an error page", "<!DOCTYPE html><html>404", /^unsupported: model: it is a web page/],
  ["MFEM's format", "MFEM mesh v1.0\n", /^unsupported: model: it is an MFEM mesh/],
  ["a table", '<VTKFile type="Table"/>', /^unsupported: .*"Table" is not read/],
  ["a point out of range", smallVtu({ connectivity: "0 1 2 3 0 2 1 5" }), /cell 1 refers to point 5, which is out/],
  ["a negative index", smallVtu({ connectivity: "0 1 2 -1 0 2 1 4" }), /cell 0 refers to point -1/],
  ["a NaN point", smallVtu({ points: "0 0 0 1 nan 0 0 1 0 0 0 1 0 0 -1" }), /point 1 has the coordinate NaN/],
  ["an unknown VTK type", smallVtu({ types: "10 99" }), /^unsupported: .*cell 1 has the unknown cell type 99/],
  ["a wrong node count", smallVtu({ types: "10 24" }), /cell 1 has 4 points, but its type 24/],
  ["a short array", smallVtu({ types: "10" }), /line \d+: the array "types" holds 1 values where 2/],
  ["an unknown Gmsh type", edited("order2-2.2.msh", /^(\d+) 11 2/m, "$1 999 2"), /line \d+: the element type 999/],
  ["a missing node", edited("bar.inp", "7, 101", "7, 99"), /element 7 refers to node 99/],
  ["a NaN node", edited("bar.inp", "\n2, 1.0", "\n2, NaN"), /node 2 is at \(NaN/],
  ["an unknown element", edited("bar.inp", "C3D15", "X9"), /line \d+: the element type "X9"/],
  ["a count beyond the file", edited("ascii.vtk", /POINTS \d+/, "POINTS 90000000"), /line \d+: .*number of points/],
  ["XML entities", `<!DOCTYPE VTKFile [<!ENTITY a "b">]>${smallVtu()}`, /declares XML entities/],
  ["deep nesting", `<VTKFile>${"<a>".repeat(1000)}`, /^limit-exceeded: .*limits.nesting/],
  ["a zlib bomb", zlibBomb(), /^limit-exceeded: .*compression bomb/],
  ["a gzip bomb", Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(2 ** 20)))), /^limit-exceeded: .*bomb/],
  ["a missing piece", collection("absent.vtu"), /^missing-file: model refers to "absent.vtu"/],
])("%s is named", (_, content, message) => expect(errorOf(content)).toMatch(message));

test.each([
  ...["ascii.vtu", "lz4.vtu", "raw.vtu", "bezier.vtu", "binary.vtk", "ascii.vtk"],
  ...["order2-2.2.msh", "order3-4.1-binary.msh", "bar.frd", "bar-binary.frd"],
])("%s is refused when it is cut off", (name) => {
  const bytes = fixture(name);
  for (const part of [0.13, 0.37, 0.61, 0.9]) {
    expect(errorOf(bytes.subarray(0, Math.floor(part * bytes.length)))).toMatch(/^invalid-file: model.*cut off/);
  }
});

test.each(["nodes", "cells", "order", "fileBytes"])("limits.%s is adjustable", (limit) => {
  const before = limits[limit];
  read(fixture("lz4.vtu"));
  limits[limit] = 2;
  try {
    expect(errorOf(fixture("lz4.vtu"))).toContain(`limits.${limit}`);
  } finally {
    limits[limit] = before;
  }
});

describe("references", () => {
  test.each(["../a.vtu", "b/../../a.vtu", "..\\a.vtu", "/a.vtu", "C:\\a.vtu", "%2e%2e/a.vtu", "other:a.vtu"])(
    "%s is not opened unless the caller allows it",
    (path) => {
      const files = jest.fn(() => bytesOf(smallVtu()));
      expect(errorOf(collection(path), { files })).toMatch(/^missing-file: .*outside the model's folder/);
      expect(files).not.toHaveBeenCalled();
      expect(read(collection(path), { files, allowOutsideFolder: true }).cellCount).toBe(2);
    },
  );

  test("a circle is named", () => {
    const files = { "a.inp": bytesOf("*INCLUDE, INPUT=b.inp"), "b.inp": bytesOf("*INCLUDE, INPUT=a.inp") };
    expect(errorOf(files["a.inp"], { files, fileName: "a.inp" })).toContain("circle: a.inp → b.inp → a.inp");
  });

  test("files that each name the next many times are refused", () => {
    const files = (path) => bytesOf(path < 12 ? `*INCLUDE, INPUT=${Number(path) + 1}\n`.repeat(10) : "**");
    expect(errorOf(files("0"), { files })).toMatch(/^limit-exceeded/);
  });

  test("each is fetched once, and a failed fetch is named", async () => {
    const fetchFile = jest.fn(async (path) => fixture(path));
    const mesh = await readCellMeshAsync(bytesOf(collection("parallel.pvtu", "parallel_0.vtu")), { fetchFile });
    expect([mesh.cellCount, fetchFile.mock.calls.length]).toEqual([18, 3]);
    const failing = readCellMeshAsync(fixture("series.pvd"), {
      fetchFile: () => Promise.reject(new Error("Offline.")),
    });
    await expect(failing).rejects.toThrow(/step 0.vtu", which was not found. Offline/);
  });
});
