import type { Effect } from "@babylonjs/core/Materials/effect.pure.js";
import { InputBlock } from "@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.pure.js";
import { NodeMaterialBlockConnectionPointTypes as Types } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockConnectionPointTypes.js";
import { NodeMaterialBlockTargets } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js";
import type { NodeMaterial } from "@babylonjs/core/Materials/Node/nodeMaterial.pure.js";
import { NodeMaterialBlock } from "@babylonjs/core/Materials/Node/nodeMaterialBlock.js";
import type { NodeMaterialConnectionPoint } from "@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js";
import type { NodeMaterialBuildState } from "@babylonjs/core/Materials/Node/nodeMaterialBuildState.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { FieldPaint } from "../../materials/fieldPaint.js";
import {
  FieldShaderCode,
  type FieldShaderPart,
  OFFSET_ATTRIBUTE,
  PATCH_TEXTURE,
  POINT_ATTRIBUTE,
  STYLE_TEXTURE,
} from "../../materials/fieldShaders.js";

/** The version of the blocks' stored form. */
const FORMAT_VERSION = 1;

/** A block that reads the field, or the colour scale, of the curved mesh that is being drawn. */
abstract class PaintBlock extends NodeMaterialBlock {
  public constructor(name: string) {
    super(name, NodeMaterialBlockTargets.Fragment);
  }

  public override bind(effect: Effect, material: NodeMaterial, mesh?: Mesh): void {
    const paint = FieldPaint.Of(mesh) ?? FieldPaint.Blank(material.getScene());
    effect.setTexture(STYLE_TEXTURE, paint.style!);
    if (this instanceof CurvedFieldBlock) effect.setTexture(PATCH_TEXTURE, paint.patches!);
  }

  public override serialize(): Record<string, unknown> {
    return { ...super.serialize(), curvedVersion: FORMAT_VERSION };
  }

  public override _deserialize(data: Record<string, unknown>, scene: Scene, rootUrl: string): void {
    if (Number(data.curvedVersion) > FORMAT_VERSION)
      throw new CurvedError(
        "unsupported",
        `The block "${String(data.name)}" was saved by a newer babylon-curved. Update the package.`,
      );
    super._deserialize(data, scene, rootUrl);
  }

  protected emit(state: NodeMaterialBuildState, textures: string[], parts: FieldShaderPart[]): void {
    const wgsl = state.shaderLanguage === ShaderLanguage.WGSL;
    state.sharedData.forcedBindableBlocks.push(this);
    for (const texture of textures.filter((name) => !state.samplers.includes(name))) {
      state.samplers.push(texture);
      state._samplerDeclaration += wgsl
        ? `var ${texture}: texture_2d<f32>;\n`
        : `uniform highp sampler2D ${texture};\n`;
    }
    for (const part of parts) state._emitFunction(`curved ${part}`, FieldShaderCode(part, wgsl), "");
  }

  protected assign(state: NodeMaterialBuildState, output: NodeMaterialConnectionPoint, expression: string): void {
    state.compilationString += `${state._declareOutput(output)} = ${expression};\n`;
  }
}

const valueOr = (input: NodeMaterialConnectionPoint, otherwise: string): string =>
  input.isConnected ? input.associatedVariableName : otherwise;

/** The true value at the pixel of the field that the mesh's controller has chosen. */
export class CurvedFieldBlock extends PaintBlock {
  public constructor(name: string) {
    super(name);
    for (const input of ["point", "offset"]) this.registerInput(input, Types.Vector4);
    for (const output of ["value", "fraction", "missing"]) this.registerOutput(output, Types.Float);
  }

  public override getClassName(): string {
    return "CurvedFieldBlock";
  }

  public get value(): NodeMaterialConnectionPoint {
    return this._outputs[0];
  }

  /** 0 at the bottom of the colour scale and 1 at its top. */
  public get fraction(): NodeMaterialConnectionPoint {
    return this._outputs[1];
  }

  /** 1 where the field has no value. */
  public get missing(): NodeMaterialConnectionPoint {
    return this._outputs[2];
  }

  public override autoConfigure(): void {
    for (const [i, attribute] of [POINT_ATTRIBUTE, OFFSET_ATTRIBUTE].entries()) {
      if (this._inputs[i].isConnected) continue;
      new InputBlock(attribute, NodeMaterialBlockTargets.Vertex, Types.Vector4)
        .setAsAttribute()
        .output.connectTo(this._inputs[i]);
    }
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    this.emit(state, [STYLE_TEXTURE, PATCH_TEXTURE], ["style", "net", "inversion", "field"]);
    const here = state._getFreeVariableName("curvedHere");
    const [point, offset] = this._inputs.map((input) => input.associatedVariableName);
    state.compilationString += `${state._declareLocalVar(here, Types.Vector3)} = curvedField(${point}, ${offset});\n`;
    this._outputs.forEach((output, i) => this.assign(state, output, `${here}.${"xyz"[i]}`));
    return this;
  }
}

/** The colour of a fraction of the scale, with the mesh's colour map, bands and missing colour. */
export class CurvedColorMapBlock extends PaintBlock {
  public constructor(name: string) {
    super(name);
    this.registerInput("fraction", Types.Float).registerInput("missing", Types.Float, true);
    this.registerOutput("rgb", Types.Color3);
  }

  public override getClassName(): string {
    return "CurvedColorMapBlock";
  }

  public get fraction(): NodeMaterialConnectionPoint {
    return this._inputs[0];
  }

  public get missing(): NodeMaterialConnectionPoint {
    return this._inputs[1];
  }

  public get rgb(): NodeMaterialConnectionPoint {
    return this._outputs[0];
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    this.emit(state, [STYLE_TEXTURE], ["style"]);
    this.assign(
      state,
      this.rgb,
      `curvedColor(${this.fraction.associatedVariableName}, ${valueOr(this.missing, "0.0")})`,
    );
    return this;
  }
}

/** Smooth lines of constant screen width over a colour. What is not connected comes from the mesh's isoline options. */
export class CurvedIsolinesBlock extends PaintBlock {
  public constructor(name: string) {
    super(name);
    this.registerInput("fraction", Types.Float).registerInput("color", Types.Color3, true);
    this.registerInput("intervals", Types.Float, true).registerInput("width", Types.Float, true);
    this.registerInput("lineColor", Types.Color3, true);
    this.registerOutput("rgb", Types.Color3).registerOutput("cover", Types.Float);
  }

  public override getClassName(): string {
    return "CurvedIsolinesBlock";
  }

  public get fraction(): NodeMaterialConnectionPoint {
    return this._inputs[0];
  }

  public get color(): NodeMaterialConnectionPoint {
    return this._inputs[1];
  }

  /** The lines divide the fractions from 0 to 1 into this many parts. */
  public get intervals(): NodeMaterialConnectionPoint {
    return this._inputs[2];
  }

  /** In pixels. */
  public get width(): NodeMaterialConnectionPoint {
    return this._inputs[3];
  }

  public get lineColor(): NodeMaterialConnectionPoint {
    return this._inputs[4];
  }

  public get rgb(): NodeMaterialConnectionPoint {
    return this._outputs[0];
  }

  /** How much of the pixel a line covers. */
  public get cover(): NodeMaterialConnectionPoint {
    return this._outputs[1];
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    this.emit(state, [STYLE_TEXTURE], ["style", "isolines"]);
    const [intervals, width] = [
      valueOr(this.intervals, "curvedSetting(1).z"),
      valueOr(this.width, "curvedSetting(1).w"),
    ];
    this.assign(state, this.cover, `curvedIsolines(${this.fraction.associatedVariableName}, ${intervals}, ${width})`);
    const [color, line] = [
      valueOr(this.color, `vec3${state.fSuffix}(1.0)`),
      valueOr(this.lineColor, "curvedSetting(3).rgb"),
    ];
    this.assign(state, this.rgb, `mix(${color}, ${line}, ${this.cover.associatedVariableName})`);
    return this;
  }
}
