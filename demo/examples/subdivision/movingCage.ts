/**
 * A moving cage
 * Only the cage's vertices are animated. Cached stencils carry each change to the smooth surface.
 */
import { Color3, type Scene, StandardMaterial } from "@babylonjs/core";
import { CreateSubdivisionSurface, GetCurvedController, type SubdivisionController } from "babylon-curved";
import { cactus } from "../../shapes/cactus.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const cage = cactus();
  const mesh = CreateSubdivisionSurface("cactus", { source: cage, levels: 4, showCage: true }, scene);
  const material = (mesh.material = new StandardMaterial("green", scene));
  material.diffuseColor = new Color3(0.35, 0.75, 0.45);
  material.specularColor.set(0.3, 0.3, 0.3);

  const controller = GetCurvedController<SubdivisionController>(mesh)!;
  const moved = cage.positions.slice();
  scene.onBeforeRenderObservable.add(() => {
    for (let i = 0; i < moved.length; i += 3) {
      const height = cage.positions[i + 1];
      moved[i] = cage.positions[i] + 0.1 * height * Math.sin(performance.now() / 400 - 0.6 * height);
    }
    controller.updateCage(moved);
  });
  studio(scene, { beta: 1.35 });
}
