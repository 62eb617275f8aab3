/**
 * A solver's result
 * Stress in a connecting rod, from CalculiX on quadratic tetrahedra. Switch to linear cells to see what other viewers
 * show, and point at the rod to read its true values.
 */
import { ImportMeshAsync, type Mesh, type Scene } from "@babylonjs/core";
import "babylon-curved";
import { CurvedLegend, CurvedProbeReadout } from "babylon-curved/gui";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const { meshes } = await ImportMeshAsync("models/rod.frd.gz", scene, {
    pluginOptions: { cellMesh: { field: "STRESS", component: "vonMises", colorMap: "spectral", edges: true } },
  });
  const rod = meshes[0] as Mesh;
  new CurvedLegend(rod);
  new CurvedProbeReadout(rod);
  studio(scene, { alpha: -1.2, beta: 1.95 });
}
