/**
 * Your file
 * Opened with Babylon's own ImportMeshAsync, and coloured by its first field. It has not left this computer.
 */
import { ImportMeshAsync, type Mesh, type Scene } from "@babylonjs/core";
import { CutPlaneGizmo, GetCellDisplay, GetCurvedController } from "babylon-curved";
import { CurvedLegend, CurvedProbeReadout } from "babylon-curved/gui";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, opened: OpenedFiles) {
  const { file, siblings, pluginExtension, onProgress } = opened;
  const { meshes } = await ImportMeshAsync(file, scene, {
    pluginExtension,
    pluginOptions: {
      cellMesh: { siblings, onProgress, edges: true, recenter: true },
    },
  });
  const mesh = meshes[0] as Mesh;
  const [field] = GetCellDisplay(mesh)?.source?.fields.keys() ?? [];
  if (field !== undefined) {
    await GetCurvedController(mesh)?.updateAsync({ field });
  }
  new CurvedLegend(mesh);
  new CurvedProbeReadout(mesh);
  studio(scene);
  new CutPlaneGizmo(mesh);
}
