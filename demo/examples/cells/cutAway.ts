/**
 * Inside a solid
 * A plane clips the true cells and leaves a solid face, coloured at every pixel. Drag the arrow or the rings.
 */
import { ImportMeshAsync, type Mesh, type Scene } from "@babylonjs/core";
import { CutPlaneGizmo } from "babylon-curved";
import { CurvedLegend } from "babylon-curved/gui";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const { meshes } = await ImportMeshAsync("models/rod.frd.gz", scene, {
    pluginOptions: {
      cellMesh: {
        field: "STRESS",
        component: "vonMises",
        colorMap: "spectral",
        isolines: 12,
        outline: true,
        cut: "clip",
        planeNormal: [0.08, 0.15, 1],
      },
    },
  });
  const rod = meshes[0] as Mesh;
  new CurvedLegend(rod);
  studio(scene, { alpha: -1.95, beta: 1.15 });
  new CutPlaneGizmo(rod);
}
