import { checkLimit } from "../../limits.js";
import type { SurfaceMesh } from "../surface/surfaceMesh.js";
import { cavityOf } from "./delaunay.js";
import { FACES, squaredDistance, type TetMesh, volumeOf } from "./tetMesh.js";

/** A cell whose sphere has a larger radius than this, over the spacing wanted there, is replaced. */
const LARGEST_RADIUS = 0.82;
/** The same for a cell with every corner on the surface, which is hard to curve. */
const LARGEST_AT_SURFACE = 0.55;
/** The least height of a new vertex over a face of the surface, over that face's size. */
const CLEARANCE = 0.3;
/** How fast the spacing may grow with the distance from small features. */
const GROWTH = 0.35;
const CELLS_PER_STEP = 50_000;

/** Delaunay refinement: puts a vertex at the centre of each sphere that is too large, unless the surface is in the way. */
export function* addInteriorPoints(mesh: TetMesh, surface: SurfaceMesh, size: number): Generator<void, void> {
  const spacings = meanEdgeLengths(surface).map((length) => Math.min(size, length));
  const surfaceCount = spacings.length;
  const seen: number[] = [];
  let vertex = mesh.addVertex(0, 0, 0);
  let queue = mesh.cells();
  for (let visits = 1; queue.length > 0;) {
    const next: number[] = [];
    const replaced = new Set<number>();
    for (const cell of queue) {
      if (visits++ % CELLS_PER_STEP === 0) yield;
      if (!mesh.isAlive(cell) || replaced.has(cell)) continue;
      const { 0: a, 1: b, 2: c, 3: d } = mesh.cornersOf(cell);
      const spacing = (spacings[a] + spacings[b] + spacings[c] + spacings[d]) / 4;
      const radius = placeAtCentre(mesh.points.data, a, b, c, d, vertex);
      const atSurface = Math.max(a, b, c, d) < surfaceCount;
      if (!(radius > spacing * (atSurface ? LARGEST_AT_SURFACE : LARGEST_RADIUS) && radius < 1e6 * size)) continue;
      const cavity = cavityOf(mesh, cell, vertex);
      const walls = mesh.wallsOf(cavity);
      if (!seesWalls(mesh, walls, vertex, spacing) || !keepsVertices(mesh, cavity, walls, seen, visits)) continue;
      spacings.push(Math.min(size, spacing + GROWTH * radius));
      for (const made of mesh.fillCavity(cavity, walls, vertex)) {
        next.push(made);
        replaced.add(made);
      }
      vertex = mesh.addVertex(0, 0, 0);
    }
    checkLimit("cells", mesh.capacity, "The solid's cell count has reached", "Use a larger size");
    queue = [...new Set(next)];
  }
  mesh.cellAt.length--;
  mesh.points.length -= 3;
}

function meanEdgeLengths(surface: SurfaceMesh): number[] {
  const [sums, counts] = [surface.points.map(() => 0), surface.points.map(() => 0)];
  for (const edge of surface.edges.values()) {
    for (const end of [edge.a, edge.b]) {
      sums[end] += surface.lengthOf(edge);
      counts[end]++;
    }
  }
  return sums.map((sum, vertex) => sum / counts[vertex]);
}

/** Moves a vertex to the centre of a cell's sphere, and returns the radius. */
function placeAtCentre(points: Float64Array, a: number, b: number, c: number, d: number, vertex: number): number {
  const [toB, toC, toD] = [squaredDistance(points, a, b), squaredDistance(points, a, c), squaredDistance(points, a, d)];
  const over = 2 * volumeOf(points, a, b, c, d);
  for (let axis = 0; axis < 3; axis++) {
    const sum =
      toB * crossAt(points, a, c, d, axis) +
      toC * crossAt(points, a, d, b, axis) +
      toD * crossAt(points, a, b, c, axis);
    points[3 * vertex + axis] = points[3 * a + axis] + sum / over;
  }
  return Math.sqrt(squaredDistance(points, a, vertex));
}

/** One component of (b - a) × (c - a). */
function crossAt(p: Float64Array, a: number, b: number, c: number, axis: number): number {
  const i = (axis + 1) % 3;
  const j = (axis + 2) % 3;
  return (
    (p[3 * b + i] - p[3 * a + i]) * (p[3 * c + j] - p[3 * a + j]) -
    (p[3 * b + j] - p[3 * a + j]) * (p[3 * c + i] - p[3 * a + i])
  );
}

function seesWalls(mesh: TetMesh, walls: number[], vertex: number, spacing: number): boolean {
  const [points, corners, across] = [mesh.points.data, mesh.corners.data, mesh.across.data];
  for (const wall of walls) {
    const face = FACES[wall & 3];
    const a = corners[(wall & ~3) + face[0]];
    const b = corners[(wall & ~3) + face[1]];
    const c = corners[(wall & ~3) + face[2]];
    const area = Math.sqrt(
      crossAt(points, a, b, c, 0) ** 2 + crossAt(points, a, b, c, 1) ** 2 + crossAt(points, a, b, c, 2) ** 2,
    );
    const height = volumeOf(points, vertex, a, b, c) / area;
    if (!(height > (across[wall] < 0 ? CLEARANCE : 1e-6) * Math.sqrt(area))) return false;
    if (squaredDistance(points, vertex, a) < (0.4 * spacing) ** 2) return false;
  }
  return true;
}

/** Whether the walls are one sphere through every vertex of the cavity: Euler's formula, F = 2 V - 4. */
function keepsVertices(mesh: TetMesh, cavity: number[], walls: number[], seen: number[], stamp: number): boolean {
  const corners = mesh.corners.data;
  while (seen.length < mesh.vertexCount) seen.push(0);
  let count = 0;
  for (const cell of cavity) {
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
      if (seen[corners[slot]] !== stamp) count++;
      seen[corners[slot]] = stamp;
    }
  }
  return walls.length === 2 * count - 4;
}
