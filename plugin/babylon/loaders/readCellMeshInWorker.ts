import { readCellMeshJob } from "../../core/formats/jobs.js";
import { isOfBuiltInFormat } from "../../core/formats/reading/formatTable.js";
import { fetchReferencedFiles, readCellMeshAsync } from "../../core/formats/reading/readCellMesh.js";
import type { ReadCellMeshAsyncOptions } from "../../core/formats/reading/readCellMesh.js";
import { SourceFile } from "../../core/formats/reading/sourceFile.js";
import type { CellMesh } from "../../core/mesh/cellMesh.js";
import { receiveMesh } from "../../core/mesh/cellMeshData.js";
import { type AsyncControl, runJobAsync } from "../workers/runJob.js";

/** `readCellMeshAsync` without holding up the page. A format that the user has added is read on this thread. */
export async function ReadCellMeshInWorkerAsync(
  bytes: Uint8Array,
  options: ReadCellMeshAsyncOptions & AsyncControl = {},
): Promise<CellMesh> {
  if (!isOfBuiltInFormat(() => SourceFile.first(bytes, options))) return readCellMeshAsync(bytes, options);
  const { fileName, allowOutsideFolder, rationalWeights, keepGhostCells, meshStep, onProgress, signal } = options;
  const plain = { fileName, allowOutsideFolder, rationalWeights, keepGhostCells, meshStep };
  const run = async (files?: Map<string, Uint8Array>) =>
    runJobAsync(readCellMeshJob, { bytes, options: { ...plain, files } }, { onProgress, signal });
  return receiveMesh((await run()) ?? (await run(await fetchReferencedFiles(bytes, options)))!);
}
