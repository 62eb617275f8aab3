/**
 * Modes of a tuning fork
 * A displacement field bends the true cells. The step chooses one of six modes, and none of it tessellates again.
 */
import type { Scene } from "@babylonjs/core";
import { CreateCurvedMesh, GetCurvedController, readCellMesh } from "babylon-curved";
import { CurvedLegend } from "babylon-curved/gui";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const bytes = await (await fetch("models/fork.frd.gz")).arrayBuffer();
  const source = readCellMesh(new Uint8Array(bytes));
  const fork = CreateCurvedMesh(
    "fork",
    { source, field: "DISP", warp: "DISP", warpScale: 0.025, colorMap: "plasma", bands: 12 },
    scene,
  );
  GetCurvedController(fork)?.update({ step: 4 });
  new CurvedLegend(fork, { title: "Displacement" });
  studio(scene, { alpha: -1.15, beta: 1.3, zoom: 0.9 });
}
