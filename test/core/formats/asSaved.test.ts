import { gzipSync } from "node:zlib";
import { fixture, fixtureText, read, readFixture, smallVtu } from "./fixtures";

const TEXT_FILES = ["ascii.vtu", "ascii.vtk", "series.pvd", "order2-2.2.msh", "order2-4.1.msh", "bar.inp", "bar.frd"];

/** Outside tags and version numbers, whose reals are not data. */
const reals = (text, change) =>
  text.replace(/^(?!.*(?:<|Version|\b[24]\.[12] 0 8|\b1U|100C)).*$/gm, (line) =>
    line.replace(/\d\.\d+(E[-+]\d\d)?/g, (real, exponent) => change(real, exponent)),
  );

const SAVINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/(?<=[\d,]) +(?=[-\d])/g, "\t"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  "trailing spaces": (text) => text.replaceAll("\n", "  \n"),
  "no last newline": (text) => text.trimEnd(),
  "Fortran exponents": (text) => reals(text, (real, exponent) => (exponent ? real.replace("E", "D") : `${real}D+00`)),
  gzip: (text) => gzipSync(text),
};

function contentOf({ positions, cellNodes, cellTypes, types, fields, groups, cellIds }) {
  return { positions, cellNodes, cellTypes, fields, groups, cellIds, types: types.map(({ name }) => name) };
}

describe.each(TEXT_FILES)("%s", (name) => {
  test.each(Object.keys(SAVINGS))("is the same with %s, and with no name", (saving) => {
    expect(contentOf(read(SAVINGS[saving](fixtureText(name))))).toEqual(contentOf(readFixture(name)));
  });

  test("is the same under a wrong extension", () => {
    expect(contentOf(read(fixture(name), { fileName: "MODEL.FRD" }))).toEqual(contentOf(readFixture(name)));
  });

  test("names decimal commas", () => {
    const text = fixtureText(name).replace('"0.5"', '"0,5"');
    expect(() => read(reals(text, (real) => real.replace(".", ",")))).toThrow(/decimal comma/);
  });
});

test.each(["ascii.vtk", "order2-4.1.msh", "bar.inp"])("%s may be in lower case", (name) => {
  expect(read(fixtureText(name).toLowerCase()).positions).toEqual(readFixture(name).positions);
});

test("a deck may have trailing commas and comments", () => {
  const text = fixtureText("bar.inp").replace(/(?<=\d)\n/g, ",\n** a note\n");
  expect(contentOf(read(text))).toEqual(contentOf(readFixture("bar.inp")));
});

test("names may be Latin-1 or UTF-8", () => {
  const text = fixtureText("order2-4.1.msh").replace("solid", "Gehäuse");
  for (const bytes of [Buffer.from(text, "latin1"), text]) expect([...read(bytes).groups.keys()]).toEqual(["Gehäuse"]);
});

test("an exponent may lack its letter", () => {
  expect(read(smallVtu({ points: "1.0-100 0 0  1 0 0  0 1 0  0 0 1  0 0 -1" })).positions[0]).toBe(1e-100);
});

test("ids may be sparse and out of order", () => {
  const mesh = read(`$MeshFormat\n2.2 0 8\n$EndMeshFormat
    $Nodes\n3\n9000000000 0 1 0\n5 0 0 0\n70 1 0 0\n$EndNodes\n$Elements\n1\n44 2 0 5 70 9000000000\n$EndElements`);
  expect([[...mesh.cellNodes], [...mesh.cellIds]]).toEqual([[1, 2, 0], [44]]);
});

test("a Buffer that is a view of a larger one is read, and not changed", () => {
  const whole = Buffer.concat([Buffer.alloc(3), fixture("raw.vtu")]);
  expect(contentOf(read(whole.subarray(3)))).toEqual(contentOf(readFixture("raw.vtu")));
  expect(whole.subarray(3).equals(fixture("raw.vtu"))).toBe(true);
});
