/**
 * Your solid
 * Filled with Bézier cells whose boundary is the file's own surface. It has not left this computer.
 */
import { ImportMeshAsync, type Mesh, type Scene } from "@babylonjs/core";
import { CutPlaneGizmo } from "babylon-curved";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, opened: OpenedFiles) {
  const { file, pluginExtension, onProgress } = opened;
  const { meshes } = await ImportMeshAsync(file, scene, {
    pluginExtension,
    pluginOptions: { splineModel: { onProgress, recenter: true } },
  });
  studio(scene);
  new CutPlaneGizmo(meshes[0] as Mesh);
}
