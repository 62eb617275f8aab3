import { checkLimit } from "../../limits.js";
import { GrowingArray } from "../../math/growingArray.js";
import type { PolygonAttribute, PolygonMesh } from "../../polygons/polygonMesh.js";
import { quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";
import { ObjTags } from "./objTags.js";

const [LF, CR, SPACE, SLASH, BACKSLASH] = [10, 13, 32, 47, 92];

/** Statements that only group or name things, or that tell a renderer how to draw them. */
const WITHOUT_GEOMETRY = /^(o|g|s|mg|mtllib|usemap|maplib|bevel|[cd]_interp|lod|shadow_obj|trace_obj|[cs]tech)$/;
/** Points, lines, free-form geometry and calls to other files. */
const NOT_POLYGONS = /^(p|l|vp|cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|call|csh)$/;

/** Whether a file that starts with this word may be a Wavefront file. */
export function isObjKeyword(word: string): boolean {
  return /^(v[tn]?|fo?|usemtl)$/.test(word) || WITHOUT_GEOMETRY.test(word) || NOT_POLYGONS.test(word);
}

/** One of the three lists that a face's corners point into. */
class Table {
  public readonly values = new GrowingArray(Float64Array);
  /** For each corner, its entry; -1 if it names none. */
  public readonly indices = new GrowingArray(Int32Array);
  /** The highest entry named, counted from 1, and where. A face may come before what it names. */
  public highest = 0;
  public highestAt = 0;

  public constructor(
    public readonly noun: string,
    public readonly size: number,
  ) {}

  public get count(): number {
    return this.values.length / this.size;
  }
}

/** Reads a Wavefront file's polygons, with texture coordinates, normals, vertex colours, materials and OpenSubdiv's tags. */
export function readObj(bytes: Uint8Array, fileName: string): PolygonMesh {
  return new ObjReader(new TextScanner(joinContinuedLines(bytes), fileName, { comment: "#", delimiters: "/" })).read();
}

class ObjReader {
  private readonly tables = [new Table("vertex", 3), new Table("texture coordinate", 2), new Table("normal", 3)];
  private readonly colors = new GrowingArray(Float64Array);
  private readonly faceOffsets = new GrowingArray(Uint32Array);
  private readonly faceMaterials = new GrowingArray(Uint32Array);
  private readonly materials = new Map<string, number>();
  private material = "";
  private readonly skipped = new Map<string, number>();
  private readonly numbers = new Float64Array(7);
  private readonly tags: ObjTags;

  public constructor(private readonly scanner: TextScanner) {
    this.tags = new ObjTags(scanner);
  }

  public read(): PolygonMesh {
    const { scanner, numbers } = this;
    const [, uvs, normals] = this.tables;
    this.faceOffsets.push(0);
    while (!scanner.atEnd()) {
      const keyword = scanner.word().toLowerCase();
      if (keyword === "v") this.readVertex();
      else if (keyword === "f" || keyword === "fo") this.readFace();
      else if (keyword === "vt") {
        const count = this.readNumbers(uvs, [1, 2, 3]);
        uvs.values.push(numbers[0]);
        uvs.values.push(count > 1 ? numbers[1] : 0);
      } else if (keyword === "vn") {
        this.readNumbers(normals, [3]);
        normals.values.push3(numbers[0], numbers[1], numbers[2]);
      } else if (keyword === "usemtl")
        this.material = scanner.text(scanner.at, scanner.lineEnd()).replace(/\s#.*/, "").trim().replace(/\s+/g, " ");
      else if (keyword === "t") this.skip(this.tags.read());
      else if (!/^[a-z]\w*$/.test(keyword)) scanner.fail(`${quoted(keyword)} starts no statement of a Wavefront file.`);
      else if (!WITHOUT_GEOMETRY.test(keyword)) this.skip(keyword);
      scanner.skipLine();
    }
    return this.assemble();
  }

  private skip(statement: string | undefined): void {
    if (statement !== undefined) this.skipped.set(statement, (this.skipped.get(statement) ?? 0) + 1);
  }

  private readNumbers({ noun }: Table, allowed: number[]): number {
    const { scanner, numbers } = this;
    let count = 0;
    for (; !scanner.atLineEnd(); count++) numbers[count] = scanner.finite("a coordinate");
    if (!allowed.includes(count)) scanner.fail(`a ${noun} has ${count} numbers. Give ${allowed.join(" or ")}.`);
    return count;
  }

  /** A fourth number is a weight, which only free-form geometry uses. Three more are a colour, as scanners write it. */
  private readVertex(): void {
    const { numbers, colors } = this;
    const [vertices] = this.tables;
    const count = this.readNumbers(vertices, [3, 4, 6, 7]);
    if (count >= 6) {
      while (colors.length < vertices.values.length) colors.push(1);
      colors.push3(numbers[3], numbers[4], numbers[5]);
    }
    vertices.values.push3(numbers[0], numbers[1], numbers[2]);
    checkLimit("nodes", vertices.count, "The file's vertices number at least");
  }

  /** Corners are v, v/vt, v//vn or v/vt/vn, counted from 1, or back from the latest if negative. */
  private readFace(): void {
    const { scanner, tables, materials } = this;
    const { bytes } = scanner;
    const first = tables[0].indices.length;
    while (!scanner.atLineEnd()) {
      for (let slot = 0; slot < 3; slot++) {
        const table = tables[slot];
        const follows = slot === 0 || (bytes[scanner.at] === SLASH && bytes[++scanner.at] > SPACE);
        if (!follows || (slot > 0 && bytes[scanner.at] === SLASH)) {
          table.indices.push(-1);
          continue;
        }
        const written = scanner.integer("a corner's number");
        const index = written < 0 ? table.count + written + 1 : written;
        if (index < 1)
          scanner.fail(`a face names ${table.noun} ${written}, of ${table.count} so far. They count from 1.`);
        if (index > table.highest) [table.highest, table.highestAt] = [index, scanner.at];
        table.indices.push(index - 1);
      }
    }
    const end = tables[0].indices.length;
    if (end - first < 3 && scanner.at >= scanner.end) scanner.expected("a face's next corner");
    if (end - first < 3) {
      for (const { indices } of tables) indices.length = first;
      return this.skip("f with under three corners");
    }
    if (!materials.has(this.material)) materials.set(this.material, materials.size);
    this.faceMaterials.push(materials.get(this.material)!);
    this.faceOffsets.push(end);
    checkLimit("cells", this.faceMaterials.length, "The file's faces number at least");
  }

  private assemble(): PolygonMesh {
    const { scanner, colors, materials, skipped } = this;
    const [vertices, uvs, normals] = this.tables;
    const warnings = [...skipped]
      .slice(0, 20)
      .map(([what, count]) => `Skipped ${count} of the statement ${quoted(what)}.`);
    const attributes = new Map<string, PolygonAttribute>();
    for (const table of this.tables) {
      // Some exporters write v/vt/vn whether or not they write the lists.
      if (table !== vertices && table.count === 0 && table.highest > 0) {
        warnings.push(`Faces name a ${table.noun}, but the file has none.`);
      } else if (table.highest > table.count) {
        scanner.at = table.highestAt;
        scanner.fail(
          `a face names ${table.noun} ${table.highest}, but the file has ${table.count}. It may be cut off.`,
        );
      }
    }
    for (const [name, table] of [["uv", uvs] as const, ["normal", normals] as const]) {
      if (table.highest === 0 || table.count === 0) continue;
      const zero = table.count;
      const indices = Uint32Array.from(table.indices.finish(), (index) => (index < 0 ? zero : index));
      if (indices.includes(zero)) {
        table.values.extend(table.size);
        warnings.push(`Some corners name no ${table.noun}, and get zeros.`);
      }
      attributes.set(name, { size: table.size, values: table.values.finish(), indices });
    }
    if (colors.length > 0) {
      const inBytes = colors.data.some((value) => value > 2);
      const given = colors.finish().map((value) => (inBytes ? value / 255 : value));
      const values = new Float64Array(vertices.values.length).fill(1);
      values.set(given);
      attributes.set("color", { size: 3, values });
    }
    return {
      ...this.tags.finish(vertices.count),
      positions: vertices.values.finish(),
      faceOffsets: this.faceOffsets.finish(),
      faceVertices: Uint32Array.from(vertices.indices.finish()),
      ...(attributes.size > 0 && { attributes }),
      ...([...materials.keys()].some(Boolean) && {
        faceMaterials: this.faceMaterials.finish(),
        materialNames: [...materials.keys()],
      }),
      ...(warnings.length > 0 && { warnings }),
    };
  }
}

/** A backslash at a line's end continues the line, unless it is in a comment, where it ends a Windows path. */
function joinContinuedLines(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(BACKSLASH)) return bytes;
  const joined = bytes.slice();
  for (let at = 0, inComment = false; at < joined.length; at++) {
    const byte = joined[at];
    if (byte === 35 || byte === LF || byte === CR) inComment = byte === 35;
    if (byte !== BACKSLASH || inComment) continue;
    let end = at + 1;
    while (joined[end] === SPACE || joined[end] === 9) end++;
    if (joined[end] === CR && joined[end + 1] === LF) end++;
    if (joined[end] === LF || joined[end] === CR) joined.fill(SPACE, at, end + 1);
  }
  return joined;
}
