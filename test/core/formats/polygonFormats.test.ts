import { gzipSync } from "node:zlib";
import { CurvedError, readPolygonMesh, writeObj } from "../../../plugin/core/index.js";
import { facesOf, torus } from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";
import { readFileSync } from "node:fs";

const read = (text, fileName?) => readPolygonMesh(new Uint8Array(Buffer.from(text)), { fileName });
const fixture = (name) => readFileSync(`test/fixtures/polygons/${name}`, "utf8");
const cornerValues = ({ attributes, faceVertices }, name) => {
  const { size, values, indices = faceVertices } = attributes.get(name);
  return Array.from(indices, (i: number) => [...values.subarray(size * i, size * i + size)]);
};

describe.each(["pyramid.obj", "pyramid.off"])("%s", (name) => {
  const text = fixture(name);

  test("keeps its quad", () => {
    const mesh = read(text);
    expect([...mesh.positions]).toEqual([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 1.25]);
    expect(facesOf(mesh).join(" ")).toBe("0,3,2,1 0,1,4 1,2,4 2,3,4 3,0,4");
  });

  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${text}`,
      "UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
      "CRLF and blank lines": text.replaceAll("\n", "\r\n\r\n"),
      CR: text.replaceAll("\n", "\r"),
      tabs: text.replaceAll(" ", "\t"),
      comments: text.replaceAll("\n", " # note\n"),
      "no last newline": text.trimEnd(),
      "other keyword case": text.replace(/^(v[tn]?|f) /gm, (word) => word.toUpperCase()).replace("OFF", "off"),
      "a Fortran exponent": text.replace("1.25", "1.25D+00"),
      gzip: gzipSync(text),
    }),
  )("reads the same with %s", (_, variant) => expect(read(variant, "MODEL")).toEqual(read(text)));

  test("names decimal commas", () => expect(() => read(text.replace("1.25", "1,25"))).toThrow(/comma/));

  test("gives a mesh or a CurvedError when it is cut or changed", () => {
    const random = seededRandom(1);
    for (let round = 0; round < 1000; round++) {
      const bytes = Buffer.from(text).subarray(0, round % 2 ? undefined : random() * text.length);
      bytes[Math.floor(random() * bytes.length)] = "\n -/.9e#\\f\0".charCodeAt(11 * random());
      try {
        writeObj(read(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(CurvedError);
        expect(error.code).not.toBe("invalid-mesh");
      }
    }
  });
});

test(".obj gives seams, materials, relative numbers and tags, and lists what it skips", () => {
  const mesh = read(fixture("pyramid.obj"));
  expect(cornerValues(mesh, "uv").slice(0, 7).join(" ")).toBe("0,0 0,1 1,1 1,0 0,0 1,0 0,1");
  expect([mesh.materialNames, [...mesh.faceMaterials]]).toEqual([
    ["floor", "red roof"],
    [0, 1, 1, 1, 1],
  ]);
  expect([mesh.creases, mesh.corners]).toEqual([[[0, 1, 2.5]], [[4, 10]]]);
  expect(mesh.warnings).toEqual(['Skipped 1 of the statement "l".']);
});

test(".off gives colours, and reads its binary form", () => {
  expect(cornerValues(read(fixture("pyramid.off")), "color")[0]).toEqual([1, 0, 0.2, 1]);
  const body = Buffer.alloc(4 * 17);
  [3, 1, 0].forEach((n, i) => body.writeInt32BE(n, 4 * i));
  [0, 0, 0, 2, 0, 0, 0, 0.5, 0].forEach((x, i) => body.writeFloatBE(x, 12 + 4 * i));
  [3, 0, 1, 2, 0].forEach((n, i) => body.writeInt32BE(n, 48 + 4 * i));
  const mesh = read(Buffer.concat([Buffer.from("OFF BINARY\n"), body]));
  expect([[...mesh.positions], facesOf(mesh)]).toEqual([[0, 0, 0, 2, 0, 0, 0, 0.5, 0], [[0, 1, 2]]]);
});

test.each([
  ["v 0 0 0\nf 1 2 3\n", /line 2.*names vertex 3/],
  ["v 0 0 0\nf 0 1 1\n", /line 2.*count from 1/],
  ["v 0 nan 0\n", /line 1/],
  ["OFF\n2000000000 1 0\n0 0 0\n", /number of vertices/],
  ["OFF\n1 1 0\n0 0 0\n3 0 0 1\n", /line 4.*names vertex 1/],
  ["", /is empty/],
  ["ply\nformat ascii 1.0\n", /starts with "ply"/],
])("%j is refused with its place", (text, message) => expect(() => read(text)).toThrow(message));

test("what is written reads back exactly, whatever the materials are called", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const mesh = torus(4, 3, () => Math.floor(3 * random()), random);
    mesh.positions = mesh.positions.map((x) => x * 10 ** (2 * seed - 20));
    const indices = mesh.faceVertices.map(() => 5 * random());
    mesh.attributes = new Map([["uv", { size: 2, values: new Float64Array(10).map(random), indices }]]);
    mesh.creases = [[0, 1, 9 * random()]];
    mesh.faceMaterials = mesh.faceOffsets.slice(1).map((_, f) => f % 2);
    mesh.materialNames = ["__proto__", "a\nv 1 2 3"];
    expect(read(writeObj(mesh))).toEqual({ ...mesh, materialNames: ["__proto__", "a_v 1 2 3"] });
  }
});
