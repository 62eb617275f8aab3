import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { Net, NetPool } from "../math/net.js";
import { CellFunction } from "../mesh/cellFunction.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { piecesOf } from "../mesh/pieces.js";
import { CellPart } from "./cellPart.js";
import { CurveResolver } from "./curveResolution.js";
import { createDistanceMetric } from "./edgeMetrics.js";
import { FacePlanner } from "./facePlanner.js";
import { refineByMetrics } from "./metricRefinement.js";
import type { EdgeErrorMetric, Pattern, TessellationCell, TessellationContext, Tessellator } from "./tessellator.js";

export interface AdaptiveTessellatorOptions {
  /** In place of the extraction's own. `Infinity` leaves everything to the metric. */
  tolerance?: number;
  /** A further demand on every edge. */
  metric?: EdgeErrorMetric;
  /** A metric cannot make edges shorter than 2^-maxDepth of their cell. */
  maxDepth?: number;
  /** Meshes of the same cells in other shapes. The patterns keep the tolerance on each of them, and on their blends. */
  poses?: readonly CellMesh[];
}

const DEFAULT_MAX_DEPTH = 8;
/** Where distances are sampled and not bounded, the samples must keep this part of the tolerance. */
const SAMPLED_PART = 0.5;

/** The built-in tessellator: no point of its triangles is farther than the tolerance from the true face. */
export class AdaptiveTessellator implements Tessellator {
  private context: TessellationContext | undefined;
  private parts: CellPart[] = [];

  public constructor(private readonly options: AdaptiveTessellatorOptions = {}) {}

  public startLineTessellation(context: TessellationContext): void {
    this.start(context);
  }

  public tessellateLineCell(cell: TessellationCell): void {
    this.collect(cell);
  }

  public finishLineTessellation(): void {
    this.finish((parts, tolerance) => {
      const curves = new CurveResolver(tolerance);
      const posesOf = this.poser();
      const segmentsOf = (net: Net): number => curves.segmentsOf(net, net.space.domain.edges[0]);
      const counts = parts.map((part) => Math.max(segmentsOf(part), ...posesOf(part).map(segmentsOf)));
      checkLimit(
        "triangles",
        counts.reduce((a, b) => a + b, 0),
        `The tolerance ${tolerance} needs a segment count of`,
        "Give a larger tolerance",
      );
      const patterns: Pattern[] = [];
      return counts.map((count) => (patterns[count] ??= evenSegments(count)));
    });
  }

  public startSurfaceTessellation(context: TessellationContext): void {
    this.start(context);
  }

  public tessellateSurfaceCell(cell: TessellationCell): void {
    this.collect(cell);
  }

  public finishSurfaceTessellation(): void {
    this.finish((parts, tolerance) => {
      const planner = new FacePlanner(tolerance);
      const posesOf = this.poser();
      for (const part of parts) planner.add(part, posesOf(part));
      return planner.finish();
    });
  }

  public startVolumeTessellation(context: TessellationContext): void {
    this.start(context);
  }

  public tessellateVolumeCell(cell: TessellationCell): void {
    this.collect(cell);
  }

  public finishVolumeTessellation(): void {
    this.finish((parts, tolerance) => {
      const curves = new CurveResolver(tolerance);
      const countOf = (part: CellPart): number =>
        Math.max(...part.space.domain.edges.map((edge) => curves.segmentsOf(part, edge)));
      const count = parts.reduce((sum, part) => sum + countOf(part) ** 2, 0);
      checkLimit(
        "triangles",
        8 * count,
        `The tolerance ${tolerance} needs the room of a triangle count of`,
        "Give a larger tolerance",
      );
      return undefined;
    });
  }

  /** Gives a part's net in each pose. */
  private poser(): (part: CellPart) => readonly Net[] {
    const meshes = (this.options.poses ?? []).map((pose) => piecesOf(pose).mesh);
    const [pool, geometry, none] = [new NetPool(), new CellFunction(), []];
    if (meshes.length === 0) return () => none;
    return ({ piece, part }) => meshes.map((mesh) => pool.keep(geometry.loadGeometry(mesh, piece), new Net(), part));
  }

  private start(context: TessellationContext): void {
    this.context = context;
    this.parts = [];
  }

  /** Cells wait until all are known, because neighbours must agree on their edges. */
  private collect(cell: TessellationCell): void {
    if (this.context && cell instanceof CellPart) this.parts.push(cell);
    else
      throw new CurvedError(
        "invalid-argument",
        "AdaptiveTessellator takes the cells that an extraction gives, after its start. Pass them on unchanged.",
      );
  }

  private finish(plan: (parts: CellPart[], tolerance: number) => Pattern[] | undefined): void {
    const { context, parts } = this;
    if (!context) return;
    [this.context, this.parts] = [undefined, []];
    const { tolerance = context.tolerance, metric, maxDepth = DEFAULT_MAX_DEPTH } = this.options;
    if (!(tolerance > 0))
      throw new CurvedError("invalid-argument", `The tolerance is ${tolerance}. Give a distance above zero.`);
    const seeds = plan(parts, tolerance);
    let patterns = seeds;
    if (!patterns || metric || parts.some((part) => part.sampled)) {
      const own = metric ? [metric] : [];
      const withDistance = [createDistanceMetric(SAMPLED_PART * tolerance), ...own];
      const metricsOf = (part: CellPart): EdgeErrorMetric[] => (part.sampled || !seeds ? withDistance : own);
      patterns = refineByMetrics(context.mesh, parts, seeds, { metricsOf, source: metric, maxDepth });
    }
    for (let i = 0; i < parts.length; i++) context.emit(parts[i], patterns[i]);
  }
}

function evenSegments(count: number): Pattern {
  return {
    points: Float64Array.from({ length: count + 1 }, (_, i) => i / count),
    indices: Uint32Array.from({ length: 2 * count }, (_, i) => (i + 1) >> 1),
  };
}
