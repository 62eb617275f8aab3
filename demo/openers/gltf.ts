/**
 * Your model
 * The file as Babylon's glTF loader shows it.
 */
import { ImportMeshAsync, type Scene } from "@babylonjs/core";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, { file, pluginExtension }: OpenedFiles) {
  await ImportMeshAsync(file, scene, { pluginExtension });
  studio(scene, { alpha: 1.9 });
}
