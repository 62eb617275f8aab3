import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, mean, norm, subtract } from "../../math/vec3.js";
import { distance, type Homogeneous, mix, nearestParameter, toPoint, weighted } from "../model/bezier.js";
import { type Arc, arcPoint, chartArea, chartOf, type Corner, endsOf, sphericalSector } from "./charts.js";
import { type Facet, facetPoint, inPlane } from "./facets.js";

/** Counter-clockwise in its facet's chart. */
export interface Triangle {
  facet: Facet;
  corners: Corner[];
}

export interface Edge {
  /** The lower vertex first. */
  a: number;
  b: number;
  triangles: Triangle[];
  /** Whether it lies between two facets, and so cannot be flipped. */
  seam: boolean;
  /** Its curve from a to b, where it is curved and only flat facets meet at it. */
  arc?: Arc;
  shape?: EdgeShape;
}

export interface EdgeShape {
  /** From the middle of the chord to the middle of the curve. */
  bulge: Vec3;
  /** Above 1 if the curve bulges or wiggles too much for one edge. */
  bend: number;
}

/** The most that an edge should bulge, over its length: a little more than an arc of 45° does. */
export const MOST_BULGE = 0.108;
/** How far an edge may be from the parabola with its bulge, over its length. */
const MOST_WIGGLE = 0.025;

export const edgeKey = (a: number, b: number): number => (a < b ? a * 2 ** 26 + b : b * 2 ** 26 + a);

/** A triangle at a pole that no regular map covers. Its cell is a prism with one end collapsed. */
export const isWedge = ({ facet, corners }: Triangle): boolean => !facet.ellipsoid && corners.some((c) => c.pole);
export const isSector = ({ facet, corners }: Triangle): boolean => !!facet.ellipsoid && corners.some((c) => c.pole);

/** A triangle's corners, turned so that the first two are on one of its edges. */
export function cornersFrom({ corners }: Triangle, { a, b }: Edge): Corner[] {
  const apex = corners.findIndex(({ vertex }) => vertex !== a && vertex !== b);
  return [corners[(apex + 1) % 3], corners[(apex + 2) % 3], corners[apex]];
}

/** The paper's compatible linear mesh: each vertex is on the surface and each triangle within one facet. */
export class SurfaceMesh {
  public readonly points: Vec3[] = [];
  public readonly triangles = new Set<Triangle>();
  public readonly edges = new Map<number, Edge>();
  /** The vertices before this one are corners of facets. */
  public cornerCount = 0;

  /** Edges that have been split. One that a flip brought back would run through the vertex on it. */
  private readonly retired = new Set<number>();

  /** @param exactDegree the lowest degree at which every triangle is exact */
  public constructor(public readonly exactDegree: number) {}

  public edge(a: number, b: number): Edge | undefined {
    return this.edges.get(edgeKey(a, b));
  }

  public addEdge(a: number, b: number, seam = false, arc?: Arc): Edge {
    const edge: Edge = { a: Math.min(a, b), b: Math.max(a, b), triangles: [], seam, arc: undefined, shape: undefined };
    if (arc) edge.arc = a < b ? arc : { curve: arc.curve, from: arc.to, to: arc.from };
    this.edges.set(edgeKey(a, b), edge);
    return edge;
  }

  public addTriangle(facet: Facet, corners: Corner[]): void {
    const triangle = { facet, corners };
    this.triangles.add(triangle);
    for (let i = 0; i < 3; i++) {
      const [a, b] = [corners[i].vertex, corners[(i + 1) % 3].vertex];
      (this.edge(a, b) ?? this.addEdge(a, b)).triangles.push(triangle);
    }
  }

  /** Edge i runs between corner i and the next. */
  public edgesOf({ corners }: Triangle): Edge[] {
    return corners.map(({ vertex }, i) => this.edge(vertex, corners[(i + 1) % 3].vertex)!);
  }

  public has(edge: Edge): boolean {
    return this.edge(edge.a, edge.b) === edge;
  }

  public lengthOf({ a, b }: Edge): number {
    return distance(this.points[a], this.points[b]);
  }

  /** As long as twice the area. */
  public normalOf([a, b, c]: readonly Corner[]): Vec3 {
    const origin = this.points[a.vertex];
    return cross(subtract(this.points[b.vertex], origin), subtract(this.points[c.vertex], origin));
  }

  /** The triangle whose facet gives an edge its curve, if that is a curved one. */
  public ownerOf({ triangles }: Edge): Triangle | undefined {
    return triangles.find(isSector) ?? triangles.find(({ facet }) => facet.element);
  }

  /** The true curve of an edge, from a to b, as a polynomial in homogeneous coordinates. */
  public curveOf(edge: Edge): (s: number) => Homogeneous {
    const owner = this.ownerOf(edge);
    if (owner && isSector(owner)) {
      const sector = sphericalSector(owner.facet, owner.corners);
      return (s) => sector(owner.corners.map(({ vertex }) => (vertex === edge.a ? 1 - s : vertex === edge.b ? s : 0)));
    }
    if (owner) {
      const chart = chartOf(owner.facet, this.endsIn(owner, edge), this.exactDegree);
      return (s) => chart.point([1 - s, s]);
    }
    const { arc } = edge;
    const [a, b] = [weighted(this.points[edge.a]), weighted(this.points[edge.b])];
    return arc ? (s) => arcPoint(arc, s).point : (s) => mix(1 - s, a, s, b);
  }

  public shapeOf(edge: Edge): EdgeShape {
    if (edge.shape) return edge.shape;
    if (!edge.arc && !this.ownerOf(edge)) return (edge.shape = { bulge: [0, 0, 0], bend: 0 });
    return (edge.shape = shapeOfCurve(this.curveOf(edge), edge.seam));
  }

  /** Where a curve is a share of its chord's length from a. Edges at a pole or a corner can so be cut at one distance. */
  public parameterAt(edge: Edge, share: number, curve = this.curveOf(edge), apart = distance): number {
    const reach = share * apart(this.points[edge.a], this.points[edge.b]);
    return solveRising((s) => apart(toPoint(curve(s)), this.points[edge.a]) - reach, share);
  }

  /** Puts a vertex on an edge's curve, at a share of its length from a as `apart` measures it. Returns the edges round it. */
  public split(edge: Edge, share = 0.5, apart = distance): Edge[] {
    const { a, b, seam, arc } = edge;
    const owner = this.ownerOf(edge);
    const chart = owner && chartOf(owner.facet, this.endsIn(owner, edge), this.exactDegree);
    const curve = chart ? (s: number): Homogeneous => chart.point([1 - s, s]) : this.curveOf(edge);
    const s = this.parameterAt(edge, share, curve, apart);
    const point = toPoint(curve(s));
    const vertex = this.points.push(point) - 1;
    const t = arc && arcPoint(arc, s).t;
    this.addEdge(a, vertex, seam, arc && { ...arc, to: t! });
    this.addEdge(vertex, b, seam, arc && { ...arc, from: t! });
    const around: Edge[] = [];
    for (const triangle of [...edge.triangles]) {
      const { facet } = triangle;
      const [first, second, apex] = cornersFrom(triangle, edge);
      const ends = endsOf(first, second);
      const [u, v] = facet.plane
        ? inPlane(facet.plane, point)
        : triangle === owner || !seam
          ? chart!.parameters([1 - s, s])
          : footBetween(facet, ends, point);
      // A point of a parameter line stays on it to the last bit.
      const middle = { vertex, u: ends[0].u === ends[1].u ? ends[0].u : u, v: ends[0].v === ends[1].v ? ends[0].v : v };
      this.removeTriangle(triangle);
      this.addTriangle(facet, [first, middle, apex]);
      this.addTriangle(facet, [middle, second, apex]);
      around.push(
        ...[first, second].map((end) => this.edge(end.vertex, apex.vertex)!),
        this.edge(vertex, apex.vertex)!,
      );
    }
    this.edges.delete(edgeKey(a, b));
    this.retired.add(edgeKey(a, b));
    return around;
  }

  /** The corners round an edge that can be flipped: its ends, then the apex on its left and the one on its right. @param anyShape lets the new edge bend too much, to be split later */
  public quadAround(edge: Edge, anyShape = false): Corner[] | undefined {
    if (edge.seam || edge.triangles.some(isSector)) return undefined;
    const [a, b, left] = cornersFrom(edge.triangles[0], edge);
    const right = cornersFrom(edge.triangles[1], edge)[2];
    if (left.vertex === right.vertex || this.edge(left.vertex, right.vertex)) return undefined;
    if (this.retired.has(edgeKey(left.vertex, right.vertex))) return undefined;
    const areas = [chartArea(left, a, right), chartArea(right, b, left)];
    if (!(Math.min(...areas) > 1e-7 * Math.abs(areas[0] + areas[1]))) return undefined;
    if (anyShape) return [a, b, left, right];
    const [one, other] = [this.normalOf([left, a, right]), this.normalOf([right, b, left])];
    const before = mean([this.normalOf([a, b, left]), this.normalOf([b, a, right])]);
    if (!(dot(one, before) > 0 && dot(other, before) > 0)) return undefined;
    const { facet } = edge.triangles[0];
    const chart = facet.element && chartOf(facet, endsOf(left, right), this.exactDegree);
    const bend = chart ? shapeOfCurve((s) => chart.point([1 - s, s]), false).bend : 0;
    return bend <= 1 || bend < this.shapeOf(edge).bend ? [a, b, left, right] : undefined;
  }

  /** Returns the four edges round the new one. */
  public flip(edge: Edge, [a, b, left, right]: Corner[]): Edge[] {
    const { facet } = edge.triangles[0];
    for (const triangle of [...edge.triangles]) this.removeTriangle(triangle);
    this.edges.delete(edgeKey(edge.a, edge.b));
    this.addTriangle(facet, [left, a, right]);
    this.addTriangle(facet, [right, b, left]);
    return [a, b].flatMap((end) => [left, right].map((apex) => this.edge(end.vertex, apex.vertex)!));
  }

  private endsIn({ corners }: Triangle, { a, b }: Edge): { u: number; v: number }[] {
    return endsOf(
      corners.find(({ vertex }) => vertex === a)!,
      corners.find(({ vertex }) => vertex === b)!,
    );
  }

  private removeTriangle(triangle: Triangle): void {
    this.triangles.delete(triangle);
    for (const edge of this.edgesOf(triangle)) {
      edge.triangles.splice(edge.triangles.indexOf(triangle), 1);
      if (isSector(triangle)) edge.shape = undefined;
    }
  }
}

function shapeOfCurve(curve: (s: number) => Homogeneous, seam: boolean): EdgeShape {
  const [a, b] = [toPoint(curve(0)), toPoint(curve(1))];
  const offChord = (s: number): Vec3 => subtract(toPoint(curve(s)), add(a, subtract(b, a), s));
  const bulge = offChord(0.5);
  const wiggle = Math.max(...[0.2, 0.8].map((s) => norm(add(offChord(s), bulge, -4 * s * (1 - s)))));
  // An edge inside a facet may swerve within the surface too.
  const bend = Math.max(norm(bulge) / (MOST_BULGE * (seam ? 1.15 : 1.6)), wiggle / MOST_WIGGLE) / distance(a, b);
  return { bulge, bend };
}

/** The root in (0, 1) of a rising function, by the secant method within a bracket. */
export function solveRising(f: (s: number) => number, guess = 0.5): number {
  let [low, high, s] = [0, 1, guess];
  let [last, lastValue] = [0, f(0)];
  for (let iteration = 0; iteration < 60; iteration++) {
    const value = f(s);
    if (value < 0) low = s;
    else high = s;
    const next = s - (value * (s - last)) / (value - lastValue);
    if (value === 0 || Math.abs(next - s) < 1e-15) break;
    [last, lastValue, s] = [s, value, next > low && next < high ? next : (low + high) / 2];
  }
  return s;
}

function footBetween(facet: Facet, [a, b]: { u: number; v: number }[], point: Vec3): [u: number, v: number] {
  const at = (t: number): [number, number] => [a.u + t * (b.u - a.u), a.v + t * (b.v - a.v)];
  return at(nearestParameter((t) => facetPoint(facet, ...at(t)), point, 0, 1, 2));
}
