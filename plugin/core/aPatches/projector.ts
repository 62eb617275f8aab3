import { blossomTwice, COEFFICIENT_COUNT, dot4, findRoot } from "./cubic.js";
import {
  ABOVE,
  AXES,
  BELOW,
  EDGE_PIECE,
  FACE_PIECE,
  FRAME,
  HEIGHTS,
  INRADIUS,
  INVERSE,
  pieceOf,
  WEIGHTS,
} from "./hull.js";
import type { Spline } from "./spline.js";

const MOST_HOPS = 12;
const MOST_SLIDES = 6;
/** A point this close to an apex, in barycentric coordinates, is on no clear ray. */
const HIGHEST_LIFT = 0.95;

/**
 * Takes points onto the surface along the hull's rays, on each of which there is one root. Beyond a crease or border the
 * face's own cubics go on, so that the surface can be trimmed there.
 */
export class Projector {
  /** The last point found, its unit normal, and the face that it belongs to. */
  public readonly point = new Float64Array(3);
  public readonly normal = new Float64Array(3);
  public face = 0;

  private readonly frames: Float64Array;
  private readonly thirdCorners: Float64Array;
  /** Barycentric coordinates in a face tetrahedron [p,q,r,a], and in a piece. */
  private readonly inFace = new Float64Array(4);
  private readonly foot = new Float64Array(4);
  private readonly tip = new Float64Array(4);
  private readonly partials = new Float64Array(4);
  private readonly cubic = new Float64Array(4);

  public constructor(public readonly spline: Spline) {
    this.frames = spline.hull.frames;
    this.thirdCorners = spline.hull.thirdCorners;
  }

  /** Finds the point of the surface under a point near it, to within `slack` sideways. */
  public drop(face: number, x: number, y: number, z: number, slack: number): void {
    const { point, normal } = this;
    for (let slide = 0; slide < MOST_SLIDES; slide++) {
      this.project(slide === 0 ? face : this.face, x, y, z);
      const dx = point[0] - x, dy = point[1] - y, dz = point[2] - z; // prettier-ignore
      const height = dx * normal[0] + dy * normal[1] + dz * normal[2];
      if (dx * dx + dy * dy + dz * dz - height * height <= slack * slack) return;
      x += height * normal[0];
      y += height * normal[1];
      z += height * normal[2];
    }
  }

  /** Finds the ray through a point, walking from a face near it, and the root on that ray. */
  public project(face: number, x: number, y: number, z: number): void {
    const { inFace, foot, thirdCorners, frames } = this;
    const { sharp, topology } = this.spline.scaffold;
    for (let hop = 0, entry = -1; ; hop++) {
      if (frames[FRAME * face + INRADIUS] === 0) return this.dropOnPlane(face, x, y, z);
      const side = this.locate(face, x, y, z);
      let exit = -1;
      let deepest = 0;
      for (let k = 0; k < 3; k++) {
        const h = 3 * face + k;
        const depth = inFace[(k + 2) % 3] / frames[FRAME * face + WEIGHTS + ((k + 2) % 3)];
        if (!(depth < 0) || sharp[h]) continue;
        const piece = pieceOf(h, side, EDGE_PIECE);
        if (thirdCorners[4 * piece + 2] !== 0) {
          this.toPiece(piece, foot);
          if (foot[0] >= 0 && foot[1] >= 0 && foot[3] >= 0 && foot[0] + foot[1] > 0) {
            const lift = foot[2] + foot[3];
            return this.followEdgeRay(h, foot[1] / (foot[0] + foot[1]), foot[2] / lift, lift);
          }
        }
        if (exit >= 0 && exit !== entry && !(h !== entry && depth < deepest)) continue;
        exit = h;
        deepest = depth;
      }
      if (exit < 0) return this.followFaceRay(face, inFace[0], inFace[1], inFace[2], inFace[3]);
      if (exit === entry || hop === MOST_HOPS) return this.dropOnEdge(exit, side);
      entry = topology.twin[exit];
      face = (entry / 3) | 0;
    }
  }

  /** The root on the ray from the point of a face with these weights to the apex on the surface's side. */
  public followFaceRay(face: number, u: number, v: number, w: number, start = 0): void {
    const { inFace, foot, tip, frames } = this;
    const sum = u + v + w;
    inFace[0] = u / sum;
    inFace[1] = v / sum;
    inFace[2] = w / sum;
    inFace[3] = 0;
    const at = FRAME * face + WEIGHTS;
    const a = u / frames[at], b = v / frames[at + 1], c = w / frames[at + 2]; // prettier-ignore
    const h = 3 * face + (c <= a && c <= b ? 0 : a <= b ? 1 : 2);
    const above = pieceOf(h, ABOVE, FACE_PIECE);
    this.toPiece(above, foot);
    tip[0] = tip[1] = tip[2] = 0;
    tip[3] = 1;
    blossomTwice(this.spline.coefficients, COEFFICIENT_COUNT * above, foot, this.partials);
    const side = dot4(this.partials, foot) <= 0 ? ABOVE : BELOW;
    this.followRay(pieceOf(h, side, FACE_PIECE), start, side === ABOVE);
  }

  /** The root on the ray from a place along a half-edge to a place between a (0) and m (1). */
  public followEdgeRay(h: number, along: number, across: number, start = 0): void {
    const { foot, tip } = this;
    const { functions } = this.spline.hull;
    const side = (1 - along) * functions[6 * h] + along * functions[6 * h + 1] <= 0 ? ABOVE : BELOW;
    const piece = pieceOf(h, side, EDGE_PIECE);
    const exists = this.thirdCorners[4 * piece + 2] !== 0;
    foot[0] = 1 - along;
    foot[1] = along;
    foot[2] = foot[3] = tip[0] = tip[1] = 0;
    tip[2] = exists ? across : 0;
    tip[3] = 1 - tip[2];
    this.followRay(exists ? piece : pieceOf(h, side, FACE_PIECE), start, false);
  }

  /** Sets the point and the normal from barycentric coordinates in a piece. */
  public evaluate(piece: number, x: Float64Array): void {
    const { frames: f, thirdCorners: third, partials: d, inFace, point, normal } = this;
    const face = (this.face = (piece / 12) | 0);
    const at = FRAME * face;
    const p = (piece >> 2) % 3;
    const q = (p + 1) % 3, r = (p + 2) % 3, corner = 4 * piece; // prettier-ignore
    const height = f[at + HEIGHTS + ((piece >> 1) & 1)];
    inFace[p] = x[0] + x[2] * third[corner];
    inFace[q] = x[1] + x[2] * third[corner + 1];
    inFace[r] = x[2] * third[corner + 2];
    const lift = x[3] + x[2] * third[corner + 3];
    const u = inFace[1] + lift * f[at + WEIGHTS + 1];
    const v = inFace[2] + lift * f[at + WEIGHTS + 2];
    blossomTwice(this.spline.coefficients, COEFFICIENT_COUNT * piece, x, d);
    inFace[p] = d[0];
    inFace[q] = d[1];
    inFace[r] = (d[2] - third[corner] * d[0] - third[corner + 1] * d[1] - third[corner + 3] * d[3]) / third[corner + 2];
    const du = inFace[1] - inFace[0];
    const dv = inFace[2] - inFace[0];
    const dz = (d[3] - inFace[0] - du * f[at + WEIGHTS + 1] - dv * f[at + WEIGHTS + 2]) / height;
    for (let k = 0; k < 3; k++) {
      point[k] = f[at + k] + (u * f[at + AXES + k] + v * f[at + AXES + 3 + k] + lift * height * f[at + AXES + 6 + k]);
      normal[k] = du * f[at + INVERSE + k] + dv * f[at + INVERSE + 3 + k] + dz * f[at + INVERSE + 6 + k];
    }
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (let k = 0; k < 3; k++) normal[k] = length > 0 ? normal[k] / length : f[at + AXES + 6 + k];
  }

  /** A point's barycentric coordinates in a piece. */
  public coordinatesIn(piece: number, [x, y, z]: readonly number[], result: Float64Array): void {
    this.locate((piece / 12) | 0, x, y, z, (piece >> 1) & 1);
    this.toPiece(piece, result);
  }

  /** Sets `inFace` for the tetrahedron on the point's own side, unless one is named, and returns that side. */
  private locate(face: number, x: number, y: number, z: number, named = -1): number {
    const { frames: f, inFace } = this;
    const at = FRAME * face;
    const row = at + INVERSE;
    x -= f[at];
    y -= f[at + 1];
    z -= f[at + 2];
    const u = f[row] * x + f[row + 1] * y + f[row + 2] * z;
    const v = f[row + 3] * x + f[row + 4] * y + f[row + 5] * z;
    const height = f[row + 6] * x + f[row + 7] * y + f[row + 8] * z;
    const side = named >= 0 ? named : height >= 0 ? ABOVE : BELOW;
    const lift = Math.min(height / f[at + HEIGHTS + side], named >= 0 ? Infinity : HIGHEST_LIFT);
    inFace[0] = 1 - u - v - lift * f[at + WEIGHTS];
    inFace[1] = u - lift * f[at + WEIGHTS + 1];
    inFace[2] = v - lift * f[at + WEIGHTS + 2];
    inFace[3] = lift;
    return side;
  }

  private toPiece(piece: number, result: Float64Array): void {
    const { inFace, thirdCorners: third } = this;
    const p = (piece >> 2) % 3;
    const share = inFace[(p + 2) % 3] / third[4 * piece + 2];
    result[0] = inFace[p] - share * third[4 * piece];
    result[1] = inFace[(p + 1) % 3] - share * third[4 * piece + 1];
    result[2] = share;
    result[3] = inFace[3] - share * third[4 * piece + 3];
  }

  private followRay(piece: number, start: number, footIsKnown: boolean): void {
    const { foot, tip, partials, cubic } = this;
    const { coefficients } = this.spline;
    const sign = piece & 2 ? -1 : 1;
    if (!footIsKnown) blossomTwice(coefficients, COEFFICIENT_COUNT * piece, foot, partials);
    cubic[0] = sign * dot4(partials, foot);
    cubic[1] = sign * dot4(partials, tip);
    blossomTwice(coefficients, COEFFICIENT_COUNT * piece, tip, partials);
    cubic[2] = sign * dot4(partials, foot);
    cubic[3] = sign * dot4(partials, tip);
    const t = cubic[0] < 0 ? findRoot(cubic, 0, 1, start) : 0;
    for (let k = 0; k < 4; k++) foot[k] += t * (tip[k] - foot[k]);
    this.evaluate(piece, foot);
  }

  /** For a point that neither face at an edge takes: it is outside the hull, over that edge. */
  private dropOnEdge(h: number, side: number): void {
    const { inFace, foot } = this;
    const piece = pieceOf(h, side, EDGE_PIECE);
    if (this.thirdCorners[4 * piece + 2] !== 0) this.toPiece(piece, foot);
    else [foot[0], foot[1], foot[2], foot[3]] = [inFace[h % 3], inFace[(h + 1) % 3], 1, 0];
    const [p, q] = [Math.max(foot[0], 1e-3), Math.max(foot[1], 1e-3)];
    this.followEdgeRay(h, q / (p + q), foot[3] > 0 ? foot[2] / (foot[2] + foot[3]) : 1);
  }

  private dropOnPlane(face: number, x: number, y: number, z: number): void {
    const { point, normal } = this;
    const { faceNormals, mesh } = this.spline.scaffold;
    const origin = 3 * mesh.faceVertices[3 * face];
    point[0] = x;
    point[1] = y;
    point[2] = z;
    let height = 0;
    for (let k = 0; k < 3; k++)
      height += (normal[k] = faceNormals[3 * face + k]) * (point[k] - mesh.positions[origin + k]);
    for (let k = 0; k < 3; k++) point[k] -= height * normal[k];
    this.face = face;
  }
}
