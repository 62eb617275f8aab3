import type { Job } from "../job.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import type { APatchOptions } from "./aPatchOptions.js";
import { buildAPatchSurface } from "./aPatchSurface.js";
import type { APatchTriangles } from "./exportTriangles.js";
import type { RepairReport } from "./repairReport.js";

/** Builds a surface and gives its triangles. */
export const aPatchJob: Job<
  { mesh: PolygonMesh; options: APatchOptions & { tolerance?: number } },
  { triangles: APatchTriangles; report: RepairReport }
> = {
  name: "a-patches",
  *run({ mesh, options }) {
    const surface = yield* buildAPatchSurface(mesh, options);
    yield { fraction: 0.9, stage: "Tessellating" };
    return { triangles: surface.tessellate(options), report: surface.report };
  },
};
