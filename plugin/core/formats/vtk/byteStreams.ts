/** The bytes of one data array, however they are encoded. */
export interface ByteStream {
  /** No more than this many bytes are left. */
  readonly most: number;
  /** The next bytes, or undefined if they are not all there. Read-only, and good until the next call. */
  take(count: number): Uint8Array | undefined;
}

export class RawStream implements ByteStream {
  public constructor(
    private readonly bytes: Uint8Array,
    private at: number,
  ) {}

  public get most(): number {
    return this.bytes.length - this.at;
  }

  public take(count: number): Uint8Array | undefined {
    return count > this.most ? undefined : this.bytes.subarray(this.at, (this.at += count));
  }
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 61;
let sextets: Int8Array | undefined;
let sextetPairs: Int16Array | undefined;

/**
 * Base64 that may have space anywhere and padding between runs: some writers encode an array's header and its data
 * together, and some apart.
 */
export class Base64Stream implements ByteStream {
  private buffer = new Uint8Array(0);
  /** Bits that were decoded but not yet handed out. */
  private bits = 0;
  private bitCount = 0;

  public constructor(
    private readonly text: Uint8Array,
    private at: number,
  ) {}

  public get most(): number {
    return Math.floor(((this.text.length - this.at) * 6 + this.bitCount) / 8);
  }

  public take(count: number): Uint8Array | undefined {
    if (count > this.most) return undefined;
    if (this.buffer.length <= count) this.buffer = new Uint8Array(count + 1);
    const table = (sextets ??= Int8Array.from({ length: 256 }, (_, byte) =>
      ALPHABET.indexOf(String.fromCharCode(byte)),
    ));
    const { text, buffer } = this;
    const pairs = (sextetPairs ??= pairTable(table));
    const [from, to] = [new DataView(text.buffer, text.byteOffset, text.length), new DataView(buffer.buffer)];
    let filled = 0;
    while (filled < count) {
      if (this.bitCount === 0) {
        const groups = decodeGroups(from, this.at, to, filled, Math.floor((count - filled) / 3), pairs);
        this.at += 4 * groups;
        filled += 3 * groups;
        if (filled === count) break;
      }
      const byte = text[this.at++];
      if (table[byte] >= 0) {
        this.bits = ((this.bits << 6) | table[byte]) & 0xffff;
        this.bitCount += 6;
        if (this.bitCount >= 8) buffer[filled++] = this.bits >> (this.bitCount -= 8);
      } else if (byte === PADDING) {
        this.bitCount = 0;
      } else if (!(byte <= 32)) {
        return undefined;
      }
    }
    return buffer.subarray(0, count);
  }
}

/** The twelve bits that each pair of characters stands for, or -1. */
function pairTable(table: Int8Array): Int16Array {
  const pairs = new Int16Array(65536).fill(-1);
  const codes = new TextEncoder().encode(ALPHABET);
  for (const first of codes)
    for (const second of codes) pairs[first | (second << 8)] = (table[first] << 6) | table[second];
  return pairs;
}

/**
 * Decodes up to `most` groups of four characters, stopping at one that has space or padding.
 * It writes four bytes for each three, so `out` needs one to spare.
 */
function decodeGroups(text: DataView, at: number, out: DataView, to: number, most: number, pairs: Int16Array): number {
  const count = Math.min(most, Math.floor((text.byteLength - at) / 4));
  for (let group = 0; group < count; group++, at += 4, to += 3) {
    const characters = text.getInt32(at, true);
    const word = (pairs[characters & 0xffff] << 12) | pairs[characters >>> 16];
    if (word < 0) return group;
    out.setInt32(to, word << 8);
  }
  return count;
}

export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const alphabet = new TextEncoder().encode(ALPHABET);
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let at = 0, to = 0; at < bytes.length; at += 3) {
    const word = (bytes[at] << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = alphabet[(word >> shift) & 63];
  }
  return text.fill(PADDING, text.length - ((3 - (bytes.length % 3)) % 3));
}
