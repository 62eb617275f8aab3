import { INFINITELY_SHARP, type PolygonAttribute, type PolygonMesh } from "../polygons/polygonMesh.js";
import { gather, gatherValues, splitIntoWedges } from "../polygons/rearrange.js";
import type { TriangleSurface } from "../tessellation/triangleSurface.js";
import { mapValues } from "./attributes.js";
import { LimitSurface } from "./limitSurface.js";
import { type SubdivisionOptions, SubdivisionPlan } from "./plan.js";
import type { SubdivisionScheme } from "./schemes.js";

/**
 * A crease that would stay sharp for this many more levels is rounded over a small part of a triangle's width.
 * It is shaded as an edge: its true normal, halfway between the two sides', would be smeared over whole triangles.
 */
const LOOKS_SHARP = 2;

/** A subdivision surface as triangles to draw: on the limit surface, with a vertex for each side of a crease or seam. */
export class SubdivisionSurface implements TriangleSurface {
  public readonly vertexCount: number;
  public readonly indices: Uint32Array;
  /** One value for each position. */
  public readonly attributes = new Map<string, PolygonAttribute>();
  public readonly triangleMaterials: Uint32Array | undefined;
  public readonly scheme: SubdivisionScheme;
  /** The level that was asked for, or that the tolerance picked. */
  public readonly levels: number;
  /** What was mended in the cage. */
  public readonly warnings: readonly string[];

  private readonly plan: SubdivisionPlan;
  private readonly shading: LimitSurface;
  /** Set if `shading` gives the positions too, as it does unless a semi-sharp crease is shaded as an edge. */
  private readonly limitPoints: Float64Array | undefined;
  private readonly sectorNormals: Float32Array;
  private readonly sectorOf: Uint32Array;
  private readonly firstCage: Float64Array;
  private own: { positions: Float64Array; normals: Float32Array } | undefined;

  /** @throws CurvedError as `subdivide` does */
  public constructor(cage: PolygonMesh, options: SubdivisionOptions = {}) {
    const plan = (this.plan = new SubdivisionPlan(cage, options, true));
    const { finest, depth, scheme } = plan.refiner;
    const { faceMaterials, warnings = [] } = plan.cage.mesh;
    this.scheme = plan.schemeName;
    this.levels = depth;
    this.warnings = warnings;

    const exact = !!scheme.hasLimit && depth > 0;
    const cutFrom = exact ? LOOKS_SHARP : 1;
    const shadesMore = finest.edgeSharpness.some((sharpness) => sharpness >= cutFrom && sharpness < INFINITELY_SHARP);
    this.shading = exact && !shadesMore ? plan.refiner.limit : new LimitSurface(finest, exact, cutFrom);
    this.limitPoints = exact && !shadesMore ? new Float64Array(3 * finest.vertexCount) : undefined;
    const { sectors } = this.shading;
    this.sectorNormals = new Float32Array(3 * sectors.count);

    const charts = plan.findCharts();
    const seams = [...charts.values()].flatMap(({ refiner, hasSeams }) =>
      hasSeams ? [refiner.finest.faceVertices] : [],
    );
    const { ofCorner, corner } = splitIntoWedges(sectors.ofCorner, sectors.count, [...new Set(seams)]);
    this.sectorOf = gather(sectors.ofCorner, corner);
    for (const [name, { attribute, refiner }] of charts) {
      const refined = mapValues(attribute, refiner.finest.vertexCount, (points) =>
        refiner.project(refiner.refine(points)),
      );
      this.attributes.set(name, gatherValues(refined, gather(refiner.finest.faceVertices, corner)));
    }

    const trianglesEach = finest.topology.sides === 4 ? 2 : 1;
    this.indices = trianglesEach === 2 ? halveQuads(ofCorner) : ofCorner;
    this.triangleMaterials =
      faceMaterials &&
      new Uint32Array(this.indices.length / 3).map((_, t) => faceMaterials[plan.cageFaceOf(t >> (trianglesEach - 1))]);
    this.vertexCount = corner.length;
    this.firstCage = new Float64Array(cage.positions);
  }

  public get positions(): Float64Array {
    if (!this.own) this.update(this.firstCage);
    return this.own!.positions;
  }

  public get normals(): Float32Array {
    if (!this.own) this.update(this.firstCage);
    return this.own!.normals;
  }

  /**
   * Rewrites `positions` and `normals` for new positions of the cage's vertices. It allocates nothing.
   * @throws CurvedError if their number is wrong or one is not finite
   */
  public update(cagePositions: Float64Array): void {
    const length = 3 * this.vertexCount;
    const own = this.own ?? { positions: new Float64Array(length), normals: new Float32Array(length) };
    this.evaluateToRef(cagePositions, own.positions, own.normals);
    this.own = own;
  }

  /**
   * As `update`, into the caller's arrays.
   * @param mirrored whether the positions are a mirror image of the cage, whose faces then wind the other way
   */
  public evaluateToRef(
    cagePositions: Float64Array,
    positions: Float64Array | Float32Array,
    normals: Float32Array,
    mirrored = false,
  ): void {
    const sign = mirrored ? -1 : 1;
    const { plan, shading, sectorOf, sectorNormals } = this;
    const { refiner } = plan;
    const controlPoints = plan.refine(cagePositions);
    const points = this.limitPoints ?? refiner.project(controlPoints);
    shading.evaluate(refiner.scheme.hasLimit ? controlPoints : points, this.limitPoints, sectorNormals);
    const { vertices } = shading.sectors;
    for (let i = 0; i < sectorOf.length; i++) {
      const s = 3 * sectorOf[i];
      const v = 3 * vertices[sectorOf[i]];
      positions[3 * i] = points[v];
      positions[3 * i + 1] = points[v + 1];
      positions[3 * i + 2] = points[v + 2];
      normals[3 * i] = sign * sectorNormals[s];
      normals[3 * i + 1] = sign * sectorNormals[s + 1];
      normals[3 * i + 2] = sign * sectorNormals[s + 2];
    }
  }
}

function halveQuads(quads: Uint32Array): Uint32Array {
  const triangles = new Uint32Array(1.5 * quads.length);
  for (let q = 0, t = 0; q < quads.length; q += 4, t += 6) {
    triangles[t] = triangles[t + 3] = quads[q];
    triangles[t + 1] = quads[q + 1];
    triangles[t + 2] = triangles[t + 4] = quads[q + 2];
    triangles[t + 5] = quads[q + 3];
  }
  return triangles;
}
