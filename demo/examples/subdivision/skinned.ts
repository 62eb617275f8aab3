/**
 * A skinned, textured model
 * The source, its subdivided copy with refined skin weights, and a copy that is subdivided after skinning in every frame.
 */
import { type Scene, Vector3 } from "@babylonjs/core";
import { CreateSubdivisionSurface } from "babylon-curved";
import { tentacle } from "../../shapes/tentacle.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = tentacle(scene);
  const options = { source, recoverQuads: true, levels: 3 };
  CreateSubdivisionSurface("refined weights", options, scene).position.x = 3;
  CreateSubdivisionSurface("after skinning", { ...options, afterSkinning: true, showCage: true }, scene).position.x = 6;

  let time = 0;
  scene.onBeforeAnimationsObservable.add(() => {
    time += scene.getEngine().getDeltaTime() / 1000;
    source.skeleton?.bones.forEach((bone, b) =>
      bone.setRotation(new Vector3(0, 0, 0.25 * b * Math.sin(2 * time - 1.3 * b))),
    );
  });
  studio(scene, { alpha: -1.45, beta: 1.35 });
}
