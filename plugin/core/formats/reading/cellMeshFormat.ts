import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { SourceFile } from "./sourceFile.js";

/** A file format that `readCellMesh` knows. Add one with `registerCellMeshFormat`. */
export interface CellMeshFormat {
  name: string;
  /** In lower case, with the dot. */
  extensions: readonly string[];
  /** Whether a file that starts with this text, of up to 64 KiB, is of this format. */
  detect(head: string): boolean;
  /** The names that `read` will pass to `file.open`, so that they can be fetched first. */
  references?(file: SourceFile): string[];
  /** What `createCellMesh` takes. The file's warnings are added to it. */
  read(file: SourceFile): CellMeshInput;
}
