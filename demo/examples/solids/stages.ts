/**
 * From CAD to cells
 * The method's four stages on a capped cylinder: Bézier elements, a linear mesh, that mesh elevated, and the exact one.
 */
import type { Scene } from "@babylonjs/core";
import { createArc, CreateExactSolidAsync, createExtrusion } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = createExtrusion([createArc({ radius: 1, normal: [0, 1, 0] })], [0, 2.4, 0]);
  for (const [index, stage] of (["elements", "linear", "elevated", "exact"] as const).entries()) {
    const mesh = await CreateExactSolidAsync(
      stage,
      { source, stage, size: 1.3, controlNet: stage === "elevated" },
      scene,
    );
    mesh.position.x = 2.6 * index;
  }
  studio(scene, { alpha: -1.5 });
}
