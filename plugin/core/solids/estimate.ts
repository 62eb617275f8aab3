import { checkLimit } from "../limits.js";
import { dot, scale } from "../math/vec3.js";
import { meshSurface } from "./fillBody.js";
import { outwardSigns } from "./surface/orientation.js";
import type { Body } from "./surface/watertight.js";

/** About how many cells fill a cube whose side is `size`, and how many lie on a square. */
const CELLS_PER_CUBE = 5;
const CELLS_PER_SQUARE = 4;
/** A mesh of no more divisions than this along the diagonal is too small to be worth the estimate. */
const FEW_DIVISIONS = 40;

/** Refuses a size that would make too large a mesh, from the volume and area within a coarse surface mesh. */
export function checkCounts(bodies: readonly Body[], size: number, degree: number): void {
  let cells = 0;
  for (const body of bodies.filter(({ diagonal }) => diagonal > FEW_DIVISIONS * size)) {
    const { mesh } = meshSurface(body, { size: Infinity, exactDegree: degree }).refiner;
    const signs = outwardSigns(mesh);
    for (const { facet, corners } of mesh.triangles) {
      const normal = scale(mesh.normalOf(corners), signs.get(facet)! / size ** 2);
      cells += (CELLS_PER_CUBE * dot(normal, mesh.points[corners[0].vertex])) / (6 * size);
      cells += (CELLS_PER_SQUARE * Math.hypot(...normal)) / 2;
    }
  }
  if (Number.isNaN(cells)) cells = Infinity;
  checkLimit("cells", cells, `The number of cells at a size of ${size} would be about`, "Use a larger size");
  // Each cell keeps the numbers of all its control points, and those cost more than the points themselves.
  const nodes = (cells * (degree + 1) * (degree + 2) * (degree + 3)) / 6;
  checkLimit("nodes", nodes, `At a size of ${size}, the cells' control points would number about`, "Use a larger size");
}
