import type { CellType } from "../../cells/cellType.js";
import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { CellMeshFormat } from "../reading/cellMeshFormat.js";
import { IdIndex } from "../reading/idIndex.js";
import { NumberedMesh, missingValues } from "../reading/numberedMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { quoted } from "../text/encoding.js";
import { vtkCellType } from "../vtk/vtkCellTypes.js";
import { FrdRecords } from "./frdRecords.js";

/** The VTK types with the same shape functions as element types 1 to 12. */
const VTK_TYPES = [12, 13, 10, 25, 26, 24, 5, 22, 9, 23, 3, 21];

export const frdFormat: CellMeshFormat = {
  name: "CalculiX results",
  extensions: [".frd"],
  detect: (head) => /^\s*(1C|1U\w|2C[ \t]+\d)/.test(head),
  read: (file) => new FrdReader(file).read(),
};

interface Result {
  name: string;
  components: number;
  componentNames: string[];
  steps: Float64Array[];
  times: number[];
}

/** The format flag that ends a block's heading: short or long text, or binary with singles or doubles. */
type Format = 0 | 1 | 2 | 3;

class FrdReader {
  private readonly records: FrdRecords;
  private readonly mesh: NumberedMesh;
  private readonly results = new Map<string, Result>();
  private readonly materialNames = new Map<number, string>();
  private readonly materials = new Map<number, number[]>();
  private nodeIndex?: IdIndex;

  public constructor(private readonly file: SourceFile) {
    this.records = new FrdRecords(file);
    this.mesh = new NumberedMesh(file);
  }

  public read(): CellMeshInput {
    const { file } = this;
    const { text } = this.records;
    let [ended, afterBlock, hasElements] = [false, false, false];
    while (!ended && !text.atEnd()) {
      const start = text.at;
      const line = text.line().trimEnd();
      const [, key, code] = /^(\d+)([A-Z]?)/i.exec(line) ?? [];
      const isBlock = code?.toUpperCase() === "C" && key !== "1";
      if (key === "9999") ended = true;
      else if (key === "1") this.readHeading(line);
      else if (isBlock && key === "2") this.readNodes(...this.countAndFormat(line.slice(2)));
      else if (isBlock && key === "3") this.readElements(...this.countAndFormat(line.slice(2)));
      else if (isBlock && key === "100") this.readResults(line);
      else {
        text.at = start;
        text.expected("a block of nodes (2C), elements (3C) or results (100C)");
      }
      afterBlock = isBlock;
      hasElements ||= key === "3";
    }
    if (!ended && !(afterBlock && hasElements)) text.expected("the next block or the closing 9999");
    if (!ended) file.warn("the closing 9999 is missing, so later steps may be too. The solver may not have finished.");
    const groups = new Map<string, number[]>();
    for (const [number, cells] of this.materials) {
      const name = this.materialNames.get(number) || `Material ${number}`;
      groups.set(groups.has(name) ? `${name} ${number}` : name, cells);
    }
    return { ...this.mesh.resolve(), fields: this.results.values(), groups };
  }

  private readHeading(line: string): void {
    const [, number, name] = /^1UMAT\s*(\d+)(.*)/i.exec(line) ?? [];
    if (number) this.materialNames.set(Number(number), name.trim());
  }

  /** The count is missing from some writers' files. */
  private countAndFormat(words: string): [count: number | undefined, format: Format] {
    const numbers = words.trim().split(/\s+/).filter(Boolean).map(Number);
    const [count, format = 0] = numbers.length === 1 && words.length > 60 ? [undefined, numbers[0]] : numbers;
    return this.checked(count, format);
  }

  private checked(count: number | undefined, format: number): [count: number | undefined, format: Format] {
    const { text } = this.records;
    if (![0, 1, 2, 3].includes(format) || (count === undefined ? format > 1 : !Number.isInteger(count))) {
      text.fail("the heading before this line has no valid count and format. The file is cut off or damaged.");
    }
    if (format > 1) text.checkCount(count!, "the block's count", 8);
    this.records.idWidth = format === 0 ? 5 : 10;
    return [count, format as Format];
  }

  /** Calls `readOne` for each entry of a block. In text, the entry's -1 line has been started. */
  private readEntries(count: number | undefined, format: Format, things: string, readOne: () => void): void {
    let found = 0;
    for (; format > 1 ? found < count! : this.records.next(1); found++) readOne();
    if (format > 1) return void this.records.next(3);
    this.records.expect(3, `the end of the ${things}`);
    if (count && found !== count) this.file.warn(`a block declares ${count} ${things}, but holds ${found}.`);
  }

  /** A node's number, with its values put in `values`. */
  private readValues(format: Format, values: Float64Array): number {
    const { records } = this;
    if (format > 1) {
      const id = records.binary.int32("a node's number");
      for (let i = 0; i < values.length; i++)
        values[i] = format === 2 ? records.binary.float32("a value") : records.binary.float64("a value");
      return id;
    }
    const id = records.integer("a node's number");
    let found = records.values(values, 0);
    while (found < values.length && records.next(2)) {
      records.skipId();
      found = records.values(values, found);
    }
    if (found !== values.length)
      records.fail(`node ${id} has ${found} values, not ${values.length}. The file is cut off or damaged.`);
    return id;
  }

  private readNodes(count: number | undefined, format: Format): void {
    if (this.nodeIndex)
      this.records.text.fail(
        "nodes that follow results are not read. Save each mesh to a file of its own.",
        "unsupported",
      );
    const point = new Float64Array(3);
    this.readEntries(count, format, "nodes", () =>
      this.mesh.addNode(this.readValues(format, point), point[0], point[1], point[2]),
    );
  }

  private readElements(count: number | undefined, format: Format): void {
    const { records, mesh, materials } = this;
    const integer = (what: string, width?: number): number =>
      format > 1 ? records.binary.int32(what) : records.integer(what, width);
    const types: (CellType | undefined)[] = [];
    this.readEntries(count, format, "elements", () => {
      const [id, kind] = [integer("an element's number"), integer("an element's type", 5)];
      const [, material] = [0, 1].map(() =>
        format > 1 || !records.atLineEnd ? integer("an element's group or material", 5) : 0,
      );
      const type = VTK_TYPES[kind - 1] ? (types[kind] ??= vtkCellType(VTK_TYPES[kind - 1])) : undefined;
      if (!type)
        this.file.fail(`element ${id} has the unknown type ${kind}. The format has types 1 to 12.`, "unsupported");
      if (material > 0)
        (materials.get(material) ?? materials.set(material, []).get(material)!).push(mesh.cellIds.length);
      const start = mesh.addCell(id, type!);
      // Quadratic hexahedra and wedges list their upright edges before their top ones, unlike the input deck and VTK.
      const sides = kind === 4 ? 4 : kind === 5 ? 3 : Infinity;
      for (let n = 0; n < type!.nodeCount; n++) {
        if (format < 2 && (n === 0 || records.atLineEnd)) records.expect(2, `the nodes of element ${id}`);
        const place = n < 3 * sides ? n : n < 4 * sides ? n + sides : n - sides;
        mesh.cellNodeIds.data[start + place] = integer("an element's node");
      }
      if (format < 2 && !records.atLineEnd)
        records.fail(`element ${id} has more than the ${type!.nodeCount} nodes of its type.`);
    });
  }

  /** @param heading "100C", then 6 columns of name, 12 of time, 12 of count, 37 that do not matter, and 2 of format */
  private readResults(heading: string): void {
    const { records, file, mesh } = this;
    const [timeText, countText, formatText] = heading.includes("\t")
      ? (/([-+]?\d*\.\S+)\s+(\d+).*?(\d?)$/.exec(heading)?.slice(1) ?? [])
      : [heading.slice(10, 22), heading.slice(22, 34), heading.slice(71)];
    const time = Number(timeText?.replace(/d/i, "e"));
    if (!Number.isFinite(time)) {
      const comma = /\d,\d/.test(heading) ? " Save the file with decimal points, not decimal commas." : "";
      records.text.fail(
        `the heading before this line has the time ${quoted(timeText ?? "")}, which is no number.${comma}`,
      );
    }
    const [count, format] = this.checked(Number(countText), Number(formatText));
    const { name, componentNames, onNodes } = this.readResultNames();
    if (!onNodes) {
      if (format > 1)
        records.fail(`the binary results ${quoted(name)} are not values at nodes, and are not read.`, "unsupported");
      file.warn(`the results ${quoted(name)} are skipped: they are not plain values at nodes.`);
      while (records.next(1) || records.next(2));
      return records.expect(3, "the end of the results");
    }

    const components = componentNames.length;
    const index = (this.nodeIndex ??= new IdIndex(mesh.nodeIds.data.subarray(0, mesh.nodeIds.length)));
    const step = missingValues(file, mesh.nodeIds.length * components);
    const values = new Float64Array(components);
    this.readEntries(count, format, "results", () => {
      const node = index.placeOf(this.readValues(format, values));
      if (node >= 0) step.set(values, node * components);
      else file.warn(`values of ${quoted(name)} are skipped where the mesh lacks their nodes.`);
    });
    if (components === 0) return;
    const key = `${components} ${name}`;
    const result = this.results.get(key) ?? { name, components, componentNames, steps: [], times: [] };
    this.results.set(key, result);
    result.steps.push(step);
    result.times.push(time);
  }

  private readResultNames(): { name: string; componentNames: string[]; onNodes: boolean } {
    const { records } = this;
    /** A name of 8 columns, which may hold spaces, and then numbers. */
    const readLine = (): [string, number[]] => {
      const rest = records.rest();
      const end = /^ {2}[^\t]{8}\s/.test(rest) ? 10 : (/^\s*\S+/.exec(rest)?.[0].length ?? 0);
      return [rest.slice(0, end).trim(), (rest.slice(end).match(/\d+/g) ?? []).map(Number)];
    };
    records.expect(4, "the name of the results");
    const [name, [, kind = 1]] = readLine();
    const componentNames: string[] = [];
    while (records.next(5)) {
      // A component such as ALL, the magnitude, is marked as left for the viewer to compute.
      const [component, [, , , , computed]] = readLine();
      if (computed !== 1) componentNames.push(component);
    }
    return { name, componentNames, onNodes: kind === 1 };
  }
}
