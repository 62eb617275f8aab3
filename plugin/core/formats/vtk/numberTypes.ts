import type { TextScanner } from "../text/textScanner.js";

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

/** How one value is stored: its kind and its width in bits. */
export interface NumberType {
  kind: "float" | "int" | "uint";
  bits: number;
}

/** By the names of the XML formats, in either case. */
export function numberTypeNamed(name: string): NumberType | undefined {
  const match = /^(?:(u?int)(8|16|32|64)|(float)(32|64)|bit)$/.exec(name.toLowerCase());
  if (!match) return undefined;
  return { kind: (match[1] ?? match[3] ?? "uint") as NumberType["kind"], bits: Number(match[2] ?? match[4] ?? 1) };
}

export function byteLengthOf(type: NumberType, count: number): number {
  return Math.ceil((count * type.bits) / 8);
}

/** The values that `bytes` holds. It must start its own buffer, which is changed and may become the result's. */
export function decodeNumbers(bytes: Uint8Array, type: NumberType, count: number, bigEndian: boolean): NumberArray {
  const { kind, bits } = type;
  if (bits === 1) return Uint8Array.from({ length: count }, (_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1);
  if (bigEndian) reverseEach(bytes, bits / 8);
  const buffer = bytes.buffer as ArrayBuffer;
  if (kind === "float") return new (bits === 64 ? Float64Array : Float32Array)(buffer, 0, count);
  if (bits === 64) return narrow(new Int32Array(buffer, 0, 2 * count), kind === "int");
  const kinds = kind === "int" ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  return new kinds[bits >> 4](buffer, 0, count);
}

/** Reads a value from text. One of single precision is rounded to that, as VTK does, so text and binary files agree. */
export function scanNumber(scanner: TextScanner, { kind, bits }: NumberType, what: string): number {
  if (kind !== "float") return scanner.wholeOrReal(what);
  const value = scanner.number(what);
  return bits === 32 ? Math.fround(value) : value;
}

function reverseEach(bytes: Uint8Array, width: number): void {
  for (let start = 0; start + width <= bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** 64-bit integers, given as low and high halves. They are nearly always indices, which fit in the low half. */
function narrow(halves: Int32Array, signed: boolean): Uint32Array | Float64Array {
  const low = new Uint32Array(halves.length / 2);
  let anyHigh = 0;
  for (let i = 0; i < low.length; i++) {
    low[i] = halves[2 * i];
    anyHigh |= halves[2 * i + 1];
  }
  if (anyHigh === 0) return low;
  const wide = new Float64Array(low.length);
  for (let i = 0; i < low.length; i++)
    wide[i] = low[i] + 2 ** 32 * (signed ? halves[2 * i + 1] : halves[2 * i + 1] >>> 0);
  return wide;
}
