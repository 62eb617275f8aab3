/**
 * A STEP file, filled
 * A pulley from a CAD system, with whole cells cut away. Its boundary is the CAD surface at any cell size.
 */
import { ImportMeshAsync, type Scene } from "@babylonjs/core";
import "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  await ImportMeshAsync("models/pulley.step", scene, {
    pluginOptions: { splineModel: { size: 16, cut: "cells", planeNormal: [0.4, 0.5, 1], planeOffset: 12 } },
  });
  studio(scene, { beta: 1 });
}
