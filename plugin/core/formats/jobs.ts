import type { Job } from "../job.js";
import type { SplineModel } from "../solids/model/splineModel.js";
import { postMesh, type PostedMesh } from "../mesh/cellMeshData.js";
import { formatOf } from "./reading/formatTable.js";
import { readSourceFile } from "./reading/readCellMesh.js";
import type { ReadCellMeshOptions } from "./reading/readOptions.js";
import { SourceFile } from "./reading/sourceFile.js";
import { readSplineModel, type ReadSplineModelOptions } from "./readSplineModel.js";

/**
 * `readCellMesh` for a worker, which knows the built-in formats only. It gives nothing for a file that refers to others
 * when there are no `files`: get those with `fetchReferencedFiles`, and run it again.
 */
export const readCellMeshJob: Job<
  { bytes: Uint8Array; options: ReadCellMeshOptions & { files?: Map<string, Uint8Array> } },
  PostedMesh | undefined
> = {
  name: "readCellMesh",
  *run({ bytes, options }) {
    yield { fraction: 0, stage: "Opening the file" };
    const file = SourceFile.first(bytes, options);
    const format = formatOf(file);
    if (!options.files && format.references?.(file).length) return undefined;
    yield { fraction: 0.1, stage: `Reading ${format.name}` };
    return postMesh(readSourceFile(file));
  },
};

export const readSplineModelJob: Job<{ bytes: Uint8Array; options: ReadSplineModelOptions }, SplineModel> = {
  name: "readSplineModel",
  *run({ bytes, options }) {
    yield { fraction: 0, stage: "Reading the faces" };
    return readSplineModel(bytes, options);
  },
};
