import { quoted } from "../text/encoding.js";
import type { TextScanner } from "../text/textScanner.js";
import type { GridArray } from "./grid.js";
import { byteLengthOf, decodeNumbers, numberTypeNamed, scanNumber, type NumberArray } from "./numberTypes.js";

/** `vtkIdType` is written in 32 bits whatever its size in memory. `long` is as on 64-bit Linux and macOS. */
const TYPE_NAMES: Record<string, string> = {
  char: "int8",
  signed_char: "int8",
  unsigned_char: "uint8",
  short: "int16",
  unsigned_short: "uint16",
  int: "int32",
  unsigned_int: "uint32",
  vtkidtype: "int32",
  long: "int64",
  unsigned_long: "uint64",
  float: "float32",
  double: "float64",
};

/** Reads the arrays of a legacy VTK file. Keywords are always text; binary values are big-endian, from the next line on. */
export class LegacyArrays {
  public constructor(
    public readonly scanner: TextScanner,
    public readonly binary: boolean,
  ) {}

  /** The next keyword in capitals, without passing it. */
  public peekKeyword(): string {
    return this.scanner.peekWord().toUpperCase();
  }

  /** A name, in which `%20` stands for a space and so on. */
  public name(text = this.scanner.word()): string {
    return text.replace(/(%[\da-f]{2})+/gi, (escaped) => {
      const bytes = Uint8Array.from(escaped.slice(1).split("%"), (hex) => parseInt(hex, 16));
      return new TextDecoder().decode(bytes);
    });
  }

  public values(typeName: string, count: number, what: string): NumberArray {
    const scanner: TextScanner = this.scanner;
    const lower = typeName.toLowerCase();
    const type = numberTypeNamed(Object.hasOwn(TYPE_NAMES, lower) ? TYPE_NAMES[lower] : lower.replace(/^vtktype/, ""));
    if (!type) scanner.fail(`${what} has the unknown type ${quoted(typeName)}.`);
    if (this.binary) {
      scanner.skipLine();
      const length = byteLengthOf(type, count);
      if (length < 0 || length > scanner.end - scanner.at) scanner.fail(`the file ends inside ${what}. It is cut off.`);
      return decodeNumbers(scanner.bytes.slice(scanner.at, (scanner.at += length)), type, count, true);
    }
    scanner.checkCount(count, `the number of values of ${what}`, 2);
    const values = new Float64Array(count);
    const value = `a value of ${what}`;
    for (let i = 0; i < count; i++) values[i] = scanNumber(scanner, type, value);
    return values;
  }

  /** An array with any METADATA after it. One of strings is passed over, and gives nothing. */
  public array(name: string, typeName: string, tuples: number, components: number): GridArray | undefined {
    if (tuples < 0 || components < 1)
      this.scanner.fail(`the array ${quoted(name)} has ${tuples} tuples of ${components} components.`);
    const isText = /^(utf8_)?string$|^variant$/i.test(typeName);
    if (isText) this.skipStrings(tuples * components, this.binary && !/variant/i.test(typeName));
    const values = isText ? undefined : this.values(typeName, tuples * components, `the array ${quoted(name)}`);
    const componentNames = this.metadata(components);
    return values && { name, components, componentNames, values };
  }

  /** Passes a METADATA block, which ends at a blank line, and gives the names of components if it has them. */
  public metadata(components: number): string[] | undefined {
    const { scanner } = this;
    if (this.peekKeyword() !== "METADATA") return undefined;
    scanner.word();
    let names: string[] | undefined;
    if (this.peekKeyword() === "COMPONENT_NAMES") {
      scanner.word();
      scanner.skipLine();
      scanner.checkCount(components, "the number of component names", 1);
      names = Array.from({ length: components }, (_, k) => this.name(scanner.line().trim()) || String(k));
    }
    if (this.peekKeyword() !== "INFORMATION") return names;
    scanner.word();
    for (let key = scanner.count("the number of keys", 8); key > 0; key--) {
      for (const keyword of ["NAME", "DATA"]) {
        if (this.peekKeyword() !== keyword) scanner.expected(keyword);
        scanner.word();
        scanner.skipLine();
      }
      // A list of strings goes on, one to a line.
      while (!scanner.atLineEnd() && !/^(NAME|[A-Z]+_[A-Z_]+|CELLS|FIELD|SCALARS|VECTORS)$/.test(scanner.peekWord()))
        scanner.skipLine();
    }
    return names;
  }

  /** In binary, a string's length comes first, in 1, 2, 4 or 8 bytes as its top two bits are 3, 2, 1 or 0. */
  private skipStrings(count: number, binary: boolean): void {
    const { scanner } = this;
    scanner.skipLine();
    scanner.checkCount(count, "the number of strings", 1);
    for (let i = 0; i < count; i++) {
      if (!binary) {
        scanner.skipLine();
        continue;
      }
      const first = scanner.bytes[scanner.at++];
      let length = first & 63;
      for (let more = (8 >> (first >> 6)) - 1; more > 0; more--) length = 256 * length + scanner.bytes[scanner.at++];
      scanner.checkCount(length, "a string's length", 1);
      scanner.at += length;
    }
  }
}
