/**
 * Two triangles, round isolines
 * x² + y² on one quadratic quad, drawn with two triangles. On the right, a node material evaluates the same field.
 */
import type { Scene } from "@babylonjs/core";
import { createCellMesh, CreateCurvedMesh, CreateFieldNodeMaterial, lagrangeCellType } from "babylon-curved";
import { CurvedLegend, CurvedProbeReadout } from "babylon-curved/gui";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const type = lagrangeCellType("quad", 2);
  const nodes = Array.from({ length: type.nodeCount }, (_, n) => [
    2 * type.nodes[3 * n] - 1,
    2 * type.nodes[3 * n + 1] - 1,
    0,
  ]);
  const source = createCellMesh({
    positions: nodes.flat(),
    cells: [{ type, nodes: nodes.map((_, n) => n) }],
    fields: [{ name: "x² + y²", values: nodes.map(([x, y]) => x * x + y * y) }],
  });

  const smooth = CreateCurvedMesh("standard material", { source, field: "x² + y²", isolines: 12 }, scene);
  const banded = CreateCurvedMesh("node material", { source, field: "x² + y²", bands: 8, isolines: 8 }, scene);
  banded.material = CreateFieldNodeMaterial("field", { lit: false }, scene);
  banded.position.x = 2.2;
  new CurvedLegend(smooth);
  new CurvedProbeReadout(smooth);
  studio(scene, { alpha: -Math.PI / 2, beta: Math.PI / 2 });
}
