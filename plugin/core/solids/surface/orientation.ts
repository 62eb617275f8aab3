import type { Vec3 } from "../../math/bounds.js";
import { cross, dot, mean, norm, subtract } from "../../math/vec3.js";
import type { Facet } from "./facets.js";
import { cornersFrom, type SurfaceMesh, type Triangle } from "./surfaceMesh.js";

/**
 * For each facet, 1 if its chart's normal points out of the solid and -1 if the facet has to be turned. Neighbours are
 * made to agree; then each closed shell faces outwards, or inwards if it bounds a void. An open sheet keeps the way
 * of its first facet.
 */
export function outwardSigns(mesh: SurfaceMesh): Map<Facet, number> {
  const signs = new Map<Facet, number>();
  const seen = new Set<Triangle>();
  const shells: Triangle[][] = [];
  for (const first of mesh.triangles) {
    if (seen.has(first)) continue;
    const shell = [first];
    let closed = true;
    seen.add(first);
    signs.set(first.facet, signs.get(first.facet) ?? 1);
    for (const triangle of shell) {
      for (const edge of mesh.edgesOf(triangle)) {
        const other = edge.triangles.length === 2 ? edge.triangles.find((next) => next !== triangle)! : undefined;
        closed &&= !!other;
        if (!other || seen.has(other)) continue;
        const opposed = cornersFrom(triangle, edge)[0].vertex !== cornersFrom(other, edge)[0].vertex;
        signs.set(other.facet, signs.get(triangle.facet)! * (opposed ? 1 : -1));
        seen.add(other);
        shell.push(other);
      }
    }
    if (closed) shells.push(shell);
  }
  const pointsOf = ({ corners }: Triangle): Vec3[] => corners.map(({ vertex }) => mesh.points[vertex]);
  const sum = (shell: Triangle[], term: (points: Vec3[]) => number): number =>
    shell.reduce((total, triangle) => total + signs.get(triangle.facet)! * term(pointsOf(triangle)), 0);
  for (const shell of shells) {
    const probe = mean(pointsOf(shell[0]));
    const volume = sum(shell, ([a, b, c]) => dot(subtract(a, probe), cross(subtract(b, probe), subtract(c, probe))));
    const around = shells.filter(
      (other) => other !== shell && Math.abs(sum(other, (points) => solidAngle(points, probe))) > 3 * Math.PI,
    );
    if (volume > 0 === (around.length % 2 === 0)) continue;
    for (const facet of new Set(shell.map((triangle) => triangle.facet))) signs.set(facet, -signs.get(facet)!);
  }
  return signs;
}

/** Van Oosterom and Strackee, 1983. */
function solidAngle(points: Vec3[], eye: Vec3): number {
  const [a, b, c] = points.map((point) => subtract(point, eye));
  const [la, lb, lc] = [a, b, c].map(norm);
  return 2 * Math.atan2(dot(a, cross(b, c)), la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
}
