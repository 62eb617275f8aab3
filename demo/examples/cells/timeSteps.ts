/**
 * Steps in time
 * Nine steps of a wave on eight hexahedra of order 4, blended and played as an animation group.
 */
import type { Scene } from "@babylonjs/core";
import { CreateCurvedMesh, CreateStepAnimation } from "babylon-curved";
import { CurvedLegend } from "babylon-curved/gui";
import { twistedBlock } from "../../shapes/twistedBlock.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const block = CreateCurvedMesh(
    "block",
    {
      source: twistedBlock(),
      field: "wave",
      rangeMin: -1.5,
      rangeMax: 1.5,
      colorMap: "spectral",
      isolines: 10,
      edges: true,
    },
    scene,
  );
  CreateStepAnimation(block, { seconds: 6 }).play(true);
  new CurvedLegend(block);
  studio(scene);
}
