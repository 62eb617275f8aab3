// Slow, obvious measurements of a tessellated surface.
import { cross, dot, minus, openEdges, pointsOf } from "../../support/polygonMeshes.js";

/** Joins the vertices that have equal positions, and counts what matters. */
export function inspect({ positions, normals, indices }) {
  const [points, directions, triangles] = [pointsOf(positions), pointsOf(normals), pointsOf(indices)];
  const firsts = new Map();
  const ids = points.map((p, v) => firsts.get(String(p)) ?? (firsts.set(String(p), v), v));
  const edges = new Set();
  let folded = 0;
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((v) => points[v]);
    const area = cross(minus(b, a), minus(c, a));
    if (!triangle.every((v) => dot(area, directions[v]) > 0)) folded++;
    triangle.forEach((v, k) => edges.add(String([ids[v], ids[triangle[(k + 1) % 3]]].sort())));
  }
  return {
    folded,
    openEdges: openEdges(triangles, (v) => ids[v]).length,
    euler: firsts.size - edges.size + triangles.length,
    /** The places where normals jump. */
    sharpPoints: new Set(ids.filter((id, v) => Math.hypot(...minus(directions[id], directions[v])) > 1e-6)).size,
    has: (point) => firsts.has(String(point)),
  };
}
