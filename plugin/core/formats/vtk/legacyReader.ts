import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";
import { POLYHEDRON, emptyGrid, parseFaceStream, polyDataCells } from "./grid.js";
import { toConnectivity, toOffsets, toPositions, toTypes, type Grid, type GridArray, type PointLists } from "./grid.js";
import { settlePiece } from "./settlePiece.js";
import { LegacyArrays } from "./legacyArrays.js";
import type { NumberArray } from "./numberTypes.js";
import { blockCells, blockPositions, checkedPointCount } from "./structuredGrid.js";

const DATA_SETS = /^(UNSTRUCTURED_GRID|POLYDATA|STRUCTURED_GRID|STRUCTURED_POINTS|RECTILINEAR_GRID)$/;
const POLY_DATA_KEYWORDS = ["VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS"];

/** The attributes that are written as a name and a type, with their numbers of components. */
const COMPONENTS: Record<string, number | undefined> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
};

/** Lists whose entries are not yet known to be points. */
interface RawLists {
  offsets: Uint32Array;
  values: NumberArray;
}

/** Where arrays go: to the points, to the cells, or before either is opened, to the data set as a whole. */
interface Section {
  count: number;
  arrays: Map<string, GridArray>;
}

/** Reads a legacy `.vtk` file of any version, ASCII or binary. */
export function readLegacyGrid(file: SourceFile): Grid {
  const scanner: TextScanner = new TextScanner(file.bytes, file.name);
  const { version, binary, kind } = readHeader(scanner);
  const polyData = kind === "POLYDATA";
  const block = polyData || kind === "UNSTRUCTURED_GRID" ? undefined : new Map<string, ArrayLike<number>>();
  const arrays = new LegacyArrays(scanner, binary);
  const grid = emptyGrid();
  const lists = new Map<string, RawLists>();
  const whole: Section = { count: -1, arrays: new Map() };
  const sections = new Map<string, Section>();
  let section = whole;
  let hasPoints = false;

  while (!scanner.atEnd()) {
    const start = scanner.at;
    const keyword = scanner.word().toUpperCase();
    if (keyword === "POINTS") {
      const count = scanner.count("the number of points", 3);
      grid.positions = toPositions(file, arrays.values(scanner.word(), 3 * count, "the points"), 3);
      arrays.metadata(3);
      hasPoints = true;
    } else if (polyData ? POLY_DATA_KEYWORDS.includes(keyword) : keyword === "CELLS") {
      lists.set(keyword, readLists(file, arrays));
    } else if (block && /^(DIMENSIONS|ORIGIN|SPACING|ASPECT_RATIO)$/.test(keyword)) {
      block.set(
        keyword.replace("ASPECT_RATIO", "SPACING"),
        [0, 1, 2].map(() => scanner.finite(`a number of ${keyword}`)),
      );
    } else if (block && /^[XYZ]_COORDINATES$/.test(keyword)) {
      const count = scanner.count("the number of coordinates", 1);
      block.set(keyword[0], arrays.values(scanner.word(), count, "the coordinates"));
      arrays.metadata(1);
    } else if (keyword === "CELL_TYPES") {
      grid.types = toTypes(file, arrays.values("int", scanner.count("the number of cell types", 2), "the cell types"));
    } else if (keyword === "POINT_DATA" || keyword === "CELL_DATA") {
      section = {
        count: scanner.integer(`the size of ${keyword}`),
        arrays: sections.get(keyword)?.arrays ?? new Map(),
      };
      if (section.count !== (sections.get(keyword) ?? section).count) scanner.fail(`${keyword} is given two sizes.`);
      sections.set(keyword, section);
    } else if (keyword === "FIELD") {
      readFieldArrays(file, arrays, section);
    } else if (section === whole || !readAttribute(file, arrays, keyword, section)) {
      scanner.at = start;
      scanner.expected("a keyword such as POINTS, CELLS or POINT_DATA");
    }
  }

  if (!hasPoints && (!block || kind === "STRUCTURED_GRID")) scanner.expected("POINTS");
  const checked = ({ offsets, values }: RawLists): PointLists => ({
    offsets,
    connectivity: toConnectivity(file, values, offsets, grid.positions.length / 3),
  });
  if (block) {
    fillBlock(file, kind, block, grid);
  } else if (polyData) {
    Object.assign(
      grid,
      polyDataCells(POLY_DATA_KEYWORDS.map((key) => (lists.has(key) ? checked(lists.get(key)!) : undefined))),
    );
  } else {
    const cells = lists.get("CELLS") ?? { offsets: grid.offsets, values: grid.connectivity };
    const count = cells.offsets.length - 1;
    if (count !== grid.types.length) {
      file.fail(
        `CELLS has ${count} cells, and CELL_TYPES ${grid.types.length}. The file is cut off, or a count is wrong.`,
      );
    }
    Object.assign(grid, checked(takePolyhedra(file, cells, grid)));
  }
  if (!block && lists.size === 0 && grid.positions.length > 0)
    file.warn("there are points but no cells. The file may be cut off.");

  const arraysOf = (keyword: string, count: number): GridArray[] => {
    const found = sections.get(keyword);
    if (found && found.count !== count) file.fail(`${keyword} is for ${found.count} items, but there are ${count}.`);
    return [...(found?.arrays.values() ?? [])];
  };
  grid.pointData = arraysOf("POINT_DATA", grid.positions.length / 3);
  grid.cellData = arraysOf("CELL_DATA", grid.types.length);
  for (const { name, values } of whole.arrays.values()) {
    if (/^time(value)?$/i.test(name)) grid.time = values[0];
    else file.warn(`the array ${quoted(name)} is skipped: it belongs to no points or cells.`);
  }
  return settlePiece(file, grid, version < 5.1);
}

function readHeader(scanner: TextScanner): { version: number; binary: boolean; kind: string } {
  scanner.peek();
  const version = Number(/version\s*(\d+(\.\d+)?)/i.exec(scanner.line())?.[1] ?? 0);
  // The title is any one line, perhaps a blank one.
  const isEncoding = (): boolean =>
    /^(ascii|binary)\s+dataset\b/i.test(scanner.text(scanner.at, Math.min(scanner.end, scanner.at + 80)));
  scanner.peek();
  if (!isEncoding()) scanner.skipLine();
  if (!/^(ascii|binary)$/i.test(scanner.peekWord())) scanner.expected("ASCII or BINARY");
  const binary = scanner.word().toUpperCase() === "BINARY";
  if (scanner.peekWord().toUpperCase() !== "DATASET") scanner.expected("DATASET");
  scanner.word();
  const kind = scanner.word().toUpperCase();
  if (!DATA_SETS.test(kind)) {
    if (scanner.atEnd()) scanner.expected("the data set");
    scanner.fail(`a DATASET of the kind ${quoted(kind)} is not read. Save it as an unstructured grid.`, "unsupported");
  }
  return { version, binary, kind };
}

/** @param given the numbers after each keyword that describes a structured data set */
function fillBlock(file: SourceFile, kind: string, given: Map<string, ArrayLike<number>>, grid: Grid): void {
  const sizes = Array.from(given.get("DIMENSIONS") ?? file.fail("it has no DIMENSIONS. It may be cut off."));
  const count = checkedPointCount(file, sizes);
  if (kind === "STRUCTURED_POINTS") {
    const [origin, spacing] = [given.get("ORIGIN") ?? [0, 0, 0], given.get("SPACING") ?? [1, 1, 1]];
    grid.positions = blockPositions(sizes, (axis, index) => origin[axis] + index * spacing[axis]);
  } else if (kind === "RECTILINEAR_GRID") {
    const axes = [..."XYZ"].map((axis, k) =>
      given.get(axis)?.length === sizes[k] ? given.get(axis)! : file.fail(`it needs ${sizes[k]} ${axis}_COORDINATES.`),
    );
    grid.positions = blockPositions(sizes, (axis, index) => axes[axis][index]);
  } else if (grid.positions.length !== 3 * count) {
    file.fail(`its DIMENSIONS make ${count} points, but POINTS has ${grid.positions.length / 3}.`);
  }
  Object.assign(grid, blockCells(sizes));
}

/** From version 5, offsets and connectivity. Before it, each list's length and then its entries. */
function readLists(file: SourceFile, arrays: LegacyArrays): RawLists {
  const scanner: TextScanner = arrays.scanner;
  const count = scanner.count("the number of cells", 2);
  const size = scanner.count("the size of the list of cells", 1);
  const start = scanner.at;
  if (/^\s*offsets\s/i.test(scanner.text(start, Math.min(scanner.end, start + 64)))) {
    scanner.word();
    const starts = arrays.values(scanner.word(), count, "the offsets");
    arrays.metadata(1);
    if (scanner.word().toUpperCase() !== "CONNECTIVITY")
      scanner.fail("CONNECTIVITY must follow the offsets. The file may be cut off.");
    const values = arrays.values(scanner.word(), size, "the connectivity");
    arrays.metadata(1);
    if ((starts[0] ?? 0) !== 0 || (starts.at(-1) ?? 0) !== size)
      scanner.fail(`the offsets must run from 0 to ${size}.`);
    return { offsets: toOffsets(file, starts.subarray(1)), values };
  }
  const stream = arrays.values("int", size, "the cells");
  const ends = new Float64Array(count);
  let to = 0;
  for (let cell = 0, at = 0; cell < count; cell++) {
    const end = at + 1 + stream[at++];
    if (!(Number.isInteger(end) && end >= at && end <= size))
      file.fail(`cell ${cell} runs past the ${size} numbers of its list.`);
    while (at < end) stream[to++] = stream[at++];
    ends[cell] = to;
  }
  if (to + count !== size) file.fail(`the ${count} cells take ${to + count} numbers, but their list has ${size}.`);
  return { offsets: toOffsets(file, ends), values: stream.subarray(0, to) };
}

/** A polyhedron's list is its faces. They go to the grid, and its points take their place. */
function takePolyhedra(file: SourceFile, { offsets, values }: RawLists, grid: Grid): RawLists {
  if (!grid.types.includes(POLYHEDRON)) return { offsets, values };
  const shorter = new Uint32Array(offsets.length);
  grid.types.forEach((type, cell) => {
    let points: ArrayLike<number> = values.subarray(offsets[cell], offsets[cell + 1]);
    if (type === POLYHEDRON) {
      grid.faces.set(cell, parseFaceStream(file, points as NumberArray, cell));
      points = [...new Set(grid.faces.get(cell)!.flat())];
    }
    values.set(points, shorter[cell]);
    shorter[cell + 1] = shorter[cell] + points.length;
  });
  return { offsets: shorter, values: values.subarray(0, shorter.at(-1)) };
}

function readFieldArrays(file: SourceFile, arrays: LegacyArrays, section: Section): void {
  const { scanner } = arrays;
  scanner.word();
  for (let left = scanner.count("the number of arrays", 8); left > 0; left--) {
    const name = arrays.name();
    if (name === "NULL_ARRAY") continue;
    const components = scanner.integer("the number of components");
    const tuples = scanner.integer("the number of tuples");
    const array = arrays.array(name, scanner.word(), tuples, components);
    if (section.count < 0 || tuples === section.count) add(file, section, name, array);
    else file.warn(`the array ${quoted(name)} is skipped: it has ${tuples} tuples, not ${section.count}.`);
  }
}

/** False if the keyword starts no attribute. */
function readAttribute(file: SourceFile, arrays: LegacyArrays, keyword: string, section: Section): boolean {
  const { scanner, binary } = arrays;
  const { count } = section;
  const colourType = binary ? "unsigned_char" : "float";
  const name = arrays.name();
  let array: GridArray | undefined;
  if (keyword === "SCALARS") {
    const type = scanner.word();
    const components =
      scanner.atLineEnd() || arrays.peekKeyword() === "LOOKUP_TABLE" ? 1 : scanner.integer("the number of components");
    if (/^\s*lookup_table\s/i.test(scanner.text(scanner.at, Math.min(scanner.end, scanner.at + 64)))) {
      scanner.word();
      scanner.word();
    }
    array = arrays.array(name, type, count, components);
  } else if (keyword === "COLOR_SCALARS") {
    array = arrays.array(name, colourType, count, scanner.integer("the number of components"));
    if (array && !binary) array.values = array.values.map((value) => Math.round(255 * value));
  } else if (keyword === "LOOKUP_TABLE") {
    arrays.values(colourType, 4 * scanner.integer("the size of the table"), "the lookup table");
    file.warn(`the lookup table ${quoted(name)} is skipped.`);
    return true;
  } else if (keyword === "TEXTURE_COORDINATES") {
    const components = scanner.integer("the number of components");
    array = arrays.array(name, scanner.word(), count, components);
  } else if (COMPONENTS[keyword]) {
    array = arrays.array(name, scanner.word(), count, COMPONENTS[keyword]);
  } else {
    return false;
  }
  add(file, section, name, array);
  return true;
}

function add(file: SourceFile, { arrays }: Section, name: string, array: GridArray | undefined): void {
  if (!array) file.warn(`the array ${quoted(name)} is skipped: it holds text.`);
  else if (arrays.has(name)) file.warn(`only the first array called ${quoted(name)} is read.`);
  else if (array.values.length > 0) arrays.set(name, array);
}
