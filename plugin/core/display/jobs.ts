import type { Job } from "../job.js";
import { type PostedMesh, receiveMesh } from "../mesh/cellMeshData.js";
import { type CellView, CellViewer } from "./cellView.js";
import type { ViewOptions } from "./viewOptions.js";

/** A view of a large mesh. Its options hold no tessellator or metric. */
export const viewJob: Job<{ mesh: PostedMesh; options: ViewOptions }, CellView> = {
  name: "view",
  run: ({ mesh, options }) => new CellViewer(receiveMesh(mesh)).steps(options),
};
