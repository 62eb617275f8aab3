import { createSpread } from "./averaging.js";
import { createKernelSteps } from "./kernelSteps.js";
import type { Level } from "./level.js";
import { LimitSurface } from "./limitSurface.js";
import type { Scheme } from "./schemes.js";
import type { PointMap } from "./stencilTable.js";

/** A refiner that is used more often than this is taken to belong to a moving cage, or to many morph targets. */
const PASSES_BEFORE_KERNEL = 4;
/** With fewer vertices the kernel saves microseconds, and a browser has room for only so many memories. */
const VERTICES_FOR_KERNEL = 10_000;

/** A cage's levels and the steps between them. It refines any three numbers a vertex, again and again. */
export class Refiner {
  /** The cage's first. */
  public readonly levels: Level[];
  private readonly steps: PointMap[] = [];
  private readonly buffers: Float64Array[] = [];
  private projection: { map: PointMap; points: Float64Array } | undefined;
  private passes = 0;
  private kernelSteps: ReturnType<typeof createKernelSteps>;
  private limitSurface: LimitSurface | undefined;

  /** @param surface if the cage is an attribute's chart, the refiner of the surface that it lies on */
  public constructor(
    cage: Level,
    public readonly scheme: Scheme,
    depth = 0,
    private readonly surface?: Refiner,
  ) {
    this.levels = [cage];
    while (this.depth < depth) this.deepen();
  }

  public get depth(): number {
    return this.steps.length;
  }

  public get finest(): Level {
    return this.levels[this.depth];
  }

  /** The finest level's limit, with normals split only where the true surface has an edge. */
  public get limit(): LimitSurface {
    return (this.limitSurface ??= new LimitSurface(this.finest, !!this.scheme.hasLimit));
  }

  public deepen(): void {
    const { finest: coarse, scheme } = this;
    const fine = coarse.split(scheme.sides);
    this.steps.push(scheme.createStep(coarse, fine, this.depth === 0));
    this.levels.push(fine);
    this.buffers.push(new Float64Array(3 * (fine.vertexCount + (scheme.dual ? coarse.faceVertices.length : 0))));
    this.projection = this.limitSurface = this.kernelSteps = undefined;
    this.passes = 0;
  }

  /**
   * The finest level's control points, in an array that the next call overwrites. It allocates nothing, except in the one
   * call that moves the work into WebAssembly.
   */
  public refine(cagePoints: Float64Array): Float64Array {
    const { scheme, finest } = this;
    if (this.passes++ === PASSES_BEFORE_KERNEL && scheme.hasLimit && finest.vertexCount >= VERTICES_FOR_KERNEL) {
      this.kernelSteps = this.depth > 0 ? createKernelSteps(this.levels, scheme.sides) : undefined;
    }
    if (this.kernelSteps) return this.kernelSteps(cagePoints);
    let points = cagePoints;
    for (let i = 0; i < this.steps.length; i++) this.steps[i](points, (points = this.buffers[i]));
    return points;
  }

  /**
   * A point for each of the finest level's vertices, as near to the surface as the scheme can tell: on it for all but
   * "averaging". The next call overwrites the array.
   */
  public project(controlPoints: Float64Array): Float64Array {
    const { scheme, finest } = this;
    if (this.depth === 0 || !(scheme.hasLimit || scheme.dual)) return controlPoints;
    this.projection ??= {
      map: scheme.dual ? createSpread(finest) : this.createLimitMap(),
      points: controlPoints.slice(0, 3 * finest.vertexCount),
    };
    this.projection.map(controlPoints, this.projection.points);
    return this.projection.points;
  }

  private createLimitMap(): PointMap {
    const { surface, finest } = this;
    if (surface) return (source, target) => surface.limit.evaluateChart(finest, source, target);
    return (source, target) => this.limit.evaluate(source, target);
  }
}
