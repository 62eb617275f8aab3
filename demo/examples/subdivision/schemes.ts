/**
 * Five schemes, one cage
 * From the left: Catmull-Clark, Loop, Butterfly, which passes through the cage's vertices, Doo-Sabin, and five averagings.
 */
import { Color3, type Scene, StandardMaterial } from "@babylonjs/core";
import { CreateSubdivisionSurface } from "babylon-curved";
import { cactus } from "../../shapes/cactus.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const schemes = ["catmull-clark", "loop", "butterfly", "doo-sabin", "averaging"] as const;
  schemes.forEach((scheme, i) => {
    const options = { source: cactus(), scheme, levels: 3, averagings: 5, showCage: true };
    const mesh = CreateSubdivisionSurface(scheme, options, scene);
    mesh.position.x = 6 * i;
    const material = (mesh.material = new StandardMaterial(scheme, scene));
    material.diffuseColor = Color3.FromHSV(100 + 25 * i, 0.55, 0.85);
    material.specularColor.set(0.3, 0.3, 0.3);
  });
  studio(scene, { alpha: -1.4, beta: 1.4 });
}
