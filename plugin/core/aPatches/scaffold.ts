import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, mean, pointAt, scale, subtract } from "../math/vec3.js";
import { computeFaceNormals, distanceBetween } from "../polygons/faceNormals.js";
import { buildHalfEdges, type HalfEdges } from "../polygons/halfEdges.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { findEdgeTwist } from "./edgeTwist.js";
import type { RepairAction, RepairLog, RepairReason } from "./repairReport.js";
import { forEachSector, markSharpHalfEdges } from "./sectors.js";
import { clearanceOf, directionOf, findClearestNormal, lengthOf } from "./vertexNormals.js";

/** A face has no area if its height is under this part of its length. */
const LEAST_ASPECT = 1e-6;
/** A vertex normal is turned until the cosine of its angle to each of its faces' is this, or as near as can be. */
const WANTED_CLEARANCE = 0.4;
const LEAST_CLEARANCE = 0.02;
/** A border that would leave an edge at an angle with a smaller cosine takes the middle way between its two edges. */
const STEEPEST_BORDER = 0.75;

/**
 * The mesh that the hull stands on, with its normals and sharp features settled.
 *
 * At a pointed vertex the cubics' gradient is zero, so the surface there is a cone and asks nothing of the faces round it.
 * An edge between two such vertices lies on the surface, and a face with three of them and three sharp sides is flat.
 */
export class Scaffold {
  public readonly topology: HalfEdges;
  public readonly faceNormals: Float64Array;
  /** For each half-edge, whether it is a crease or a border. */
  public readonly sharp: Uint8Array;
  /** For each half-edge, whether its edge must stay as it is: it is non-manifold, or a face beside it has no area. */
  public readonly fixed: Uint8Array;
  /** For each vertex, whether it is pointed. */
  public readonly pointed: Uint8Array;
  /** For each corner, the unit normal of its sector; zero at a pointed vertex. */
  public readonly normals: Float64Array;
  /** For each half-edge, the middle coefficient of the gradient along it. A pointed end counts as midway between the faces. */
  public readonly edgeNormals: Float64Array;
  /** For each corner, the first corner of its sector. */
  public readonly sectors: Uint32Array;
  /** For each border half-edge, the border's direction where it starts and where it ends; zero where it has a corner. */
  public readonly borderTangents = new Map<number, [Vec3, Vec3]>();
  /** The indices of the attributes whose seams the triangles must keep. */
  public readonly seamIndices: Uint32Array[] = [];
  /** The rounding error of a coordinate. */
  public readonly noise: number;

  /**
   * @param mesh as `prepareMesh` gives it
   * @param cornerAngle a border that turns by more degrees keeps a corner
   */
  public constructor(
    public readonly mesh: PolygonMesh,
    private readonly cornerAngle: number,
    private readonly log: RepairLog,
  ) {
    const topology = (this.topology = buildHalfEdges(mesh, mesh.positions.length / 3));
    this.noise = noiseOf(mesh);
    this.faceNormals = findFaceNormals(mesh);
    this.sharp = markSharpHalfEdges(topology, mesh.creases);
    this.fixed = new Uint8Array(this.sharp.length);
    this.pointed = new Uint8Array(topology.vertexCount);
    this.normals = new Float64Array(3 * this.sharp.length);
    this.edgeNormals = new Float64Array(3 * this.sharp.length);
    this.sectors = new Uint32Array(this.sharp.length);
    for (const [v] of mesh.corners ?? []) this.pointed[v] = 1;
    for (const [name, { indices }] of mesh.attributes!)
      if (indices && name !== "normal") this.seamIndices.push(indices);
    this.fixDegenerateParts();
    forEachSector(topology, this.sharp, (fan) => this.settleSector(fan));
    mesh.faceVertices.forEach((v, h) => this.pointed[v] && this.normals.fill(0, 3 * h, 3 * h + 3));
    this.findEdgeNormals();
    this.findBorderTangents();
  }

  public point(corner: number): Vec3 {
    return pointAt(this.mesh.positions, this.mesh.faceVertices[corner]);
  }

  /** From a half-edge's start to its end. */
  public chord(h: number): Vec3 {
    return subtract(this.point(this.topology.next(h)), this.point(h));
  }

  public isPointed(corner: number): boolean {
    return this.pointed[this.mesh.faceVertices[corner]] === 1;
  }

  /** A corner's normal, or its face's at a pointed vertex. */
  public guideNormal(corner: number): Vec3 {
    return this.isPointed(corner)
      ? pointAt(this.faceNormals, this.topology.face(corner))
      : pointAt(this.normals, corner);
  }

  /** Whether a face is its own surface, and needs no hull. */
  public isBare(face: number): boolean {
    for (let h = 3 * face; h < 3 * face + 3; h++) if (!this.sharp[h] || !this.isPointed(h)) return false;
    return true;
  }

  /** Whether an attribute or the material jumps across a half-edge that has a twin. */
  public isSeam(h: number, materials?: Uint32Array): boolean {
    const { topology, mesh } = this;
    const twin = topology.twin[h];
    for (const indices of this.seamIndices) {
      if (indices[h] !== indices[topology.next(twin)] || indices[twin] !== indices[topology.next(h)]) return true;
    }
    const sources = mesh.faceMaterials!;
    return !!materials && materials[sources[topology.face(h)]] !== materials[sources[topology.face(twin)]];
  }

  public report(corner: number, action: RepairAction, reason: RepairReason): void {
    this.log.add(this.mesh.faceMaterials![this.topology.face(corner)], action, reason);
  }

  private fixDegenerateParts(): void {
    const { topology, faceNormals } = this;
    const reasons = new Map<number, RepairReason>();
    for (let h = 0; h < topology.twin.length; h++) {
      const e = topology.edge[h];
      if (lengthOf(pointAt(faceNormals, topology.face(h))) === 0) reasons.set(e, "no-area");
      else if (topology.twin[h] < 0 && topology.edgeHalfEdge[e] !== h) reasons.set(e, "non-manifold");
    }
    for (let h = 0; reasons.size > 0 && h < this.sharp.length; h++) {
      const reason = reasons.get(topology.edge[h]);
      if (!reason) continue;
      this.sharp[h] = this.fixed[h] = this.pointed[topology.faceVertices[h]] = this.pointed[topology.head(h)] = 1;
      this.report(h, "crease", reason);
    }
  }

  private settleSector(fan: number[]): void {
    const { topology, pointed } = this;
    const v = topology.faceVertices[fan[0]];
    for (const h of fan) this.sectors[h] = fan[0];
    if (pointed[v]) return;
    const { values, indices } = this.mesh.attributes!.get("normal")!;
    const faces = fan.map((h) => pointAt(this.faceNormals, topology.face(h)));
    let normal = directionOf(fan.reduce<Vec3>((sum, h) => add(sum, pointAt(values, indices![h])), [0, 0, 0]));
    if (this.sharp[fan[0]] && topology.swing(fan[fan.length - 1]) === fan[0]) {
      pointed[v] = 1;
      for (const h of fan) this.report(h, "corner", "crease-end");
    } else if (clearanceOf(normal, faces) < WANTED_CLEARANCE) {
      const [given, clearest] = [normal, findClearestNormal(faces)];
      for (let step = 1; step <= 8 && clearanceOf(normal, faces) < WANTED_CLEARANCE; step++) {
        normal = directionOf(add(scale(given, 1 - step / 8), clearest, step / 8));
      }
      pointed[v] = +(clearanceOf(normal, faces) < LEAST_CLEARANCE);
      if (dot(normal, given) > 0.999 && clearanceOf(given, faces) >= LEAST_CLEARANCE) normal = given;
      const behind = normal === given ? [] : fan.filter((_, i) => dot(given, faces[i]) < WANTED_CLEARANCE);
      for (const h of behind) this.report(h, pointed[v] ? "corner" : "normal", "bad-normal");
    }
    for (const h of fan) this.normals.set(normal, 3 * h);
  }

  private findEdgeNormals(): void {
    const { topology, faceNormals, sharp } = this;
    for (let h = 0; h < sharp.length; h++) {
      const [next, other] = [topology.next(h), sharp[h] ? h : topology.twin[h]];
      if (other < h) continue;
      let normal = mean([pointAt(this.normals, h), pointAt(this.normals, next)]);
      const pointedShare = (+this.isPointed(h) + +this.isPointed(next)) / 2;
      if (pointedShare > 0) {
        const midway = add(pointAt(faceNormals, topology.face(h)), pointAt(faceNormals, topology.face(other)));
        normal = add(normal, directionOf(midway), pointedShare);
      } else if (!sharp[h]) normal = add(normal, findEdgeTwist(this, h));
      for (const g of [h, other]) this.edgeNormals.set(normal, 3 * g);
    }
  }

  private findBorderTangents(): void {
    const { topology } = this;
    const { twin } = topology;
    const leastCosine = Math.cos((this.cornerAngle * Math.PI) / 180) - 1e-9;
    twin.forEach(
      (other, h) =>
        other < 0 &&
        this.borderTangents.set(h, [
          [0, 0, 0],
          [0, 0, 0],
        ]),
    );
    for (const [h, tangents] of this.borderTangents) {
      let last = h;
      while (!this.sharp[topology.prev(last)]) last = topology.swing(last);
      const before = topology.prev(last);
      if (twin[before] >= 0 || this.isPointed(h) || (last === h && this.mesh.boundary === "edge-and-corner")) continue;
      const normal = pointAt(this.normals, h);
      const [a, b] = [this.chord(before), this.chord(h)];
      const [inward, outward] = [a, b].map((chord) => directionOf(cross(cross(normal, chord), normal)));
      if (dot(inward, outward) < leastCosine) continue;
      // A circle's tangent where the edges are alike; beside a much longer edge, that edge's, which then stays straight.
      const weighted = directionOf(add(scale(inward, lengthOf(a)), outward, lengthOf(b)));
      const isSteep = Math.min(dot(weighted, inward), dot(weighted, outward)) < STEEPEST_BORDER;
      tangents[0] = this.borderTangents.get(before)![1] = isSteep ? add(inward, outward) : weighted;
    }
  }
}

/** The unit normals of triangles; zero for one without area. */
export function findFaceNormals(mesh: PolygonMesh): Float64Array {
  const { positions, faceVertices } = mesh;
  const [normals, noise] = [computeFaceNormals(mesh, positions), noiseOf(mesh)];
  for (let h = 0; h < faceVertices.length; h += 3) {
    let longest = 0;
    for (let k = 0; k < 3; k++)
      longest = Math.max(longest, distanceBetween(positions, faceVertices[h + k], faceVertices[h + ((k + 1) % 3)]));
    const area = lengthOf(pointAt(normals, h / 3));
    for (let k = 0; k < 3; k++) normals[h + k] *= area > longest * (LEAST_ASPECT * longest + 16 * noise) ? 1 / area : 0;
  }
  return normals;
}

function noiseOf({ positions }: PolygonMesh): number {
  return Number.EPSILON * positions.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
}
