import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import type { AsyncControl } from "../../workers/runJob.js";
import { inheritFromSource } from "../polygons/inheritance.js";
import { meshesOf, type PolygonSource, readSourceShape } from "../polygons/sourceShape.js";
import { FairSurfaceController, type FairSurfacePreview } from "./fairSurfaceController.js";
import type { FairSurfaceOptions } from "./fairSurfaceOptions.js";

/**
 * Makes a curvature-continuous surface from a cage whose rim is fixed, and removes its undulations in a worker.
 * The mesh is in the scene from the start and shows the surface as it improves; if the work fails or is cancelled, the
 * mesh is removed. A Babylon source is welded and its quads are recovered. The source is left as it is.
 * @throws CurvedError as `fairSurface` does, or with the code "cancelled"
 */
export async function CreateFairSurfaceAsync(
  name: string,
  options: FairSurfaceOptions & AsyncControl<FairSurfacePreview> & { source: PolygonSource },
  scene?: Scene | null,
): Promise<Mesh> {
  const { source, onProgress, signal, ...rest } = options ?? {};
  const originals = meshesOf(source);
  const home = scene ?? originals[0]?.getScene() ?? EngineStore.LastCreatedScene;
  if (!home) throw new CurvedError("invalid-argument", `There is no scene for the mesh "${name}". Give one.`);
  const shape = readSourceShape(source, home.useRightHandedSystem);
  const mesh = new Mesh(name, home);
  try {
    inheritFromSource(mesh, shape, originals);
    mesh.skeleton = null;
    await new FairSurfaceController(mesh, shape, rest).buildAsync({ onProgress, signal } as AsyncControl);
  } catch (error) {
    mesh.dispose();
    throw error;
  }
  return mesh;
}
