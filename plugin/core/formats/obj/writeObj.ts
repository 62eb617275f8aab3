import { type PolygonMesh, validatePolygonMesh } from "../../polygons/polygonMesh.js";
import { joinBytes } from "../text/encoding.js";

/** Lines are encoded so many at a time, because a large file is longer than the longest string. */
const LINES_AT_ONCE = 65536;

/**
 * Writes a Wavefront file that reads back exactly: the faces, the attributes "uv" and "normal", a "color" that has one value
 * a vertex, the materials' names, and creases as OpenSubdiv's tags. The format has no place for other attributes.
 * @throws CurvedError if the mesh is not valid
 */
export function writeObj(mesh: PolygonMesh): Uint8Array {
  validatePolygonMesh(mesh);
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  const lines: string[] = [];
  const flush = (): unknown => pieces.push(encoder.encode(lines.splice(0).join("")));
  for (const line of linesOf(mesh)) if (lines.push(`${line}\n`) === LINES_AT_ONCE) flush();
  flush();
  return joinBytes(pieces);
}

function* linesOf(mesh: PolygonMesh): Generator<string> {
  const { positions, faceOffsets, faceVertices, faceMaterials } = mesh;
  const [uv, normal, color] = ["uv", "normal", "color"].map((name) => mesh.attributes?.get(name));
  const numbers = (values: Float64Array, start: number, count: number): string =>
    values.slice(start, start + count).join(" ");
  yield `# ${positions.length / 3} vertices`;
  for (let v = 0; 3 * v < positions.length; v++) {
    const rgb = color && !color.indices && color.size >= 3 ? ` ${numbers(color.values, color.size * v, 3)}` : "";
    yield `v ${numbers(positions, 3 * v, 3)}${rgb}`;
  }
  for (let i = 0; uv && i < uv.values.length; i += uv.size) yield `vt ${numbers(uv.values, i, uv.size)}`;
  for (let i = 0; normal && i < normal.values.length; i += 3) yield `vn ${numbers(normal.values, i, 3)}`;
  for (let f = 0; f + 1 < faceOffsets.length; f++) {
    if (faceMaterials && faceMaterials[f] !== faceMaterials[f - 1]) {
      const name = mesh.materialNames?.[faceMaterials[f]] ?? `material${faceMaterials[f]}`;
      // A name must not be able to end its line, continue it or start a comment.
      yield `usemtl ${name.replace(/[\p{Cc}#]|\\\s*$/gu, "_")}`;
    }
    let line = "f";
    for (let h = faceOffsets[f]; h < faceOffsets[f + 1]; h++) {
      const [vt, vn] = [uv, normal].map((attribute) => (attribute ? (attribute.indices ?? faceVertices)[h] + 1 : ""));
      line += ` ${faceVertices[h] + 1}${normal ? `/${vt}/${vn}` : uv ? `/${vt}` : ""}`;
    }
    yield line;
  }
  for (const [a, b, sharpness] of mesh.creases ?? []) yield `t crease 2/1/0 ${a} ${b} ${Math.min(sharpness, 10)}`;
  for (const [v, sharpness] of mesh.corners ?? []) yield `t corner 1/1/0 ${v} ${Math.min(sharpness, 10)}`;
  if (mesh.boundary) yield `t interpolateboundary 1/0/0 ${mesh.boundary === "edge-and-corner" ? 1 : 2}`;
}
