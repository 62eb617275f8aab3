// The public triangle meshes, glTF files included, as polygon meshes.
import { existsSync, readdirSync } from "node:fs";
import { readPolygonMesh } from "../../../plugin/core/formats/readPolygonMesh.js";
import { createPolygonMesh } from "../../../plugin/core/polygons/polygonMesh.js";
import { readShared, sharedPath } from "../../support/needs.js";
import { pointsOf } from "../../support/polygonMeshes.js";

const FOLDER = "data/surfaces/triangles";

/** Each mesh of a .glb file with its primitives joined, once with its normals and once without. */
function readGlb(bytes) {
  const view = new DataView(bytes.buffer);
  const length = view.getUint32(12, true);
  const json = JSON.parse(new TextDecoder().decode(bytes.subarray(20, 20 + length)));
  const read = (index, size) => {
    const { bufferView, byteOffset = 0, componentType, count } = json.accessors[index];
    const [getter, width] = { 5123: ["getUint16", 2], 5125: ["getUint32", 4], 5126: ["getFloat32", 4] }[componentType];
    const { byteOffset: start = 0, byteStride = size * width } = json.bufferViews[bufferView];
    const at = (i) => 28 + length + start + byteOffset + Math.floor(i / size) * byteStride + (i % size) * width;
    return Array.from({ length: size * count }, (_, i) => view[getter](at(i), true));
  };
  return json.meshes.flatMap(({ primitives }) => {
    let [positions, normals, indices] = [[], [], []];
    for (const primitive of primitives) {
      indices = indices.concat(read(primitive.indices, 1).map((v) => v + positions.length / 3));
      positions = positions.concat(read(primitive.attributes.POSITION, 3));
      normals = normals.concat(read(primitive.attributes.NORMAL, 3));
    }
    const mesh = createPolygonMesh(positions, pointsOf(indices));
    return [mesh, { ...mesh, attributes: new Map([["normal", { size: 3, values: Float64Array.from(normals) }]]) }];
  });
}

export const listSharedMeshes = () =>
  existsSync(sharedPath(FOLDER)) ? readdirSync(sharedPath(FOLDER)).filter((name) => !name.endsWith(".json")) : [];

export function readSharedMeshes(fileName) {
  const bytes = readShared(FOLDER, fileName);
  return fileName.endsWith(".glb") ? readGlb(bytes) : [readPolygonMesh(bytes, { fileName })];
}
