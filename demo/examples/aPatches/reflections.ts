/**
 * Reflection lines, beside Butterfly's
 * Two surfaces through the same 320 triangles: A-patches on the left, Butterfly subdivision on the right.
 */
import { RawTexture, type Scene, StandardMaterial, Texture } from "@babylonjs/core";
import { CreateAPatchSurface } from "babylon-curved";
import { blob } from "../../shapes/coarseModels.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const stripes = new Uint8Array(4 * 1024).map((_, i) => (i % 4 === 3 || Math.floor(i / 160) % 2 ? 240 : 45));
  const mirror = new StandardMaterial("stripes", scene);
  mirror.disableLighting = true;
  mirror.reflectionTexture = RawTexture.CreateRGBATexture(stripes, 1, 1024, scene);
  mirror.reflectionTexture.coordinatesMode = Texture.SPHERICAL_MODE;

  (["surface", "butterfly"] as const).forEach((view, i) => {
    const mesh = CreateAPatchSurface(view, { source: blob(2), view, tolerance: 3e-4 }, scene);
    mesh.position.x = 3 * i;
    mesh.material = mirror;
  });
  studio(scene, { alpha: -Math.PI / 2, beta: 1.3 });
}
