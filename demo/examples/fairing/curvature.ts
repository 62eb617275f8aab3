/**
 * Mean curvature, before and after
 * Each pixel is coloured by the patch's own curvature. Fairing moves the cage's free vertices until it changes as slowly as it can.
 */
import type { Scene } from "@babylonjs/core";
import { CreateFairSurfaceAsync, createTubeJunctionCage } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = createTubeJunctionCage(
    [
      { position: [-2.6, 0, 0], direction: [-1, 0, 0], radius: 1 },
      { position: [2.6, 0, 0], direction: [1, 0, 0], radius: 1 },
      { position: [0, 2.6, 0], direction: [0, 1, 0], radius: 0.8 },
    ],
    { segments: 24 },
  );
  await CreateFairSurfaceAsync("tee", { source, view: "mean curvature", show: "both" }, scene);
  studio(scene, { alpha: -1.5, beta: 1.2 });
}
