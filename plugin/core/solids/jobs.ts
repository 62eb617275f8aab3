import type { Job } from "../job.js";
import { type CellMeshData, cellMeshToData } from "../mesh/cellMeshData.js";
import { meshSolidInSteps, type MeshSolidOptions, type SolidReport } from "./meshSolid.js";
import type { SplineModel } from "./model/splineModel.js";
import { createSplineSurface } from "./splineSurface.js";
import { findGapIn, solidsOf } from "./surface/watertight.js";

/** What has been made of a model, as plain data. */
export interface SolidData {
  solid?: { mesh: CellMeshData; report: SolidReport };
  /** With the borders of its elements. */
  surface?: CellMeshData;
  /** Why it cannot be filled. */
  gap?: string;
}

/** Fills a model. Without `fill`, or if the model is open, it gives the surface. */
export const solidJob: Job<{ model: SplineModel; fill?: MeshSolidOptions }, SolidData> = {
  name: "solid",
  *run({ model, fill }) {
    yield { stage: "Extracting the Bézier elements", fraction: 0 };
    const solids = solidsOf(model);
    const gap = findGapIn(solids);
    if (gap || !fill) return { gap, surface: cellMeshToData(createSplineSurface(model, { borders: true })) };
    const { report, ...mesh } = yield* meshSolidInSteps(model, fill, solids);
    return { solid: { mesh: cellMeshToData(mesh), report } };
  },
};
