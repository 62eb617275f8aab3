import { pointAt } from "../math/vec3.js";
import { angleBetween, computeFaceNormals } from "../polygons/faceNormals.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import { type Crease, INFINITELY_SHARP, type PolygonMesh } from "../polygons/polygonMesh.js";
import { lengthOf } from "./vertexNormals.js";

/** Faces whose normals are within this many degrees lie in one plane. */
const LEVEL_ANGLE = 0.02;
/** A flat face is this many times as deep as the faces round it. The top of a six-sided tube is not. */
const LEAST_DEPTH_RATIO = 2.5;
/** In degrees: a flat face ends in a crease where the mesh bends by more than the first, or the second to another flat face. */
const STEEPEST_FILLET = 50;
const LEAST_RIDGE = 15;

/** The groups of triangles that lie in one plane, and which of them are the flat faces of a machined part. */
export class Facets {
  /** For each triangle, the area of its facet. */
  public readonly areas: Float64Array;
  /** For each triangle, whether its facet is a flat face. `findFlatFaces` sets it. */
  public readonly flat: Uint8Array;
  private readonly faceNormals: Float64Array;
  private readonly facets: number[][] = [];
  private readonly facetOf: Int32Array;

  public constructor(
    private readonly mesh: PolygonMesh,
    private readonly topology: HalfEdges,
  ) {
    this.faceNormals = computeFaceNormals(mesh, mesh.positions);
    this.areas = new Float64Array(topology.faceCount);
    this.flat = new Uint8Array(topology.faceCount);
    const facetOf = (this.facetOf = new Int32Array(topology.faceCount).fill(-1));
    for (let first = 0; first < topology.faceCount; first++) {
      if (facetOf[first] >= 0) continue;
      const facet = [first];
      let area = 0;
      facetOf[first] = first;
      for (const face of facet) {
        area += this.areaOf(face);
        for (let h = 3 * face; h < 3 * face + 3; h++) {
          const other = topology.face(topology.twin[h]);
          if (!this.isLevel(h) || facetOf[other] >= 0) continue;
          facetOf[other] = first;
          facet.push(other);
        }
      }
      for (const face of facet) this.areas[face] = area;
      if (facet.length > 1) this.facets.push(facet);
    }
  }

  /** The angle between the faces at a half-edge that has a twin, in degrees. */
  public bendAt(h: number): number {
    return angleBetween(this.faceNormals, this.topology.face(h), this.topology.face(this.topology.twin[h]));
  }

  public isLevel(h: number): boolean {
    if (this.topology.twin[h] < 0 || !(this.bendAt(h) < LEVEL_ANGLE)) return false;
    return this.areaOf(this.topology.face(h)) > 0 && this.areaOf(this.topology.face(this.topology.twin[h])) > 0;
  }

  /**
   * A flat face is much deeper than what surrounds it, and unlike a plain in a terrain has at most one vertex inside.
   * Returns the creases that such faces need; elsewhere they run out into fillets.
   * @param sharp for each half-edge, whether it is a crease or border already
   */
  public findFlatFaces(sharp: Uint8Array): Crease[] {
    const { topology, mesh, facetOf, flat } = this;
    const rims: number[] = [];
    for (const facet of this.facets) {
      const sides = facet.flatMap((face) => [3 * face, 3 * face + 1, 3 * face + 2]);
      const rim = sides.filter((h) => sharp[h] || facetOf[topology.face(topology.twin[h])] !== facet[0]);
      const countVertices = (list: number[]): number => new Set(list.map((h) => mesh.faceVertices[h])).size;
      const soft = rim.filter((h) => !sharp[h]);
      // Depth is area over the length of the rim, for the facet and for the triangles round it alike.
      const around = soft.reduce((sum, h) => sum + this.areaOf(topology.face(topology.twin[h])), 0);
      if (this.areas[facet[0]] < LEAST_DEPTH_RATIO * around || countVertices(sides) > countVertices(rim) + 1) continue;
      for (const face of facet) flat[face] = 1;
      for (const h of soft) rims.push(h);
    }
    return rims
      .filter((h) => this.bendAt(h) > (flat[topology.face(topology.twin[h])] ? LEAST_RIDGE : STEEPEST_FILLET))
      .map((h) => [mesh.faceVertices[h], topology.head(h), INFINITELY_SHARP]);
  }

  private areaOf(face: number): number {
    return lengthOf(pointAt(this.faceNormals, face)) / 2;
  }
}
