/**
 * The construction, step by step
 * The faces by convexity with their normals, the hull of tetrahedra, the control points by sign, and the face and edge patches.
 */
import type { Scene } from "@babylonjs/core";
import { type APatchSurfaceOptions, CreateAPatchSurface } from "babylon-curved";
import { ball, blob } from "../../shapes/coarseModels.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const steps: Record<string, APatchSurfaceOptions> = {
    convexity: { view: "convexity", showNormals: true, showMesh: true },
    hull: { showHull: true },
    "control points": { view: "edge patches", showControlPoints: true },
    patches: { view: "patches" },
  };
  Object.entries(steps).forEach(([name, options], i) => {
    const source = options.showControlPoints ? ball() : blob();
    CreateAPatchSurface(name, { source, ...options }, scene).position.x = 3.8 * i;
  });
  studio(scene, { alpha: -Math.PI / 2, beta: 1.3 });
}
