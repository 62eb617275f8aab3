import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import { ABOVE, BELOW } from "./hull.js";
import type { Projector } from "./projector.js";
import type { Failure } from "./repairReport.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

const NEWTON_STEPS = 16;
/** The sine of the least angle at which the two sides of a curve may meet. */
const LEAST_SINE = 0.02;
/** The steepest slope at which a curve may leave its edge. */
const STEEPEST_SLOPE = 1.5;
const TEST_PLACES = [0.04, 0.25, 0.5, 0.75, 0.96];

export interface CurvePoint {
  point: Vec3;
  /** The normals on the half-edge's own side and on its twin's. */
  normals: [Vec3, Vec3];
  found: boolean;
}

/**
 * The curves where smooth regions end. A crease is where the cubics of its two sides meet. A border is where its one side
 * meets a wall that stands on a cubic curve through the border's vertices.
 */
export class SharpCurves {
  public constructor(private readonly projector: Projector) {}

  /** Whether the curve of a sharp half-edge is the edge itself. */
  public isStraight(h: number): boolean {
    const { hull, scaffold } = this.projector.spline;
    const bulges = (g: number): boolean => hull.bulges(g, ABOVE) || hull.bulges(g, BELOW);
    const twin = scaffold.topology.twin[h];
    return !bulges(h) && (twin >= 0 ? !bulges(twin) : this.wallOf(h).slopes.every((slope) => Math.abs(slope) < 1e-12));
  }

  /** How far along a half-edge a point lies, from 0 to 1. */
  public placeOf(h: number, point: Vec3): number {
    const { scaffold } = this.projector.spline;
    const chord = scaffold.chord(h);
    return dot(subtract(point, scaffold.point(h)), chord) / dot(chord, chord);
  }

  /** The point of a half-edge's curve in the plane that cuts the edge squarely at t, by Newton's method. */
  public pointAt(h: number, t: number): CurvePoint {
    const { projector } = this;
    const { scaffold } = projector.spline;
    const twin = scaffold.topology.twin[h];
    const chord = scaffold.chord(h);
    const [length, along] = [lengthOf(chord), directionOf(chord)];
    const onEdge = add(scaffold.point(h), chord, t);
    const wall = twin < 0 ? this.wallOf(h) : undefined;
    const offset = wall ? length * t * (1 - t) * ((1 - t) * wall.slopes[0] - t * wall.slopes[1]) : 0;
    const planeAt = (g: number, x: Vec3): [normal: Vec3, gap: number] => {
      if (g < 0) return [wall!.normal, offset - dot(wall!.normal, subtract(x, onEdge))];
      projector.project(scaffold.topology.face(g), x[0], x[1], x[2]);
      const normal = pointAt(projector.normal, 0);
      return [normal, dot(normal, subtract(pointAt(projector.point, 0), x))];
    };
    const precision = 1e-13 * length + 8 * scaffold.noise;
    const straight = this.isStraight(h);
    for (let step = 0, point = onEdge; step < NEWTON_STEPS; step++) {
      const [[a, gapA], [b, gapB]] = [planeAt(h, point), planeAt(twin, point)];
      if (straight || Math.abs(gapA) + Math.abs(gapB) <= precision) return { point, normals: [a, b], found: true };
      const volume = dot(cross(a, b), along);
      point = add(add(point, cross(b, along), gapA / volume), cross(along, a), gapB / volume);
      if (!(lengthOf(subtract(point, onEdge)) < length)) break;
    }
    return { point: onEdge, normals: [planeAt(h, onEdge)[0], planeAt(twin, onEdge)[0]], found: false };
  }

  /** Tests the curves of the faces that have not failed already. */
  public findFailures(): Failure[] {
    const { scaffold, failures } = this.projector.spline;
    const { topology } = scaffold;
    const failed = new Set(failures.map(({ face }) => face));
    const strays: Failure[] = [];
    for (const h of topology.edgeHalfEdge) {
      if (!scaffold.sharp[h]) continue;
      const sides = topology.twin[h] < 0 ? [h] : [h, topology.twin[h]];
      if (sides.some((g) => failed.has(topology.face(g))) || this.isStraight(h) || this.isSound(h)) continue;
      for (const g of sides) strays.push({ face: topology.face(g), reason: "stray-curve", halfEdge: g });
    }
    return strays;
  }

  private isSound(h: number): boolean {
    const { scaffold } = this.projector.spline;
    const chord = scaffold.chord(h);
    let sign = 0;
    return TEST_PLACES.every((t) => {
      const { point, normals, found } = this.pointAt(h, t);
      const sine = dot(cross(...normals), directionOf(chord));
      const offset = lengthOf(subtract(point, add(scaffold.point(h), chord, t)));
      sign ||= Math.sign(sine);
      return found && sign * sine > LEAST_SINE && offset < STEEPEST_SLOPE * t * (1 - t) * lengthOf(chord);
    });
  }

  /** The direction across a border's edge, and the slopes at which the border leaves the edge that way. */
  private wallOf(h: number): { normal: Vec3; slopes: number[] } {
    const { scaffold } = this.projector.spline;
    const along = directionOf(scaffold.chord(h));
    const normal = directionOf(cross(along, pointAt(scaffold.edgeNormals, h)));
    const slopeOf = (tangent: Vec3): number => dot(scale(tangent, 1 / (dot(tangent, along) || 1)), normal);
    return { normal, slopes: scaffold.borderTangents.get(h)!.map(slopeOf) };
  }
}
