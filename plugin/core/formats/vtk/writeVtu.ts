import { zlibSync } from "fflate";
import { CurvedError } from "../../curvedError.js";
import type { CellMesh } from "../../mesh/cellMesh.js";
import { timesOf } from "../../mesh/field.js";
import { joinBytes } from "../text/encoding.js";
import { encodeBase64 } from "./byteStreams.js";
import type { Grid, GridArray } from "./grid.js";
import { meshToGrid } from "./meshToGrid.js";
import type { NumberArray } from "./numberTypes.js";
import { escapeXml } from "./xml.js";

export interface WriteVtuOptions {
  /** The step whose fields are written, as an index into `timesOf(mesh)`. The first by default. */
  step?: number;
  /** Compresses the arrays with zlib. On by default. */
  compress?: boolean;
}

const BLOCK_BYTES = 2 ** 18;

/** Text, or an array that is still to be encoded. */
type Part = string | NumberArray;

/**
 * A `.vtu` file, in double precision, that VTK reads back to the same shape and fields. A cell of a type that VTK lacks
 * becomes the Lagrange or Bézier cell that holds it exactly. Groups and the file's own numbers are not written.
 * @throws CurvedError if there is no such step
 */
export function writeVtu(mesh: CellMesh, { step = 0, compress = true }: WriteVtuOptions = {}): Uint8Array {
  if (!(mesh?.fields instanceof Map))
    throw new CurvedError(
      "invalid-argument",
      "writeVtu needs a CellMesh. Make one with createCellMesh or readCellMesh.",
    );
  const times = timesOf(mesh);
  const grid = meshToGrid(mesh, step);
  const [before, after] = [times[Math.floor(step)], times[Math.ceil(step)]];
  const time = { name: "TimeValue", components: 1, values: Float64Array.of(before + (step % 1) * (after - before)) };
  const parts = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="2.2" byte_order="LittleEndian" header_type="UInt64"',
    compress ? ' compressor="vtkZLibDataCompressor">\n' : ">\n",
    "<UnstructuredGrid>\n",
    ...(times.length > 1 ? section("FieldData", [time]) : []),
    `<Piece NumberOfPoints="${grid.positions.length / 3}" NumberOfCells="${grid.types.length}">\n`,
    ...section(
      "PointData",
      grid.pointData,
      grid.weights && { name: "RationalWeights", components: 1, values: grid.weights },
    ),
    ...section(
      "CellData",
      grid.cellData,
      grid.degrees && { name: "HigherOrderDegrees", components: 3, values: grid.degrees },
    ),
    ...section("Points", [{ name: "Points", components: 3, values: grid.positions }]),
    ...section("Cells", cellArrays(grid)),
    "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ];
  const encoder = new TextEncoder();
  return joinBytes(parts.flatMap((part) => (typeof part === "string" ? encoder.encode(part) : encode(part, compress))));
}

function cellArrays({ connectivity, offsets, types, faces }: Grid): GridArray[] {
  const arrays: Record<string, NumberArray> = { connectivity, offsets: offsets.subarray(1), types };
  if (faces.size > 0) {
    const stream: number[] = [];
    const ends = new Int32Array(types.length).map((_, cell) => {
      const own = faces.get(cell);
      if (!own) return -1;
      stream.push(own.length);
      for (const face of own) for (const number of [face.length, ...face]) stream.push(number);
      return stream.length;
    });
    Object.assign(arrays, { faces: Int32Array.from(stream), faceoffsets: ends });
  }
  return Object.entries(arrays).map(([name, values]) => ({ name, components: 1, values }));
}

/** @param marked an array whose name is its role, which an attribute of the section gives it */
function section(tag: string, arrays: GridArray[], marked?: GridArray): Part[] {
  let name = marked?.name ?? "";
  while (marked && arrays.some((array) => array.name === name)) name += "_";
  const all = marked ? [...arrays, { ...marked, name }] : arrays;
  return [`<${tag}${marked ? ` ${marked.name}="${name}"` : ""}>\n`, ...all.flatMap(dataArray), `</${tag}>\n`];
}

function dataArray({ name, components, componentNames = [], values }: GridArray): Part[] {
  const type = { 1: "UInt8", 4: "Int32", 8: "Float64" }[values.BYTES_PER_ELEMENT];
  const labels = componentNames.map((label, k) => ` ComponentName${k}="${escapeXml(label)}"`).join("");
  const sizes = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`;
  return [
    `<DataArray type="${type}" Name="${escapeXml(name)}" ${sizes}${labels} format="binary">`,
    values,
    "</DataArray>\n",
  ];
}

/** The header and the data, as `XmlArrays` describes them. VTK wants a compressed array's two encoded apart. */
function encode(values: NumberArray, compress: boolean): Uint8Array[] {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const header = (words: number[]): Uint8Array => new Uint8Array(BigUint64Array.from(words, BigInt).buffer);
  if (!compress) return [encodeBase64(joinBytes([header([bytes.length]), bytes]))];
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, block) =>
    zlibSync(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES), { level: 3 }),
  );
  const sizes = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blocks.map(({ length }) => length)];
  return [encodeBase64(header(sizes)), encodeBase64(joinBytes(blocks))];
}
