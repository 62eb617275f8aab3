import type { DomainName } from "../math/domain.js";
import type { CellMesh } from "../mesh/cellMesh.js";

/** A line, surface or volume to tessellate: a cell, or an edge or face of one, in parametric coordinates of its own. */
export interface TessellationCell {
  /** The cell of the mesh that it is, or is part of. */
  readonly cell: number;
  readonly shape: DomainName;
  /** A number for each corner, which all cells that meet there share. */
  readonly corners: readonly number[];
  /**
   * For a surface, a number for each side, from corner i to the next, which all surfaces along it share; -1 where it has
   * collapsed to a point. Surfaces that put the same points on a shared side meet without a crack.
   */
  readonly sides: readonly number[];
  /** The true position of a parametric point. */
  positionAt(r: number, s?: number, t?: number): [x: number, y: number, z: number];
}

/** Segments, triangles or tetrahedra in a cell's parametric coordinates. One pattern may serve many cells. */
export interface Pattern {
  /** One, two or three coordinates for each point, as the cell has. */
  readonly points: ArrayLike<number>;
  /** Two, three or four points for each simplex. Triangles run counter-clockwise. */
  readonly indices: ArrayLike<number>;
}

export interface TessellationContext {
  readonly mesh: CellMesh;
  /** The caller's tolerance, or the mesh's default. */
  readonly tolerance: number;
  /** Takes a cell's pattern. Call it once for each cell, at any time until `finish…` returns. */
  emit(cell: TessellationCell, pattern: Pattern): void;
}

/**
 * Decides where curved cells are cut into straight pieces. An extraction calls `start…`, then `tessellate…Cell` for
 * each cell that it found, then `finish…`, and takes positions and normals from the true cells itself.
 */
export interface Tessellator {
  startLineTessellation(context: TessellationContext): void;
  tessellateLineCell(cell: TessellationCell): void;
  finishLineTessellation(): void;

  startSurfaceTessellation(context: TessellationContext): void;
  tessellateSurfaceCell(cell: TessellationCell): void;
  finishSurfaceTessellation(): void;

  startVolumeTessellation(context: TessellationContext): void;
  tessellateVolumeCell(cell: TessellationCell): void;
  finishVolumeTessellation(): void;
}

/** Decides whether an edge may be drawn straight. */
export interface EdgeErrorMetric {
  /** A field whose components follow x, y and z in each point. */
  readonly field?: string;
  /** That field's step; the first by default. */
  readonly step?: number;
  /**
   * It must give the same answer with `p0` and `p1` exchanged.
   * @param pM the true point at the edge's parametric middle
   */
  isEdgeLinear(p0: ArrayLike<number>, p1: ArrayLike<number>, pM: ArrayLike<number>): boolean;
}
