import type { CellMesh } from "../mesh/cellMesh.js";
import { type CellPoints, Extraction, type ExtractionOptions } from "./extraction.js";

export interface CellTetrahedra extends CellPoints {
  /** Four vertices for each tetrahedron. */
  indices: Uint32Array;
}

/** Straight tetrahedra that fill the solid cells. Each cell has vertices of its own. */
export function extractTetrahedra(mesh: CellMesh, options: ExtractionOptions = {}): CellTetrahedra {
  const extraction = new Extraction(mesh, options);
  const { maker } = extraction;
  const solids = extraction.tessellate(
    "Volume",
    Array.from(maker.topology.selected[3], (piece) => maker.make(piece)),
  );
  const result = {
    ...extraction.allocatePoints(solids.reduce((sum, { pattern }) => sum + pattern.points.length / 3, 0)),
    indices: new Uint32Array(solids.reduce((sum, { pattern }) => sum + pattern.indices.length, 0)),
  };
  let [vertex, filled] = [0, 0];
  for (const { part, pattern } of solids) {
    const { points, indices } = pattern;
    for (let i = 0; i < indices.length; i++) result.indices[filled++] = vertex + indices[i];
    result.parametric.set(points, 3 * vertex);
    for (let i = 0; i < points.length; i += 3, vertex++) {
      result.positions.set(part.positionAt(points[i], points[i + 1], points[i + 2]), 3 * vertex);
      result.pieces[vertex] = part.piece;
      result.cells[vertex] = part.cell;
    }
  }
  return result;
}
