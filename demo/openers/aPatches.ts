/**
 * Your polygons, interpolated
 * Cubic A-patches pass through every vertex of the file. Edges that bend by more than the crease angle stay sharp.
 */
import type { Scene } from "@babylonjs/core";
import { CreateAPatchSurfaceAsync, readPolygonMesh } from "babylon-curved";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, { file, onProgress }: OpenedFiles) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const source = readPolygonMesh(bytes, { fileName: file.name });
  await CreateAPatchSurfaceAsync(file.name, { source, onProgress }, scene);
  studio(scene);
}
