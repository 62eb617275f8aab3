/** Files by their path from the main file's folder, such as `"pieces/pump_0.vtu"`, or a function that finds one. */
export type ReferencedFiles =
  ReadonlyMap<string, Uint8Array> | Readonly<Record<string, Uint8Array>> | ((path: string) => Uint8Array | undefined);

export interface ReadCellMeshOptions {
  /** Named in messages. The format is told from the content; the extension counts only where that leaves it open. */
  fileName?: string;
  /** The files that a `.pvtu`, `.pvd`, `.vtm` or `*INCLUDE` refers to. */
  files?: ReferencedFiles;
  /** Lets a file refer to `../x`, to an absolute path or to a URL. Off by default. */
  allowOutsideFolder?: boolean;
  /** VTK: the point array that holds the weights of Bézier cells, where the file does not mark one as such. */
  rationalWeights?: string;
  /** VTK: keeps cells that are marked as hidden, or as copies from another piece. Off by default. */
  keepGhostCells?: boolean;
  /** `.pvd`: the step whose mesh is read, counted from 0, where the mesh changes with time. The first by default. */
  meshStep?: number;
}
