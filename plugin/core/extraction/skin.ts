import type { CellMesh } from "../mesh/cellMesh.js";
import { Extraction, type ExtractionOptions } from "./extraction.js";
import { skinPartsOf } from "./skinParts.js";
import { buildSurface, type CellSurface } from "./surfaceBuilder.js";

/**
 * What can be seen of a mesh: the outer faces of its solids, facing outwards, and the surface cells that lie on no solid.
 * The skin of a conforming solid is closed.
 * @throws CurvedError for a bad option, or a tolerance that needs more than `limits.triangles`
 */
export function extractSkin(mesh: CellMesh, options: ExtractionOptions = {}): CellSurface {
  const extraction = new Extraction(mesh, options);
  const { parts, edges } = skinPartsOf(extraction.maker);
  return buildSurface(extraction, extraction.tessellate("Surface", parts), edges.count);
}
