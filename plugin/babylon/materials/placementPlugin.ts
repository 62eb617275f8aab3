import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.pure.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Material } from "@babylonjs/core/Materials/material.pure.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.pure.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import { Matrix, type Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.pure.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.pure.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";

const NAME = "CurvedPlacement";
/** Lines are drawn this part of the way towards the eye, so that the surface they lie on does not hide them. */
const LINE_LIFT = 8e-4;
/** Nearer to the origin than this many of its own radii, 32 bits place a mesh well enough. */
const FAR = 100;

/**
 * Takes vertices to the screen by one matrix that is made in double precision from the eye, so that a model far from
 * the origin neither crumbles nor jitters. Instances, skinned meshes and scenes with a floating origin keep Babylon's way.
 */
export class PlacementPlugin extends MaterialPluginBase {
  private readonly matrix = new Matrix();
  private readonly rotation = new Matrix();

  public static Attach(material: Material): void {
    if (!material.pluginManager?.getPlugin(NAME)) new PlacementPlugin(material);
  }

  public static IsFar(mesh: AbstractMesh): boolean {
    return worldOriginOf(mesh).length() > FAR * mesh.getBoundingInfo().boundingSphere.radius;
  }

  public constructor(material: Material) {
    super(material, NAME, 201, { CURVED_PLACEMENT: false });
    this.registerForExtraEvents = true;
    this._enable(true);
  }

  public override getClassName(): string {
    return "CurvedPlacementPlugin";
  }

  public override isCompatible(): boolean {
    return true;
  }

  public override prepareDefines(defines: MaterialDefines, scene: Scene, mesh: AbstractMesh): void {
    defines.CURVED_PLACEMENT = !scene.floatingOriginMode && !mesh.skeleton;
  }

  public override getUniforms(): { externalUniforms: string[] } {
    return { externalUniforms: ["curvedToClip"] };
  }

  public override hardBindForSubMesh(
    _buffer: UniformBuffer,
    scene: Scene,
    _engine: AbstractEngine,
    subMesh: SubMesh,
  ): void {
    const { matrix, rotation } = this;
    const mesh = subMesh.getEffectiveMesh();
    const camera = scene.activeCamera;
    const view = scene.getViewMatrix();
    matrix.copyFrom(mesh.getWorldMatrix());
    // A mirror's view is not the camera's.
    if (camera && !camera.parent && view.equals(camera.getViewMatrix())) {
      matrix.setTranslation(worldOriginOf(mesh).subtractInPlace(camera.position));
      const { x = 0, y = 0 } = (camera as { targetScreenOffset?: Vector2 }).targetScreenOffset ?? {};
      matrix.multiplyToRef(rotation.copyFrom(view).setTranslationFromFloats(x, y, 0), matrix);
    } else matrix.multiplyToRef(view, matrix);
    const lift = this._material.fillMode === Constants.MATERIAL_LineListDrawMode ? 1 - LINE_LIFT : 1;
    matrix.multiplyToRef(Matrix.ScalingToRef(camera?.mode ? 1 : lift, camera?.mode ? 1 : lift, lift, rotation), matrix);
    subMesh.effect?.setMatrix("curvedToClip", matrix.multiplyToRef(scene.getProjectionMatrix(), matrix));
  }

  public override getCustomCode(shaderType: string, language?: ShaderLanguage): Record<string, string> | null {
    if (shaderType !== "vertex") return null;
    const wgsl = language === ShaderLanguage.WGSL;
    const guarded = (code: string): string =>
      `#if defined(CURVED_PLACEMENT) && !defined(INSTANCES) && !defined(MULTIVIEW)\n${code}\n#endif`;
    return {
      CUSTOM_VERTEX_DEFINITIONS: guarded(wgsl ? "uniform curvedToClip: mat4x4f;" : "uniform mat4 curvedToClip;"),
      CUSTOM_VERTEX_MAIN_END: guarded(
        wgsl
          ? "vertexOutputs.position = uniforms.curvedToClip * vec4f(positionUpdated, 1.0);"
          : "gl_Position = curvedToClip * vec4(positionUpdated, 1.0);",
      ),
    };
  }
}

/** A node's world position, with the digits of its own and its parents' `position` that their matrices drop. */
function worldOriginOf(node: Node): Vector3 {
  const { position } = node as Partial<TransformNode>;
  const rounded = node.getWorldMatrix().getTranslation();
  if (!position) return rounded;
  const parent = node.parent;
  const exact = parent
    ? Vector3.TransformNormal(position, parent.getWorldMatrix()).addInPlace(worldOriginOf(parent))
    : position.clone();
  // A pivot or a billboard moves a node by more than rounding.
  return Vector3.Distance(exact, rounded) <= 1e-6 * rounded.length() ? exact : rounded;
}
