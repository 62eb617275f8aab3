/**
 * Semi-sharp creases
 * One eight-sided prism, whose rims are found by their angle and stay sharp for 0, 1, 2 and all levels.
 */
import { Color3, MeshBuilder, type Scene, StandardMaterial } from "@babylonjs/core";
import { CreateSubdivisionSurface } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = MeshBuilder.CreateCylinder("prism", { height: 1.6, diameter: 2, tessellation: 8 }, scene);
  const material = (source.material = new StandardMaterial("brass", scene));
  material.diffuseColor = new Color3(0.9, 0.62, 0.3);
  material.specularColor.set(0.4, 0.4, 0.4);

  [0, 1, 2, 10].forEach((creaseSharpness, i) => {
    const options = { source, recoverQuads: true, levels: 4, creaseAngle: 60, creaseSharpness };
    CreateSubdivisionSurface(`sharpness ${creaseSharpness}`, options, scene).position.x = 2.3 * i;
  });
  source.dispose();
  studio(scene, { alpha: -1.45 });
}
