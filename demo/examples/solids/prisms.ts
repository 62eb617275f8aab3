/**
 * Prisms for an extrusion
 * A profile of lines and arcs is swept into exact quadratic prisms, shrunken and coloured by their scaled Jacobian.
 */
import type { Scene } from "@babylonjs/core";
import { CreateExactSolidAsync, createExtrusion } from "babylon-curved";
import { bracketProfile } from "../../shapes/bracket.js";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = createExtrusion(bracketProfile(), [0, 1.2, 0]);
  await CreateExactSolidAsync("link", { source, mixed: true, size: 0.7, shrink: 0.85, field: "scaledJacobian" }, scene);
  studio(scene, { beta: 0.85 });
}
