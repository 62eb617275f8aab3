import { CurvedError } from "../../curvedError.js";
import { checkLimit } from "../../limits.js";
import { gunzip, isGzip } from "./compression.js";

/**
 * The bytes that a reader should scan: unzipped, with no byte-order mark, and with UTF-16 or UTF-32 turned into UTF-8.
 * Anything else, binary data included, is passed through without a copy. Treat the result as read-only.
 */
export function plainBytes(input: Uint8Array | ArrayBufferLike | ArrayBufferView, fileName: string): Uint8Array {
  let bytes = asBytes(input);
  checkLimit("fileBytes", bytes.length, `The size of ${fileName} in bytes is`);
  if (isGzip(bytes)) bytes = gunzip(bytes, fileName);
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) return fromUtf32(bytes.subarray(4), true);
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return fromUtf32(bytes.subarray(4), false);
  if ((a === 0xff && b === 0xfe) || alternatesWithZero(bytes, 1)) return fromUtf16(bytes, "utf-16le");
  if ((a === 0xfe && b === 0xff) || alternatesWithZero(bytes, 0)) return fromUtf16(bytes, "utf-16be");
  return bytes;
}

/** A name or a line from a file: UTF-8 where it is valid as that, and otherwise Latin-1 as Windows extends it. */
export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= 64) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at >= end) return text;
  }
  // A decoder refuses a view of shared memory.
  const part = bytes.buffer instanceof ArrayBuffer ? bytes.subarray(start, end) : bytes.slice(start, end);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(part);
  } catch {
    return new TextDecoder("windows-1252").decode(part);
  }
}

/** A file's own words, made short and printable for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Always a plain Uint8Array, since Node's Buffer gives `slice` another meaning. */
function asBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (/ArrayBuffer]$/.test(Object.prototype.toString.call(input))) return new Uint8Array(input as ArrayBuffer);
  throw new CurvedError(
    "invalid-argument",
    `A file's contents must be a Uint8Array, not ${input === null ? "null" : typeof input}. ` +
      "For text, pass new TextEncoder().encode(text).",
  );
}

/** UTF-16 with no mark shows as plain characters with a zero beside each. */
function alternatesWithZero(bytes: Uint8Array, zeroAt: 0 | 1): boolean {
  if (bytes.length < 8) return false;
  for (let i = 0; i < 8; i += 2) if (bytes[i + zeroAt] !== 0 || bytes[i + 1 - zeroAt] < 9) return false;
  return true;
}

/** In pieces, because a large file is longer than the longest string. */
function fromUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  const step = 1 << 24;
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += step) {
    pieces.push(encoder.encode(decoder.decode(bytes.slice(at, at + step), { stream: at + step < bytes.length })));
  }
  return joinBytes(pieces);
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at + 4 <= bytes.length;) {
    const points: number[] = [];
    for (; at + 4 <= bytes.length && points.length < 8192; at += 4) {
      const point = view.getUint32(at, littleEndian);
      points.push(point <= 0x10ffff ? point : 0xfffd);
    }
    pieces.push(new TextEncoder().encode(String.fromCodePoint(...points)));
  }
  return joinBytes(pieces);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
