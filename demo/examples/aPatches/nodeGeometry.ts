/**
 * A Node Geometry block
 * A ring of eight by eight segments goes through the A-patch block, which takes its normals and rounds it.
 */
import { GeometryOutputBlock, NodeGeometry, type Scene, TorusBlock } from "@babylonjs/core";
import { APatchSurfaceBlock } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const ring = new TorusBlock("ring");
  ring.tessellation.value = 8;
  const smooth = new APatchSurfaceBlock("smooth");

  const graph = new NodeGeometry("ring");
  graph.outputBlock = new GeometryOutputBlock("output");
  ring.geometry.connectTo(smooth.geometry);
  smooth.output.connectTo(graph.outputBlock.geometry);
  graph.build();
  graph.createMesh("ring", scene);
  studio(scene);
}
