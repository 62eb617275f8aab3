import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { NodeGeometryBlockConnectionPointTypes as Types } from "@babylonjs/core/Meshes/Node/Enums/nodeGeometryConnectionPointTypes.js";
import { NodeGeometryBlock } from "@babylonjs/core/Meshes/Node/nodeGeometryBlock.js";
import type { NodeGeometryConnectionPoint } from "@babylonjs/core/Meshes/Node/nodeGeometryBlockConnectionPoint.js";
import type { NodeGeometryBuildState } from "@babylonjs/core/Meshes/Node/nodeGeometryBuildState.js";
import { RegisterClass } from "@babylonjs/core/Misc/typeStore.js";
import { DEFAULT_TENSION } from "../../../core/subdivision/butterfly.js";
import { subdivideLocally } from "../../../core/subdivision/localButterfly.js";
import { HIGHEST_TENSION } from "../../../core/subdivision/schemes.js";
import { readSourceShape, weldShape } from "../../builders/polygons/sourceShape.js";
import { RefinedShape } from "../../builders/subdivision/refinedShape.js";

/** A Node Geometry block that splits, by the Butterfly scheme, the edges at the vertices for which `selector` is not 0. */
export class LocalButterflyBlock extends NodeGeometryBlock {
  public constructor(name: string) {
    super(name);
    this.registerInput("geometry", Types.Geometry);
    this.registerInput("selector", Types.Int, true, 1);
    this.registerInput("tension", Types.Float, true, DEFAULT_TENSION, 0, HIGHEST_TENSION);
    this.registerOutput("output", Types.Geometry);
    this.selector.acceptedConnectionPointTypes.push(Types.Float);
  }

  public override getClassName(): string {
    return "LocalButterflyBlock";
  }

  public get geometry(): NodeGeometryConnectionPoint {
    return this.inputs[0];
  }

  /** Evaluated at each vertex, so it may depend on contextual values such as the position. */
  public get selector(): NodeGeometryConnectionPoint {
    return this.inputs[1];
  }

  public get tension(): NodeGeometryConnectionPoint {
    return this.inputs[2];
  }

  public get output(): NodeGeometryConnectionPoint {
    return this.outputs[0];
  }

  protected override _buildBlock(): void {
    this.output._storedFunction = (state): VertexData | null => {
      const source: VertexData | null = this.geometry.getConnectedValue(state);
      if (!source) return null;
      const shape = readSourceShape(source, false);
      const { mesh, weldedVertices } = weldShape(shape);
      const vertices = this.select(state, source, weldedVertices);
      const { mesh: polygons } = subdivideLocally(mesh, { vertices, tension: this.tension.getConnectedValue(state) });
      return new RefinedShape({ ...shape, polygons }, { levels: 0 }).buffers.toVertexData();
    };
  }

  private select(state: NodeGeometryBuildState, source: VertexData, weldedVertices: Uint32Array): Uint32Array {
    let index = 0;
    const getIndex = (): number => index;
    state.pushGeometryContext(source);
    state.pushExecutionContext({
      getExecutionIndex: getIndex,
      getExecutionLoopIndex: getIndex,
      getExecutionFaceIndex: () => 0,
    });
    try {
      return weldedVertices.filter((_, v) => {
        index = v;
        return this.selector.getConnectedValue(state);
      });
    } finally {
      state.restoreExecutionContext();
      state.restoreGeometryContext();
    }
  }
}

export function RegisterLocalButterflyBlock(): void {
  RegisterClass("BABYLON.LocalButterflyBlock", LocalButterflyBlock);
}
