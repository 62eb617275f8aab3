import { checkLimit } from "../limits.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { crossOfTangents, type Net } from "../math/net.js";
import { BendBound, triangleError } from "./bendBound.js";
import type { CellPart } from "./cellPart.js";
import { CurveResolver } from "./curveResolution.js";
import { facePattern, type FacePattern, type Resolution } from "./facePattern.js";
import { rationalHessianOf } from "./rationalHessian.js";

/** Sliding along a face is discounted only where less than this part of its bending is across it. */
const MOSTLY_SLIDING = 0.6;
/** Slopes are sampled, so they are raised by this factor; above the steepest, discounting gains nothing. */
const SLOPE_ALLOWANCE = 1.5;
const STEEPEST = 0.5;
/** A bound is subdivided while the face has this many triangles for each of its control points, at most so often. */
const TRIANGLES_PER_CONTROL_POINT = 3;
const MOST_HALVINGS = 6;
/** How often the inside of a flat face is made finer to unfold its triangles, before it is treated as a curved one. */
const MOST_UNFOLDINGS = 4;

interface FacePlan extends Resolution {
  part: CellPart;
  /** Other shapes that the face will take. */
  poses: readonly Net[];
  halvings: number;
  /** A rational face's own second derivatives, where they give the closer bound. */
  hessian: Float64Array | undefined;
  /** Set where sliding is discounted. Its triangles must then face the same way. */
  plane: { normal: Vec3; slope: number; unfoldings: number } | undefined;
  pattern: FacePattern | undefined;
}

/**
 * Chooses for each face the coarsest pattern that provably keeps a tolerance.
 *
 * Each face asks for segments along its sides, and a side gets the most that any face asks. A face whose pattern then
 * fails its bound asks for more, and the faces beside it are looked at again.
 */
export class FacePlanner {
  private readonly plans: FacePlan[] = [];
  private readonly segments: number[] = [];
  private readonly bound = new BendBound();
  private readonly curves: CurveResolver;
  private triangles = 0;

  public constructor(private readonly tolerance: number) {
    this.curves = new CurveResolver(tolerance);
  }

  /** @throws CurvedError as soon as the faces so far need too many triangles */
  public add(part: CellPart, poses: readonly Net[]): void {
    const quad = part.corners.length === 4;
    const plan: FacePlan = {
      part,
      poses,
      halvings: 0,
      hessian: undefined,
      plane: undefined,
      pattern: undefined,
      lean: 1,
      sides: quad ? [1, 1, 1, 1] : [1, 1, 1],
      inner: quad ? [1, 1] : [1, 1, 1],
    };
    for (const side of part.sides) while (this.segments.length <= side) this.segments.push(1);
    this.estimate(plan);
    if (trianglesIn(plan) > (quad ? 2 : 1) && poses.length === 0) this.tighten(plan);
    this.ask(plan);
    this.plans.push(plan);
    this.triangles +=
      trianglesIn(plan) + (plan.plane ? Math.max(...part.sides.map((side) => this.segments[side] ?? 1)) : 0);
    checkLimit(
      "triangles",
      this.triangles,
      `The tolerance ${this.tolerance} needs a triangle count of at least`,
      "Give a larger tolerance",
    );
  }

  /** The pattern of each face, in the order in which they were added. */
  public finish(): FacePattern[] {
    for (let changed = true; changed;) {
      changed = false;
      for (const plan of this.plans) {
        if (!this.takeSides(plan) && plan.pattern) continue;
        changed = true;
        this.settle(plan);
      }
    }
    return this.plans.map(({ pattern }) => pattern!);
  }

  private loadBound({ part, poses, halvings, hessian, plane }: FacePlan): BendBound {
    if (hessian) this.bound.loadHessian(hessian);
    else this.bound.load(part, halvings);
    for (let i = 0; i < poses.length; i++) this.bound.include(poses[i], halvings);
    if (plane) this.bound.discountSliding(plane.normal, plane.slope);
    return this.bound;
  }

  /** The counts that would do if every side got just what this face asks. */
  private estimate(plan: FacePlan): void {
    const bound = this.loadBound(plan);
    const { inner } = plan;
    const { tolerance } = this;
    const [uu, vv] = [bound.along(1, 0), bound.along(0, 1)];
    if (inner.length === 3) {
      const across = bound.along(-1, 1);
      const stretch = triangleError(uu, across, vv) / (Math.max(uu, across, vv) * tolerance) || 0;
      inner[0] = Math.max(1, Math.ceil(Math.sqrt(uu * stretch)));
      inner[1] = Math.max(1, Math.ceil(Math.sqrt(across * stretch)));
      inner[2] = Math.max(1, Math.ceil(Math.sqrt(vv * stretch)));
      return;
    }
    inner[0] = Math.max(1, Math.ceil(Math.sqrt(uu / (8 * tolerance))));
    inner[1] = Math.max(1, Math.ceil(Math.sqrt(vv / (8 * tolerance))));
    const errorAt = (across: number, up: number, lean: number): number =>
      triangleError(uu / across ** 2, vv / up ** 2, bound.along(1 / across, lean / up));
    for (;;) {
      const [rising, falling] = [errorAt(inner[0], inner[1], 1), errorAt(inner[0], inner[1], -1)];
      plan.lean = rising <= falling * (1 + 1e-6) ? 1 : -1;
      if (!(Math.min(rising, falling) > tolerance)) return;
      const [across, up] = [Math.ceil(inner[0] * 1.05), Math.ceil(inner[1] * 1.05)];
      // The finer direction must buy more, so that a twisted face is cut both ways.
      const costU = errorAt(across, inner[1], plan.lean) * across * inner[1] * (1 + (1e-3 * across) / up);
      const costV = errorAt(inner[0], up, plan.lean) * inner[0] * up * (1 + (1e-3 * up) / across);
      if (costU <= costV) inner[0] = across;
      else inner[1] = up;
    }
  }

  /** Tries the ways to a closer bound. Each costs less than the triangles that it may save. */
  private tighten(plan: FacePlan): void {
    const { part } = plan;
    const { centre } = part.space.domain;
    const cross = crossOfTangents(part.evaluate(centre[0], centre[1], 0));
    const length = Math.sqrt(cross[0] ** 2 + cross[1] ** 2 + cross[2] ** 2);
    const normal: Vec3 = [cross[0] / length, cross[1] / length, cross[2] / length];
    if (length > 0 && !part.sampled && this.bound.partAlong(normal) < MOSTLY_SLIDING) {
      const slope = SLOPE_ALLOWANCE * steepestSlope(part, normal);
      if (slope < STEEPEST) {
        plan.plane = { normal, slope, unfoldings: 0 };
        this.estimate(plan);
      }
    }
    if (this.bound.size <= 4 && !part.rational) return;
    plan.halvings = Math.max(
      0,
      Math.min(
        MOST_HALVINGS,
        Math.floor(Math.log2(trianglesIn(plan) / (TRIANGLES_PER_CONTROL_POINT * this.bound.size))),
      ),
    );
    if (part.space.order > 4) plan.halvings = Math.max(plan.halvings, trianglesIn(plan) > 8 ? 2 : 0);
    if (plan.halvings > 0) this.estimate(plan);
    if (part.rational && trianglesIn(plan) > TRIANGLES_PER_CONTROL_POINT * part.space.size) this.tryOwnHessian(plan);
  }

  /** The bound from P and w counts their mixed derivatives, though along a cylinder's axis they only slide. */
  private tryOwnHessian(plan: FacePlan): void {
    const hessian = rationalHessianOf(plan.part, Math.max(0, plan.halvings - 3));
    const other = { ...plan, inner: [...plan.inner], hessian };
    this.estimate(other);
    if (trianglesIn(other) < trianglesIn(plan)) Object.assign(plan, other);
  }

  private ask({ part, inner, plane }: FacePlan): void {
    const { segments } = this;
    for (let i = 0; i < part.sides.length; i++) {
      const side = part.sides[i];
      if (side < 0) continue;
      const ofCurve = plane ? this.curves.segmentsOf(part, part.space.domain.edges[i]) : 1;
      segments[side] = Math.max(segments[side], inner[i % inner.length], ofCurve);
    }
  }

  /** Whether any side has changed. A collapsed side has no neighbour, and follows the inside. */
  private takeSides({ part, sides, inner }: FacePlan): boolean {
    let changed = false;
    for (let i = 0; i < sides.length; i++) {
      const count = part.sides[i] < 0 ? inner[i % inner.length] : this.segments[part.sides[i]];
      if (count !== sides[i]) changed = true;
      sides[i] = count;
    }
    return changed;
  }

  private settle(plan: FacePlan): void {
    let bound = this.loadBound(plan);
    for (;;) {
      const pattern = (plan.pattern = facePattern(plan));
      const excess = bound.errorOf(pattern) / this.tolerance;
      if (excess > 1) this.refine(plan, bound, excess);
      else if (!plan.plane || !isFolded(plan.part, pattern, plan.plane.normal)) return;
      else if (plan.plane.unfoldings++ < MOST_UNFOLDINGS) {
        if (plan.plane.unfoldings === 1 && plan.inner.length === 2) plan.lean = -plan.lean;
        else plan.inner = plan.inner.map((count) => 2 * count);
      } else {
        plan.plane = undefined;
        this.estimate(plan);
        bound = this.loadBound(plan);
      }
      checkLimit(
        "triangles",
        trianglesIn(plan),
        `The tolerance ${this.tolerance} needs a triangle count of at least`,
        "Give a larger tolerance",
      );
      this.ask(plan);
      this.takeSides(plan);
    }
  }

  /** Makes one direction finer: the one whose steps bend most, and first of all one whose sides are finer already. */
  private refine({ inner, sides }: FacePlan, bound: BendBound, excess: number): void {
    const quad = inner.length === 2;
    const bends = quad
      ? [bound.along(1, 0), bound.along(0, 1)]
      : [bound.along(1, 0), bound.along(-1, 1), bound.along(0, 1)];
    const twist = quad ? bound.twist() / Math.min(...inner) : 1e-3 * Math.max(...bends);
    const offered = inner.map((_, i) => (quad ? Math.min(sides[i], sides[i + 2]) : sides[i]));
    const scoreOf = (count: number, i: number): number =>
      quad ? bends[i] / count ** 2 + twist / (count * Math.max(...inner)) : (bends[i] + twist) / count ** 2;
    const scores = inner.map((count, i) => scoreOf(count, i) * (offered[i] > count ? 2 : 1));
    const worst = scores.indexOf(Math.max(...scores));
    inner[worst] = Math.max(inner[worst] + 1, Math.floor(inner[worst] * Math.min(2, Math.sqrt(excess))));
  }
}

function trianglesIn({ inner }: Resolution): number {
  return inner.length === 2
    ? 2 * inner[0] * inner[1]
    : Math.min(inner[0], inner[1], inner[2]) * Math.max(inner[0], inner[1], inner[2]);
}

/** The tangent of the largest angle between the face's normals and a given one, on a lattice twice as fine as its net. */
function steepestSlope(part: CellPart, [nx, ny, nz]: Vec3): number {
  const { domain, degrees } = part.space;
  const samples = BernsteinSpace.of(
    domain,
    degrees.map((degree) => (degree > 1 || part.rational ? 2 * degree : 1)),
  );
  let steepest = 0;
  for (let n = 0; n < samples.size; n++) {
    // Just inside, because the normal vanishes at a collapsed side and at a quarter-point corner.
    const u = 0.999 * (samples.lattice[3 * n] / samples.degrees[0]) + 0.001 * domain.centre[0];
    const v = 0.999 * (samples.lattice[3 * n + 1] / samples.degrees[1]) + 0.001 * domain.centre[1];
    const [x, y, z] = crossOfTangents(part.evaluate(u, v, 0));
    const along = x * nx + y * ny + z * nz;
    if (!(along > 0)) return Infinity;
    steepest = Math.max(steepest, ((x - along * nx) ** 2 + (y - along * ny) ** 2 + (z - along * nz) ** 2) / along ** 2);
  }
  return Math.sqrt(steepest);
}

function isFolded(part: CellPart, { points, indices }: FacePattern, [nx, ny, nz]: Vec3): boolean {
  const positions: number[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const point = part.evaluate(points[i], points[i + 1], 0);
    positions.push(point[0], point[4], point[8]);
  }
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [3 * indices[i], 3 * indices[i + 1], 3 * indices[i + 2]];
    const [ux, uy, uz] = [
      positions[b] - positions[a],
      positions[b + 1] - positions[a + 1],
      positions[b + 2] - positions[a + 2],
    ];
    const [vx, vy, vz] = [
      positions[c] - positions[a],
      positions[c + 1] - positions[a + 1],
      positions[c + 2] - positions[a + 2],
    ];
    const area = nx * (uy * vz - uz * vy) + ny * (uz * vx - ux * vz) + nz * (ux * vy - uy * vx);
    // A triangle on a collapsed side has no area but for rounding.
    if (area < -1e-9 * (ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz)) return true;
  }
  return false;
}
