import { add, subtract } from "../math/vec3.js";
import { FRAME, INRADIUS } from "./hull.js";
import { distance, guessBetween } from "./netShapes.js";
import type { Projector } from "./projector.js";
import type { SharpCurves } from "./sharpCurves.js";
import { FREE, next, type TriangleNet } from "./triangleNet.js";

/** How far a new vertex may slip sideways, as a part of its edge or its face's inradius. */
const SLACK = 0.05;

/** Adds points of the surface to a net's vertices. */
export class VertexPlacer {
  private readonly guess = new Float64Array(3);

  public constructor(
    private readonly net: TriangleNet,
    public readonly projector: Projector,
    private readonly curves: SharpCurves,
  ) {}

  /** Adds a vertex between two others, near a face of the scaffold. */
  public addBetween(from: number, to: number, share: number, face: number): number {
    const { net, projector, guess } = this;
    guessBetween(net.vertices.data, from, to, share, guess);
    const size = Math.min(distance(net.vertices.data, from, to), projector.spline.hull.frames[FRAME * face + INRADIUS]);
    projector.drop(face, guess[0], guess[1], guess[2], SLACK * size);
    return net.addVertex(projector.point, projector.normal, from, to, share);
  }

  /**
   * Adds the vertex for a half-edge's own side, and returns the one for its twin's, which follows it if it is another.
   * @param triangles on the vertices of the net
   */
  public addOnEdge(triangles: TriangleNet, h: number, share: number): number {
    const { net, projector, curves } = this;
    const { corners } = triangles;
    const kind = triangles.kinds[h];
    const twin = triangles.twins[h];
    if (kind < 0) {
      const own = this.addBetween(corners[h], corners[next(h)], share, triangles.faces[(h / 3) | 0]);
      if (kind === FREE) return own;
      return net.addVertex(projector.point, projector.normal, corners[next(twin)], corners[twin], share);
    }
    const [from, to] = [triangles.pointAt(h), triangles.pointAt(next(h))];
    const { point, normals } = curves.pointAt(kind, curves.placeOf(kind, add(from, subtract(to, from), share)));
    const own = net.addVertex(point, normals[0], corners[h], corners[next(h)], share);
    return twin < 0 ? own : net.addVertex(point, normals[1], corners[next(twin)], corners[twin], share);
  }
}
