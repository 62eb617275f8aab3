import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import type { Failure } from "./repairReport.js";
import type { Scaffold } from "./scaffold.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/*
 *        a ---- m ---- a'      p,q,r  a face; r' the far corner of the next face
 *       /|\    / \    /|\      a,a'   their apexes, with m between them
 *      / | \  /   \  / | \     c      the face's incentre
 *     r--c--(  p,q  )--c'-r'   and the same again below the faces
 *
 * Each half-edge pq owns four tetrahedra, its pieces: on each side [p,q,c,a], a third of the face tetrahedron, and
 * [p,q,m,a], half of the edge tetrahedron.
 */
export const ABOVE = 0;
export const BELOW = 1;
export const FACE_PIECE = 0;
export const EDGE_PIECE = 1;
export const pieceOf = (h: number, side: number, kind: number): number => 4 * h + 2 * side + kind;

// A face's frame: its first corner; two sides and the axis from c to a; the inverse of those three; the barycentric
// coordinates of c; the signed heights of the apexes; the inradius, which is 0 if the face has no hull.
export const AXES = 3;
export const INVERSE = 12;
export const WEIGHTS = 21;
export const HEIGHTS = 24;
export const INRADIUS = 26;
export const FRAME = 27;

/** An apex stands this many times as high as the tangent planes, and this many inradii: first as wished, then at least. */
const PLANE_MARGINS = [1.5, 1.1];
const INRADIUS_SHARES = [1, 0.15];
/** Thin faces ripple where the surface comes near their apexes, so those stand up to this many times as high again. */
const THIN_MARGIN = 4;
/** The perimeter in inradii from which a face is thin. An equilateral one has 10.4. */
const THIN_PERIMETER = 15;
/** The cosine that the axis must keep to each gradient. */
const LEAST_SLOPE = 0.05;
/** How far m must be beyond the face tetrahedron and off the face's plane, in barycentric coordinates. */
const LEAST_OPENING = 0.01;
const LEAST_LIFT = 0.05;
/** An edge on which the cubic is under this part of its length lies on the surface. */
const STRAIGHTNESS = 1e-11;

/** The factors of the four controls at each vertex, in the order of `CONTROL_NAMES`, as logarithms. */
export type ControlField = (vertex: number, control: number) => number;

/**
 * The simplicial hull, and the affine functions A_xy(z) = f(x,y,z) of its vertices and edges, where f is the cubics'
 * blossom. The cubics join C1 because all tetrahedra round x and y take their coefficients from that one function.
 */
export class Hull {
  public readonly frames: Float64Array;
  /** For each half-edge pq: f(p,p,q) and f(p,q,q); A_pp and A_pq at c; their slopes along the axis. */
  public readonly functions: Float64Array;
  /** For each piece, its third corner, c or m, in barycentric coordinates of [p,q,r,a]. All 0 if there is no such piece. */
  public readonly thirdCorners: Float64Array;
  public readonly failures: Failure[] = [];
  /** The faces whose apexes had to be moved. */
  public readonly adjusted = new Set<number>();
  private readonly planeHeights: Float64Array;
  private readonly thinness: Float64Array;

  public constructor(
    public readonly scaffold: Scaffold,
    controls: ControlField,
  ) {
    const { faceCount, twin } = scaffold.topology;
    this.frames = new Float64Array(FRAME * faceCount);
    this.functions = new Float64Array(18 * faceCount);
    this.thirdCorners = new Float64Array(48 * faceCount);
    this.thinness = new Float64Array(faceCount);
    this.planeHeights = new Float64Array(2 * faceCount);
    for (let f = 0; f < faceCount; f++) if (!scaffold.isBare(f)) this.raiseFace(f, controls);
    const joints: number[] = [];
    twin.forEach((g, h) => h < g && !scaffold.sharp[h] && this.hasHull(h) && this.hasHull(g) && joints.push(h));
    let folded = this.joinFaces(joints);
    for (let attempt = 0; attempt < 2 && folded.length > 0; attempt++) {
      this.moveApexes(folded);
      const isMoved = (h: number): boolean => this.adjusted.has((h / 3) | 0);
      folded = this.joinFaces(joints.filter((h) => isMoved(h) || isMoved(twin[h])));
    }
    for (const { h } of folded) {
      for (const g of [h, twin[h]]) this.failures.push({ face: (g / 3) | 0, reason: "folded-hull", halfEdge: g });
    }
  }

  /** Whether the face of a half-edge has tetrahedra. */
  public hasHull(h: number): boolean {
    return this.frames[FRAME * ((h / 3) | 0) + INRADIUS] > 0;
  }

  public hasPiece(piece: number): boolean {
    return this.thirdCorners[4 * piece + 2] !== 0;
  }

  /** Whether the surface leaves a half-edge towards a side. */
  public bulges(h: number, side: number): boolean {
    const sign = side === ABOVE ? -1 : 1;
    const most = Math.max(sign * this.functions[6 * h], sign * this.functions[6 * h + 1]);
    return most > 0 && most > STRAIGHTNESS * lengthOf(this.scaffold.chord(h)) + 8 * this.scaffold.noise;
  }

  public apex(face: number, side: number): Vec3 {
    const at = FRAME * face;
    const { frames } = this;
    return this.pointIn(face, frames[at + WEIGHTS + 1], frames[at + WEIGHTS + 2], frames[at + HEIGHTS + side]);
  }

  /** Where m lies on the way from this face's apex to the next one's: about over the edge. */
  public middleShare(h: number): number {
    const own = this.frames[FRAME * ((h / 3) | 0) + INRADIUS];
    const other = this.frames[FRAME * ((this.scaffold.topology.twin[h] / 3) | 0) + INRADIUS];
    return Math.min(Math.max(own / (own + other), 0.02), 0.98);
  }

  /** The corners of a piece: p, q, then c or m, and a. */
  public cornersOf(piece: number): Vec3[] {
    const { scaffold } = this;
    const [h, next] = [piece >> 2, scaffold.topology.next(piece >> 2)];
    const corners = [h, next, scaffold.topology.next(next)].map((g) => scaffold.point(g));
    corners.push(this.apex((h / 3) | 0, (piece >> 1) & 1));
    const [p] = corners;
    corners[2] = corners.reduce((sum, x, i) => add(sum, subtract(x, p), this.thirdCorners[4 * piece + i]), p);
    return corners;
  }

  private pointIn(face: number, u: number, v: number, z: number): Vec3 {
    const f = this.frames;
    const at = FRAME * face;
    return [
      f[at] + (u * f[at + 3] + v * f[at + 6] + z * f[at + 9]),
      f[at + 1] + (u * f[at + 4] + v * f[at + 7] + z * f[at + 10]),
      f[at + 2] + (u * f[at + 5] + v * f[at + 8] + z * f[at + 11]),
    ];
  }

  /**
   * Builds a face's tetrahedra. Their axis is the mean of the vertex normals and not the face's own normal, which on a
   * sliver points anywhere; so neighbouring apexes part as the surface's normals do.
   */
  private raiseFace(face: number, controls: ControlField): void {
    const { scaffold, frames, functions } = this;
    const [first, at] = [3 * face, FRAME * face];
    const chords = [scaffold.chord(first), scaffold.chord(first + 1), scaffold.chord(first + 2)];
    const lengths = chords.map(lengthOf);
    const perimeter = lengths[0] + lengths[1] + lengths[2];
    const weights = [lengths[1] / perimeter, lengths[2] / perimeter, lengths[0] / perimeter];
    const axis = directionOf(
      add(add(scaffold.guideNormal(first), scaffold.guideNormal(first + 1)), scaffold.guideNormal(first + 2)),
    );
    const [u, v] = [chords[0], scale(chords[2], -1)];
    const area = cross(u, v);
    const volume = dot(area, axis);
    let holds = volume > 1e-3 * lengthOf(area);
    let [above, below] = [0, 0];
    const setFunction = (slot: number, gradient: Vec3, value: number): void => {
      const slope = dot(gradient, axis);
      functions[slot] = value;
      functions[slot + 2] = slope;
      holds &&= slope >= LEAST_SLOPE * lengthOf(gradient);
      if (slope > 0) [above, below] = [Math.max(above, -value / slope), Math.max(below, value / slope)];
    };
    const gradientAt = (h: number): Vec3 =>
      scale(pointAt(scaffold.normals, h), Math.exp(controls(scaffold.mesh.faceVertices[h], 3)) / 3);
    const gradients = [gradientAt(first), gradientAt(first + 1), gradientAt(first + 2)];
    for (let k = 0; k < 3; k++) {
      const [h, next, chord] = [first + k, (k + 1) % 3, chords[k]];
      const toCentre = add(scale(chord, weights[next]), chords[(k + 2) % 3], -weights[(k + 2) % 3]);
      const [atP, atQ] = [dot(gradients[k], chord), -dot(gradients[next], chord)];
      const base = Math.exp((controls(scaffold.mesh.faceVertices[h], 0) + controls(scaffold.topology.head(h), 0)) / 2);
      const across = scale(pointAt(scaffold.edgeNormals, h), base / 3);
      const gradient = add(across, chord, (atQ - atP - dot(across, chord)) / lengths[k] ** 2);
      functions[6 * h] = atP;
      functions[6 * h + 1] = atQ;
      setFunction(6 * h + 2, gradients[k], dot(gradients[k], toCentre));
      setFunction(6 * h + 3, gradient, atP + dot(gradient, toCentre));
      holds &&= functions[6 * h + 5] > 0;
    }
    if (!holds) return void this.failures.push({ face, reason: "no-apex" });

    const inverse = [cross(v, axis), cross(axis, u), area].map((row) => scale(row, 1 / volume));
    const rows = [scaffold.point(first), u, v, axis, ...inverse, weights];
    for (let i = 0; i < HEIGHTS; i++) frames[at + i] = rows[(i / 3) | 0][i % 3];
    frames[at + INRADIUS] = lengthOf(area) / perimeter;
    const excess = perimeter / frames[at + INRADIUS] / THIN_PERIMETER;
    this.thinness[face] = Math.min(Math.max(excess * excess, 1), THIN_MARGIN);
    this.planeHeights[2 * face] = above;
    this.planeHeights[2 * face + 1] = below;
    for (let side = ABOVE; side <= BELOW; side++) {
      this.setHeight(face, side, this.heightFor(face, side, 0));
      for (let k = 0; k < 3; k++) {
        const corner = 4 * pieceOf(first + k, side, FACE_PIECE);
        for (let i = 0; i < 3; i++) this.thirdCorners[corner + i] = weights[(k + i) % 3];
      }
    }
  }

  private heightFor(face: number, side: number, rank: number): number {
    const inradius = this.frames[FRAME * face + INRADIUS];
    const margin = PLANE_MARGINS[rank] * (rank === 0 ? this.thinness[face] : 1);
    return Math.max(margin * this.planeHeights[2 * face + side], INRADIUS_SHARES[rank] * inradius);
  }

  private setHeight(face: number, side: number, height: number): void {
    this.frames[FRAME * face + HEIGHTS + side] = side === ABOVE ? height : -height;
  }

  /** Builds the edge tetrahedra that can be built, and lists those that cannot and are needed. */
  private joinFaces(joints: number[]): Fold[] {
    const { thirdCorners } = this;
    const folded: Fold[] = [];
    for (const h of joints) {
      const g = this.scaffold.topology.twin[h];
      for (let side = ABOVE; side <= BELOW; side++) {
        const apex = this.apex((h / 3) | 0, side);
        const middle = add(apex, subtract(this.apex((g / 3) | 0, side), apex), this.middleShare(h));
        const [own, other] = [this.placeMiddle(h, side, middle), this.placeMiddle(g, side, middle)];
        const crossed = !(Math.min(thirdCorners[own + 2], thirdCorners[other + 2]) < -LEAST_OPENING);
        const opens = !crossed && Math.max(thirdCorners[own + 2], thirdCorners[other + 2]) < -1e-6;
        if (opens && Math.min(thirdCorners[own + 3], thirdCorners[other + 3]) > LEAST_LIFT) continue;
        thirdCorners.fill(0, own, own + 4).fill(0, other, other + 4);
        if (this.bulges(h, side)) folded.push({ h, side, crossed: !opens });
      }
    }
    return folded;
  }

  private placeMiddle(h: number, side: number, middle: Vec3): number {
    const f = this.frames;
    const at = FRAME * ((h / 3) | 0);
    const [x, y, z] = [middle[0] - f[at], middle[1] - f[at + 1], middle[2] - f[at + 2]];
    const along = (row: number): number => f[at + row] * x + f[at + row + 1] * y + f[at + row + 2] * z;
    const [u, v, lift] = [along(INVERSE), along(INVERSE + 3), along(INVERSE + 6) / f[at + HEIGHTS + side]];
    const corner = 4 * pieceOf(h, side, EDGE_PIECE);
    for (let i = 0; i < 3; i++) {
      const k = (h + i) % 3;
      this.thirdCorners[corner + i] = (k === 0 ? 1 - u - v : k === 1 ? u : v) - lift * f[at + WEIGHTS + k];
    }
    this.thirdCorners[corner + 3] = lift;
    return corner;
  }

  /** Apexes that have crossed are lowered. Those that leave m under a face's plane are raised. */
  private moveApexes(folded: Fold[]): void {
    for (const crossing of [false, true]) {
      for (const { h, side, crossed } of folded) {
        if (crossed !== crossing) continue;
        for (const face of [(h / 3) | 0, (this.scaffold.topology.twin[h] / 3) | 0]) {
          this.setHeight(face, side, crossed ? this.heightFor(face, side, 1) : 2 * this.heightFor(face, side, 0));
          this.adjusted.add(face);
        }
      }
    }
  }
}

interface Fold {
  h: number;
  side: number;
  crossed: boolean;
}
