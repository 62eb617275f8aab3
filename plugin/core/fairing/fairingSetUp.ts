import { CurvedError } from "../curvedError.js";
import { boundsOf, centreOf, diagonalOf, type Vec3 } from "../math/bounds.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { gather } from "../polygons/rearrange.js";
import { anchorAtFoot, anchorAtVertex } from "./anchors.js";
import { checkFairingOptions, DEFAULT_REGULARIZATION, type FairingOptions } from "./fairingOptions.js";
import { type FitCage, fitCage } from "./fitCage.js";
import { diameterOf, findFixedVertices, listHeldVertices } from "./fixedVertices.js";
import { FairingFunctional, findMovablePatches } from "./functional.js";
import { HardConstraints, type PatchPoint } from "./hardConstraints.js";
import type { FairingProblem } from "./minimise.js";
import { nameVertices } from "./nameVertices.js";
import { cornersOf, layOutPatches } from "./patchLayout.js";
import { findIrregularPatches } from "./regularity.js";
import { Smoothing } from "./smoothing.js";

/** Fixed vertices that span less than this part of the cage count as one point. */
const LEAST_DIAMETER = 1e-9;
/** The work for hard constraints grows with the cube of their number. */
const MOST_POINTS = 2000;

/**
 * A cage made ready for the optimiser, which works where the scaled cage is centred and its fixed vertices have
 * diameter 1. So the cage's place and size have no say in any step or tolerance.
 */
export class FairingSetUp {
  public readonly fit: FitCage;
  public readonly problem: FairingProblem;
  /** The cage in the optimiser's coordinates. */
  public readonly positions: Float64Array;
  /** D, after scaling. F in the model's units is the optimiser's divided by its square. */
  public readonly diameter: number;
  /** The vertices that faces use and that do not move. */
  public readonly fixed: Uint32Array;
  private readonly centre: Vec3;
  private readonly scaling: Readonly<Vec3>;

  public constructor(cage: PolygonMesh, options: FairingOptions) {
    checkFairingOptions(cage, options);
    const { regularization = DEFAULT_REGULARIZATION, faceWeights, scaling = [1, 1, 1] } = options;
    const fit = (this.fit = fitCage(cage, listHeldVertices(cage.positions.length / 3, options), options.refinements));
    const isFixed = findFixedVertices(fit);
    const valences = fit.topology.countCorners();
    this.fixed = Uint32Array.from(isFixed.keys()).filter((vertex) => isFixed[vertex] && valences[vertex] > 0);
    this.scaling = scaling;
    this.centre = centreOf(boundsOf(gather(fit.cage.positions, this.fixed, 3)));
    const scaled = fit.cage.positions.map((value, i) => (value - this.centre[i % 3]) * scaling[i % 3]);
    this.diameter = diameterOf(gather(scaled, this.fixed, 3));
    if (!(this.diameter > LEAST_DIAMETER * diagonalOf(boundsOf(gather(scaled, fit.cage.faceVertices, 3))))) {
      const message = `Only one point is fixed (${nameVertices(this.fixed)}), which gives the surface no size.`;
      throw new CurvedError("invalid-mesh", `${message} Fix vertices that lie apart.`);
    }
    this.positions = this.normalise(fit.cage.positions);

    const layout = layOutPatches(fit.topology);
    const weight = regularization * findMovablePatches(layout, isFixed).length ** 2;
    const weights = Float64Array.from(layout.halfEdges, (h) => weight * (faceWeights?.[fit.sourceFaces[h >> 2]] ?? 1));
    const functional = new FairingFunctional(layout, isFixed, weights);
    const constraints = options.through?.length
      ? new HardConstraints(functional, this.anchor(functional, options.through))
      : undefined;
    constraints?.check(this.positions);
    this.problem = { functional, constraints, smoothing: new Smoothing(functional, constraints) };
  }

  public normalise(positions: ArrayLike<number>): Float64Array {
    const { centre, scaling, diameter } = this;
    return Float64Array.from(positions).map((value, i) => ((value - centre[i % 3]) * scaling[i % 3]) / diameter);
  }

  /** Back in the model's coordinates. What has not moved keeps its own bits. */
  public toModel(positions: Float64Array): Float64Array {
    const { scaling, diameter } = this;
    return this.fit.cage.positions.map(
      (value, i) => value + ((positions[i] - this.positions[i]) * diameter) / scaling[i % 3],
    );
  }

  /** @throws CurvedError if a patch that can move has no tangent plane somewhere */
  public checkPatches(positions: Float64Array): void {
    const { layout, patches } = this.problem.functional;
    const { degenerate } = findIrregularPatches(layout, patches, positions);
    if (degenerate.length > 0) throw this.degenerateError(degenerate);
  }

  /** The error for patches without a tangent plane. It names vertices of the given cage. */
  public degenerateError(patches: number[]): CurvedError {
    const { layout } = this.problem.functional;
    const corners = patches.flatMap((patch) => cornersOf(layout, patch));
    const given = new Map([...this.fit.vertexMap].map((vertex, number) => [vertex, number]));
    const named = corners.filter((vertex) => given.has(vertex)).map((vertex) => given.get(vertex)!);
    const place = named.length > 0 ? nameVertices(named) : `${nameVertices(corners)} of the refined cage`;
    return new CurvedError(
      "invalid-mesh",
      `The surface is degenerate: it has no tangent plane at ${place}. Move them apart, and off one line.`,
    );
  }

  private anchor({ layout }: FairingFunctional, through: NonNullable<FairingOptions["through"]>): PatchPoint[] {
    if (through.length > MOST_POINTS) {
      const message = `"through" has ${through.length} points, and at most ${MOST_POINTS} are taken.`;
      throw new CurvedError("limit-exceeded", `${message} Give fewer, or fix vertices instead.`);
    }
    return Array.from(through, (entry, index) => {
      const { point, vertex } = "point" in entry ? entry : { point: entry, vertex: undefined };
      const target = [...this.normalise(point)] as Vec3;
      if (vertex === undefined) return anchorAtFoot(layout, this.positions, target);
      const anchor = anchorAtVertex(layout, this.fit.vertexMap[vertex], target);
      if (anchor) return anchor;
      const message = `Point ${index} of "through" names vertex ${vertex}, which is the corner of no patch.`;
      throw new CurvedError("invalid-argument", `${message} Name a vertex that is not on the boundary.`);
    });
  }
}
