import fc from "fast-check";
import { TextScanner } from "../../../../plugin/core/formats/text/textScanner";

const scan = (text, options?) => new TextScanner(new TextEncoder().encode(text), "a.txt", options);
const read = (text) => scan(text).number("a value");

test("numbers round as the engine's parser rounds them", () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const written = fc.oneof(
    fc.tuple(fc.double({ noNaN: true }), fc.integer({ min: 0, max: 24 })).map(([x, n]) => x.toExponential(n)),
    fc.tuple(digits(20), digits(20), fc.integer({ min: -340, max: 320 })).map(([a, b, e]) => `${a}.${b}e${e}`),
    fc.tuple(digits(2), digits(18)).map(([a, b]) => `-${a}.${b}`),
  );
  fc.assert(
    fc.property(written, (text) => Object.is(read(text), Number(text))),
    { seed: 1, numRuns: 20000 },
  );
  for (const tie of ["9007199254740993", "9007199254740995", "4503599627370496.5", "1e23", "2.2250738585072011e-308"]) {
    expect(read(tie)).toBe(Number(tie));
  }
});

test.each([
  ["1.5D+02", 150],
  ["1.0-100", 1e-100],
  ["-2.5+101", -2.5e101],
  ["+.5", 0.5],
  ["5.", 5],
  ["2, ", 2],
  ["2e1,", 20],
  ["-nan(ind)", NaN],
  ["-1.#INF00", -Infinity],
  ["Infinity", Infinity],
])("%s is %d", (text, value) => expect(read(text)).toBe(value));

test.each(["1.0-2.0", "1-100", "1e", "1e+", ".", "-", "1.2.3", "0x10", "1_000", "1.0f"])("%s is refused", (text) => {
  expect(() => read(text)).toThrow(`expected a value but found "${text}"`);
});

test.each(["\n", "\r\n", "\r"])("a decimal comma is named with its line, with line ends %j", (end) => {
  const scanner = scan(["1 # one", "", "2,5"].join(end), { comment: "#" });
  expect(scanner.integer("a count")).toBe(1);
  expect(scanner.atLineEnd()).toBe(true);
  expect(() => scanner.number("a value")).toThrow(/a\.txt, line 3: .*"2,5".*decimal comma/);
});

test("delimiters end numbers and words", () => {
  const scanner = scan('f 1/-2 "a b"', { delimiters: "/" });
  const parts = [scanner.word(), scanner.integer("i"), scanner.word(), scanner.integer("j"), scanner.quotedWord()];
  expect(parts).toEqual(["f", 1, "/", -2, "a b"]);
  expect(() => scanner.number("a value")).toThrow(/cut off/);
});

test("a count is checked against the bytes that follow", () => {
  expect(scan("2 1 1").count("the count", 2)).toBe(2);
  expect(() => scan("4000000000 1 1").count("the count", 2)).toThrow(/only 4 bytes follow/);
  expect(() => scan("1.5").integer("an id")).toThrow(/whole number/);
  expect(() => scan("nan").finite("a coordinate")).toThrow(/finite/);
});
