import { CurvedError } from "../curvedError.js";
import { finishSteps, type Steps } from "../job.js";
import { checkLimit } from "../limits.js";
import { type Bounds, boundsOf, type Vec3 } from "../math/bounds.js";
import { scale } from "../math/vec3.js";
import { INFINITELY_SHARP, type PolygonMesh } from "../polygons/polygonMesh.js";
import { gather } from "../polygons/rearrange.js";
import { resolveTolerance } from "../tessellation/tolerance.js";
import { type APatchOptions, CONTROL_NAMES, type ShapeControls, validateAPatchOptions } from "./aPatchOptions.js";
import { applyControls } from "./applyControls.js";
import { type APatchTriangles, exportTriangles } from "./exportTriangles.js";
import { refineMesher } from "./lattice.js";
import { Mesher } from "./mesher.js";
import { prepareMesh, withCornerNormals } from "./prepareMesh.js";
import { RayCaster, type SurfaceHit } from "./rayCaster.js";
import { type RepairedSpline, repairSpline } from "./repair.js";
import { RepairLog, type RepairReport } from "./repairReport.js";
import type { Spline } from "./spline.js";
import { directionOf } from "./vertexNormals.js";

/** A face's twelve cubics take as much memory as this many triangles of a result. */
const TRIANGLES_PER_HULL = 25;
/** Tolerances over this many times the default are larger than the model, and all alike. */
const COARSEST = 4096;

/** What the controls do not change. */
interface Foundation extends RepairedSpline {
  bounds: Bounds;
  materials?: Uint32Array;
  report: RepairReport;
}

/** A C1 implicit surface through the vertices of a mesh. It never changes, and holds nothing of its input's. */
export class APatchSurface {
  /** @internal */
  public readonly spline: Spline;
  /** Its triangles at the default tolerance, which are known to have no folds. */
  private readonly mesher: Mesher;
  private rayCaster?: RayCaster;

  /** Use `createAPatchSurface`. */
  public constructor(
    private readonly foundation: Foundation,
    public readonly controls: Readonly<Required<ShapeControls>>,
  ) {
    this.mesher = applyControls(foundation.mesher, foundation.quadrics, controls, foundation.materials);
    this.spline = this.mesher.spline;
  }

  /** The triangles that the hull stands on, after repair, with the normals that the surface has at their corners. */
  public get mesh(): PolygonMesh {
    const { mesh, normals, pointed } = this.spline.scaffold;
    const corners = [...pointed.keys()].filter((v) => pointed[v]).map((v) => [v, INFINITELY_SHARP] as const);
    const { materials } = this.foundation;
    return {
      ...withCornerNormals(mesh, normals),
      corners,
      faceMaterials: materials && gather(materials, mesh.faceMaterials!),
    };
  }

  /** For each face of `mesh`, the face of the input that it comes from. */
  public get sourceFaces(): Uint32Array {
    return this.spline.scaffold.mesh.faceMaterials!;
  }

  /** Which faces were repaired, how and why. */
  public get report(): RepairReport {
    return this.foundation.report;
  }

  /**
   * The surface with some controls changed. The repair and the quadrics are shared, so this is quick.
   * @throws CurvedError if a control is out of range
   */
  public withControls(controls: ShapeControls): APatchSurface {
    validateAPatchOptions(controls);
    return new APatchSurface(this.foundation, mergeControls(this.controls, controls));
  }

  /**
   * Triangles within `tolerance` of the surface, without cracks. The default is 1/2000 of the bounding box's diagonal.
   * @throws CurvedError if the tolerance is not positive, or would make too many triangles
   */
  public tessellate({ tolerance }: { tolerance?: number } = {}): APatchTriangles {
    const { bounds, materials } = this.foundation;
    const { mesher, spline } = this;
    const distance = resolveTolerance(tolerance, bounds);
    if (distance < mesher.tolerance) return exportTriangles(refineMesher(mesher, distance, materials), materials);
    // Coarse triangles may fold where finer ones do not.
    for (let tried = Math.min(distance, COARSEST * mesher.tolerance); tried > mesher.tolerance; tried /= 4) {
      const coarse = new Mesher(spline, tried, materials);
      if (coarse.failed.size === 0) return exportTriangles(coarse, materials);
    }
    return exportTriangles(mesher, materials);
  }

  /**
   * Where a ray crosses the true surface, nearest first.
   * @throws CurvedError if a vector is not three finite numbers, or the direction is zero
   */
  public intersectRay(origin: Readonly<Vec3>, direction: Readonly<Vec3>): SurfaceHit[] {
    const way = checkVector(direction, "direction");
    const largest = Math.max(...way.map(Math.abs));
    if (largest === 0)
      throw new CurvedError("invalid-argument", "The direction is zero. Give the way that the ray runs.");
    return (this.rayCaster ??= new RayCaster(this.spline)).cast(
      checkVector(origin, "origin"),
      directionOf(scale(way, 1 / largest)),
    );
  }

  /**
   * Whether a point is inside the true surface, which should be closed.
   * @throws CurvedError if the point is not three finite numbers
   */
  public contains(point: Readonly<Vec3>): boolean {
    return (this.rayCaster ??= new RayCaster(this.spline)).contains(checkVector(point, "point"));
  }
}

/**
 * Builds cubic A-patches through a mesh's vertices (Bajaj, Chen and Xu, 1995, as in Chan, "Cubic A-patches", 2003).
 * Polygons are triangulated, and seams welded. Whatever its faces are like, the surface has no holes that the mesh has not.
 * @throws CurvedError if the mesh's arrays do not fit together, or an option is out of range
 */
export function createAPatchSurface(triangles: PolygonMesh, options: APatchOptions = {}): APatchSurface {
  return finishSteps(buildAPatchSurface(triangles, options ?? {}));
}

/** `createAPatchSurface`, a round of repair at a time. */
export function* buildAPatchSurface(triangles: PolygonMesh, options: APatchOptions): Steps<APatchSurface> {
  validateAPatchOptions(options);
  const log = new RepairLog();
  const mesh = prepareMesh(triangles, options, log);
  checkLimit(
    "triangles",
    TRIANGLES_PER_HULL * mesh.faceMaterials!.length,
    "The hull would take the memory of triangles numbering",
    "Give a coarser mesh",
  );
  const materials = triangles.faceMaterials && Uint32Array.from(triangles.faceMaterials);
  const repaired = yield* repairSpline(mesh, options, materials, log);
  const report = { repairs: repaired.repairs, rounds: repaired.rounds, warnings: mesh.warnings ?? [] };
  return new APatchSurface(
    { ...repaired, bounds: boundsOf(mesh.positions), materials, report },
    mergeControls({}, options),
  );
}

function mergeControls(old: ShapeControls, changes: ShapeControls): Required<ShapeControls> {
  return Object.fromEntries(
    CONTROL_NAMES.map((name) => [name, changes[name] ?? old[name] ?? 0]),
  ) as Required<ShapeControls>;
}

function checkVector(vector: Readonly<Vec3>, name: string): Vec3 {
  if (vector?.length === 3 && vector.every(Number.isFinite)) return [...vector];
  throw new CurvedError("invalid-argument", `The ${name} is [${String(vector)}]. Give three finite numbers.`);
}
