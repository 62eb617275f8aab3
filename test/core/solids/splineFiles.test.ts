import { gzipSync } from "node:zlib";
import { createSplineSurface, measure, meshSolid, readSplineModel } from "babylon-curved/core";
import { describeWith, readShared, readSharedJson } from "../../support/needs.js";
import { expectExact, failure, splineFixture } from "./checks.js";

const textOf = (name: string) => new TextDecoder().decode(splineFixture(name));
const read = (text: string, fileName?: string) => readSplineModel(new TextEncoder().encode(text), { fileName });

test.each(Object.entries<number>(JSON.parse(textOf("volumes.json"))))("%s has its volume", (name, volume) => {
  expectExact(meshSolid(readSplineModel(splineFixture(name)), { size: 100 }), volume);
});

test("an assembly's parts are named, placed and converted", () => {
  const model = readSplineModel(splineFixture("tops.step"), { unit: "mm" });
  expect([model.unit, read(textOf("tops.step")).unit]).toEqual(["mm", "in"]);
  const mesh = meshSolid(model, { size: 100 });
  expect([...mesh.groups.keys()]).toEqual(["Kreisel ü"]);
  const hasNode = (...point) =>
    mesh.positions.some((_, at, all) => at % 3 === 0 && point.every((x, axis) => Math.abs(all[at + axis] - x) < 1e-9));
  expect([hasNode(0, 0, -25.4), hasNode(100 - 25.4, 0, 0)]).toEqual([true, true]);
});

test("a loose face beside a solid is left out with a warning, but a solid that leaks is refused", () => {
  const model = readSplineModel(splineFixture("sketched.step"));
  expect(meshSolid(model, { size: 100 }).warnings).toEqual([expect.stringMatching(/left out, such as face #\d+/)]);
  expect(measure(createSplineSurface(model))).toBeCloseTo(24 * Math.PI + 3, 9);
  const [solid] = model.parts;
  const leaking = { ...solid, faces: solid.faces.slice(1) };
  expect(() => meshSolid({ parts: [solid, leaking] })).toThrow(failure("invalid-mesh", /not watertight/));
});

describe.each(["tops.step", "quarter.dat", "box.iga", "box.bpt"])("%s", (name) => {
  const text = textOf(name);

  test.each(
    Object.entries({
      "a byte-order mark": Buffer.from(`\ufeff${text}`),
      "UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
      CRLF: Buffer.from(text.replaceAll("\n", "\r\n")),
      CR: Buffer.from(text.replaceAll("\n", "\r")),
      "blank lines": Buffer.from(`\n${text.replaceAll("\n", " \n\n")}`),
      tabs: Buffer.from(text.replace(/ (?!\\)/g, "\t")),
      "no last newline": Buffer.from(text.trimEnd()),
      "Fortran exponents": Buffer.from(text.replace(/\b\d+\.\d+/g, "$&D+00")),
      gzip: gzipSync(text),
    }),
  )("is the same with %s", (_, bytes) => expect(readSplineModel(bytes)).toEqual(read(text)));

  test("is refused by name when it is cut off", () => {
    expect(() => read(text.slice(0, 0.7 * text.length), name)).toThrow(failure("invalid-file", new RegExp(name)));
  });
});

test.each([
  [
    "a general trim",
    "mitred.step",
    "",
    "",
    "unsupported",
    /#\d+ \(ADVANCED_FACE\) is a curved face with a general trim/,
  ],
  ["a missing instance", "tops.step", "#16=", "#160=", "invalid-file", /refers to #16/],
  ["an assembly in itself", "tops.step", "#33,#44", "#44,#44", "invalid-file", /itself|no surfaces/],
  ["decimal commas", "box.bpt", "2.9", "2,9", "invalid-file", /comma/],
  ["a count that is too large", "box.bpt", /^6/, "6000000000", "invalid-file", /patches/],
  ["a node that is not there", "box.iga", "\n0 1 2 3", "\n99 1 2 3", "invalid-file", /node 99/],
  ["falling knots", "quarter.dat", "0 0 0 1 1 1", "0 0 0 1 0.5 1", "invalid-file", /knot/],
])("%s gets a message", (_, name, from, to, code, message) => {
  expect(() => read(textOf(name).replace(from, to), name)).toThrow(failure(code, message));
});

describeWith(["shared"], "public files", () => {
  const FOLDER = "data/surfaces/splines";
  const expected = readSharedJson(FOLDER, "expected.json");
  const load = (name) => readSplineModel(readShared(FOLDER, name), { fileName: name, unit: expected[name].unit });
  const trimmed = ["gpl-screw.step", "sliced-cylinder.step"];
  const foreign = Object.keys(expected).filter((name) => /\.(ige?s|3dm)$/.test(name));
  const others = Object.keys(expected).filter((name) => ![...trimmed, ...foreign].includes(name));

  test.each(others.filter((name) => expected[name].watertight))("%s has its volume", (name) => {
    const { volume, relativeAccuracy } = expected[name];
    expectExact(meshSolid(load(name), { size: 1e4 }), volume, relativeAccuracy);
  });

  test.each(others.filter((name) => !expected[name].watertight))("%s is open, and has its area", (name) => {
    const { area, relativeAccuracy } = expected[name];
    expect(() => meshSolid(load(name))).toThrow(failure("invalid-mesh", /not watertight/));
    expect(Math.abs(measure(createSplineSurface(load(name))) / area - 1)).toBeLessThan(relativeAccuracy);
  });

  test.each([...trimmed, ...foreign])("%s is refused with a way out", (name) => {
    const message = trimmed.includes(name) ? /#\d+ .*general trim.*Convert/ : /(IGES|Rhino).*as STEP/;
    expect(() => load(name)).toThrow(failure("unsupported", message));
  });
});
