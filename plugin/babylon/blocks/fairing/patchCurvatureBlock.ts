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
import { inLanguageOf } from "./shaderDialect.js";

const SAMPLER = "fairNets";

// A jet is a function's value and its first and second derivatives. Patches are summed by Horner's rule in the form
// s ← (1 - t) s + C(n, i) tⁱ pᵢ, on jets, which divides by nothing and so holds on the patch's edges too.
const functions = (): string => `
fn fairTimes(jet: vec3f, t: f32) -> vec3f {
  return jet * t + vec3f(0.0, jet.x, 2.0 * jet.y);
}
fn fairGeometry(place: vec4f) -> mat2x3f {
  var degree: i32 = min(i32(place.w + 0.5), ${SPECIAL_DEGREE});
  var texel: i32 = ${NET_UNIT} * i32(place.z + 0.5);
  var zSign: f32 = 1.0;
  var p: vec3f = vec3f(0.0);
  var pu: vec3f = p; var pv: vec3f = p; var puu: vec3f = p; var puv: vec3f = p; var pvv: vec3f = p;
  var v: f32 = 1.0 - place.y;
  var byV: vec3f = vec3f(1.0, 0.0, 0.0);
  for (var j: i32 = 0; j <= degree; j++) {
    var q: vec3f = vec3f(0.0);
    var qu: vec3f = q; var quu: vec3f = q;
    var u: f32 = 1.0 - place.x;
    var byU: vec3f = vec3f(1.0, 0.0, 0.0);
    for (var i: i32 = 0; i <= degree; i++) {
      var node: vec4f = textureLoad(${SAMPLER}, vec2i(texel % ${NET_ROW}, texel / ${NET_ROW}), 0);
      texel++;
      zSign = node.w;
      quu = u * quu - 2.0 * qu + byU.z * node.xyz;
      qu = u * qu - q + byU.y * node.xyz;
      q = u * q + byU.x * node.xyz;
      byU = fairTimes(byU, place.x) * f32(degree - i) / f32(i + 1);
    }
    pvv = v * pvv - 2.0 * pv + byV.z * q;
    puv = v * puv - pu + byV.y * qu;
    puu = v * puu + byV.x * quu;
    pv = v * pv - p + byV.y * q;
    pu = v * pu + byV.x * qu;
    p = v * p + byV.x * q;
    byV = fairTimes(byV, place.y) * f32(degree - j) / f32(j + 1);
  }
  var size: f32 = length(pu);
  pu /= size;
  pv /= size;
  var normal: vec3f = cross(pu, pv);
  var area: f32 = length(normal);
  normal /= area;
  var bend: vec3f = -vec3f(dot(puu, normal), dot(puv, normal), dot(pvv, normal)) / size / size;
  var mean: f32 = 0.5 * (bend.z - 2.0 * dot(pu, pv) * bend.y + dot(pv, pv) * bend.x);
  var curvatures: vec3f = vec3f(mean, bend.x * bend.z - bend.y * bend.y, 0.0) / (area * area);
  return mat2x3f(normal * vec3f(1.0, 1.0, zSign), curvatures);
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
    state.compilationString += `${inLanguageOf(state, `var ${found}: mat2x3f`)} = fairGeometry(${this.place.associatedVariableName});
      ${state._declareOutput(this.mean)} = ${found}[1].x;
      ${state._declareOutput(this.gaussian)} = ${found}[1].y;
      ${state._declareOutput(this.normal)} = ${found}[0];\n`;
    return this;
  }
}

export function RegisterPatchCurvatureBlock(): void {
  RegisterClass("BABYLON.PatchCurvatureBlock", PatchCurvatureBlock);
}
