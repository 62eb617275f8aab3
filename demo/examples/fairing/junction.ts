/**
 * A junction of tubes
 * Only the four ends are given. Reflection lines show the rough cage's surface on the left, and the faired one on the right.
 */
import type { Scene } from "@babylonjs/core";
import { CreateFairSurfaceAsync, createTubeJunctionCage } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = createTubeJunctionCage([
    { position: [0, -3, 0], direction: [0, -1, 0], radius: 1.1 },
    { position: [-2.2, 1.8, 0.3], direction: [-1, 0.9, 0.1], radius: 0.8 },
    { position: [2.1, 1.7, 0.9], direction: [1, 0.9, 0.4], radius: 0.8 },
    { position: [0.3, 2, -2.2], direction: [0.1, 1, -1], radius: 0.6 },
  ]);
  await CreateFairSurfaceAsync("junction", { source, view: "reflection lines", lineCount: 4, show: "both" }, scene);
  studio(scene, { alpha: -1.5, beta: 1.35 });
}
