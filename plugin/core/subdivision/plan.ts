import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { boundsOf } from "../math/bounds.js";
import { checkValues, commonSides, type PolygonMesh, validatePolygonMesh } from "../polygons/polygonMesh.js";
import { resolveTolerance } from "../tessellation/tolerance.js";
import { type Chart, createChartFinder } from "./attributes.js";
import { type Cage, type CageOptions, prepareCage } from "./cage.js";
import { chooseDepth } from "./chooseDepth.js";
import { Refiner } from "./refiner.js";
import { checkRange, createScheme, type SchemeOptions, type SubdivisionScheme } from "./schemes.js";

export const DEFAULT_LEVELS = 2;

export interface SubdivisionOptions extends SchemeOptions, CageOptions {
  /** How many times every edge is halved. The default is 2. */
  levels?: number;
  /** Picks the level instead: the largest distance between the faces and the true surface, in the model's units. */
  tolerance?: number;
  /** Interpolates attributes linearly within each face of the cage, and not by the scheme's rules. */
  linearAttributes?: boolean;
}

/** What subdividing a cage takes, whatever form the result has. */
export class SubdivisionPlan {
  public readonly schemeName: SubdivisionScheme;
  public readonly cage: Cage;
  public readonly refiner: Refiner;
  private readonly inputLength: number;
  private readonly cagePoints: Float64Array | undefined;

  /** @param drawn whether the result is triangles, and not the scheme's own faces */
  public constructor(
    input: PolygonMesh,
    private readonly options: SubdivisionOptions,
    drawn: boolean,
  ) {
    validatePolygonMesh(input);
    const { tolerance, levels = DEFAULT_LEVELS } = options;
    this.schemeName = options.scheme ?? (commonSides(input.faceOffsets) === 3 ? "loop" : "catmull-clark");
    const scheme = createScheme(this.schemeName, options);
    checkRange("levels", levels, 0, Infinity, true);
    resolveTolerance(tolerance, boundsOf([]));
    const least = tolerance === undefined ? levels : 1;
    const corners = input.faceVertices.length;
    const firstLevel =
      scheme.sides === 3 ? 4 * (corners - 2 * input.faceOffsets.length + 2) : (drawn ? 2 : 1) * corners;
    const things = drawn || scheme.sides === 3 ? "triangles" : scheme.dual ? "vertices" : "faces";
    const count = corners > 0 && firstLevel > 0 ? firstLevel * 4 ** (least - 1) : 0;
    checkLimit("triangles", count, `At level ${least} the ${things} would number`, "Ask for fewer levels");

    const flat = drawn && levels === 0 && tolerance === undefined;
    this.cage = prepareCage(input, options, flat ? { sides: 3 } : scheme);
    const { mesh, level, vertexSources } = this.cage;
    let depth = level.faceVertices.length > 0 ? levels : 0;
    if (tolerance !== undefined) depth = chooseDepth(new Refiner(level, scheme), mesh.positions, tolerance);
    this.refiner = new Refiner(level, scheme, depth);
    this.inputLength = input.positions.length;
    this.cagePoints = vertexSources && new Float64Array(mesh.positions.length);
  }

  /**
   * The finest control points for new positions of the input's vertices. It allocates nothing.
   * @throws CurvedError if their number is wrong or one is not finite
   */
  public refine(positions: Float64Array): Float64Array {
    const { cagePoints, inputLength } = this;
    if (positions?.length !== inputLength) {
      const message = `The cage needs ${inputLength} coordinates, not ${positions?.length}. Give three for each vertex.`;
      throw new CurvedError("invalid-argument", message);
    }
    checkValues(positions, 3, "Vertex");
    const sources = this.cage.vertexSources!;
    for (let i = 0; cagePoints && i < cagePoints.length; i++)
      cagePoints[i] = positions[3 * sources[(i / 3) | 0] + (i % 3)];
    return this.refiner.refine(cagePoints ?? positions);
  }

  /** The attributes to carry over. Normals are left out, since the surface has its own. */
  public findCharts(): Map<string, Chart> {
    const find = createChartFinder(this.refiner);
    const carried = [...(this.cage.mesh.attributes ?? [])].filter(([name]) => name !== "normal");
    // A tangent's fourth number is a sign, which has to come through as it is.
    const isLinear = (name: string): boolean => !!this.options.linearAttributes || name.startsWith("tangent");
    return new Map(carried.map(([name, attribute]) => [name, find(attribute, isLinear(name))]));
  }

  /** The cage's face that a face of the finest level lies in. */
  public cageFaceOf(face: number): number {
    const { depth, scheme } = this.refiner;
    if (scheme.sides === 3 || depth === 0) return face >> (2 * depth);
    return this.cage.level.topology.face(face >> (2 * depth - 2));
  }
}
