/**
 * A machined part
 * Eight-sided steps become true cylinders, while the shoulders stay flat and their edges sharp. Click it for an exact ray hit.
 */
import { Color3, CreateSphere, type Scene, StandardMaterial } from "@babylonjs/core";
import { type APatchController, CreateAPatchSurface, GetCurvedController } from "babylon-curved";
import { shaft } from "../../shapes/coarseModels.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const mesh = CreateAPatchSurface("shaft", { source: shaft(), creaseAngle: 60, showMesh: true }, scene);
  const material = (mesh.material = new StandardMaterial("steel", scene));
  material.diffuseColor = new Color3(0.55, 0.62, 0.72);
  const camera = studio(scene);

  const marker = CreateSphere("marker", { diameter: 0.06 }, scene);
  marker.setEnabled(false);
  scene.onPointerDown = () => {
    const ray = scene.createPickingRay(scene.pointerX, scene.pointerY, null, camera);
    const hit = GetCurvedController<APatchController>(mesh)?.intersectRay(ray);
    marker.setEnabled(hit !== undefined);
    if (hit) marker.position = hit.point;
  };
}
