import { CurvedError } from "../../curvedError.js";
import { type Crossing, findCrossing, makeClearance } from "../surface/clearance.js";
import type { Cut, SurfaceRefiner } from "../surface/refineSurface.js";
import { type Edge, edgeKey, type SurfaceMesh, type Triangle } from "../surface/surfaceMesh.js";
import { type Body, describePlace } from "../surface/watertight.js";
import { triangulatePoints } from "./delaunay.js";
import type { TetMesh } from "./tetMesh.js";

const MOST_ROUNDS = 40;
/** A crossing is believed when it has outlasted so many halvings. */
const ROUNDS_TO_PART = 3;

/**
 * Tetrahedra between the surface's vertices that fill it, and whose outer faces are its triangles. A triangle that the
 * Delaunay mesh lacks is flipped or split on the true surface until it appears (conforming Delaunay refinement).
 * @throws CurvedError if the surface crosses or touches itself
 */
export function* fillSurface(refiner: SurfaceRefiner, body: Body, mostVertices: number): Generator<void, TetMesh> {
  const surface = refiner.mesh;
  makeClearance(refiner, mostVertices);
  for (let round = 0, crossed = 0; ; round++) {
    const mesh = triangulatePoints(surface.points, spacingsOf(surface));
    const index = new SimplexIndex(mesh);
    flipTowards(refiner, index);
    const missing = [...surface.triangles].filter((triangle) => index.slotOf(triangle) < 0);
    if (missing.length === 0)
      return carve(
        mesh,
        [...surface.triangles].map((triangle) => index.slotOf(triangle)),
      );
    const crossing = round > 0 ? findCrossing(surface, missing) : undefined;
    crossed = crossing?.certain ? crossed + 1 : 0;
    const cuts = missing.flatMap((triangle) => cutsFor(surface, triangle, index));
    const stuck = round === MOST_ROUNDS || surface.points.length > mostVertices || crossed > ROUNDS_TO_PART;
    if (stuck || cuts.filter((cut) => refiner.split(cut)).length === 0)
      throw failure(surface, body, missing[0], crossing);
    refiner.refine(mostVertices);
    yield;
  }
}

/** The shortest edge at each vertex. */
function spacingsOf(surface: SurfaceMesh): Float64Array {
  const spacings = new Float64Array(surface.points.length).fill(Infinity);
  for (const edge of surface.edges.values()) {
    for (const end of [edge.a, edge.b]) spacings[end] = Math.min(spacings[end], surface.lengthOf(edge));
  }
  return spacings.map((spacing) => (spacing < Infinity ? spacing : 0));
}

/** Finds edges and faces among the cells at one of their vertices. */
class SimplexIndex {
  private readonly balls: number[][];

  public constructor(private readonly mesh: TetMesh) {
    this.balls = Array.from({ length: mesh.vertexCount }, () => []);
    for (const cell of mesh.cells()) for (const vertex of mesh.cornersOf(cell)) this.balls[vertex].push(cell);
  }

  public hasEdge(a: number, b: number): boolean {
    return this.balls[a].some((cell) => this.mesh.slotOf(cell, b) >= 0);
  }

  /** A slot whose face is the triangle, or -1. */
  public slotOf({ corners: [a, b, c] }: Triangle): number {
    const { mesh } = this;
    const cell = this.balls[a.vertex].find((t) => mesh.slotOf(t, b.vertex) >= 0 && mesh.slotOf(t, c.vertex) >= 0);
    if (cell === undefined) return -1;
    return 16 * cell + 6 - mesh.slotOf(cell, a.vertex) - mesh.slotOf(cell, b.vertex) - mesh.slotOf(cell, c.vertex);
  }
}

/** Flips edges that the tetrahedra lack. One flip may open the way to another, so a few lead to no present edge. */
function flipTowards(refiner: SurfaceRefiner, index: SimplexIndex): void {
  const surface = refiner.mesh;
  const tried = new Set<number>();
  const queue = [...surface.edges.values()].filter(({ a, b }) => !index.hasEdge(a, b));
  for (const eager of [false, true]) {
    for (const edge of queue) {
      const quad = surface.has(edge) && !index.hasEdge(edge.a, edge.b) && surface.quadAround(edge);
      if (!quad) continue;
      const [left, right] = [quad[2].vertex, quad[3].vertex];
      if (!index.hasEdge(left, right) && (!eager || tried.has(edgeKey(left, right)))) continue;
      tried.add(edgeKey(edge.a, edge.b));
      queue.push(...surface.flip(edge, quad), surface.edge(left, right)!);
    }
  }
  // Flips that led nowhere are undone, or their edges would be split in place of those that are really missing.
  refiner.flipToDelaunay(queue, ({ a, b }) => index.hasEdge(a, b));
}

function cutsFor(surface: SurfaceMesh, triangle: Triangle, index: SimplexIndex): Cut[] {
  const edges = surface.edgesOf(triangle).sort((a, b) => surface.lengthOf(b) - surface.lengthOf(a));
  const absent = edges.filter(({ a, b }) => !index.hasEdge(a, b));
  const seams = absent.filter(({ seam }) => seam);
  return (seams.length > 0 ? seams : [absent[0] ?? edges[0]]).map((edge) => ({ edge, share: shareOf(surface, edge) }));
}

/** Edges from a corner are cut at powers of two, or those at a sharp angle would cut each other for ever (Ruppert, 1995). */
function shareOf(surface: SurfaceMesh, edge: Edge): number {
  if (edge.a >= surface.cornerCount || edge.b < surface.cornerCount) return 0.5;
  const length = surface.lengthOf(edge);
  return 2 ** Math.round(Math.log2(length / 2)) / length;
}

/** Keeps the cells that lie behind an odd number of walls, as seen from far away. */
function carve(mesh: TetMesh, walls: number[]): TetMesh {
  const across = mesh.across.data;
  const isWall = new Uint8Array(4 * mesh.capacity);
  for (const slot of walls) isWall[slot] = isWall[across[slot]] = 1;
  const inside = new Int8Array(mesh.capacity).fill(-1);
  const queue = [mesh.cellAt.data[mesh.vertexCount - 1]];
  inside[queue[0]] = 0;
  for (const cell of queue) {
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
      const next = across[slot] >> 2;
      if (next < 0 || inside[next] >= 0) continue;
      inside[next] = inside[cell] ^ isWall[slot];
      queue.push(next);
    }
  }
  for (const cell of queue) {
    if (!inside[cell]) mesh.removeCell(cell);
    else for (const vertex of mesh.cornersOf(cell)) mesh.cellAt.data[vertex] = cell;
  }
  isWall.forEach((wall, slot) => wall && (across[slot] = -1));
  mesh.cellAt.length -= 4;
  mesh.points.length -= 12;
  return mesh;
}

function failure(surface: SurfaceMesh, body: Body, missing: Triangle, crossing?: Crossing): CurvedError {
  if (crossing?.certain) {
    const [one, other] = crossing.triangles.map(({ facet }) => facet.name);
    return new CurvedError(
      "invalid-mesh",
      `Shells cross each other: ${one} passes through ${one === other ? "itself" : other} near ` +
        `${describePlace(crossing.point, body)}. Unite them in the CAD system, or move them apart.`,
    );
  }
  return new CurvedError(
    "no-solution",
    `No tetrahedra fit ${missing.facet.name} near ${describePlace(surface.points[missing.corners[0].vertex], body)}: ` +
      "the surface touches or overlaps another there, or meets it at an angle of zero. Give the solid some thickness at that place.",
  );
}
