import { boundsOf, centreOf, diagonalOf, type Vec3 } from "../math/bounds.js";
import { BoxTree } from "../math/boxTree.js";
import { GrowingArray } from "../math/growingArray.js";
import { add, cross, dot, pointAt, subtract } from "../math/vec3.js";
import { blossomTwice, COEFFICIENT_COUNT, dot4, findRoots } from "./cubic.js";
import { EDGE_PIECE } from "./hull.js";
import { Projector } from "./projector.js";
import { SharpCurves } from "./sharpCurves.js";
import type { Spline } from "./spline.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** Pieces overlap by this much in barycentric coordinates, so that no ray slips between two. */
const OVERLAP = 1e-9;
/** How far a crease or border may reach beyond its edge, in lengths of that edge. */
const CURVE_REACH = 0.4;
/** Three directions that no mesh favours. */
const PROBES = [[0.53, 0.31, 0.79], [-0.67, 0.71, -0.23], [0.19, -0.89, -0.41]] as Vec3[]; // prettier-ignore

export interface SurfaceHit {
  distance: number;
  point: Vec3;
  /** The unit normal, pointing outwards. */
  normal: Vec3;
  /** The face of the input. */
  face: number;
}

/** Meets rays with the cubics themselves: along a ray each is a cubic in one variable. */
export class RayCaster {
  private readonly projector: Projector;
  private readonly curves: SharpCurves;
  private readonly tree: BoxTree;
  /** The boxes are in a frame about the model's centre, with its size as the unit, where 32 bits are enough. */
  private readonly boxes: Float32Array;
  private readonly centre: Vec3;
  private readonly size: number;

  public constructor(private readonly spline: Spline) {
    this.projector = new Projector(spline);
    this.curves = new SharpCurves(this.projector);
    const { topology, mesh } = spline.scaffold;
    const bounds = boundsOf(mesh.positions);
    [this.centre, this.size] = [centreOf(bounds), diagonalOf(bounds) || 1];
    this.boxes = new Float32Array(6 * topology.faceCount);
    for (let face = 0; face < topology.faceCount; face++) this.boxes.set(this.boxOf(face), 6 * face);
    this.tree = new BoxTree(this.boxes);
  }

  /** All crossings of a ray with a unit direction, nearest first. */
  public cast(origin: Vec3, direction: Vec3): SurfaceHit[] {
    const start = origin.map((x, k) => (x - this.centre[k]) / this.size);
    const spanOf = (boxes: Float32Array, at: number): [number, number] => {
      let [near, far] = [-1e-6, Infinity];
      for (let k = 0; k < 3; k++) {
        const [a, b] = [(boxes[at + k] - start[k]) / direction[k], (boxes[at + 3 + k] - start[k]) / direction[k]];
        if (Math.min(a, b) > near) near = Math.min(a, b);
        if (Math.max(a, b) < far) far = Math.max(a, b);
      }
      return [near, far];
    };
    const faces = new GrowingArray(Uint32Array, 64);
    this.tree.collect((boxes, at) => spanOf(boxes, at).reduce((near, far) => far - near) >= 0, faces);
    const hits: SurfaceHit[] = [];
    for (const face of faces.finish()) {
      const [from, to] = spanOf(this.boxes, 6 * face).map((t) => add(origin, direction, t * this.size));
      const found = (point: Vec3, normal: Vec3): void => {
        const distance = dot(subtract(point, origin), direction);
        if (distance >= 0) hits.push({ distance, point, normal, face: this.spline.scaffold.mesh.faceMaterials![face] });
      };
      if (!this.spline.hull.hasHull(3 * face)) this.meetTriangle(face, from, direction, found);
      else for (let piece = 12 * face; piece < 12 * face + 12; piece++) this.meetPiece(piece, from, to, found);
    }
    hits.sort((a, b) => a.distance - b.distance);
    const same = 1e-8 * this.size + 16 * this.spline.scaffold.noise;
    const repeats = (a: SurfaceHit, b: SurfaceHit): boolean =>
      b.distance - a.distance < same && dot(a.normal, direction) * dot(b.normal, direction) > 0;
    return hits.filter((hit, i) => i === 0 || !repeats(hits[i - 1], hit));
  }

  /** Whether most of three rays leave the surface more often than they enter it. */
  public contains(point: Vec3): boolean {
    const leaves = (probe: Vec3): boolean =>
      this.cast(point, directionOf(probe)).reduce((sum, { normal }) => sum + Math.sign(dot(normal, probe)), 0) > 0;
    const first = leaves(PROBES[0]);
    return first === leaves(PROBES[1]) ? first : leaves(PROBES[2]);
  }

  private boxOf(face: number): number[] {
    const { hull, scaffold } = this.spline;
    const points: Vec3[] = [];
    let margin = 1e-6 * this.size;
    for (let h = 3 * face; h < 3 * face + 3; h++) {
      points.push(scaffold.point(h));
      for (let piece = 4 * h; piece < 4 * h + 4; piece++)
        if (hull.hasPiece(piece)) points.push(...hull.cornersOf(piece));
      if (this.isCurve(h)) margin = Math.max(margin, CURVE_REACH * lengthOf(scaffold.chord(h)));
    }
    const { min, max } = boundsOf(points.flat());
    return [...min, ...max].map((x, k) => (x + (k < 3 ? -margin : margin) - this.centre[k % 3]) / this.size);
  }

  private isCurve(h: number): boolean {
    return this.spline.scaffold.sharp[h] === 1 && !this.curves.isStraight(h);
  }

  private meetTriangle(face: number, from: Vec3, direction: Vec3, found: (point: Vec3, normal: Vec3) => void): void {
    const { scaffold } = this.spline;
    const normal = pointAt(scaffold.faceNormals, face);
    const point = add(from, direction, dot(normal, subtract(scaffold.point(3 * face), from)) / dot(normal, direction));
    const isWithin = (h: number, chord = scaffold.chord(h)): boolean =>
      dot(cross(chord, subtract(point, scaffold.point(h))), normal) >= -OVERLAP * dot(chord, chord);
    if ([0, 1, 2].every((k) => isWithin(3 * face + k))) found(point, normal);
  }

  private meetPiece(piece: number, from: Vec3, to: Vec3, found: (point: Vec3, normal: Vec3) => void): void {
    const { projector, spline } = this;
    const h = piece >> 2;
    if (!spline.hull.hasPiece(piece) || (piece & EDGE_PIECE && !spline.hull.bulges(h, (piece >> 1) & 1))) return;
    const [a, b, partials, cubic] = [0, 1, 2, 3].map(() => new Float64Array(4));
    projector.coordinatesIn(piece, from, a);
    projector.coordinatesIn(piece, to, b);
    // Beyond a sharp edge the face's piece goes on, as far as the curve.
    const goesOn = this.isCurve(h);
    let [enter, leave] = [0, 1];
    for (let k = 0; k < 4; k++) {
      if (k === 2 && goesOn) continue;
      const t = (-OVERLAP - a[k]) / (b[k] - a[k]);
      if (b[k] > a[k]) enter = Math.max(enter, t);
      else if (b[k] < a[k]) leave = Math.min(leave, t);
      else if (a[k] < -OVERLAP) return;
    }
    if (!(enter < leave)) return;
    const between = (t: number): Float64Array => a.map((x, k) => x + t * (b[k] - x));
    const [first, last] = [between(enter), between(leave)];
    [first, last].forEach((end, i) => {
      blossomTwice(spline.coefficients, COEFFICIENT_COUNT * piece, end, partials);
      [cubic[2 * i], cubic[2 * i + 1]] = [dot4(partials, first), dot4(partials, last)];
    });
    for (const root of findRoots(cubic)) {
      const x = between(enter + root * (leave - enter));
      projector.evaluate(piece, x);
      const [point, normal] = [pointAt(projector.point, 0), pointAt(projector.normal, 0)];
      if (x[2] < -OVERLAP && !this.isOnNearSheet(h, point)) continue;
      if (!this.isTrimmed(h, point)) found(point, normal);
    }
  }

  /** Outside the hull a cubic may have other sheets. The surface is the one that goes on from the curve. */
  private isOnNearSheet(h: number, point: Vec3): boolean {
    const { scaffold } = this.spline;
    const t = this.curves.placeOf(h, point);
    if (!(t > 0 && t < 1)) return false;
    const onEdge = add(scaffold.point(h), scaffold.chord(h), t);
    const { point: onCurve, normals } = this.curves.pointAt(h, t);
    const reach = lengthOf(subtract(onCurve, onEdge)) + OVERLAP * this.size;
    const away = subtract(point, onCurve);
    return (
      lengthOf(away) < 4 * reach + 0.1 * lengthOf(scaffold.chord(h)) &&
      Math.abs(dot(away, normals[0])) <= lengthOf(away) / 2 + OVERLAP * this.size
    );
  }

  /** Whether a point is beyond a curve of its face, or of a face whose sector it shares. */
  private isTrimmed(h: number, point: Vec3): boolean {
    const { scaffold } = this.spline;
    const { topology, sharp, sectors } = scaffold;
    const edges = new Set<number>();
    for (const corner of [h, topology.next(h), topology.prev(h)]) {
      let last = sectors[corner];
      if (!sharp[last]) continue;
      edges.add(last);
      while (!sharp[topology.prev(last)]) last = topology.swing(last);
      edges.add(topology.prev(last));
    }
    return [...edges].some((g) => {
      const t = this.curves.placeOf(g, point);
      if (!this.isCurve(g) || !(t > 0 && t < 1)) return false;
      const chord = scaffold.chord(g);
      const { point: onCurve, normals } = this.curves.pointAt(g, t);
      const inward = directionOf(cross(normals[0], chord));
      const depth = dot(subtract(point, onCurve), inward);
      // Another face is trimmed only between the edge and its curve: past the edge, the sector may go on round a vertex.
      const isOwn = topology.face(g) === topology.face(h);
      const pastEdge = dot(subtract(point, scaffold.point(g)), inward) - t * dot(chord, inward) < 0;
      return depth < -OVERLAP * this.size && (isOwn || !pastEdge);
    });
  }
}
