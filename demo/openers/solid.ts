/**
 * Your solid
 * A closed surface is filled with Bézier cells whose boundary is that surface, and an open one is drawn as it is.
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
  const mesh = meshes[0] as Mesh;
  // CAD systems have z up.
  mesh.rotation.x = Math.PI / 2;
  studio(scene);
  new CutPlaneGizmo(mesh);
}
