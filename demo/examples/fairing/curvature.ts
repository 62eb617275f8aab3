/**
 * Mean curvature, before and after
 * Each pixel is coloured by the patch's own curvature. Fairing moves the cage's free vertices until it changes as slowly as it can.
 */
import type { Scene } from "@babylonjs/core";
import { CreateFairSurfaceAsync, createTubeJunctionCage, type TubeEnd } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const ends = [0, 1, 2, 3, 4].map((i): TubeEnd => {
    const [x, y] = [Math.sin(0.4 * Math.PI * i), Math.cos(0.4 * Math.PI * i)];
    return { position: [3 * x, 3 * y, 0], direction: [x, y, 0], radius: 0.8 };
  });
  const source = createTubeJunctionCage(ends);
  await CreateFairSurfaceAsync("star", { source, view: "mean curvature", show: "both" }, scene);
  studio(scene, { alpha: -1.5, beta: 1.2, zoom: 1.5 });
}
