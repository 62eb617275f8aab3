import { boundsOf, centreOf, diagonalOf, type Vec3 } from "../../math/bounds.js";
import { sortAlongCurve } from "../../math/boxTree.js";
import { inSphere, orientation } from "./predicates.js";
import { FACES, TetMesh } from "./tetMesh.js";

/** How many times the model's size the enclosing tetrahedron is. */
const FAR = 200;
/** The largest weight of a vertex, over the square of its spacing. */
const WEIGHT = 1e-5;

/** A fixed number in [0, 1) that looks random. */
function scatter(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/**
 * The Delaunay tetrahedra of some points and of four far ones after them, by Bowyer's and Watson's insertion.
 *
 * Points on a CAD surface share circles and spheres on purpose. Each has a tiny weight, which breaks those ties
 * consistently and outweighs rounding, so that four points of one circle do not make a flat cell.
 * A point that all but coincides with another is left out, and has no cell.
 * @param spacings the distance from each point to its nearest neighbour, roughly
 */
export function triangulatePoints(points: readonly Vec3[], spacings: Float64Array): TetMesh {
  const mesh = new TetMesh();
  const flat = points.flat();
  const bounds = boundsOf(flat);
  const [[x, y, z], far] = [centreOf(bounds), FAR * diagonalOf(bounds)];
  for (const point of points) mesh.addVertex(...point);
  let last = mesh.addCell(
    mesh.addVertex(x - far, y - 1.01 * far, z - 0.97 * far),
    mesh.addVertex(x + 1.03 * far, y + far, z - far),
    mesh.addVertex(x - far, y + 0.98 * far, z + far),
    mesh.addVertex(x + far, y - far, z + 1.02 * far),
  );
  const weights = new Float64Array(mesh.vertexCount);
  spacings.forEach((spacing, vertex) => (weights[vertex] = WEIGHT * spacing ** 2 * scatter(vertex)));
  for (const vertex of insertionOrder(flat)) {
    last = locate(mesh, vertex, last);
    if (!inSphere(mesh.points.data, weights, mesh.corners.data, last, vertex)) continue;
    const cavity = cavityOf(mesh, last, vertex, weights);
    last = mesh.fillCavity(cavity, mesh.wallsOf(cavity), vertex)[0];
  }
  return mesh;
}

/** Ever larger random samples, each along a space-filling curve (Amenta, Choi and Rote, 2003). */
function insertionOrder(flat: number[]): number[] {
  const { order } = sortAlongCurve(Float32Array.from(flat), 3);
  const round = (vertex: number): number => Math.floor(Math.log2(scatter(~vertex - 7) + 1e-9) / 2);
  return Array.from(order).sort((a, b) => round(a) - round(b));
}

/** Walks from a cell to the one that holds a vertex. */
function locate(mesh: TetMesh, vertex: number, start: number): number {
  const [points, corners, across] = [mesh.points.data, mesh.corners.data, mesh.across.data];
  let cell = start;
  for (let i = 0, entered = -1; i < 4; i++) {
    const { 0: a, 1: b, 2: c } = FACES[i];
    const base = 4 * cell;
    if (
      base + i === entered ||
      orientation(points, corners[base + a], corners[base + b], corners[base + c], vertex) <= 0
    )
      continue;
    entered = across[base + i];
    cell = entered >> 2;
    i = -1;
  }
  return cell;
}

/** The cells whose spheres hold a vertex, as far as they can be reached from one of them. */
export function cavityOf(mesh: TetMesh, first: number, vertex: number, weights?: Float64Array): number[] {
  const [points, corners, across, marks] = [mesh.points.data, mesh.corners.data, mesh.across.data, mesh.marks.data];
  const stamp = ++mesh.stamp;
  const cavity = [first];
  marks[first] = stamp;
  for (let n = 0; n < cavity.length; n++) {
    for (let slot = 4 * cavity[n]; slot < 4 * cavity[n] + 4; slot++) {
      const next = across[slot] >> 2;
      if (next < 0 || marks[next] === stamp) continue;
      marks[next] = stamp;
      if (inSphere(points, weights, corners, next, vertex)) cavity.push(next);
    }
  }
  return cavity;
}
