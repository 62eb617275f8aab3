import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readCellMesh } from "../../../plugin/core/index.js";

export const FIXTURES = "test/fixtures/formats";

const NAMES = readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.includes("."));

export const fixture = (name: string) =>
  NAMES.includes(name) ? new Uint8Array(readFileSync(join(FIXTURES, name))) : undefined;

export const fixtureText = (name: string) => new TextDecoder().decode(fixture(name));

export const bytesOf = (content) => (typeof content === "string" ? new TextEncoder().encode(content) : content);

/** Reads text or bytes, with the fixtures beside it. */
export const read = (content, options = {}) => readCellMesh(bytesOf(content), { files: fixture, ...options });

export const readFixture = (fileName: string) => read(fixture(fileName), { fileName });

/** A one-piece ASCII .vtu of two tetrahedra, with `parts` in place of its own. */
export function smallVtu(parts = {}) {
  const array = (name, type, values, more = "") =>
    `<DataArray type="${type}" Name="${name}" ${more} format="ascii">\n${values}\n</DataArray>`;
  const { points, connectivity, types, data } = {
    points: "0 0 0  1 0 0  0 1 0  0 0 1  0 0 -1.5",
    connectivity: "0 1 2 3  0 2 1 4",
    types: "10 10",
    data: "",
    ...parts,
  };
  return `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="5" NumberOfCells="2">${data}
<Points>${array("Points", "Float64", points, 'NumberOfComponents="3"')}</Points>
<Cells>${array("connectivity", "Int32", connectivity)}${array("offsets", "Int32", "4 8")}${array("types", "UInt8", types)}</Cells>
</Piece></UnstructuredGrid></VTKFile>`;
}
