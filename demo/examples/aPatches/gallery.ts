/**
 * Smooth through the vertices
 * A ball, a blob, a starfish and a spaceship. Each surface passes through every vertex of the coarse mesh behind it.
 */
import { Color3, Mesh, type Scene, StandardMaterial } from "@babylonjs/core";
import { CreateAPatchSurface, CreatePolygonVertexData } from "babylon-curved";
import { ball, blob, spaceship, starfish } from "../../shapes/coarseModels.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  Object.entries({ ball, blob, starfish, spaceship }).forEach(([name, model], i) => {
    const material = new StandardMaterial(name, scene);
    material.diffuseColor = Color3.FromHSV([205, 140, 18, 260][i], 0.5, 0.95);
    material.specularColor.set(0.4, 0.4, 0.4);

    const smooth = CreateAPatchSurface(name, { source: model() }, scene);
    smooth.position.set(3 * i, 0, 0);
    const coarse = new Mesh(`coarse ${name}`, scene);
    CreatePolygonVertexData(model(), { creaseAngle: 0 }).applyToMesh(coarse);
    coarse.position.set(3 * i, 0, 3.8);
    smooth.material = coarse.material = material;
  });
  studio(scene, { alpha: -Math.PI / 2, beta: 0.8 });
}
