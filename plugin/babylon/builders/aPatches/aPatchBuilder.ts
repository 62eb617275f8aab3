import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import type { APatchOptions } from "../../../core/aPatches/aPatchOptions.js";
import { createAPatchSurface } from "../../../core/aPatches/aPatchSurface.js";
import { CurvedError } from "../../../core/curvedError.js";
import { applyOptions } from "../../controller/optionDescription.js";
import type { AsyncControl } from "../../workers/runJob.js";
import { inheritFromSource } from "../polygons/inheritance.js";
import { meshesOf, type PolygonSource, readSourceShape } from "../polygons/sourceShape.js";
import { APatchController } from "./aPatchController.js";
import { A_PATCH_OPTIONS, type APatchSurfaceOptions } from "./aPatchSurfaceOptions.js";
import { toBuffers, toCoreInput } from "./surfaceShape.js";

type Request = APatchSurfaceOptions & { source: PolygonSource };

/**
 * Makes a C1 surface through a coarse mesh's vertices, with its texture coordinates, colours, tangents, materials, skin and
 * morph targets, its transform and its parent. The source is left as it is, visible too.
 * @throws CurvedError if the source or an option is not valid, or the result would pass `limits.triangles`
 */
export function CreateAPatchSurface(name: string, options: Request, scene?: Scene | null): Mesh {
  const controller = createController(name, options, scene);
  try {
    controller.build(["surface"]);
  } catch (error) {
    controller.mesh.dispose();
    throw error;
  }
  return controller.mesh;
}

/**
 * As `CreateAPatchSurface`, with the repair done in a worker.
 * @throws CurvedError as that does, or with the code "cancelled"
 */
export async function CreateAPatchSurfaceAsync(
  name: string,
  options: Request & AsyncControl,
  scene?: Scene | null,
): Promise<Mesh> {
  const { signal, onProgress, ...rest } = options ?? {};
  const controller = createController(name, rest, scene);
  try {
    await controller.buildAsync({ signal, onProgress });
  } catch (error) {
    controller.mesh.dispose();
    throw error;
  }
  return controller.mesh;
}

/**
 * The vertex data of `CreateAPatchSurface`, in the source's coordinates, with no mesh and no controller.
 * @throws CurvedError as that does
 */
export function CreateAPatchSurfaceVertexData(
  options: APatchOptions & {
    source: PolygonSource;
    tolerance?: number;
    /** Whether the data is for a right-handed scene. It matters only when the source is a `PolygonMesh`. */
    rightHanded?: boolean;
  },
): VertexData {
  const { source, rightHanded = false, ...rest } = options ?? {};
  const shape = readSourceShape(source, rightHanded);
  const input = toCoreInput({ ...shape, morphs: [] }, applyOptions<APatchSurfaceOptions>(A_PATCH_OPTIONS, rest));
  const triangles = createAPatchSurface(input.mesh, input.options).tessellate(input.options);
  return toBuffers({ ...shape, centre: [0, 0, 0] }, triangles).toVertexData();
}

function createController(name: string, options: Request, scene?: Scene | null): APatchController {
  const { source, ...rest } = options ?? {};
  const originals = meshesOf(source);
  const home = scene ?? originals[0]?.getScene() ?? EngineStore.LastCreatedScene;
  if (!home) throw new CurvedError("invalid-argument", `There is no scene for the mesh "${name}". Give one.`);
  const checked = applyOptions<APatchSurfaceOptions>(A_PATCH_OPTIONS, rest);
  const shape = readSourceShape(source, home.useRightHandedSystem);
  const mesh = new Mesh(name, home);
  inheritFromSource(mesh, shape, originals);
  return new APatchController(mesh, shape, originals, checked);
}
