import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { InputBlock } from "@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.pure.js";
import { NodeMaterialBlockConnectionPointTypes as Types } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockConnectionPointTypes.js";
import { NodeMaterialBlockTargets } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js";
import type { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.pure.js";
import { NodeMaterialBlock } from "@babylonjs/core/Materials/Node/nodeMaterialBlock.js";
import type { NodeMaterialConnectionPoint } from "@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js";
import type { NodeMaterialBuildState } from "@babylonjs/core/Materials/Node/nodeMaterialBuildState.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import { SPECIAL_DEGREE } from "../../../core/fairing/specialBasis.js";
import { NET_ROW, NET_UNIT, PATCH_ATTRIBUTE, PatchNets } from "./patchNets.js";
import { inLanguageOf } from "./inLanguageOf.js";

const SAMPLER = "fairNets";

// A jet is a function's value and its first and second derivatives. Patches are summed by Horner's rule in the form
// s ← (1 - t) s + C(n, i) tⁱ pᵢ, on jets, which divides by nothing and so holds on the patch's edges too.
const functions = (): string => `
vec3 fairTimes(vec3 jet, float t) {
  return jet * t + vec3(0.0, jet.x, 2.0 * jet.y);
}
mat3 fairGeometry(vec4 place) {
  int degree = min(int(place.w + 0.5), ${SPECIAL_DEGREE});
  int texel = ${NET_UNIT} * int(place.z + 0.5);
  float zSign = 1.0;
  vec3 p = vec3(0.0);
  vec3 pu = p; vec3 pv = p; vec3 puu = p; vec3 puv = p; vec3 pvv = p;
  float v = 1.0 - place.y;
  vec3 byV = vec3(1.0, 0.0, 0.0);
  for (int j = 0; j <= degree; j++) {
    vec3 q = vec3(0.0);
    vec3 qu = q; vec3 quu = q;
    float u = 1.0 - place.x;
    vec3 byU = vec3(1.0, 0.0, 0.0);
    for (int i = 0; i <= degree; i++) {
      vec4 node = texelFetch(${SAMPLER}, ivec2(texel % ${NET_ROW}, texel / ${NET_ROW}), 0);
      texel++;
      zSign = node.w;
      quu = u * quu - 2.0 * qu + byU.z * node.xyz;
      qu = u * qu - q + byU.y * node.xyz;
      q = u * q + byU.x * node.xyz;
      byU = fairTimes(byU, place.x) * float(degree - i) / float(i + 1);
    }
    pvv = v * pvv - 2.0 * pv + byV.z * q;
    puv = v * puv - pu + byV.y * qu;
    puu = v * puu + byV.x * quu;
    pv = v * pv - p + byV.y * q;
    pu = v * pu + byV.x * qu;
    p = v * p + byV.x * q;
    byV = fairTimes(byV, place.y) * float(degree - j) / float(j + 1);
  }
  float size = length(pu);
  pu /= size;
  pv /= size;
  vec3 normal = cross(pu, pv);
  float area = length(normal);
  normal /= area;
  vec3 bend = -vec3(dot(puu, normal), dot(puv, normal), dot(pvv, normal)) / size / size;
  float mean = 0.5 * (bend.z - 2.0 * dot(pu, pv) * bend.y + dot(pv, pv) * bend.x);
  vec3 curvatures = vec3(mean, bend.x * bend.z - bend.y * bend.y, 0.0) / (area * area);
  return mat3(normal * vec3(1.0, 1.0, zSign), curvatures, p);
}`;

/**
 * A node-material block that evaluates a fair surface's own patch at each pixel, whatever its triangles.
 * Its outputs are in the mesh's local coordinates.
 */
export class PatchCurvatureBlock extends NodeMaterialBlock {
  public constructor(name: string) {
    super(name, NodeMaterialBlockTargets.Fragment);
    this.registerInput("place", Types.Vector4);
    this.registerOutput("mean", Types.Float);
    this.registerOutput("gaussian", Types.Float);
    this.registerOutput("normal", Types.Vector3);
  }

  /** The patch and its parameters. Left open, it takes the attribute that every fair surface has. */
  public get place(): NodeMaterialConnectionPoint {
    return this._inputs[0];
  }

  /** (κ₁ + κ₂) / 2. It is 1 / r on a sphere. */
  public get mean(): NodeMaterialConnectionPoint {
    return this._outputs[0];
  }

  /** κ₁ κ₂ */
  public get gaussian(): NodeMaterialConnectionPoint {
    return this._outputs[1];
  }

  /** The true unit normal. */
  public get normal(): NodeMaterialConnectionPoint {
    return this._outputs[2];
  }

  public override getClassName(): string {
    return "PatchCurvatureBlock";
  }

  public override initialize(state: NodeMaterialBuildState): void {
    state._excludeVariableName(SAMPLER);
  }

  public override autoConfigure(material: NodeMaterial): void {
    if (this.place.isConnected) return;
    const found = material.getInputBlockByPredicate(({ isAttribute, name }) => isAttribute && name === PATCH_ATTRIBUTE);
    const input =
      found ?? new InputBlock(PATCH_ATTRIBUTE, NodeMaterialBlockTargets.Vertex, Types.Vector4).setAsAttribute();
    input.output.connectTo(this.place);
  }

  public override bind(effect: Effect, _material: NodeMaterial, mesh?: Mesh): void {
    effect.setTexture(SAMPLER, (mesh && PatchNets.TextureOf(mesh)) ?? null);
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    if (state.target !== NodeMaterialBlockTargets.Fragment) return this;
    // Forced, since meshes that share the material have nets of their own.
    state.sharedData.forcedBindableBlocks.push(this);
    state._emit2DSampler(SAMPLER, "", false, undefined, false, "highp");
    state._emitFunction("fairGeometry", inLanguageOf(state, functions()), "// A Bézier patch's normal and curvatures");
    const found = state._getFreeVariableName("fairPoint");
    state.compilationString += `${inLanguageOf(state, `mat3 ${found}`)} = fairGeometry(${this.place.associatedVariableName});
      ${state._declareOutput(this.mean)} = ${found}[1].x;
      ${state._declareOutput(this.gaussian)} = ${found}[1].y;
      ${state._declareOutput(this.normal)} = ${found}[0];\n`;
    return this;
  }
}

export function RegisterPatchCurvatureBlock(): void {
  RegisterClass("BABYLON.PatchCurvatureBlock", PatchCurvatureBlock);
}
