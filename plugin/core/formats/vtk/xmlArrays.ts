import { GrowingArray } from "../../math/growingArray.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { inflateInto } from "../text/compression.js";
import { joinBytes, quoted } from "../text/encoding.js";
import { TextScanner } from "../text/textScanner.js";
import { Base64Stream, RawStream, type ByteStream } from "./byteStreams.js";
import { unpackLz4Into } from "./lz4.js";
import { byteLengthOf, decodeNumbers, numberTypeNamed, scanNumber } from "./numberTypes.js";
import type { NumberArray, NumberType } from "./numberTypes.js";
import { childrenNamed, type XmlElement } from "./xml.js";

/**
 * Reads the `<DataArray>`s of one VTK XML file. A binary array starts with a header of 32- or 64-bit words:
 *
 *     uncompressed:  byte count | data
 *     compressed:    block count, block size, last block's size (0 if full), each block's packed size | blocks
 */
export class XmlArrays {
  private readonly scanner: TextScanner;
  private readonly bigEndian: boolean;
  private readonly wordType: NumberType;
  private readonly compressor: string;
  private readonly appended?: { start: number; raw: boolean };

  public constructor(
    public readonly file: SourceFile,
    root: XmlElement,
  ) {
    this.scanner = new TextScanner(file.bytes, file.name);
    this.bigEndian = root.attributes.get("byte_order")?.toLowerCase() === "bigendian";
    this.wordType = { kind: "uint", bits: root.attributes.get("header_type")?.endsWith("64") ? 64 : 32 };
    this.compressor = root.attributes.get("compressor") ?? "";
    const [appended] = childrenNamed(root, "AppendedData");
    if (appended?.text.length) {
      this.scanner.at = appended.text[0];
      const marked = this.scanner.peek() === 95; // _
      this.appended = { start: this.scanner.at + Number(marked), raw: appended.attributes.get("encoding") === "raw" };
    }
  }

  public fail(element: XmlElement, message: string, code?: "unsupported"): never {
    this.scanner.at = element.at;
    return this.scanner.fail(message, code);
  }

  /** An attribute that counts something. */
  public count(element: XmlElement, name: string, fallback?: number): number {
    const text = element.attributes.get(name)?.trim();
    const value = text ? Number(text) : fallback;
    if (value !== undefined && Number.isSafeInteger(value) && value >= 0) return value;
    return this.fail(element, `<${element.name}> needs a whole number as ${name}, not ${quoted(text ?? "")}.`);
  }

  public isNumeric(element: XmlElement): boolean {
    return numberTypeNamed(element.attributes.get("type") ?? "") !== undefined;
  }

  /** An array's values: `count` of them where that is known, or else all. */
  public read(element: XmlElement, count?: number): NumberArray {
    const name = `the array ${quoted(element.attributes.get("Name") ?? "Points")}`;
    const typeName = element.attributes.get("type") ?? "";
    const type = numberTypeNamed(typeName) ?? this.fail(element, `${name} has the unknown type ${quoted(typeName)}.`);
    if (count === 0) return new Float64Array(0);
    const format = element.attributes.get("format")?.toLowerCase() ?? "ascii";
    if (format !== "ascii" && format !== "binary" && format !== "appended") {
      this.fail(element, `${name} has the unknown format ${quoted(format)}.`);
    }
    const check = (found: number): void => {
      if (count === undefined || found === count) return;
      const message = `${name} holds ${found} values where ${count} are needed.`;
      if (found < count) this.fail(element, `${message} The file is cut off, or a count in it is wrong.`);
      if (type.bits > 1) this.file.warn(`${message} The rest are ignored.`);
    };
    if (format === "ascii") {
      const values = this.readText(element, type, `a value of ${name}`);
      check(values.length);
      return values.subarray(0, count);
    }
    const stream = format === "binary" ? this.inlineStream(element) : this.appendedStream(element, name);
    const broken = (how: string): never => this.fail(element, `the data of ${name} ${how}.`);
    return this.readBinary(stream, type, broken, (length) => {
      const found = Math.floor((8 * length) / type.bits);
      check(found);
      this.file.reserve(Math.max(length, 4 * found));
      return count ?? found;
    });
  }

  private readText(element: XmlElement, type: NumberType, what: string): Float64Array {
    const { scanner } = this;
    const values = new GrowingArray(Float64Array);
    for (let run = 0; run < element.text.length; run += 2) {
      scanner.at = element.text[run];
      scanner.end = element.text[run + 1];
      while (!scanner.atEnd()) values.push(scanNumber(scanner, type, what));
    }
    return values.finish();
  }

  private inlineStream({ text }: XmlElement): ByteStream {
    const runs: Uint8Array[] = [];
    for (let run = 0; run < text.length; run += 2) {
      const part = this.file.bytes.subarray(text[run], text[run + 1]);
      if (part.some((byte) => byte > 32)) runs.push(part);
    }
    return new Base64Stream(runs.length === 1 ? runs[0] : joinBytes(runs), 0);
  }

  private appendedStream(element: XmlElement, name: string): ByteStream {
    if (!this.appended) this.fail(element, `${name} is appended, but the file has no <AppendedData>. It is cut off.`);
    const start = this.appended.start + this.count(element, "offset");
    return new (this.appended.raw ? RawStream : Base64Stream)(this.file.bytes, start);
  }

  /** @param approve sees the number of bytes before they are allocated, and gives the number of values wanted */
  private readBinary(
    stream: ByteStream,
    type: NumberType,
    broken: (how: string) => never,
    approve: (length: number) => number,
  ): NumberArray {
    const decode = (bytes: Uint8Array, count: number): NumberArray =>
      decodeNumbers(bytes.subarray(0, byteLengthOf(type, count)), type, count, this.bigEndian);
    const cutOff = (): never => broken("is cut off or damaged");
    const take = (count: number): Uint8Array => stream.take(count) ?? cutOff();
    const words = (count: number): NumberArray =>
      decodeNumbers(take(byteLengthOf(this.wordType, count)).slice(), this.wordType, count, this.bigEndian);

    if (!this.compressor) {
      const [length] = words(1);
      if (length > stream.most) cutOff();
      const count = approve(length);
      return decode(take(length).slice(), count);
    }
    const unpack = /zlib/i.test(this.compressor)
      ? inflateInto
      : /lz4/i.test(this.compressor)
        ? unpackLz4Into
        : this.file.fail(`${quoted(this.compressor)} is not read. Save the file with zlib or LZ4.`, "unsupported");
    const [blockCount, blockSize, lastSize] = words(3);
    const packedSizes = words(blockCount);
    const length = blockCount === 0 ? 0 : (blockCount - 1) * blockSize + (lastSize || blockSize);
    let packed = 0;
    for (const size of packedSizes) packed += size;
    // Neither method can make more than about a thousand bytes of one.
    if (packed > stream.most || length > 1100 * packed) cutOff();
    const count = approve(length);
    const unpackBlock = (block: number, room: Uint8Array): Uint8Array => {
      const target = room.subarray(0, block + 1 < blockCount ? blockSize : length - block * blockSize);
      return unpack(take(packedSizes[block]), target)
        ? target
        : broken(`is damaged in its compressed block ${block + 1}`);
    };
    if (type.bits < 64 || type.kind === "float" || blockSize % 8 !== 0 || length % 8 !== 0) {
      const bytes = new Uint8Array(length);
      for (let block = 0; block < blockCount; block++) unpackBlock(block, bytes.subarray(block * blockSize));
      return decode(bytes, count);
    }

    // 64-bit indices are most of a file. Narrowed a block at a time, they never take their full size.
    let values: NumberArray = new Uint32Array(length / 8);
    const room = new Uint8Array(Math.min(length, Math.max(blockSize, lastSize)));
    for (let block = 0; block < blockCount; block++) {
      const bytes = unpackBlock(block, room);
      const part = decode(bytes, bytes.length / 8);
      if (part.BYTES_PER_ELEMENT > values.BYTES_PER_ELEMENT) values = new Float64Array(values);
      values.set(part, (block * blockSize) / 8);
    }
    return values.subarray(0, count);
  }
}
