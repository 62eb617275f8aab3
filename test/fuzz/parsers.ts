import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readCellMesh, readPolygonMesh, readSplineModel } from "../../plugin/core/index.js";
import { fixture } from "../core/formats/fixtures.js";

export interface Parser {
  samples(): Uint8Array[];
  parse(bytes: Uint8Array): unknown;
}

/** Every fixture with one of these extensions is a sample. */
function fixtures(...extensions: string[]) {
  const paths = readdirSync("test/fixtures", { recursive: true, encoding: "utf8" }).sort();
  const wanted = paths.filter((path) => extensions.some((extension) => path.endsWith(extension)));
  return wanted.map((path) => readFileSync(join("test/fixtures", path)));
}

const parser = (read, ...extensions: string[]): Parser => ({
  samples: () => fixtures(...extensions),
  parse: (bytes) => read(bytes, { fileName: `case${extensions[0]}`, files: fixture }),
});

/** To fuzz another parser, add a line. */
export const PARSERS: Record<string, Parser> = {
  vtu: parser(readCellMesh, ".vtu", ".vtp"),
  blocks: parser(readCellMesh, ".vts", ".vtr", ".vti"),
  collections: parser(readCellMesh, ".pvd", ".pvtu", ".vtm"),
  vtk: parser(readCellMesh, ".vtk"),
  msh: parser(readCellMesh, ".msh"),
  inp: parser(readCellMesh, ".inp"),
  frd: parser(readCellMesh, ".frd"),
  gzip: { samples: () => fixtures(".inp").map((bytes) => gzipSync(bytes)), parse: parser(readCellMesh, ".gz").parse },
  obj: parser(readPolygonMesh, ".obj"),
  off: parser(readPolygonMesh, ".off"),
  step: {
    samples: () =>
      ["tops", "elbow", "stretched", "leaning", "bead"].map((name) =>
        readFileSync(`test/fixtures/splines/${name}.step`),
      ),
    parse: parser(readSplineModel, ".step").parse,
  },
  dat: parser(readSplineModel, ".dat"),
  iga: parser(readSplineModel, ".iga"),
  bpt: parser(readSplineModel, ".bpt"),
};
