import { deflateSync, gzipSync } from "node:zlib";
import { inflateInto } from "../../../../plugin/core/formats/text/compression";
import { decodeText, plainBytes } from "../../../../plugin/core/formats/text/encoding";

const text = "Wärme 1 2 3\n".repeat(3000);
const utf16 = (value) => Buffer.from(value, "utf16le");
const open = (bytes) => decodeText(plainBytes(bytes, "a.txt"));

test.each([
  ["a UTF-8 mark", Buffer.from(`\ufeff${text}`)],
  ["Latin-1", Buffer.from(text, "latin1")],
  ["UTF-16", utf16(`\ufeff${text}`)],
  ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 with no mark", utf16(text)],
  ["UTF-32", Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0))],
])("text saved with %s is the same text", (_, bytes) => expect(open(bytes)).toBe(text));

describe.each(["node:zlib", "fflate"])("unpacking with %s", (inflater) => {
  const { getBuiltinModule } = process;
  beforeAll(() => void (inflater === "fflate" && (process.getBuiltinModule = undefined)));
  afterAll(() => void (process.getBuiltinModule = getBuiltinModule));

  test("gzip of one member or several opens", () => {
    expect(open(gzipSync(utf16(`\ufeff${text}`)))).toBe(text);
    expect(open(Buffer.concat([gzipSync(text), gzipSync("end")]))).toBe(`${text}end`);
  });

  test("cut-off gzip is refused", () => {
    const packed = gzipSync(text);
    for (const cut of [2, 30, packed.length - 20]) expect(() => open(packed.subarray(0, cut))).toThrow(/cut off/);
  });

  test("a bomb is refused, whatever its trailer says", () => {
    const bomb = Buffer.concat(Array(500).fill(gzipSync(new Uint8Array(2 ** 18))));
    expect(() => open(bomb)).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
  });

  test("a zlib stream must have the declared length", () => {
    const packed = deflateSync("abcdef");
    const target = new Uint8Array(6);
    expect(inflateInto(packed, target)).toBe(true);
    expect(decodeText(target)).toBe("abcdef");
    expect([5, 7].map((length) => inflateInto(packed, new Uint8Array(length)))).toEqual([false, false]);
  });
});
