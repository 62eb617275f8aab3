import { CurvedError } from "../curvedError.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { isObjKeyword, readObj } from "./obj/readObj.js";
import { OFF_KEYWORD, readOff } from "./off/readOff.js";
import { plainBytes, quoted } from "./text/encoding.js";
import { TextScanner } from "./text/textScanner.js";

const HASH = 35;

/**
 * Reads a `.obj` or `.off` file, gzipped or not, with its quads and larger polygons kept. The content tells the format; the
 * name is for messages. Vertices are numbered as in the file, and what was skipped is listed in the mesh's `warnings`.
 * @throws CurvedError if the file is broken, of another format, or over a limit
 */
export function readPolygonMesh(bytes: Uint8Array, { fileName = "The file" }: { fileName?: string } = {}): PolygonMesh {
  const plain = plainBytes(bytes, fileName);
  const first = new TextScanner(plain, fileName, { comment: "#" }).word();
  const extension = /\.(obj|off)(\.gz)?$/i.exec(fileName)?.[1].toLowerCase();
  if (OFF_KEYWORD.test(first) || (/^\d+$/.test(first) && extension !== "obj")) return readOff(plain, fileName);
  if (first === "" && (extension === "off" || !plain.includes(HASH))) {
    throw new CurvedError("invalid-file", `${fileName} is empty. Save it again.`);
  }
  if (first === "" || isObjKeyword(first.toLowerCase()) || extension === "obj") {
    const mesh = readObj(plain, fileName);
    if (mesh.positions.length > 0 || !mesh.warnings) return mesh;
  }
  throw new CurvedError(
    "unsupported",
    `${fileName} starts with ${quoted(first)}. Give a .obj or .off file of polygons.`,
  );
}
