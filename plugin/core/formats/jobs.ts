import type { Job } from "../job.js";
import { cellMeshToData, type CellMeshData } from "../mesh/cellMeshData.js";
import { readCellMesh } from "./reading/readCellMesh.js";
import type { ReadCellMeshOptions } from "./reading/readOptions.js";

/** `readCellMesh` for a worker, which knows the built-in formats only. `fetchReferencedFiles` gives its `files`. */
export const readCellMeshJob: Job<
  { bytes: Uint8Array; options: ReadCellMeshOptions & { files?: Map<string, Uint8Array> } },
  CellMeshData
> = {
  name: "readCellMesh",
  *run({ bytes, options }) {
    yield { fraction: 0, stage: "Reading the file" };
    return cellMeshToData(readCellMesh(bytes, options));
  },
};
