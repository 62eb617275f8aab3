/**
 * A T-spline solid
 * On the left the Bézier elements of a bicubic T-spline, with their T-junctions. On the right, tetrahedra of degree 6 fill it.
 */
import type { Scene } from "@babylonjs/core";
import { CreateExactSolidAsync } from "babylon-curved";
import { tSplineRing } from "../../shapes/tSplineRing.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = tSplineRing();
  const surface = await CreateExactSolidAsync("surface", { source, stage: "elements" }, scene);
  surface.position.x -= 6.8;
  await CreateExactSolidAsync("solid", { source, cut: "cells", planeNormal: [0.3, 0, 1], planeOffset: 0.8 }, scene);
  studio(scene, { alpha: -1.5, beta: 0.85 });
}
