import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { recoverQuads } from "../../../core/polygons/recoverQuads.js";
import { SubdivisionSurface } from "../../../core/subdivision/subdivisionSurface.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import { meshesOf, type PolygonSource, readSourceShape, weldShape } from "./sourceShape.js";
import { SurfaceBuffers } from "./surfaceBuffers.js";

export interface ConversionOptions {
  /** Whether Babylon's side is right-handed. The default is what a mesh's scene says, and otherwise false. */
  rightHanded?: boolean;
}

/**
 * A mesh or vertex data as right-handed polygons, welded by position. Seams stay in the attributes.
 * @throws CurvedError if its arrays do not fit together
 */
export function ToPolygonMesh(
  source: PolygonSource,
  options: ConversionOptions & {
    /** Joins triangles into the quads that they were cut from. */
    recoverQuads?: boolean;
  } = {},
): PolygonMesh {
  const { rightHanded = meshesOf(source)[0]?.getScene().useRightHandedSystem ?? false } = options;
  const { mesh } = weldShape(readSourceShape(source, rightHanded));
  return options.recoverQuads ? recoverQuads(mesh) : mesh;
}

/**
 * Polygons as they are, cut in triangles, with normals that are smooth except across creases.
 * @throws CurvedError if the mesh is not valid
 */
export function CreatePolygonVertexData(
  polygons: PolygonMesh,
  options: ConversionOptions & {
    /** Edges that bend by more than this many degrees are shaded as creases too. */
    creaseAngle?: number;
  } = {},
): VertexData {
  const { rightHanded = false, creaseAngle } = options;
  const shape = readSourceShape(polygons, rightHanded);
  const surface = new SubdivisionSurface(shape.polygons, { levels: 0, creaseAngle, creasesFromNormals: true });
  const frame = new ModelFrame([0, 0, 0], rightHanded);
  const [positions, normals] = [frame.toLocalPositions(surface.positions), frame.toLocalDirections(surface.normals)];
  return new SurfaceBuffers(shape, surface, positions, normals).toVertexData();
}
