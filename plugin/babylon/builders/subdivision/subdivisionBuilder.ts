import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { applyOptions } from "../../controller/optionDescription.js";
import { inheritFromSource } from "../polygons/inheritance.js";
import { meshesOf, type PolygonSource, readSourceShape } from "../polygons/sourceShape.js";
import { RefinedShape } from "./refinedShape.js";
import { SubdivisionController } from "./subdivisionController.js";
import { SUBDIVISION_OPTIONS, type SubdivisionSurfaceOptions } from "./subdivisionOptions.js";

/**
 * Makes a smooth mesh from a coarse one, with its texture coordinates, colours, tangents, materials, skin and morph targets,
 * its transform and its parent. The source is left as it is, visible too.
 * @throws CurvedError if the source or an option is not valid, or the result would pass `limits.triangles`
 */
export function CreateSubdivisionSurface(
  name: string,
  options: SubdivisionSurfaceOptions & { source: PolygonSource },
  scene?: Scene | null,
): Mesh {
  const { source, ...rest } = options ?? {};
  const originals = meshesOf(source);
  const home = scene ?? originals[0]?.getScene() ?? EngineStore.LastCreatedScene;
  if (!home) throw new CurvedError("invalid-argument", `There is no scene for the mesh "${name}". Give one.`);
  const shape = readSourceShape(source, home.useRightHandedSystem);
  const mesh = new Mesh(name, home);
  try {
    inheritFromSource(mesh, shape, originals);
    new SubdivisionController(mesh, shape, originals, rest);
  } catch (error) {
    mesh.dispose();
    throw error;
  }
  return mesh;
}

/**
 * The vertex data of `CreateSubdivisionSurface`, in the source's coordinates, with no mesh and no controller.
 * @throws CurvedError as that does
 */
export function CreateSubdivisionSurfaceVertexData(
  options: Omit<SubdivisionSurfaceOptions, "afterSkinning" | "showCage"> & {
    source: PolygonSource;
    /** Whether the data is for a right-handed scene. It matters only when the source is a `PolygonMesh`. */
    rightHanded?: boolean;
  },
): VertexData {
  const { source, rightHanded = false, ...rest } = options ?? {};
  const shape = readSourceShape(source, rightHanded);
  const checked = applyOptions<SubdivisionSurfaceOptions>(SUBDIVISION_OPTIONS, rest);
  return new RefinedShape({ ...shape, centre: [0, 0, 0], morphs: [] }, checked).buffers.toVertexData();
}
