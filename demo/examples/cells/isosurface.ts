/**
 * An isosurface in eight cells
 * A wave in eight hexahedra of order 4. Its isosurface follows the cells' own polynomials, and is coloured
 * by another field.
 */
import type { Scene } from "@babylonjs/core";
import { CreateCurvedMesh } from "babylon-curved";
import { CurvedLegend } from "babylon-curved/gui";
import { twistedBlock } from "../../shapes/twistedBlock.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = twistedBlock();
  const block = CreateCurvedMesh(
    "block",
    { source, cut: "isosurface", isoField: "wave", isoValue: 0.6, field: "height", tolerance: 0.015, outline: true },
    scene,
  );
  new CurvedLegend(block);
  studio(scene);
}
