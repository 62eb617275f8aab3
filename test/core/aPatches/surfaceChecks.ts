// Slow, obvious measurements of a tessellated surface.
import { Projector } from "../../../plugin/core/aPatches/projector.js";
import { boundsOf, diagonalOf } from "../../../plugin/core/math/bounds.js";
import { triangulatePolygons } from "../../../plugin/core/polygons/triangulate.js";
import { cross, dot, minus, openEdges, pointsOf } from "../../support/polygonMeshes.js";

/** Joins the vertices that have equal positions, and counts what matters. */
export function inspect({ positions, normals, indices }) {
  const [points, directions, triangles] = [pointsOf(positions), pointsOf(normals), pointsOf(indices)];
  const firsts = new Map();
  const ids = points.map((p, v) => firsts.get(String(p)) ?? (firsts.set(String(p), v), v));
  const [edges, used] = [new Map(), new Set()];
  let [folded, collapsed] = [0, 0];
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((v) => points[v]);
    const area = cross(minus(b, a), minus(c, a));
    if (!triangle.every((v) => dot(area, directions[v]) > 0)) folded++;
    const joined = triangle.map((v) => ids[v]);
    if (new Set(joined).size < 3) collapsed++;
    else {
      joined.forEach((v, k) => {
        const key = Math.min(v, joined[(k + 1) % 3]) * points.length + Math.max(v, joined[(k + 1) % 3]);
        edges.set(key, (edges.get(key) ?? 0) + 1);
        used.add(v);
      });
    }
  }
  return {
    folded,
    openEdges: openEdges(triangles, (v) => ids[v]).length,
    euler: used.size - edges.size + triangles.length - collapsed,
    hasBorder: [...edges.values()].includes(1),
    /** The places where normals jump. */
    sharpPoints: new Set(ids.filter((id, v) => Math.hypot(...minus(directions[id], directions[v])) > 1e-6)).size,
    has: (point) => firsts.has(String(point)),
  };
}

/** The largest gap and jump of the normal between the cubics on the two sides of each wall of the hull. */
export function measureJumps({ spline }) {
  const { scaffold, hull } = spline;
  const { topology } = scaffold;
  const projector = new Projector(spline);
  const sample = (follow) => (follow(), [[...projector.point], [...projector.normal]]);
  const jumps = { gap: 0, normal: 0 };
  const compare = (first, second) => {
    const [a, b] = [sample(first), sample(second)];
    jumps.gap = Math.max(jumps.gap, Math.hypot(...minus(a[0], b[0])));
    jumps.normal = Math.max(jumps.normal, Math.hypot(...minus(a[1], b[1])));
  };
  for (let h = 0; h < topology.twin.length; h++) {
    if (!hull.hasHull(h)) continue;
    const inFace = (weights) => () =>
      projector.followFaceRay(topology.face(h), ...([0, 1, 2].map((k) => weights[(k + 3 - (h % 3)) % 3]) as [0, 0, 0]));
    const centre = hull.thirdCorners.slice(16 * h, 16 * h + 3);
    for (const t of [0.21, 0.67]) {
      const nearSplit = (push) => inFace([1 - t + t * centre[0], t * centre[1] * (1 + push), t * centre[2]]);
      compare(nearSplit(1e-14), nearSplit(-1e-14));
      if (scaffold.sharp[h]) continue;
      compare(inFace([1 - t, t, 0]), () => projector.followEdgeRay(h, t, 0));
      compare(
        () => projector.followEdgeRay(h, t, 1),
        () => projector.followEdgeRay(topology.twin[h], 1 - t, 1),
      );
    }
  }
  return jumps;
}

/** Checks all that is promised of any surface, and returns what `inspect` found. */
export function expectSound(mesh, surface, tolerance = undefined) {
  const found = inspect(surface.tessellate({ tolerance }));
  const points = pointsOf(mesh.positions);
  const input = inspect({
    positions: mesh.positions,
    normals: mesh.positions,
    indices: triangulatePolygons(mesh).faceVertices,
  });
  expect([...new Set<number>(mesh.faceVertices)].filter((v) => !found.has(points[v]))).toEqual([]);
  expect(found.folded).toBe(0);
  expect(found.hasBorder).toBe(input.hasBorder);
  if (input.openEdges === 0) expect(found.openEdges).toBe(0);
  expect(found.euler).toBe(input.euler);
  const { gap, normal } = measureJumps(surface);
  expect(gap).toBeLessThan(1e-9 * diagonalOf(boundsOf(mesh.positions)));
  expect(normal).toBeLessThan(1e-6);
  return found;
}
