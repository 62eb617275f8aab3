import { DotBlock } from "@babylonjs/core/Materials/Node/Blocks/dotBlock.pure.js";
import { FragmentOutputBlock } from "@babylonjs/core/Materials/Node/Blocks/Fragment/fragmentOutputBlock.pure.js";
import { GradientBlock, GradientBlockColorStep } from "@babylonjs/core/Materials/Node/Blocks/gradientBlock.pure.js";
import { InputBlock } from "@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.pure.js";
import { NormalizeBlock } from "@babylonjs/core/Materials/Node/Blocks/normalizeBlock.pure.js";
import { RemapBlock } from "@babylonjs/core/Materials/Node/Blocks/remapBlock.pure.js";
import { ScaleBlock } from "@babylonjs/core/Materials/Node/Blocks/scaleBlock.pure.js";
import { TransformBlock } from "@babylonjs/core/Materials/Node/Blocks/transformBlock.pure.js";
import {
  TrigonometryBlock,
  TrigonometryBlockOperations,
} from "@babylonjs/core/Materials/Node/Blocks/trigonometryBlock.pure.js";
import { InstancesBlock } from "@babylonjs/core/Materials/Node/Blocks/Vertex/instancesBlock.pure.js";
import { VertexOutputBlock } from "@babylonjs/core/Materials/Node/Blocks/Vertex/vertexOutputBlock.pure.js";
import { ViewDirectionBlock } from "@babylonjs/core/Materials/Node/Blocks/viewDirectionBlock.pure.js";
import { NodeMaterialBlockTargets } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js";
import { NodeMaterialSystemValues } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialSystemValues.js";
import { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.pure.js";
import type { NodeMaterialBlock } from "@babylonjs/core/Materials/Node/nodeMaterialBlock.js";
import type { NodeMaterialConnectionPoint } from "@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import type { Curvature } from "../../../core/fairing/curvature.js";
import { PatchCurvatureBlock } from "./patchCurvatureBlock.js";
import { DEFAULT_LINE_COUNT, ReflectionLinesBlock } from "./reflectionLinesBlock.js";

export const FAIRING_VIEWS = ["mean curvature", "gaussian curvature", "reflection lines", "highlight lines"] as const;
export type FairingView = (typeof FAIRING_VIEWS)[number];

/** Many hues, so that a small ripple shows. */
const CURVATURE_COLOURS = ["#2b2a86", "#2f6fdc", "#27b9d6", "#4fd08a", "#c5e04a", "#fbc234", "#f2762b", "#b81f2d"];
const LINE_COLOURS = ["#222a3a", "#f2f4f8"];
/** The brightness where the surface is seen edge on. */
const DARKEST = 0.55;

/** A ready node material for one view of a fair surface. The Node Material Editor can open its graph. */
export class InspectionMaterial {
  public readonly material: NodeMaterial;
  /** Which curvature is shown, if one is. */
  public readonly curvature: keyof Curvature | undefined;
  private readonly least = uniform("least", -1);
  private readonly most = uniform("most", 1);
  private readonly count = uniform("count", DEFAULT_LINE_COUNT);

  public constructor(
    public readonly view: FairingView,
    scene: Scene,
  ) {
    this.curvature = view === "mean curvature" ? "mean" : view === "gaussian curvature" ? "gaussian" : undefined;
    const shaderLanguage = scene.getEngine().isWebGPU ? ShaderLanguage.WGSL : ShaderLanguage.GLSL;
    const material = (this.material = new NodeMaterial(view, scene, { shaderLanguage }));
    material.backFaceCulling = false;

    const world = new InstancesBlock("instances").output;
    const position = new InputBlock("position").setAsAttribute().output;
    const worldPosition = wire(new TransformBlock("worldPosition"), { vector: position, transform: world }).output;
    const viewProjection = new InputBlock("viewProjection").setAsSystemValue(
      NodeMaterialSystemValues.ViewProjection,
    ).output;
    const projected = wire(new TransformBlock("projected"), { vector: worldPosition, transform: viewProjection });
    material.addOutputNode(wire(new VertexOutputBlock("vertex"), { vector: projected.output }));

    const patch = new PatchCurvatureBlock("curvature");
    // These blocks would run for each vertex, and the lines need their results at each pixel.
    const perPixel = { target: NodeMaterialBlockTargets.Fragment };
    const turned = Object.assign(new TransformBlock("worldNormal"), perPixel, { transformAsDirection: true });
    wire(turned, { vector: patch.normal, transform: world });
    const worldNormal = wire(new NormalizeBlock("unitNormal"), { input: turned.xyz }).output;
    const eye = Object.assign(new ViewDirectionBlock("viewDirection"), perPixel);
    const viewDirection = wire(eye, { worldPosition }).output;

    const lines = (): ReflectionLinesBlock =>
      wire(new ReflectionLinesBlock("lines"), { worldNormal, viewDirection, count: this.count.output });
    const range = { sourceMin: this.least.output, sourceMax: this.most.output };
    const scale = (input: NodeMaterialConnectionPoint): NodeMaterialConnectionPoint => {
      const remap = wire(new RemapBlock("scale"), { input, ...range });
      remap.targetRange.set(0, 1);
      return remap.output;
    };
    const value = this.curvature
      ? scale(patch[this.curvature])
      : lines()[view === "reflection lines" ? "reflection" : "highlight"];
    const input = colour(value, this.curvature ? CURVATURE_COLOURS : LINE_COLOURS);
    const shaded = wire(new ScaleBlock("shaded"), { input, factor: headlight(worldNormal, viewDirection) });
    material.addOutputNode(wire(new FragmentOutputBlock("fragment"), { rgb: shaded.output }));
    material.build();
  }

  /** The curvatures at the two ends of the colour scale. */
  public set range([least, most]: readonly [number, number]) {
    // Where they are one, as on a plane, that value gets the middle colour.
    const margin = least < most ? 0 : Math.abs(most) || 1;
    this.least.value = least - margin;
    this.most.value = most + margin;
  }

  public set lineCount(count: number) {
    this.count.value = count;
  }
}

function uniform(name: string, value: number): InputBlock {
  return Object.assign(new InputBlock(name), { value });
}

function wire<Block extends NodeMaterialBlock>(
  block: Block,
  inputs: Record<string, NodeMaterialConnectionPoint>,
): Block {
  for (const [name, from] of Object.entries(inputs)) from.connectTo(block.getInputByName(name)!);
  return block;
}

function colour(gradient: NodeMaterialConnectionPoint, colours: string[]): NodeMaterialConnectionPoint {
  const block = wire(new GradientBlock("colours"), { gradient });
  block.colorSteps = colours.map(
    (hex, i) => new GradientBlockColorStep(i / (colours.length - 1), Color3.FromHexString(hex)),
  );
  return block.output;
}

function headlight(left: NodeMaterialConnectionPoint, right: NodeMaterialConnectionPoint): NodeMaterialConnectionPoint {
  const facing = wire(new TrigonometryBlock("facing"), { input: wire(new DotBlock("cosine"), { left, right }).output });
  facing.operation = TrigonometryBlockOperations.Abs;
  const light = wire(new RemapBlock("light"), { input: facing.output });
  light.sourceRange.set(0, 1);
  light.targetRange.set(DARKEST, 1);
  return light.output;
}
