import { editableInPropertyPage, PropertyTypeForEdition } from "@babylonjs/core/Decorators/nodeDecorator.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { NodeGeometryBlockConnectionPointTypes as Types } from "@babylonjs/core/Meshes/Node/Enums/nodeGeometryConnectionPointTypes.js";
import { NodeGeometryBlock } from "@babylonjs/core/Meshes/Node/nodeGeometryBlock.js";
import type { NodeGeometryConnectionPoint } from "@babylonjs/core/Meshes/Node/nodeGeometryBlockConnectionPoint.js";
import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import {
  CONTROL_NAMES,
  CONTROL_RANGE,
  NORMAL_CHOICES,
  type NormalChoice,
} from "../../../core/aPatches/aPatchOptions.js";
import { CreateAPatchSurfaceVertexData } from "../../builders/aPatches/aPatchBuilder.js";
import { makeEditable } from "../subdivision/editableProperties.js";

/** A Node Geometry block that puts A-patches through its input's vertices. Its inputs are `CreateAPatchSurface`'s options. */
export class APatchSurfaceBlock extends NodeGeometryBlock {
  public normals: NormalChoice = "auto";

  public constructor(name: string) {
    super(name);
    this.registerInput("geometry", Types.Geometry);
    this.registerInput("tolerance", Types.Float, true, 0, 0);
    this.registerInput("creaseAngle", Types.Float, true, 0, 0, 180);
    for (const control of CONTROL_NAMES)
      this.registerInput(control, Types.Float, true, 0, -CONTROL_RANGE, CONTROL_RANGE);
    this.registerOutput("output", Types.Geometry);
  }

  public override getClassName(): string {
    return "APatchSurfaceBlock";
  }

  /** `normals` as a number, which is what the editor's lists hold. */
  public get normalsIndex(): number {
    return NORMAL_CHOICES.indexOf(this.normals);
  }

  public set normalsIndex(index: number) {
    this.normals = NORMAL_CHOICES[index];
  }

  public get geometry(): NodeGeometryConnectionPoint {
    return this.inputs[0];
  }

  /** 0 is automatic. */
  public get tolerance(): NodeGeometryConnectionPoint {
    return this.inputs[1];
  }

  /** 0 is automatic. */
  public get creaseAngle(): NodeGeometryConnectionPoint {
    return this.inputs[2];
  }

  public get base(): NodeGeometryConnectionPoint {
    return this.inputs[3];
  }

  public get faceTop(): NodeGeometryConnectionPoint {
    return this.inputs[4];
  }

  public get edge(): NodeGeometryConnectionPoint {
    return this.inputs[5];
  }

  public get vertexNormal(): NodeGeometryConnectionPoint {
    return this.inputs[6];
  }

  public get output(): NodeGeometryConnectionPoint {
    return this.outputs[0];
  }

  public override serialize(): Record<string, unknown> {
    return { ...super.serialize(), normals: this.normals };
  }

  /** @internal */
  public override _deserialize(saved: { normals?: NormalChoice }): void {
    super._deserialize(saved);
    this.normals = saved.normals ?? this.normals;
  }

  protected override _dumpPropertiesCode(): string {
    return `${super._dumpPropertiesCode()}${this._codeVariableName}.normals = ${JSON.stringify(this.normals)};\n`;
  }

  protected override _buildBlock(): void {
    this.output._storedFunction = (state): VertexData | null => {
      const source: VertexData | null = this.geometry.getConnectedValue(state);
      if (!source) return null;
      return CreateAPatchSurfaceVertexData({
        source,
        normals: this.normals,
        tolerance: this.tolerance.getConnectedValue(state) || undefined,
        creaseAngle: this.creaseAngle.getConnectedValue(state) || undefined,
        ...Object.fromEntries(CONTROL_NAMES.map((name) => [name, this[name].getConnectedValue(state)])),
      });
    };
  }
}

export function RegisterAPatchSurfaceBlock(): void {
  RegisterClass("BABYLON.APatchSurfaceBlock", APatchSurfaceBlock);
  makeEditable(APatchSurfaceBlock, {
    normalsIndex: editableInPropertyPage("Normals", PropertyTypeForEdition.List, "SHAPE", {
      notifiers: { rebuild: true },
      embedded: true,
      options: NORMAL_CHOICES.map((label, value) => ({ label, value })),
    }),
  });
}
