/**
 * Subdivision in a node graph
 * A box goes through the subdivision block, which keeps its edges sharp for a level and a half.
 */
import { BoxBlock, GeometryOutputBlock, NodeGeometry, type Scene } from "@babylonjs/core";
import { SubdivisionSurfaceBlock } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const box = new BoxBlock("box");
  const smooth = new SubdivisionSurfaceBlock("smooth");
  smooth.levels.value = 4;
  smooth.creaseAngle.value = 45;
  smooth.creaseSharpness.value = 1.5;

  const graph = new NodeGeometry("die");
  graph.outputBlock = new GeometryOutputBlock("output");
  box.geometry.connectTo(smooth.geometry);
  smooth.output.connectTo(graph.outputBlock.geometry);
  graph.build();
  graph.createMesh("die", scene);
  studio(scene);
}
