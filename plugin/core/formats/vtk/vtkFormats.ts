import type { CellMeshFormat } from "../reading/cellMeshFormat.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { decodeText, quoted } from "../text/encoding.js";
import type { Grid } from "./grid.js";
import { gridToMesh } from "./gridToMesh.js";
import { joinGrids } from "./joinGrids.js";
import { readLegacyGrid } from "./legacyReader.js";
import { settlePiece } from "./settlePiece.js";
import { joinSteps } from "./timeSeries.js";
import { childrenNamed, parseXml, type XmlElement } from "./xml.js";
import { XmlArrays } from "./xmlArrays.js";
import { arraysIn, readPiece } from "./xmlPieces.js";

export const legacyVtkFormat: CellMeshFormat = {
  name: "legacy VTK",
  extensions: [".vtk"],
  detect: (head) => /^\s*#\s*vtk\s+DataFile/i.test(head),
  read: (file) => gridToMesh(file, readLegacyGrid(file)),
};

export const xmlVtkFormat: CellMeshFormat = {
  name: "VTK XML",
  extensions: [".vtu", ".vtp", ".vts", ".vtr", ".vti", ".pvtu", ".pvtp", ".pvts", ".pvtr", ".pvti", ".pvd", ".vtm"],
  detect: (head) => /^\s*</.test(head) && /<VTKFile\b|<!DOCTYPE\s+VTKFile/.test(head),
  references(file) {
    const head = decodeText(file.bytes, 0, Math.min(file.bytes.length, 4096));
    if (legacyVtkFormat.detect(head) || /<VTKFile[^>]*\stype\s*=\s*["'](UnstructuredGrid|PolyData)/.test(head))
      return [];
    return partsOf(dataSetOf(file).dataSet).map(({ reference }) => reference);
  },
  read(file) {
    const { root, dataSet } = dataSetOf(file);
    if (dataSet.name !== "Collection") return gridToMesh(file, readXmlGrid(file, root, dataSet));
    const steps = new Map<number, Part[]>();
    for (const part of partsOf(dataSet)) {
      const text = part.element.attributes.get("timestep")?.trim() || "0";
      const time = Number(text.replace(/d/i, "e"));
      if (!Number.isFinite(time)) {
        const comma = /\d,\d/.test(text) ? " Write a decimal point in place of the decimal comma." : "";
        new XmlArrays(file, root).fail(part.element, `the timestep ${quoted(text)} is not a number.${comma}`);
      }
      if (!steps.has(time)) steps.set(time, []);
      steps.get(time)!.push(part);
    }
    const times = [...steps.keys()].sort((a, b) => a - b);
    return joinSteps(file, times, (time) => joinParts(file, steps.get(time)!));
  },
};

/** A file that a parallel file or a collection names, with the groups that its cells belong to. */
interface Part {
  element: XmlElement;
  reference: string;
  groups: string[];
}

const GRIDS = ["UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData"];
const COLLECTIONS = ["Collection", "vtkMultiBlockDataSet"];
const isDataSet = (name: string): boolean =>
  COLLECTIONS.includes(name) || GRIDS.some((grid) => name === grid || name === `P${grid}`);

function dataSetOf(file: SourceFile): { root: XmlElement; dataSet: XmlElement } {
  const root = parseXml(file.bytes, file.name);
  if (root.name !== "VTKFile")
    file.fail(`it starts with ${quoted(`<${root.name}>`)}, not <VTKFile>. It is not a VTK file.`);
  const dataSet = root.children.find(({ name }) => isDataSet(name));
  if (dataSet) return { root, dataSet };
  const type = root.attributes.get("type") ?? "";
  if (isDataSet(type)) file.fail(`it has no <${type}> element.`);
  return file.fail(
    `a VTK file of the type ${quoted(type)} is not read. Save it as an unstructured grid (.vtu).`,
    "unsupported",
  );
}

function partsOf(parent: XmlElement, outer: string[] = []): Part[] {
  return childrenNamed(parent, "Piece", "DataSet", "Block").flatMap((element) => {
    const { attributes } = element;
    const name = attributes.get("name") || attributes.get("group");
    const groups = name ? [...outer, name] : outer;
    const reference = attributes.get("Source") ?? attributes.get("file");
    return reference ? [{ element, reference, groups }] : partsOf(element, groups);
  });
}

function joinParts(file: SourceFile, parts: Part[]): Grid {
  const grids = parts.map(({ reference, groups }) => {
    const grid = readAnyGrid(file.open(reference));
    return {
      ...grid,
      blocks: [...groups.map((name) => ({ name, start: 0, end: grid.types.length })), ...(grid.blocks ?? [])],
    };
  });
  return joinGrids(file, grids);
}

function readAnyGrid(file: SourceFile): Grid {
  if (legacyVtkFormat.detect(decodeText(file.bytes, 0, Math.min(file.bytes.length, 256)))) return readLegacyGrid(file);
  const { root, dataSet } = dataSetOf(file);
  return readXmlGrid(file, root, dataSet);
}

function readXmlGrid(file: SourceFile, root: XmlElement, dataSet: XmlElement): Grid {
  if (!GRIDS.includes(dataSet.name)) {
    const parts = partsOf(dataSet);
    if (new Set(parts.map(({ element }) => element.attributes.get("timestep"))).size > 1) {
      file.fail("a time series inside another file is not read. Open it by itself.", "unsupported");
    }
    return joinParts(file, parts);
  }
  const arrays = new XmlArrays(file, root);
  const oldHexahedra = !(parseFloat(root.attributes.get("version") ?? "") >= 2.1);
  const pieces = childrenNamed(dataSet, "Piece").map((piece) =>
    settlePiece(file, readPiece(arrays, piece, dataSet), oldHexahedra),
  );
  const grid = joinGrids(file, pieces);
  for (const element of arraysIn(dataSet, "FieldData")) {
    const name = element.attributes.get("Name") ?? "";
    if (/^time(value)?$/i.test(name) && arrays.isNumeric(element)) grid.time = arrays.read(element)[0];
    else file.warn(`the array ${quoted(name)} is skipped: it belongs to no points or cells.`);
  }
  return grid;
}
