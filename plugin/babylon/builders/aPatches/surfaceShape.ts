import type { APatchOptions } from "../../../core/aPatches/aPatchOptions.js";
import { type PolygonMesh, validateSharpFeatures } from "../../../core/polygons/polygonMesh.js";
import type { TriangleSurface } from "../../../core/tessellation/triangleSurface.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import { morphKind, type SourceShape, weldShape } from "../polygons/sourceShape.js";
import { SurfaceBuffers } from "../polygons/surfaceBuffers.js";

export type ShownTriangles = TriangleSurface & Pick<PolygonMesh, "attributes" | "faceMaterials">;

/**
 * A source as the core wants it: welded, with the options' creases and corners among its own. Morph targets ride along as
 * attributes that hold how far they move each position and normal.
 * @throws CurvedError if the creases or corners are not valid
 */
export function toCoreInput<Options extends APatchOptions>(
  shape: SourceShape,
  options: Options,
): { mesh: PolygonMesh; options: Options } {
  const { polygons, morphs } = shape;
  validateSharpFeatures(options, polygons.positions.length / 3);
  const attributes = new Map(polygons.attributes);
  const normals = attributes.get("normal")?.values;
  morphs.forEach(({ positions }, t) => {
    attributes.set(morphKind("position", t), { size: 3, values: positions.map((x, i) => x - polygons.positions[i]) });
    const moved = attributes.get(morphKind("normal", t))?.values;
    if (moved)
      attributes.set(morphKind("normal", t), { size: 3, values: moved.map((x, i) => x - (normals?.[i] ?? x)) });
  });
  const creases = [...(polygons.creases ?? []), ...(options.creases ?? [])];
  const corners = [...(polygons.corners ?? []), ...(options.corners ?? [])];
  const { mesh } = weldShape({ ...shape, polygons: { ...polygons, attributes, creases, corners } });
  return { mesh, options: { ...options, creases: undefined, corners: undefined } };
}

export function toBuffers(shape: SourceShape, triangles: ShownTriangles): SurfaceBuffers {
  const frame = new ModelFrame(shape.centre, shape.rightHanded);
  const [positions, normals] = [
    frame.toLocalPositions(triangles.positions),
    frame.toLocalDirections(triangles.normals),
  ];
  const { indices, attributes, faceMaterials: triangleMaterials } = triangles;
  const buffers = new SurfaceBuffers(shape, { indices, attributes, triangleMaterials }, positions, normals);
  for (const [name, moves] of buffers.arrays) {
    const rest = name.startsWith("position@") ? positions : name.startsWith("normal@") ? normals : undefined;
    if (rest)
      buffers.arrays.set(
        name,
        frame.toLocalDirections(moves).map((x, i) => x + rest[i]),
      );
  }
  return buffers;
}
