import { GetEditableProperties } from "@babylonjs/core/Decorators/nodeDecorator.js";
import { GeometryInputBlock } from "@babylonjs/core/Meshes/Node/Blocks/geometryInputBlock.js";
import { GeometryOutputBlock } from "@babylonjs/core/Meshes/Node/Blocks/geometryOutputBlock.js";
import { ConditionBlock, ConditionBlockTests } from "@babylonjs/core/Meshes/Node/Blocks/conditionBlock.js";
import { BoxBlock } from "@babylonjs/core/Meshes/Node/Blocks/Sources/boxBlock.js";
import { NodeGeometryContextualSources } from "@babylonjs/core/Meshes/Node/Enums/nodeGeometryContextualSources.js";
import { NodeGeometry } from "@babylonjs/core/Meshes/Node/nodeGeometry.js";
import {
  LocalButterflyBlock,
  RegisterSubdivisionSurfaces,
  SubdivisionSurfaceBlock,
} from "../../../../plugin/babylon/builders/subdivision/index.js";
import { SUBDIVISION_SCHEMES } from "../../../../plugin/core/subdivision/schemes.js";
import { cracksOf } from "../../../support/polygonMeshes.js";

RegisterSubdivisionSurfaces();

/** A box through the block, which must come out the same once the graph has been saved and parsed. */
function buildTwice(block) {
  const graph = new NodeGeometry("graph");
  graph.outputBlock = new GeometryOutputBlock("output");
  new BoxBlock("box").geometry.connectTo(block.geometry);
  block.output.connectTo(graph.outputBlock.geometry);
  graph.build();
  const parsed = NodeGeometry.Parse(JSON.parse(JSON.stringify(graph.serialize())));
  parsed.build();
  expect([...parsed.vertexData.positions]).toEqual([...graph.vertexData.positions]);
  expect(cracksOf(graph.vertexData)).toEqual([]);
  return graph;
}

test.each(SUBDIVISION_SCHEMES)("the block survives saving with %s", (scheme) => {
  const block = Object.assign(new SubdivisionSurfaceBlock("smooth"), { scheme, creasesFromNormals: true });
  block.levels.value = 3;
  block.creaseSharpness.value = 1;
  const graph = buildTwice(block);
  expect(graph.vertexData.indices.length).toBe(36 * 64);
  expect(block._dumpCode([], [])).toContain(`.scheme = "${scheme}"`);
});

test("the editor finds the block's properties", () => {
  RegisterSubdivisionSurfaces();
  const names = GetEditableProperties(new SubdivisionSurfaceBlock("smooth")).map(({ propertyName }) => propertyName);
  expect(names.filter((name) => name === "schemeIndex")).toHaveLength(1);
});

test("the local block splits the edges at the chosen vertex only", () => {
  const [block, isFirst, id] = [
    new LocalButterflyBlock("local"),
    new ConditionBlock("first"),
    new GeometryInputBlock("id"),
  ];
  id.contextualValue = NodeGeometryContextualSources.VertexID;
  isFirst.test = ConditionBlockTests.Equal;
  id.output.connectTo(isFirst.left);
  isFirst.output.connectTo(block.selector);
  const added = buildTwice(block).vertexData.indices.length / 3 - 12;
  // A corner of a box has three to six edges, and each split adds two triangles.
  expect([6, 8, 10, 12]).toContain(added);
});
