import { editableInPropertyPage, PropertyTypeForEdition } from "@babylonjs/core/Decorators/nodeDecorator.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { NodeGeometryBlockConnectionPointTypes as Types } from "@babylonjs/core/Meshes/Node/Enums/nodeGeometryConnectionPointTypes.js";
import { NodeGeometryBlock } from "@babylonjs/core/Meshes/Node/nodeGeometryBlock.js";
import type { NodeGeometryConnectionPoint } from "@babylonjs/core/Meshes/Node/nodeGeometryBlockConnectionPoint.js";
import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import { INFINITELY_SHARP } from "../../../core/polygons/polygonMesh.js";
import { DEFAULT_TENSION } from "../../../core/subdivision/butterfly.js";
import { DEFAULT_LEVELS } from "../../../core/subdivision/plan.js";
import {
  DEFAULT_AVERAGINGS,
  HIGHEST_TENSION,
  MOST_AVERAGINGS,
  SUBDIVISION_SCHEMES,
  type SubdivisionScheme,
} from "../../../core/subdivision/schemes.js";
import { CreateSubdivisionSurfaceVertexData } from "../../builders/subdivision/subdivisionBuilder.js";
import { makeEditable } from "./editableProperties.js";

const SAVED = ["scheme", "recoverQuads", "creasesFromNormals", "pinCorners", "linearAttributes"] as const;

/** A Node Geometry block that subdivides by any of the schemes. Its inputs are `CreateSubdivisionSurface`'s options. */
export class SubdivisionSurfaceBlock extends NodeGeometryBlock {
  public scheme: SubdivisionScheme = "catmull-clark";
  /** On by default, since Node Geometry has only triangles. Loop and Butterfly ignore it. */
  public recoverQuads = true;
  public creasesFromNormals = false;
  /** Keeps the vertices that have only one face in place. */
  public pinCorners = false;
  public linearAttributes = false;

  public constructor(name: string) {
    super(name);
    this.registerInput("geometry", Types.Geometry);
    this.registerInput("levels", Types.Int, true, DEFAULT_LEVELS, 0, 8);
    this.registerInput("creaseAngle", Types.Float, true, 180, 0, 180);
    this.registerInput("creaseSharpness", Types.Float, true, INFINITELY_SHARP, 0, INFINITELY_SHARP);
    this.registerInput("tension", Types.Float, true, DEFAULT_TENSION, 0, HIGHEST_TENSION);
    this.registerInput("averagings", Types.Int, true, DEFAULT_AVERAGINGS, 1, MOST_AVERAGINGS);
    this.registerOutput("output", Types.Geometry);
  }

  public override getClassName(): string {
    return "SubdivisionSurfaceBlock";
  }

  /** `scheme` as a number, which is what the editor's lists hold. */
  public get schemeIndex(): number {
    return SUBDIVISION_SCHEMES.indexOf(this.scheme);
  }

  public set schemeIndex(index: number) {
    this.scheme = SUBDIVISION_SCHEMES[index];
  }

  public get geometry(): NodeGeometryConnectionPoint {
    return this.inputs[0];
  }

  public get levels(): NodeGeometryConnectionPoint {
    return this.inputs[1];
  }

  public get creaseAngle(): NodeGeometryConnectionPoint {
    return this.inputs[2];
  }

  public get creaseSharpness(): NodeGeometryConnectionPoint {
    return this.inputs[3];
  }

  public get tension(): NodeGeometryConnectionPoint {
    return this.inputs[4];
  }

  public get averagings(): NodeGeometryConnectionPoint {
    return this.inputs[5];
  }

  public get output(): NodeGeometryConnectionPoint {
    return this.outputs[0];
  }

  public override serialize(): Record<string, unknown> {
    return { ...super.serialize(), ...Object.fromEntries(SAVED.map((name) => [name, this[name]])) };
  }

  /** @internal */
  public override _deserialize(saved: Record<string, unknown>): void {
    super._deserialize(saved);
    Object.assign(this, Object.fromEntries(SAVED.map((name) => [name, saved[name] ?? this[name]])));
  }

  protected override _dumpPropertiesCode(): string {
    const lines = SAVED.map((name) => `${this._codeVariableName}.${name} = ${JSON.stringify(this[name])};\n`);
    return super._dumpPropertiesCode() + lines.join("");
  }

  protected override _buildBlock(): void {
    this.output._storedFunction = (state): VertexData | null => {
      const source: VertexData | null = this.geometry.getConnectedValue(state);
      if (!source) return null;
      const { scheme } = this;
      return CreateSubdivisionSurfaceVertexData({
        source,
        scheme,
        levels: Math.floor(this.levels.getConnectedValue(state)),
        creaseAngle: this.creaseAngle.getConnectedValue(state),
        creaseSharpness: this.creaseSharpness.getConnectedValue(state),
        tension: this.tension.getConnectedValue(state),
        averagings: Math.floor(this.averagings.getConnectedValue(state)),
        recoverQuads: this.recoverQuads && scheme !== "loop" && scheme !== "butterfly",
        creasesFromNormals: this.creasesFromNormals,
        boundary: this.pinCorners ? "edge-and-corner" : "edge-only",
        linearAttributes: this.linearAttributes,
      });
    };
  }
}

export function RegisterSubdivisionSurfaceBlock(): void {
  RegisterClass("BABYLON.SubdivisionSurfaceBlock", SubdivisionSurfaceBlock);
  const notifiers = { rebuild: true };
  const toggle = (label: string) =>
    editableInPropertyPage(label, PropertyTypeForEdition.Boolean, "SHAPE", { notifiers });
  makeEditable(SubdivisionSurfaceBlock, {
    schemeIndex: editableInPropertyPage("Scheme", PropertyTypeForEdition.List, "SHAPE", {
      notifiers,
      embedded: true,
      options: SUBDIVISION_SCHEMES.map((label, value) => ({ label, value })),
    }),
    recoverQuads: toggle("Recover quads"),
    creasesFromNormals: toggle("Creases from normals"),
    pinCorners: toggle("Pin corners"),
    linearAttributes: toggle("Linear attributes"),
  });
}
