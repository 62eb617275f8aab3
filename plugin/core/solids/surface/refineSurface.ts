import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, norm, subtract } from "../../math/vec3.js";
import { distance, toPoint } from "../model/bezier.js";
import { chartArea } from "./charts.js";
import { metricOf } from "./ellipsoid.js";
import { inPlane } from "./facets.js";
import { cornersFrom, type Edge, isSector, MOST_BULGE, type SurfaceMesh, type Triangle } from "./surfaceMesh.js";

/** An edge may be this many times `size`: the diagonal of a square of that side. */
const LONGEST = 1.5;
/** The least Jacobian at a curved triangle's corner, over that of the straight one. */
const LEAST_CORNER = 0.35;
/** The cosine of an angle so wide that the seam which it faces is cut right below it. Thin strips then line up. */
const FLAT_ANGLE = -0.8;
const MOST_PASSES = 60;

export interface Cut {
  edge: Edge;
  /** Where along it; by default near the middle. */
  share?: number;
}

/** Splits and flips the edges of a surface mesh until its triangles are small and regular enough to be curved. */
export class SurfaceRefiner {
  private readonly approved = new WeakSet<Triangle>();

  /**
   * @param shortest no edge under this length is split
   * @param isFinal tells triangles that are good enough whatever their shape
   */
  public constructor(
    public readonly mesh: SurfaceMesh,
    private readonly size: number,
    private readonly shortest: number,
    private readonly isFinal?: (triangle: Triangle) => boolean,
  ) {
    const poles = new Set([...mesh.triangles].filter(isSector).map(poleOf));
    for (const pole of poles) {
      const lengths = this.spokesOf(pole).map(({ length }) => length);
      if (Math.max(...lengths) > (1 + 1e-12) * Math.min(...lengths)) this.shrinkFan(pole);
    }
    this.flipToDelaunay([...mesh.edges.values()]);
  }

  /** @param mostVertices it stops early beyond this */
  public refine(mostVertices: number): void {
    const { mesh, approved } = this;
    for (let pass = 0; pass < MOST_PASSES && mesh.points.length <= mostVertices; pass++) {
      const cuts: (Cut & { triangle: Triangle })[] = [];
      for (const triangle of mesh.triangles) {
        if (approved.has(triangle)) continue;
        const cut = this.isFinal?.(triangle) ? undefined : this.faultOf(triangle);
        if (cut && mesh.lengthOf(cut.edge) > this.shortest) cuts.push({ ...cut, triangle });
        else approved.add(triangle);
      }
      if (cuts.length === 0) return;
      cuts.sort((a, b) => mesh.lengthOf(b.edge) - mesh.lengthOf(a.edge));
      if (cuts.filter((cut) => mesh.triangles.has(cut.triangle) && this.split(cut)).length === 0) return;
    }
  }

  /** Returns whether it could. */
  public split({ edge, share }: Cut): boolean {
    const { mesh } = this;
    if (!mesh.has(edge) || mesh.lengthOf(edge) <= this.shortest) return false;
    const sector = edge.triangles.find(isSector);
    if (sector) this.shrinkFan(poleOf(sector));
    else {
      const flat = edge.triangles.find((triangle) => this.cosineFacing(triangle, edge) < FLAT_ANGLE);
      const clear = this.clearShare(edge, flat && edge.seam ? this.cutBelowApex(flat, edge).share! : (share ?? 0.5));
      if (clear === undefined) return false;
      this.flipToDelaunay(mesh.split(edge, clear));
    }
    return true;
  }

  /**
   * A curve round a hole can run out of its thin cap triangle, and a vertex there would turn the triangle over. So the
   * edge in the way is flipped, or else the vertex goes nearer to the end at which the curve is still inside.
   */
  private clearShare(edge: Edge, share: number): number | undefined {
    const { mesh } = this;
    if (!edge.seam || norm(mesh.shapeOf(edge).bulge) === 0) return share;
    const curve = mesh.curveOf(edge);
    const made = new Set<Edge>();
    for (let attempt = 0; attempt < 24; attempt++) {
      const point = toPoint(curve(mesh.parameterAt(edge, share)));
      const [blocked] = edge.triangles.flatMap((triangle) => {
        if (!triangle.facet.plane) return [];
        const [u, v] = inPlane(triangle.facet.plane, point);
        const [[first, second, apex], middle] = [cornersFrom(triangle, edge), { vertex: -1, u, v }];
        const least = 0.01 * Math.min(share, 1 - share) * chartArea(first, second, apex);
        const end =
          chartArea(first, middle, apex) <= least ? first : chartArea(middle, second, apex) <= least && second;
        return end ? [{ end: end.vertex, side: mesh.edge(end.vertex, apex.vertex)! }] : [];
      });
      if (!blocked) return share;
      const quad = made.has(blocked.side) ? undefined : mesh.quadAround(blocked.side);
      if (quad) {
        mesh.flip(blocked.side, quad);
        made.add(mesh.edge(quad[2].vertex, quad[3].vertex)!);
      } else share += ((blocked.end === edge.a ? 1 : 0) - share) / 3;
    }
    return undefined;
  }

  private spokesOf(pole: number): { edge: Edge; length: number; apart: typeof distance }[] {
    const sectors = [...this.mesh.triangles].filter((triangle) => isSector(triangle) && poleOf(triangle) === pole);
    const { points } = this.mesh;
    const apart = metricOf(sectors[0].facet.ellipsoid!);
    return [...new Set(sectors.flatMap((sector) => this.mesh.edgesOf(sector)))]
      .filter(({ a }) => a === pole)
      .map((edge) => ({ edge, apart, length: apart(points[edge.a], points[edge.b]) }));
  }

  /** The triangles at a sphere's pole must stay alike, so all their spokes are cut at one length. */
  private shrinkFan(pole: number): void {
    const { mesh } = this;
    const spokes = this.spokesOf(pole);
    const radius = 0.55 * Math.min(...spokes.map(({ length }) => length));
    this.flipToDelaunay(spokes.flatMap(({ edge, length, apart }) => mesh.split(edge, radius / length, apart)));
  }

  /** Lawson's flips, by the angles in space. On a curved facet they might cycle, so their number is bounded. */
  public flipToDelaunay(edges: Edge[], keep?: (edge: Edge) => boolean): void {
    const { mesh } = this;
    for (let budget = 2000 + 30 * edges.length; edges.length > 0 && budget > 0; budget--) {
      const edge = edges.pop()!;
      if (edge.seam || !mesh.has(edge) || keep?.(edge)) continue;
      const facing = edge.triangles.map((triangle) => this.cosineFacing(triangle, edge));
      const quad = facing[0] + facing[1] < -1e-6 && mesh.quadAround(edge, true);
      if (quad) edges.push(...mesh.flip(edge, quad));
    }
  }

  private cosineFacing(triangle: Triangle, edge: Edge): number {
    const [a, b, apex] = cornersFrom(triangle, edge).map(({ vertex }) => this.mesh.points[vertex]);
    return dot(subtract(a, apex), subtract(b, apex)) / (distance(a, apex) * distance(b, apex));
  }

  private faultOf(triangle: Triangle): Cut | undefined {
    const { mesh } = this;
    const edges = mesh.edgesOf(triangle);
    const longest = edges.reduce((a, b) => (mesh.lengthOf(b) > mesh.lengthOf(a) ? b : a));
    if (mesh.lengthOf(longest) > LONGEST * this.size) return { edge: longest };
    if (isSector(triangle)) return undefined;
    const bent = edges.find((edge) => mesh.shapeOf(edge).bend > 1 && !edge.triangles.some(isSector));
    if (bent) return { edge: bent };
    return this.faultAtCorners(triangle, edges);
  }

  private cutBelowApex(triangle: Triangle, edge: Edge): Cut {
    const { points } = this.mesh;
    const along = subtract(points[edge.b], points[edge.a]);
    const apex = points[cornersFrom(triangle, edge)[2].vertex];
    const share = dot(subtract(apex, points[edge.a]), along) / dot(along, along);
    return { edge, share: Math.min(0.9, Math.max(0.1, share)) };
  }

  /** Curved edges can close a corner, as next to a hole, or open it flat, as where two arcs of one circle meet. */
  private faultAtCorners(triangle: Triangle, edges: Edge[]): Cut | undefined {
    const { mesh } = this;
    const normal = triangle.facet.plane?.normal ?? mesh.normalOf(triangle.corners);
    const straight = Math.abs(dot(mesh.normalOf(triangle.corners), normal));
    for (let i = 0; i < 3; i++) {
      const { vertex } = triangle.corners[i];
      const pair = [edges[i], edges[(i + 2) % 3]];
      const [out, back] = pair.map((edge) => this.tangentOf(edge, vertex));
      if (dot(cross(out, back), normal) >= LEAST_CORNER * straight) continue;
      if (dot(out, back) < 0) return this.cutBelowApex(triangle, edges[(i + 1) % 3]);
      const [one, other] = pair.map(
        (edge) => norm(cross(mesh.shapeOf(edge).bulge, this.tangentOf(edge, vertex))) / mesh.lengthOf(edge) ** 2,
      );
      // Between two seams that leave a corner together, no cut helps.
      const cusp = pair[0].seam && pair[1].seam && Math.max(one, other) < MOST_BULGE / 4;
      if (!cusp) return { edge: pair[one > other ? 0 : 1] };
    }
    return undefined;
  }

  /** That of the parabola through an edge's ends and middle. */
  private tangentOf(edge: Edge, vertex: number): Vec3 {
    const { points } = this.mesh;
    return add(subtract(points[edge.a + edge.b - vertex], points[vertex]), this.mesh.shapeOf(edge).bulge, 4);
  }
}

const poleOf = ({ corners }: Triangle): number => corners.find(({ pole }) => pole)!.vertex;
