import { InputBlock } from "@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.pure.js";
import { NodeMaterialBlockConnectionPointTypes as Types } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockConnectionPointTypes.js";
import { NodeMaterialBlockTargets } from "@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js";
import { NodeMaterialBlock } from "@babylonjs/core/Materials/Node/nodeMaterialBlock.js";
import type { NodeMaterialConnectionPoint } from "@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js";
import type { NodeMaterialBuildState } from "@babylonjs/core/Materials/Node/nodeMaterialBuildState.js";
import { RegisterMathVector, Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import { inLanguageOf } from "./inLanguageOf.js";

export const DEFAULT_LINE_COUNT = 8;

// Where lines are narrower than a pixel they fade to grey.
const FUNCTIONS = `
float fairLines(vec3 ray, vec3 axis, float count) {
  vec3 along = normalize(axis);
  vec3 first = normalize(cross(along, mix(vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), step(0.7, abs(along.x)))));
  vec2 across = vec2(dot(ray, first), dot(ray, cross(along, first)));
  across /= max(length(across), 1e-6);
  float angle = acos(clamp(across.x, -1.0, 1.0));
  float rate = 2.0 * floor(count + 0.5);
  float width = rate * max(length(fwidth(across)), 1e-6);
  return 0.5 + 0.5 * clamp(2.0 * cos(rate * angle) / width, -1.0, 1.0) * (1.0 - smoothstep(1.5, 4.0, width));
}`;

/**
 * A node-material block that lights a surface with long parallel lamps, set round it far away. A line has a kink where
 * the curvature jumps, and a break where the normal does. It works on any mesh; `PatchCurvatureBlock` gives true normals.
 */
export class ReflectionLinesBlock extends NodeMaterialBlock {
  public constructor(name: string) {
    super(name, NodeMaterialBlockTargets.Fragment);
    this.registerInput("worldNormal", Types.Vector3);
    this.registerInput("viewDirection", Types.Vector3, true);
    this.registerInput("axis", Types.Vector3);
    this.registerInput("count", Types.Float);
    this.registerOutput("reflection", Types.Float);
    this.registerOutput("highlight", Types.Float);
  }

  public get worldNormal(): NodeMaterialConnectionPoint {
    return this._inputs[0];
  }

  /** Between the surface and the eye. Only `reflection` needs it. */
  public get viewDirection(): NodeMaterialConnectionPoint {
    return this._inputs[1];
  }

  /** The lamps' direction. Left open, it is x. */
  public get axis(): NodeMaterialConnectionPoint {
    return this._inputs[2];
  }

  /** Lamps in half a turn. */
  public get count(): NodeMaterialConnectionPoint {
    return this._inputs[3];
  }

  /** 1 where the eye sees a lamp in the surface, and 0 between. */
  public get reflection(): NodeMaterialConnectionPoint {
    return this._outputs[0];
  }

  /** 1 where the normal points at a lamp, and 0 between. These lines stay put as the eye moves. */
  public get highlight(): NodeMaterialConnectionPoint {
    return this._outputs[1];
  }

  public override getClassName(): string {
    return "ReflectionLinesBlock";
  }

  public override autoConfigure(): void {
    for (const [input, value] of [
      [this.axis, Vector3.Right()],
      [this.count, DEFAULT_LINE_COUNT],
    ] as const) {
      if (!input.isConnected) Object.assign(new InputBlock(input.name), { value }).output.connectTo(input);
    }
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    if (state.target !== NodeMaterialBlockTargets.Fragment) return this;
    state._emitFunction("fairLines", inLanguageOf(state, FUNCTIONS), "// Reflection and highlight lines");
    const normal = `normalize(${this.worldNormal.associatedVariableName})`;
    const eye = this.viewDirection.isConnected ? this.viewDirection.associatedVariableName : normal;
    const lamps = `${this.axis.associatedVariableName}, ${this.count.associatedVariableName}`;
    for (const [output, ray] of [
      [this.reflection, `reflect(-${eye}, ${normal})`],
      [this.highlight, normal],
    ] as const) {
      if (output.hasEndpoints)
        state.compilationString += `${state._declareOutput(output)} = fairLines(${ray}, ${lamps});\n`;
    }
    return this;
  }
}

export function RegisterReflectionLinesBlock(): void {
  // A saved graph holds the axis as a Vector3.
  RegisterMathVector();
  RegisterClass("BABYLON.ReflectionLinesBlock", ReflectionLinesBlock);
}
