import { CurvedError } from "../../curvedError.js";
import type { CellMesh } from "../../mesh/cellMesh.js";
import { createCellMesh } from "../../mesh/createCellMesh.js";
import { formatOf } from "./formatTable.js";
import type { ReadCellMeshOptions } from "./readOptions.js";
import { lookUp, SourceFile } from "./sourceFile.js";

/**
 * Reads a finite-element file: VTK (`.vtu`, `.vtp`, `.pvtu`, `.pvd`, `.vtm`, `.vtk`), Gmsh `.msh`, Abaqus `.inp` or
 * CalculiX `.frd`, gzipped or not. What is skipped is listed in `mesh.warnings`. The bytes are not changed or kept.
 * @throws CurvedError, naming the cause and the place, for a file that is broken, too large or of another format
 */
export function readCellMesh(bytes: Uint8Array, options?: ReadCellMeshOptions): CellMesh {
  return readSourceFile(SourceFile.first(bytes, options ?? {}));
}

export function readSourceFile(file: SourceFile): CellMesh {
  const input = formatOf(file).read(file);
  try {
    return createCellMesh({ ...input, warnings: [...(input.warnings ?? []), ...file.warnings] });
  } catch (error) {
    throw error instanceof CurvedError ? new CurvedError(error.code, `${file.name}: ${error.message}`) : error;
  }
}

export interface ReadCellMeshAsyncOptions extends ReadCellMeshOptions {
  /** Gets a file that is not among `files`, by its path from the main file's folder. Undefined means it is not there. */
  fetchFile?: (path: string) => Promise<Uint8Array | ArrayBuffer | undefined>;
  signal?: AbortSignal;
}

/** `readCellMesh`, after fetching the files that this one refers to. It parses on the calling thread. */
export async function readCellMeshAsync(bytes: Uint8Array, options: ReadCellMeshAsyncOptions = {}): Promise<CellMesh> {
  return readCellMesh(bytes, { ...options, files: await fetchReferencedFiles(bytes, options) });
}

const FETCHES_AT_ONCE = 6;

/** All the files that a file refers to, directly or not, as plain data for `readCellMesh`'s `files`. */
export async function fetchReferencedFiles(
  bytes: Uint8Array,
  options: ReadCellMeshAsyncOptions,
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  const first = SourceFile.first(bytes, options);
  const format = formatOf(first);
  const checkCancelled = (): void => {
    if (options.signal?.aborted) throw new CurvedError("cancelled", `Reading ${first.name} was cancelled.`);
  };
  const fetchFor = async (file: SourceFile, places: string[]): Promise<void> => {
    let failure: unknown;
    for (const path of places) {
      try {
        const found = lookUp(options.files, path) ?? (await options.fetchFile?.(path));
        if (found) return void files.set(path, ArrayBuffer.isView(found) ? found : new Uint8Array(found));
      } catch (error) {
        failure ??= error;
      }
      checkCancelled();
    }
    file.missing(places[0], failure);
  };

  const seen = new Set<string>();
  const queue = [first];
  for (const file of queue) {
    const fresh = (format.references?.(file) ?? []).filter((reference) => {
      const [path] = file.placesOf(reference);
      return !seen.has(path) && seen.add(path);
    });
    for (let at = 0; at < fresh.length; at += FETCHES_AT_ONCE) {
      checkCancelled();
      await Promise.all(
        fresh.slice(at, at + FETCHES_AT_ONCE).map((reference) => fetchFor(file, file.placesOf(reference))),
      );
    }
    for (const reference of fresh) queue.push(file.open(reference, files));
  }
  checkCancelled();
  return files;
}
