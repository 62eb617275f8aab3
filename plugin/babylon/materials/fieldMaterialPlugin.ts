import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.pure.js";
import type { Material } from "@babylonjs/core/Materials/material.pure.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.pure.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { FieldPaint } from "./fieldPaint.js";
import { FieldShaderCode, OFFSET_ATTRIBUTE, PATCH_TEXTURE, POINT_ATTRIBUTE, STYLE_TEXTURE } from "./fieldShaders.js";
import { toWgsl } from "./toWgsl.js";

const NAME = "CurvedField";
const PBR_MATERIALS = ["PBRMaterial", "PBRMetallicRoughnessMaterial", "PBRSpecularGlossinessMaterial"];

/**
 * Makes a Standard or PBR material take its diffuse colour from a curved mesh's field, evaluated at each pixel. Other
 * meshes that share the material are drawn as before. A curved mesh adds it to its material by itself.
 */
export class FieldMaterialPlugin extends MaterialPluginBase {
  public static Suits(material: Material): boolean {
    return [...PBR_MATERIALS, "StandardMaterial"].includes(material.getClassName());
  }

  /** The material's plugin, which is added if it has none. */
  public static Attach(material: Material): FieldMaterialPlugin {
    return material.pluginManager?.getPlugin<FieldMaterialPlugin>(NAME) ?? new FieldMaterialPlugin(material);
  }

  public constructor(material: Material) {
    super(material, NAME, 200, { CURVED_FIELD: false });
    this.registerForExtraEvents = true;
    this._enable(true);
  }

  public override getClassName(): string {
    return "CurvedFieldMaterialPlugin";
  }

  public override isCompatible(): boolean {
    return true;
  }

  public override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
    defines.CURVED_FIELD = FieldPaint.Of(mesh) !== undefined;
  }

  public override getAttributes(attributes: string[], _scene: Scene, mesh: AbstractMesh): void {
    if (FieldPaint.Of(mesh)) attributes.push(POINT_ATTRIBUTE, OFFSET_ATTRIBUTE);
  }

  public override getSamplers(samplers: string[]): void {
    samplers.push(PATCH_TEXTURE, STYLE_TEXTURE);
  }

  /** The textures belong to the mesh, so they are bound even where the material has not changed. */
  public override hardBindForSubMesh(
    buffer: UniformBuffer,
    _scene: Scene,
    _engine: AbstractEngine,
    subMesh: SubMesh,
  ): void {
    const paint = FieldPaint.Of(subMesh.getRenderingMesh());
    if (!paint?.patches || !paint.style) return;
    buffer.setTexture(PATCH_TEXTURE, paint.patches);
    buffer.setTexture(STYLE_TEXTURE, paint.style);
  }

  public override getCustomCode(shaderType: string, language?: ShaderLanguage): Record<string, string> {
    const wgsl = language === ShaderLanguage.WGSL;
    const code =
      shaderType === "vertex"
        ? vertexCode(wgsl)
        : fragmentCode(wgsl, PBR_MATERIALS.includes(this._material.getClassName()));
    return Object.fromEntries(
      Object.entries(code).map(([point, own]) => [point, `#ifdef CURVED_FIELD\n${own}\n#endif`]),
    );
  }
}

const declare = (wgsl: boolean, kind: string, names: string[]): string =>
  names.map((name) => (wgsl ? `${kind} ${name}: vec4f;` : `${kind} vec4 ${name};`)).join("\n");

const VARYINGS = ["vCurvedPoint", "vCurvedOffset"];

function vertexCode(wgsl: boolean): Record<string, string> {
  const [from, to] = wgsl ? ["vertexInputs.", "vertexOutputs."] : ["", ""];
  const attributes = [POINT_ATTRIBUTE, OFFSET_ATTRIBUTE];
  return {
    CUSTOM_VERTEX_DEFINITIONS: `${declare(wgsl, "attribute", attributes)}\n${declare(wgsl, "varying", VARYINGS)}`,
    CUSTOM_VERTEX_MAIN_END: VARYINGS.map((varying, i) => `${to}${varying} = ${from}${attributes[i]};`).join("\n"),
  };
}

function fragmentCode(wgsl: boolean, pbr: boolean): Record<string, string> {
  const textures = [PATCH_TEXTURE, STYLE_TEXTURE].map((name) =>
    wgsl ? `var ${name}: texture_2d<f32>;` : `uniform highp sampler2D ${name};`,
  );
  const parts = (["style", "net", "inversion", "field", "isolines"] as const).map((part) =>
    FieldShaderCode(part, wgsl),
  );
  const own = (glsl: string): string => (wgsl ? toWgsl(glsl) : glsl);
  const [point, offset] = VARYINGS.map((varying) => (wgsl ? `fragmentInputs.${varying}` : varying));
  return {
    CUSTOM_FRAGMENT_DEFINITIONS: [declare(wgsl, "varying", VARYINGS), ...textures, ...parts].join("\n"),
    CUSTOM_FRAGMENT_MAIN_BEGIN: own(`
      vec3 curvedHere = curvedField(${point}, ${offset});
      float curvedLine = curvedIsolines(curvedHere.y, curvedSetting(1).z, curvedSetting(1).w) * (1.0 - curvedHere.z);
      vec3 curvedRgb = mix(curvedColor(curvedHere.y, curvedHere.z), curvedSetting(3).rgb, curvedLine);`),
    ...(pbr
      ? { CUSTOM_FRAGMENT_UPDATE_ALPHA: `surfaceAlbedo = ${wgsl ? "toLinearSpaceVec3" : "toLinearSpace"}(curvedRgb);` }
      : {
          CUSTOM_FRAGMENT_UPDATE_DIFFUSE: own("baseColor = vec4(curvedRgb, baseColor.a);\ndiffuseColor = vec3(1.0);"),
        }),
  };
}
