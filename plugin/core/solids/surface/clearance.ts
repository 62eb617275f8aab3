import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, mean, norm, subtract } from "../../math/vec3.js";
import { createBoxSearch } from "./boxSearch.js";
import type { SurfaceRefiner } from "./refineSurface.js";
import type { Edge, SurfaceMesh, Triangle } from "./surfaceMesh.js";

/** The room that a curved edge needs on each side of its chord, in lengths of its bulge. */
const ROOM = 4;
const MOST_PASSES = 12;

export interface Crossing {
  triangles: Triangle[];
  point: Vec3;
  /** Whether the surfaces themselves must cross, and not only their chords. */
  certain: boolean;
}

interface Hit {
  triangle: Triangle;
  point: Vec3;
  /** How far the segment's nearer end is from the triangle's plane. */
  depth: number;
}

/** Finds the triangles that a segment passes through or ends on, but for those at the ends of an edge. */
function createSegmentSearch(surface: SurfaceMesh): (from: Vec3, to: Vec3, except: Edge) => Hit[] {
  const all = [...surface.triangles];
  const points = all.map(({ corners }) => corners.map(({ vertex }) => surface.points[vertex]));
  const near = createBoxSearch(points);
  return (from, to, { a, b }) =>
    near([from, to], 0).flatMap((index) => {
      const [triangle, corners] = [all[index], points[index]];
      if (triangle.corners.some(({ vertex }) => vertex === a || vertex === b)) return [];
      const normal = surface.normalOf(triangle.corners);
      const [start, end] = [from, to].map((point) => dot(subtract(point, corners[0]), normal));
      if (start * end > 0 || Math.abs(start - end) <= 1e-6 * norm(normal) * norm(subtract(to, from))) return [];
      const point = add(from, subtract(to, from), start / (start - end));
      const holds = (p: Vec3, i: number): boolean =>
        dot(cross(subtract(corners[(i + 1) % 3], p), subtract(point, p)), normal) >= -1e-9 * dot(normal, normal);
      const depth = Math.min(Math.abs(start), Math.abs(end)) / norm(normal);
      return corners.every(holds) ? [{ triangle, point, depth }] : [];
    });
}

/** Splits the edges that bulge by much of the way to another surface, as on a thin wall, where chords would cross. */
export function makeClearance(refiner: SurfaceRefiner, mostVertices: number): void {
  const { mesh } = refiner;
  for (let pass = 0; pass < MOST_PASSES && mesh.points.length <= mostVertices; pass++) {
    const curved = [...mesh.edges.values()].filter((edge) => norm(sagOf(mesh, edge)) > 1e-6 * mesh.lengthOf(edge));
    if (curved.length === 0) return;
    const hits = createSegmentSearch(mesh);
    const crowded = curved.filter((edge) => {
      const [middle, sag] = [mean([mesh.points[edge.a], mesh.points[edge.b]]), sagOf(mesh, edge)];
      return hits(add(middle, sag, -ROOM), add(middle, sag, ROOM), edge).length > 0;
    });
    crowded.sort((a, b) => mesh.lengthOf(b) - mesh.lengthOf(a));
    if (crowded.filter((edge) => refiner.split({ edge })).length === 0) return;
    refiner.refine(mostVertices);
  }
}

/** The part of an edge's bulge that is across its chord. */
function sagOf(mesh: SurfaceMesh, edge: Edge): Vec3 {
  const [{ bulge }, chord] = [mesh.shapeOf(edge), subtract(mesh.points[edge.b], mesh.points[edge.a])];
  return add(bulge, chord, -dot(bulge, chord) / dot(chord, chord));
}

/** An edge of some triangles that passes through, or ends on, a triangle that it shares no vertex with. */
export function findCrossing(surface: SurfaceMesh, suspects: readonly Triangle[]): Crossing | undefined {
  const hits = createSegmentSearch(surface);
  let doubtful: Crossing | undefined;
  for (const suspect of suspects) {
    for (const edge of surface.edgesOf(suspect)) {
      for (const { triangle, point, depth } of hits(surface.points[edge.a], surface.points[edge.b], edge)) {
        const sag = Math.max(...[edge, ...surface.edgesOf(triangle)].map((one) => norm(sagOf(surface, one))));
        const certain = 4 * sag <= depth + 1e-9 * surface.lengthOf(edge);
        const crossing = { triangles: [suspect, triangle], point, certain };
        if (certain) return crossing;
        doubtful ??= crossing;
      }
    }
  }
  return doubtful;
}
