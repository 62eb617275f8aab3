import { checkLimit } from "../../limits.js";
import { GrowingArray } from "../../math/growingArray.js";
import type { PolygonAttribute, PolygonMesh } from "../../polygons/polygonMesh.js";
import { TextScanner } from "../text/textScanner.js";

/** Geomview's keyword, which says what each vertex has. Some writers run the first count on to it. */
export const OFF_KEYWORD = /^(ST)?(C)?(N)?(4)?(n)?OFF(\d*)$/i;

/** The numbers of a file, whether it is text or binary. */
interface Numbers {
  integer(what: string): number;
  real(what: string): number;
  /** The components of a colour that ends a vertex or a face. */
  color(fixedCount: number | undefined, after: number): number[];
}

/** Reads an Object File Format file as Geomview defines it, text or binary. The keyword may be missing. */
export function readOff(bytes: Uint8Array, fileName: string): PolygonMesh {
  const scanner = new TextScanner(bytes, fileName, { comment: "#" });
  const keyword = OFF_KEYWORD.exec(scanner.peekWord());
  const [, hasUv, hasColor, hasNormal, homogeneous, hasDimension, runOn = ""] = keyword ?? [];
  if (keyword) scanner.word();
  scanner.at -= runOn.length;
  const binary = scanner.peekWord().toUpperCase() === "BINARY";
  const numbers = binary ? binaryNumbers(scanner) : textNumbers(scanner);
  const dimension = hasDimension ? numbers.integer("the dimension") : 3;
  if (dimension !== 2 && dimension !== 3)
    scanner.fail(`points have ${dimension} dimensions. Give 2 or 3.`, "unsupported");
  const vertexCount = numbers.integer("the number of vertices");
  const faceCount = numbers.integer("the number of faces");
  if (binary || !scanner.atLineEnd()) numbers.integer("the number of edges");
  scanner.checkCount(vertexCount, "the number of vertices", 2 * dimension);
  scanner.checkCount(faceCount, "the number of faces", 2);
  checkLimit("nodes", vertexCount, `The vertices of ${fileName} number`);
  checkLimit("cells", faceCount, `The faces of ${fileName} number`);

  const attributes = new Map<string, PolygonAttribute>();
  const add = (name: string, size: number): Float64Array => {
    attributes.set(name, { size, values: new Float64Array(size * vertexCount) });
    return attributes.get(name)!.values;
  };
  const positions = new Float64Array(3 * vertexCount);
  const normals = hasNormal ? add("normal", 3) : undefined;
  const colors = hasColor ? add("color", 4) : undefined;
  const uvs = hasUv ? add("uv", 2) : undefined;
  const warnings = new Set<string>();
  for (let v = 0; v < vertexCount; v++) {
    for (let k = 0; k < dimension; k++) positions[3 * v + k] = numbers.real("a coordinate");
    const weight = homogeneous ? numbers.real("a homogeneous coordinate") : 1;
    for (let k = 3 * v; k < 3 * v + 3; k++) {
      if (!Number.isFinite((positions[k] /= weight))) scanner.fail(`vertex ${v} lies at infinity.`);
    }
    for (let k = 0; normals && k < 3; k++) normals[3 * v + k] = numbers.real("a normal");
    colors?.set(toRgba(numbers.color(4, uvs ? 2 : 0), warnings), 4 * v);
    for (let k = 0; uvs && k < 2; k++) uvs[2 * v + k] = numbers.real("a texture coordinate");
    if (!binary && !scanner.atLineEnd()) {
      scanner.fail("a vertex has more numbers than the keyword announces. Use COFF for colours, NOFF for normals.");
    }
  }

  const faceOffsets = new Uint32Array(faceCount + 1);
  const faceVertices = new GrowingArray(Uint32Array);
  let faceColors: Float64Array | undefined;
  for (let f = 0; f < faceCount; f++) {
    const sides = numbers.integer("a face's number of vertices");
    scanner.checkCount(sides, "a face's number of vertices", 2);
    for (let i = 0; i < sides; i++) {
      const v = numbers.integer("a vertex's number");
      if (v < 0 || v >= vertexCount) scanner.fail(`face ${f} names vertex ${v}, of ${vertexCount}. They count from 0.`);
      faceVertices.push(v);
    }
    faceOffsets[f + 1] = faceVertices.length;
    const color = numbers.color(undefined, 0);
    if (color.length > 0)
      (faceColors ??= new Float64Array(4 * faceCount).fill(NaN)).set(toRgba(color, warnings), 4 * f);
  }
  if (!binary && !scanner.atEnd())
    warnings.add(`Skipped what follows the last face, from line ${scanner.lineNumber()}.`);
  if (faceColors && colors) warnings.add("Skipped the faces' colours, since the vertices have their own.");
  else if (faceColors) {
    const indices = new Uint32Array(faceVertices.length);
    for (let f = 0; f < faceCount; f++) indices.fill(f, faceOffsets[f], faceOffsets[f + 1]);
    attributes.set("color", { size: 4, values: faceColors, indices });
  }
  normaliseColors(attributes.get("color")?.values);
  return {
    positions,
    faceOffsets,
    faceVertices: faceVertices.finish(),
    ...(attributes.size > 0 && { attributes }),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
  };
}

/** NaN stands for what is not given. */
function toRgba(components: number[], warnings: Set<string>): number[] {
  if (components.length === 3 || components.length === 4) return [...components, NaN].slice(0, 4);
  if (components.length > 0) warnings.add("Skipped colours that are not red, green and blue, such as a colour map's.");
  return [NaN, NaN, NaN, NaN];
}

/** Colours run from 0 to 1, or to 255 if any is over 1. What is not given is white and opaque. */
function normaliseColors(values: Float64Array | undefined): void {
  const full = values?.some((value) => value > 1) ? 255 : 1;
  values?.forEach((value, i) => (values[i] = Number.isNaN(value) ? 1 : value / full));
}

function textNumbers(scanner: TextScanner): Numbers {
  return {
    integer: (what) => scanner.integer(what),
    real: (what) => scanner.finite(what),
    color(_fixedCount, after) {
      const starts = [];
      const components = [];
      while (!scanner.atLineEnd()) {
        if (starts.push(scanner.at) > 4 + after) scanner.fail("a line goes on after its colour. Give each a line.");
        components.push(scanner.finite("a colour"));
      }
      if (after > 0) scanner.at = starts.at(-after) ?? scanner.fail("a vertex lacks its texture coordinates.");
      return components.slice(0, components.length - after);
    },
  };
}

/** Big-endian numbers of 32 bits, from the line after the word BINARY. */
function binaryNumbers(scanner: TextScanner): Numbers {
  scanner.word();
  scanner.skipLine();
  const view = new DataView(scanner.bytes.buffer, scanner.bytes.byteOffset, scanner.end);
  const take = (what: string): number =>
    scanner.at + 4 <= scanner.end
      ? (scanner.at += 4) - 4
      : scanner.fail(`the file ends before ${what}. It is cut off.`);
  const integer = (what: string): number => view.getInt32(take(what));
  const real = (what: string): number => {
    const value = view.getFloat32(take(what));
    return Number.isFinite(value) ? value : scanner.fail(`${what} is ${value}. Give finite numbers.`);
  };
  return {
    integer,
    real,
    color(count = integer("a colour's number of components")) {
      if (count < 0 || count > 4) scanner.fail(`a colour has ${count} components. Give up to 4.`);
      return Array.from({ length: count }, () => real("a colour"));
    },
  };
}
