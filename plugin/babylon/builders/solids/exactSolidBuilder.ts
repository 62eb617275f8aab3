import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { checkSplineModel, type SplineModel } from "../../../core/solids/model/splineModel.js";
import type { AsyncControl } from "../../workers/runJob.js";
import { ExactSolidController } from "./exactSolidController.js";
import type { ExactSolidOptions } from "./exactSolidOptions.js";

export interface CreateExactSolidOptions extends ExactSolidOptions {
  source: SplineModel;
  /** Puts the model's centre at the scene's origin. By default the model is at its own coordinates. */
  recenter?: boolean;
}

/**
 * Fills a spline model with exact Bézier cells, in a worker, and draws them. A model that is open is drawn as a surface,
 * and its controller's `gap` says where it is open.
 * @throws CurvedError for a bad source or option, or shells that cross, and leaves the scene as it was
 */
export async function CreateExactSolidAsync(
  name: string,
  options: CreateExactSolidOptions,
  scene: Scene | null = EngineStore.LastCreatedScene,
  control: AsyncControl = {},
): Promise<Mesh> {
  checkSplineModel(options?.source);
  if (!scene) throw new CurvedError("invalid-argument", `There is no scene for the mesh "${name}". Pass one.`);
  const { source, recenter, ...rest } = options;
  const mesh = new Mesh(name, scene);
  try {
    const controller = new ExactSolidController(mesh, source, rest);
    if (!recenter) mesh.position = controller.display.frame.meshPosition;
    mesh.computeWorldMatrix(true);
    await controller.buildAsync(control);
    return mesh;
  } catch (error) {
    mesh.dispose();
    throw error;
  }
}
