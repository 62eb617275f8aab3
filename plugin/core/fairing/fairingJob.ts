import { extractSkin } from "../extraction/skin.js";
import type { CellSurface } from "../extraction/surfaceBuilder.js";
import type { Job } from "../job.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { type CellMeshData, cellMeshToData } from "../mesh/cellMeshData.js";
import type { PolygonMesh } from "../polygons/polygonMesh.js";
import { bezierPatches, createCageSurface } from "./cageSurface.js";
import type { FairingOptions } from "./fairingOptions.js";
import { FairingSetUp } from "./fairingSetUp.js";
import { type FairingResult, fairingSteps } from "./fairSurface.js";

export interface FairingRequest {
  cage: PolygonMesh;
  /** Without them, the cage's surface is taken as it is. */
  options?: FairingOptions;
  tolerance?: number;
  /** Which cages are drawn on the way: none, the better ones, or the given one too. */
  previews: "none" | "better" | "all";
}

/** What the optimiser says of its result. */
export type FairingReport = Omit<FairingResult, "cage" | "surface" | "patchFaces" | "refinements" | "vertexMap">;

/** A cage with its patches and their triangles. */
export interface DrawnCage {
  cage: PolygonMesh;
  /** Where the cage's vertices were before fairing. */
  given: Float64Array;
  surface: CellMeshData;
  skin: CellSurface;
  /** F, if the cage is being faired. */
  energy?: number;
  /** Absent until fairing has finished. */
  report?: FairingReport;
}

/** After a preview, the optimiser works this many times as long as the preview took before the next is drawn. */
const WORK_PER_PREVIEW = 4;

/** Fairs a cage and tessellates its surface. */
export const fairingJob: Job<FairingRequest, DrawnCage, DrawnCage> = {
  name: "fairing",
  *run({ cage: source, options, tolerance, previews }) {
    const draw = (cage: PolygonMesh, given: Float64Array, surface: CellMesh): DrawnCage => {
      const data = cellMeshToData(surface);
      // A worker gives its output's buffers away, and the types' are needed for its next job.
      const types = structuredClone(data.types);
      return { cage, given, surface: { ...data, types }, skin: extractSkin(surface, { tolerance }) };
    };
    yield { fraction: 0, stage: "Building the patches" };
    if (!options) {
      const { cage, surface } = createCageSurface(source);
      return draw(cage, cage.positions, surface);
    }
    const setUp = new FairingSetUp(source, options);
    const given = setUp.fit.cage.positions;
    const steps = fairingSteps(setUp, options);
    let due = previews === "none" ? Infinity : 0;
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      const { preview: best, ...progress } = step.value;
      const now = performance.now();
      const isWanted = best && now >= due && (progress.fraction > 0 || previews === "all");
      const surface = isWanted && bezierPatches(setUp.problem.functional.layout, best.cage.positions);
      const preview = surface ? { ...draw(best.cage, given, surface), energy: best.energy } : undefined;
      if (preview) due = now + (1 + WORK_PER_PREVIEW) * (performance.now() - now);
      yield { ...progress, preview };
    }
    const { cage, surface, initialEnergy, energy, shapeEnergy, converged, fixed, iterations, levels, solver } =
      step.value;
    const report = { initialEnergy, energy, shapeEnergy, converged, fixed, iterations, levels, solver };
    return { ...draw(cage, given, surface), energy, report };
  },
};
