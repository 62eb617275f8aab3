/**
 * Your polygons
 * The file is the cage of a subdivision surface. Level 0 shows it as it is.
 */
import type { Scene } from "@babylonjs/core";
import { CreateSubdivisionSurface, readPolygonMesh } from "babylon-curved";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, { file }: OpenedFiles) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const source = readPolygonMesh(bytes, { fileName: file.name });
  const coarse = source.faceOffsets.length < 10_000;
  CreateSubdivisionSurface(file.name, { source, levels: coarse ? 2 : 0, showCage: coarse }, scene);
  studio(scene);
}
