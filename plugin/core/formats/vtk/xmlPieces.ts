import { checkLimit } from "../../limits.js";
import { quoted } from "../text/encoding.js";
import { POLYHEDRON, POLY_DATA_LISTS, emptyGrid, parseFaceStream, polyDataCells } from "./grid.js";
import { toConnectivity, toOffsets, toPositions, toTypes, type Grid, type GridArray, type PointLists } from "./grid.js";
import { blockCells, blockPositions, checkedPointCount } from "./structuredGrid.js";
import { childrenNamed, type XmlElement } from "./xml.js";
import type { XmlArrays } from "./xmlArrays.js";

/** One `<Piece>` of a data set. */
export function readPiece(arrays: XmlArrays, piece: XmlElement, dataSet: XmlElement): Grid {
  const { file } = arrays;
  const grid = emptyGrid();
  if (dataSet.name === "UnstructuredGrid" || dataSet.name === "PolyData")
    readCells(arrays, piece, dataSet.name === "PolyData", grid);
  else readBlock(arrays, piece, dataSet, grid);
  const pointCount = grid.positions.length / 3;
  grid.pointData = readData(arrays, piece, "PointData", pointCount);
  grid.cellData = readData(arrays, piece, "CellData", grid.types.length);
  const takeMarked = (data: GridArray[], section: string, role: string, components: number) => {
    const name = childrenNamed(piece, section)[0]?.attributes.get(role);
    const at = data.findIndex((array) => array.name === name);
    if (at >= 0 && data[at].components === components) return data.splice(at, 1)[0].values;
    if (at >= 0) arrays.fail(piece, `${role} must have ${components} components, not ${data[at].components}.`);
    if (name !== undefined && grid.types.length > 0)
      file.warn(`${role} names the array ${quoted(name)}, which is not there.`);
    return undefined;
  };
  grid.weights = takeMarked(grid.pointData, "PointData", "RationalWeights", 1);
  grid.degrees = takeMarked(grid.cellData, "CellData", "HigherOrderDegrees", 3);
  return grid;
}

function readPoints(arrays: XmlArrays, piece: XmlElement, count: number): Float64Array {
  if (count === 0) return new Float64Array(0);
  const points = arraysIn(piece, "Points")[0] ?? arrays.fail(piece, "the piece has no <Points>.");
  const components = arrays.count(points, "NumberOfComponents", 3);
  return toPositions(arrays.file, arrays.read(points, count * components), components);
}

function readCells(arrays: XmlArrays, piece: XmlElement, polyData: boolean, grid: Grid): void {
  const { file } = arrays;
  const pointCount = arrays.count(piece, "NumberOfPoints");
  checkLimit("nodes", pointCount, `The number of points in ${file.name} is`);
  grid.positions = readPoints(arrays, piece, pointCount);
  if (polyData) {
    const lists = POLY_DATA_LISTS.map((list) =>
      readLists(arrays, piece, list, arrays.count(piece, `NumberOf${list}`, 0), pointCount),
    );
    Object.assign(grid, polyDataCells(lists));
  } else {
    const cellCount = arrays.count(piece, "NumberOfCells");
    Object.assign(grid, readLists(arrays, piece, "Cells", cellCount, pointCount));
    if (cellCount > 0) grid.types = toTypes(file, arrays.read(required(arrays, piece, "Cells", "types"), cellCount));
    if (grid.types.includes(POLYHEDRON)) readFaces(arrays, piece, grid);
  }
}

/** A piece of a structured grid, a rectilinear grid or an image. */
function readBlock(arrays: XmlArrays, piece: XmlElement, dataSet: XmlElement, grid: Grid): void {
  const numbers = (element: XmlElement, name: string, length: number, fallback = ""): number[] => {
    const text = element.attributes.get(name) ?? fallback;
    const list = text.trim().split(/\s+/).map(Number);
    if (list.length === length && list.every(Number.isFinite)) return list;
    return arrays.fail(element, `<${element.name}> needs ${length} numbers as ${name}, not ${quoted(text)}.`);
  };
  const extent = numbers(piece, "Extent", 6);
  const sizes = [0, 2, 4].map((at) => extent[at + 1] - extent[at] + 1);
  const count = checkedPointCount(arrays.file, sizes);
  Object.assign(grid, blockCells(sizes));
  if (count === 0 || dataSet.name === "StructuredGrid") {
    grid.positions = readPoints(arrays, piece, count);
  } else if (dataSet.name === "RectilinearGrid") {
    const elements = arraysIn(piece, "Coordinates");
    if (elements.length !== 3) arrays.fail(piece, "<Coordinates> needs three arrays.");
    const axes = elements.map((element, axis) => arrays.read(element, sizes[axis]));
    grid.positions = blockPositions(sizes, (axis, index) => axes[axis][index]);
  } else {
    const [origin, spacing] = [numbers(dataSet, "Origin", 3, "0 0 0"), numbers(dataSet, "Spacing", 3, "1 1 1")];
    const turn = numbers(dataSet, "Direction", 9, "1 0 0 0 1 0 0 0 1");
    const local = blockPositions(sizes, (axis, index) => (extent[2 * axis] + index) * spacing[axis]);
    grid.positions = local.map((_, i) => {
      const [row, at] = [3 * (i % 3), i - (i % 3)];
      return origin[i % 3] + turn[row] * local[at] + turn[row + 1] * local[at + 1] + turn[row + 2] * local[at + 2];
    });
  }
}

export function arraysIn(parent: XmlElement, section: string): XmlElement[] {
  return childrenNamed(parent, section).flatMap((child) => childrenNamed(child, "DataArray", "Array"));
}

function arrayNamed(piece: XmlElement, section: string, name: string): XmlElement | undefined {
  return arraysIn(piece, section).find((array) => array.attributes.get("Name")?.toLowerCase() === name);
}

function required(arrays: XmlArrays, piece: XmlElement, section: string, name: string): XmlElement {
  return arrayNamed(piece, section, name) ?? arrays.fail(piece, `<${section}> has no array called "${name}".`);
}

function readLists(
  arrays: XmlArrays,
  piece: XmlElement,
  section: string,
  count: number,
  pointCount: number,
): PointLists | undefined {
  if (count === 0) return undefined;
  checkLimit("cells", count, `The number of cells in ${arrays.file.name} is`);
  const offsets = toOffsets(arrays.file, arrays.read(required(arrays, piece, section, "offsets"), count));
  const points = arrays.read(required(arrays, piece, section, "connectivity"), offsets[count]);
  return { offsets, connectivity: toConnectivity(arrays.file, points, offsets, pointCount) };
}

/** Up to version 2.2 each polyhedron spells its faces out. From 2.3 it lists them from a table of faces. */
function readFaces(arrays: XmlArrays, piece: XmlElement, grid: Grid): void {
  const { file } = arrays;
  const { types } = grid;
  const read = (name: string, count?: number) => arrays.read(required(arrays, piece, "Cells", name), count);
  if (!arrayNamed(piece, "Cells", "polyhedron_to_faces")) {
    const stream = read("faces");
    const ends = read("faceoffsets", types.length);
    for (let cell = 0, start = 0; cell < types.length; start = Math.max(start, ends[cell++])) {
      if (types[cell] === POLYHEDRON)
        grid.faces.set(cell, parseFaceStream(file, stream.subarray(start, Math.max(0, ends[cell])), cell));
    }
    return;
  }
  const faceOffsets = toOffsets(file, read("face_offsets"));
  const facePoints = read("face_connectivity", faceOffsets.at(-1));
  const cellOffsets = toOffsets(file, read("polyhedron_offsets", types.length));
  const cellFaces = read("polyhedron_to_faces", cellOffsets.at(-1));
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] !== POLYHEDRON) continue;
    const faces = Array.from(cellFaces.subarray(cellOffsets[cell], cellOffsets[cell + 1]), (face) => {
      const size = faceOffsets[face + 1] - faceOffsets[face];
      if (!(size >= 3)) file.fail(`cell ${cell} refers to face ${face}, which is missing or has too few points.`);
      file.reserve(8 * size);
      return Array.from(facePoints.subarray(faceOffsets[face], faceOffsets[face + 1]));
    });
    grid.faces.set(cell, faces);
  }
}

function readData(arrays: XmlArrays, piece: XmlElement, section: string, count: number): GridArray[] {
  const data = new Map<string, GridArray>();
  if (count === 0) return [];
  for (const element of arraysIn(piece, section)) {
    const { attributes } = element;
    const name = attributes.get("Name") || `${section} ${data.size}`;
    if (!arrays.isNumeric(element)) {
      arrays.file.warn(
        `the array ${quoted(name)} is skipped: its type, ${quoted(attributes.get("type") ?? "")}, is not a number.`,
      );
    } else if (data.has(name)) {
      arrays.file.warn(`only the first array called ${quoted(name)} in <${section}> is read.`);
    } else {
      const components = arrays.count(element, "NumberOfComponents", 1) || 1;
      const values = arrays.read(element, count * components);
      const componentNames = attributes.has("ComponentName0")
        ? Array.from({ length: components }, (_, k) => attributes.get(`ComponentName${k}`) || String(k))
        : undefined;
      data.set(name, { name, components, componentNames, values });
    }
  }
  return [...data.values()];
}
