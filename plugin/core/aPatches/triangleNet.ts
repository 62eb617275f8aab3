import type { Vec3 } from "../math/bounds.js";
import { GrowingArray } from "../math/growingArray.js";
import { pointAt } from "../math/vec3.js";
import { splitIntoWedges } from "../polygons/rearrange.js";
import type { Scaffold } from "./scaffold.js";

/** What a half-edge lies on. From 0 up it is on the curve of that sharp half-edge of the scaffold. */
export const FREE = -1;
/** An attribute jumps here, so each side has vertices of its own. */
export const SEAM = -2;
export const FIXED = -3;

// A vertex: its position, its normal (zero if it is pointed), and its place between the two vertices that it came from.
export const NORMAL = 3;
export const PARENTS = 6;
export const VERTEX = 9;

/** Triangles that can be split and flipped. Half-edge h leaves corner h, and triangle t has the corners from 3t. */
export class TriangleNet {
  public readonly vertices: GrowingArray<Float64Array>;
  public corners = new Int32Array(0);
  public twins = new Int32Array(0);
  public kinds = new Int32Array(0);
  /** For each half-edge, how far it strays from the surface; -1 until that is measured. */
  public errors = new Float64Array(0);
  /** For each triangle, a face of the scaffold at or beside which it lies. */
  public faces = new Int32Array(0);
  /** For each triangle, whether it was found sound, and has not changed since. */
  public checked = new Uint8Array(0);
  public triangleCount = 0;

  /**
   * @param vertexCorners for each of the first vertices, the scaffold's corner that it stands for, or -1
   * @param roughness for each face of the scaffold, the most that the surface was seen to leave the cubic which an edge's
   * normals foretell, over the square of that edge's length
   */
  private constructor(
    public readonly vertexCorners: Int32Array,
    public readonly roughness: Float64Array,
    capacity = 4096,
  ) {
    this.vertices = new GrowingArray(Float64Array, capacity);
  }

  /** The scaffold's own faces, with a vertex for each group of corners that agree in their normal and attributes. */
  public static Of(scaffold: Scaffold, materials?: Uint32Array): TriangleNet {
    const { mesh, topology, sharp, fixed } = scaffold;
    const wedges = splitIntoWedges(mesh.faceVertices, topology.vertexCount, [
      scaffold.sectors,
      ...scaffold.seamIndices,
    ]);
    const net = new TriangleNet(wedges.corner, new Float64Array(topology.faceCount));
    for (const h of wedges.corner)
      net.addVertex(scaffold.point(Math.max(h, 0)), pointAt(scaffold.normals, Math.max(h, 0)));
    net.addTriangles(topology.faceCount);
    net.corners.set(wedges.ofCorner);
    net.twins.set(topology.twin);
    net.errors.fill(-1);
    for (let h = 0; h < sharp.length; h++) {
      net.kinds[h] = fixed[h] ? FIXED : sharp[h] ? h : scaffold.isSeam(h, materials) ? SEAM : FREE;
      net.faces[topology.face(h)] = topology.face(h);
    }
    return net;
  }

  /** The same vertices, with no triangles. */
  public copyVertices(room = 0): TriangleNet {
    const copy = new TriangleNet(
      this.vertexCorners,
      this.roughness.slice(),
      Math.max(VERTEX * room, this.vertices.length),
    );
    copy.vertices.extend(this.vertices.length);
    copy.vertices.data.set(this.vertices.data.subarray(0, this.vertices.length));
    return copy;
  }

  /** The same triangles, with nothing measured. */
  public copy(): TriangleNet {
    const copy = this.copyVertices();
    copy.addTriangles(this.triangleCount);
    for (const name of ["corners", "twins", "kinds"] as const)
      copy[name].set(this[name].subarray(0, 3 * this.triangleCount));
    copy.faces.set(this.faces.subarray(0, this.triangleCount));
    copy.errors.fill(-1);
    return copy;
  }

  public pointAt(corner: number): Vec3 {
    return pointAt(this.vertices.data, (VERTEX / 3) * this.corners[corner]);
  }

  public get vertexCount(): number {
    return this.vertices.length / VERTEX;
  }

  public addVertex(point: ArrayLike<number>, normal: ArrayLike<number>, from = -1, to = -1, share = 0): number {
    const at = this.vertices.extend(VERTEX);
    const { data } = this.vertices;
    for (let k = 0; k < 3; k++) {
      data[at + k] = point[k];
      data[at + NORMAL + k] = normal[k];
    }
    data[at + PARENTS] = from;
    data[at + PARENTS + 1] = to;
    data[at + PARENTS + 2] = share;
    return at / VERTEX;
  }

  /** Adds triangles whose entries are yet to be set, and returns their first half-edge. */
  public addTriangles(count: number): number {
    const first = 3 * this.triangleCount;
    this.triangleCount += count;
    if (this.triangleCount > this.faces.length) this.reserve(2 * this.triangleCount);
    return first;
  }

  /** Makes room for so many triangles in all. */
  public reserve(room: number): void {
    if (room <= this.faces.length) return;
    const grow = <T extends Int32Array | Float64Array | Uint8Array>(old: T, larger: T): T => (larger.set(old), larger);
    this.corners = grow(this.corners, new Int32Array(3 * room));
    this.twins = grow(this.twins, new Int32Array(3 * room));
    this.kinds = grow(this.kinds, new Int32Array(3 * room));
    this.errors = grow(this.errors, new Float64Array(3 * room));
    this.faces = grow(this.faces, new Int32Array(room));
    this.checked = grow(this.checked, new Uint8Array(room));
  }

  /** Splits an edge and the triangles beside it, at a vertex for its own side and one for its twin's. */
  public split(h: number, own: number, other: number): void {
    const twin = this.twins[h];
    const rest = this.splitTriangle(h, own);
    if (twin < 0) return this.link(rest, -1);
    this.link(h, this.splitTriangle(twin, other));
    this.link(twin, rest);
  }

  /** Turns the edge between two triangles to join their far corners. It is then at prev(h). */
  public flip(h: number): void {
    const { corners } = this;
    const g = this.twins[h];
    const [hp, gp] = [prev(h), prev(g)];
    const [r, s] = [corners[hp], corners[gp]];
    this.move(gp, h);
    this.move(hp, g);
    corners[hp] = r;
    corners[gp] = s;
    this.joinAnew(hp, gp);
  }

  /** Whether an edge joins the far corners of a half-edge and its twin already. */
  public joinsFarCorners(h: number): boolean {
    const { corners, twins } = this;
    const { data } = this.vertices;
    const far = VERTEX * corners[prev(twins[h])];
    const isFar = (g: number): boolean => {
      const at = VERTEX * corners[g];
      return data[at] === data[far] && data[at + 1] === data[far + 1] && data[at + 2] === data[far + 2];
    };
    const start = prev(h);
    let g = start;
    do {
      if (isFar(next(g)) || isFar(prev(g))) return true;
      g = twins[prev(g)];
    } while (g >= 0 && g !== start);
    for (let back = g < 0 ? twins[start] : -1; back >= 0; back = twins[next(back)]) if (isFar(prev(back))) return true;
    return false;
  }

  /** [a,b,c] becomes [a,m,c] and [m,b,c]. Returns the half-edge from m to b. */
  private splitTriangle(h: number, middle: number): number {
    const added = this.addTriangles(1);
    const { corners } = this;
    this.faces[added / 3] = this.faces[(h / 3) | 0];
    this.move(next(h), added + 1);
    corners[added] = corners[next(h)] = middle;
    corners[added + 2] = corners[prev(h)];
    this.kinds[added] = this.kinds[h];
    this.errors[added] = this.errors[h] = -1;
    this.joinAnew(next(h), added + 2);
    return added;
  }

  private move(from: number, to: number): void {
    this.corners[to] = this.corners[from];
    this.kinds[to] = this.kinds[from];
    this.errors[to] = this.errors[from];
    this.link(to, this.twins[from]);
  }

  private joinAnew(h: number, g: number): void {
    this.link(h, g);
    this.kinds[h] = this.kinds[g] = FREE;
    this.errors[h] = this.errors[g] = -1;
    this.checked[(h / 3) | 0] = this.checked[(g / 3) | 0] = 0;
  }

  public link(h: number, g: number): void {
    this.twins[h] = g;
    if (g >= 0) this.twins[g] = h;
  }
}

export function next(h: number): number {
  return h % 3 === 2 ? h - 2 : h + 1;
}

export function prev(h: number): number {
  return h % 3 === 0 ? h + 2 : h - 1;
}
