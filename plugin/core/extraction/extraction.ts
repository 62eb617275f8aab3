import { CurvedError } from "../curvedError.js";
import { type CellMesh, checkIsMesh } from "../mesh/cellMesh.js";
import { boundsOfMesh } from "../mesh/meshBounds.js";
import { topologyOf, type TopologyOptions } from "../mesh/topology.js";
import { AdaptiveTessellator } from "../tessellation/adaptiveTessellator.js";
import { type CellPart, PartMaker } from "../tessellation/cellPart.js";
import type { EdgeErrorMetric, Pattern, TessellationCell, Tessellator } from "../tessellation/tessellator.js";
import { resolveTolerance } from "../tessellation/tolerance.js";

export interface ExtractionOptions extends TopologyOptions {
  /** The largest distance between the result and the true shape. By default 1/2000 of the bounding box's diagonal. */
  tolerance?: number;
  /** A tessellator of your own, or `null` to treat the mesh as linear. */
  tessellator?: Tessellator | null;
  /** What the built-in tessellator asks of each edge: beside `tolerance` if you give one, else in place of it. */
  metric?: EdgeErrorMetric;
}

/** Where in the cells each vertex of a result is, so that any field can be evaluated there. */
export interface CellPoints {
  positions: Float64Array;
  cells: Uint32Array;
  /** (r, s, t) of each vertex. */
  parametric: Float64Array;
  /** What `parametric` refers to. It is `cells` itself, unless the mesh has polygons or polyhedra, which are cut into pieces. */
  pieces: Uint32Array;
}

/** A part with the pattern that the tessellator gave it. */
export interface Tessellated {
  part: CellPart;
  pattern: Pattern;
}

/** What all extractions do alike: read their options, and run the tessellator. */
export class Extraction {
  public readonly maker: PartMaker;
  public readonly tolerance: number;
  /** Whether the caller's own tessellator or metric decides. */
  public readonly custom: boolean;
  private readonly tessellator: Tessellator;

  public constructor(
    public readonly mesh: CellMesh,
    options: ExtractionOptions,
  ) {
    checkIsMesh(mesh);
    const { tolerance, tessellator, metric } = options;
    this.tolerance = resolveTolerance(tolerance, boundsOfMesh(mesh));
    this.maker = new PartMaker(topologyOf(mesh, options), tessellator === null);
    this.custom = tessellator !== null && Boolean(tessellator ?? metric);
    const unbounded = tessellator === null || (metric && tolerance === undefined);
    this.tessellator =
      tessellator ??
      new AdaptiveTessellator({
        tolerance: unbounded ? Infinity : undefined,
        metric: tessellator === null ? undefined : metric,
      });
  }

  /** @throws CurvedError if a user's tessellator gives something that is no pattern */
  public tessellate(kind: "Line" | "Surface" | "Volume", parts: readonly CellPart[]): Tessellated[] {
    const { tessellator, mesh, tolerance } = this;
    const results: Tessellated[] = [];
    const checked = new Set<Pattern>();
    const emit = (cell: TessellationCell, pattern: Pattern): void => {
      const part = cell as CellPart;
      if (part?.maker !== this.maker)
        throw new CurvedError(
          "invalid-argument",
          "The tessellator emitted a cell that it was not given. Emit the same object.",
        );
      if (!checked.has(pattern)) checkPattern(part, pattern);
      checked.add(pattern);
      results.push({ part, pattern });
    };
    tessellator[`start${kind}Tessellation`]({ mesh, tolerance, emit });
    const tessellateCell = tessellator[`tessellate${kind}Cell`];
    for (const part of parts) tessellateCell.call(tessellator, part);
    tessellator[`finish${kind}Tessellation`]();
    return results;
  }

  public allocatePoints(count: number): CellPoints {
    const pieces = new Uint32Array(count);
    const cells = this.maker.topology.pieces.parents ? new Uint32Array(count) : pieces;
    return { positions: new Float64Array(3 * count), parametric: new Float64Array(3 * count), pieces, cells };
  }
}

function checkPattern({ cell, space }: CellPart, { points, indices }: Pattern): void {
  const { dimension } = space.domain;
  const count = points.length / dimension;
  let valid = Number.isInteger(count) && indices.length % (dimension + 1) === 0;
  for (let i = 0; i < points.length; i++) valid &&= Number.isFinite(points[i]);
  for (let i = 0; i < indices.length; i++)
    valid &&= Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < count;
  if (valid) return;
  throw new CurvedError(
    "invalid-argument",
    `The tessellator's pattern for cell ${cell} is broken. Give ${dimension} finite coordinates for each point, and ${dimension + 1} indices of them for each simplex.`,
  );
}
