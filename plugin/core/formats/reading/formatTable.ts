import { CurvedError } from "../../curvedError.js";
import { abaqusFormat } from "../abaqus/abaqusFormat.js";
import { frdFormat } from "../frd/frdFormat.js";
import { gmshFormat } from "../gmsh/gmshFormat.js";
import { decodeText, quoted } from "../text/encoding.js";
import { legacyVtkFormat, xmlVtkFormat } from "../vtk/vtkFormats.js";
import type { CellMeshFormat } from "./cellMeshFormat.js";
import type { SourceFile } from "./sourceFile.js";

const HEAD_BYTES = 65536;

const BUILT_IN: CellMeshFormat[] = [xmlVtkFormat, legacyVtkFormat, frdFormat, gmshFormat, abaqusFormat];
let formats = BUILT_IN;

/** Formats that users bring and that are not read: how each starts, what it is, and the way out. */
const NOT_READ: [RegExp, string][] = [
  [
    /^\s*MFEM\b/,
    "an MFEM mesh, which is not read. Export it as .vtu with MFEM's ParaViewDataCollection, with high-order output on",
  ],
  [/^\s*MeshVersionFormatted/m, "a Medit mesh, which is not read. Convert it to .msh with Gmsh"],
  [/^\s*\(\d+ /, "an Ansys Fluent mesh, which is not read. Convert it to .vtu"],
  [/^.HDF\r?\n/, "an HDF5 file (VTKHDF, MED, CGNS or Exodus), which is not read. Convert it to .vtu"],
  [/^\s*<(!doctype\s+)?html/i, "a web page, not a mesh. Check the address: the server may have sent an error page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the mesh itself. Fetch it with git lfs pull"],
  [/^PK\p{Cc}{2}/u, "a zip archive. Unpack it first"],
];

/** Teaches `readCellMesh` a format, in place of any with the same name. It is asked before those already known. */
export function registerCellMeshFormat(format: CellMeshFormat): void {
  if (typeof format?.read !== "function" || typeof format.detect !== "function" || !Array.isArray(format.extensions)) {
    throw new CurvedError("invalid-argument", "A format needs `name`, `extensions`, `detect` and `read`.");
  }
  formats = [format, ...formats.filter(({ name }) => name !== format.name)];
}

/** The extensions of all formats that `readCellMesh` knows, such as ".vtu". */
export function cellMeshExtensions(): string[] {
  return [...new Set(formats.flatMap(({ extensions }) => extensions))];
}

/** Whether a file's format is one that a worker knows too. The file is opened only if the user has added any. */
export function isOfBuiltInFormat(open: () => SourceFile): boolean {
  return formats === BUILT_IN || BUILT_IN.includes(formatOf(open()));
}

/** By the content. Failing that, by the extension, whose reader then says what is wrong. */
export function formatOf(file: SourceFile): CellMeshFormat {
  const head = decodeText(file.bytes, 0, Math.min(file.bytes.length, HEAD_BYTES));
  const path = file.path.toLowerCase().replace(/\.gz$/, "");
  const named = formats.filter(({ extensions }) => extensions.some((extension) => path.endsWith(extension)));
  const detected = [...named, ...formats].find((format) => format.detect(head));
  if (detected) return detected;
  if (file.bytes.every((byte) => byte <= 32)) file.fail("it is empty.");
  const other = NOT_READ.find(([start]) => start.test(head.trimStart().slice(0, 512)));
  if (other) file.fail(`it is ${other[1]}.`, "unsupported");
  const known = formats.map(({ name }) => name).join(", ");
  return (
    named[0] ??
    file.fail(
      `its format is unknown: it starts with ${quoted(head.trimStart())}. The formats read are ${known}.`,
      "unsupported",
    )
  );
}
