import { cross, subtract } from "../math/vec3.js";
import { FRAME, INVERSE } from "./hull.js";
import { distance, estimateGap, guessBetween, isPointed } from "./netShapes.js";
import type { Projector } from "./projector.js";
import type { SharpCurves } from "./sharpCurves.js";
import { FIXED, next, type TriangleNet, VERTEX } from "./triangleNet.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** An edge that crosses a smaller part of its face is so short that its ends' normals say how it bends. */
const SHORT_EDGE = 0.25;
const SMALL_TRIANGLE = 0.5;
/** Even a short edge is sampled if a bump this many times as sharp as any seen in its face would pass the tolerance. */
const CAUTION = 8;
/** Over this part, one sample may miss a bump. */
const LONG_EDGE = 0.67;
/** How far a sample may slip sideways, in lengths of its edge. */
const SLACK = 0.05;

/** Measures how far a net's edges and triangles are from the surface, as closely as a tolerance needs. */
export class GapGauge {
  private readonly guess = new Float64Array(3);

  public constructor(
    private readonly net: TriangleNet,
    private readonly projector: Projector,
    private readonly curves: SharpCurves,
  ) {}

  /** Fills in the net's missing errors, and returns the largest of all. */
  public measureEdges(tolerance: number): number {
    const { errors, twins, kinds, corners, triangleCount, vertices } = this.net;
    let worst = 0;
    for (let h = 0; h < 3 * triangleCount; h++) {
      if (errors[h] < 0) {
        const length = distance(vertices.data, corners[h], corners[next(h)]);
        if (kinds[h] === FIXED || length < tolerance) errors[h] = 0;
        else errors[h] = kinds[h] >= 0 ? this.measureCurve(h) : this.measureEdge(h, length, tolerance);
        if (twins[h] >= 0) errors[twins[h]] = errors[h];
      }
      if (errors[h] > worst) worst = errors[h];
    }
    return worst;
  }

  /** The gap at a triangle's centre, or 0 if it is so small that its edges tell all. */
  public measureCentre(triangle: number, tolerance: number): number {
    const { net, projector, guess } = this;
    const v = net.vertices.data;
    const a = net.corners[3 * triangle];
    const b = net.corners[3 * triangle + 1];
    const c = net.corners[3 * triangle + 2];
    const size = Math.max(distance(v, a, b), distance(v, b, c), distance(v, c, a));
    const reach = Math.max(this.reachOf(3 * triangle), this.reachOf(3 * triangle + 1), this.reachOf(3 * triangle + 2));
    if (size < tolerance || (reach < SMALL_TRIANGLE && !this.mayHideBump(triangle, size / 2, tolerance))) return 0;
    for (let k = 0; k < 3; k++) guess[k] = (v[VERTEX * a + k] + v[VERTEX * b + k] + v[VERTEX * c + k]) / 3;
    projector.drop(net.faces[triangle], guess[0], guess[1], guess[2], SLACK * size);
    let gap = 0;
    for (let k = 0; k < 3; k++) gap += projector.normal[k] * (projector.point[k] - guess[k]);
    return Math.abs(gap);
  }

  private mayHideBump(triangle: number, length: number, tolerance: number): boolean {
    return CAUTION * this.net.roughness[this.net.faces[triangle]] * length * length > tolerance;
  }

  /** The largest change of its face's barycentric coordinates along a half-edge; 0 if that face is flat and has no hull. */
  private reachOf(h: number): number {
    const { corners, faces, vertices } = this.net;
    const { frames } = this.projector.spline.hull;
    const row = FRAME * faces[(h / 3) | 0] + INVERSE;
    let u = 0;
    let v = 0;
    for (let k = 0, a = VERTEX * corners[h], b = VERTEX * corners[next(h)]; k < 3; k++) {
      const step = vertices.data[b + k] - vertices.data[a + k];
      u += frames[row + k] * step;
      v += frames[row + 3 + k] * step;
    }
    return Math.max(Math.abs(u), Math.abs(v), Math.abs(u + v));
  }

  private measureEdge(h: number, length: number, tolerance: number): number {
    const { corners, vertices } = this.net;
    const estimate = estimateGap(vertices.data, corners[h], corners[next(h)]);
    if (estimate > tolerance) return estimate;
    const pointed = isPointed(vertices.data, corners[h]) || isPointed(vertices.data, corners[next(h)]);
    const reach = pointed ? Infinity : this.reachOf(h);
    if (reach < SHORT_EDGE && !this.mayHideBump((h / 3) | 0, length, tolerance)) return estimate;
    if (reach < LONG_EDGE) return Math.max(estimate, this.sample(h, 0.5, length));
    return Math.max(estimate, 1.1 * this.sample(h, 0.34, length), 1.1 * this.sample(h, 0.66, length));
  }

  private sample(h: number, share: number, length: number): number {
    const { guess, projector, net } = this;
    const v = net.vertices.data;
    guessBetween(v, net.corners[h], net.corners[next(h)], share, guess);
    projector.drop(net.faces[(h / 3) | 0], guess[0], guess[1], guess[2], SLACK * length);
    let gap = 0;
    let surprise = 0;
    for (let k = 0, a = VERTEX * net.corners[h], b = VERTEX * net.corners[next(h)]; k < 3; k++, a++, b++) {
      gap += projector.normal[k] * (projector.point[k] - v[a] - share * (v[b] - v[a]));
      surprise += projector.normal[k] * (projector.point[k] - guess[k]);
    }
    const face = net.faces[(h / 3) | 0];
    net.roughness[face] = Math.max(net.roughness[face], Math.abs(surprise) / (length * length));
    return Math.min(Math.abs(gap), length / 2);
  }

  private measureCurve(h: number): number {
    const { curves, net } = this;
    const source = net.kinds[h];
    if (curves.isStraight(source)) return 0;
    const [a, b] = [net.pointAt(h), net.pointAt(next(h))];
    const [from, to, along] = [curves.placeOf(source, a), curves.placeOf(source, b), directionOf(subtract(b, a))];
    const gapAt = (share: number): number =>
      lengthOf(cross(subtract(curves.pointAt(source, from + share * (to - from)).point, a), along));
    return 1.15 * Math.max(gapAt(1 / 3), gapAt(2 / 3));
  }
}
