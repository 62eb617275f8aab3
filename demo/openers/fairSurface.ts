/**
 * Your cage, faired
 * The vertices near the cage's boundary stay, and the others move until the curvature changes as slowly as it can.
 */
import type { Scene } from "@babylonjs/core";
import { CreateFairSurfaceAsync, readPolygonMesh } from "babylon-curved";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, { file, onProgress }: OpenedFiles) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const source = readPolygonMesh(bytes, { fileName: file.name });
  await CreateFairSurfaceAsync(file.name, { source, onProgress, view: "mean curvature" }, scene);
  studio(scene);
}
