import type { Job } from "../job.js";
import { type PostedMesh, receiveMesh } from "./cellMeshData.js";
import type { CellSelection } from "./cellSelection.js";
import { createProbe, type ProbeOptions, type SampleOptions, type Samples } from "./probe.js";
import { type JudgedShare, judgeShare } from "./validity.js";

export const validityJob: Job<
  { mesh: PostedMesh; selection: CellSelection; share: number; shares: number },
  JudgedShare
> = {
  name: "validity",
  run: ({ mesh, selection, share, shares }) => judgeShare(receiveMesh(mesh), selection, share, shares),
};

export const sampleJob: Job<
  { mesh: PostedMesh; field: string; points: Float64Array; options: ProbeOptions & SampleOptions },
  Samples
> = {
  name: "sample",
  *run({ mesh, field, points, options }) {
    yield { fraction: 0, stage: "Building the index" };
    const probe = createProbe(receiveMesh(mesh), options);
    yield { fraction: 0.3, stage: "Sampling" };
    return probe.sample(field, points, options);
  },
};
