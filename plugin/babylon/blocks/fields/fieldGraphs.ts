import { LightBlock } from "@babylonjs/core/Materials/Node/Blocks/Dual/lightBlock.pure.js";
import { FragmentOutputBlock } from "@babylonjs/core/Materials/Node/Blocks/Fragment/fragmentOutputBlock.pure.js";
import { InputBlock } from "@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.pure.js";
import { TransformBlock } from "@babylonjs/core/Materials/Node/Blocks/transformBlock.pure.js";
import { InstancesBlock } from "@babylonjs/core/Materials/Node/Blocks/Vertex/instancesBlock.pure.js";
import { VertexOutputBlock } from "@babylonjs/core/Materials/Node/Blocks/Vertex/vertexOutputBlock.pure.js";
import { NodeMaterialSystemValues } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialSystemValues.js";
import { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.pure.js";
import type { NodeMaterialConnectionPoint } from "@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedColorMapBlock, CurvedFieldBlock, CurvedIsolinesBlock } from "./fieldBlocks.js";

export interface FieldNodeMaterialOptions {
  /** Whether the scene's lights and shadows shade it. Without them, colours are exactly the legend's. True by default. */
  lit?: boolean;
}

/** A ready graph to start from: field, colour map, isolines and lights, in the engine's own shader language. */
export function CreateFieldNodeMaterial(
  name: string,
  { lit = true }: FieldNodeMaterialOptions,
  scene: Scene,
): NodeMaterial {
  const shaderLanguage = scene.getEngine().isWebGPU ? ShaderLanguage.WGSL : ShaderLanguage.GLSL;
  const material = new NodeMaterial(name, scene, { shaderLanguage });
  const world = new InstancesBlock("world").output;
  const attribute = (own: string): NodeMaterialConnectionPoint => new InputBlock(own).setAsAttribute(own).output;
  const position = transformed("world position", attribute("position"), world, 1);
  const viewProjection = new InputBlock("view projection").setAsSystemValue(NodeMaterialSystemValues.ViewProjection);
  const vertex = new VertexOutputBlock("vertex");
  transformed("screen position", position, viewProjection.output, 1).connectTo(vertex.vector);

  const [field, map, lines] = [
    new CurvedFieldBlock("field"),
    new CurvedColorMapBlock("colour map"),
    new CurvedIsolinesBlock("isolines"),
  ];
  field.fraction.connectTo(map.fraction);
  field.missing.connectTo(map.missing);
  field.fraction.connectTo(lines.fraction);
  map.rgb.connectTo(lines.color);
  const fragment = new FragmentOutputBlock("fragment");
  if (lit) {
    const lights = new LightBlock("lights");
    position.connectTo(lights.worldPosition);
    transformed("world normal", attribute("normal"), world, 0).connectTo(lights.worldNormal);
    lines.rgb.connectTo(lights.diffuseColor);
    lights.diffuseOutput.connectTo(fragment.rgb);
  } else lines.rgb.connectTo(fragment.rgb);

  material.backFaceCulling = false;
  material.addOutputNode(vertex).addOutputNode(fragment).build(false, true, true);
  return material;
}

function transformed(
  name: string,
  vector: NodeMaterialConnectionPoint,
  matrix: NodeMaterialConnectionPoint,
  w: number,
): NodeMaterialConnectionPoint {
  const block = new TransformBlock(name);
  block.complementW = w;
  vector.connectTo(block.vector);
  matrix.connectTo(block.transform);
  return block.output;
}
