import { CurvedError } from "../curvedError.js";
import { type CellMesh, typeOfCell } from "./cellMesh.js";
import { checkedCells } from "./createCellMesh.js";
import { piecesOf } from "./pieces.js";

/** A part of a mesh. With neither member it is the whole mesh, and with both it is the cells that are in both. */
export interface CellSelection {
  /** Indices of cells. */
  cells?: ArrayLike<number>;
  /** The name of one of the mesh's groups. */
  group?: string;
}

/** The selected pieces (see `piecesOf`) in rising order, sorted into lists by their dimension. */
export function selectPieces(mesh: CellMesh, { cells, group }: CellSelection = {}): Uint32Array[] {
  const lists = [
    cells && checkedCells(mesh, cells, "The selection"),
    group === undefined ? undefined : getGroup(mesh, group),
  ];
  const votes = new Uint8Array(mesh.cellCount);
  let needed = 0;
  for (const list of lists) {
    if (!list) continue;
    for (const cell of list) if (votes[cell] === needed) votes[cell]++;
    needed++;
  }
  const { mesh: pieces, parents } = piecesOf(mesh);
  const counts = [0, 0, 0, 0];
  const dimensions = new Int8Array(pieces.cellCount).fill(-1);
  for (let piece = 0; piece < pieces.cellCount; piece++) {
    if (votes[parents ? parents[piece] : piece] === needed)
      counts[(dimensions[piece] = typeOfCell(pieces, piece).dimension)]++;
  }
  const selected = counts.map((count) => new Uint32Array(count));
  for (let piece = pieces.cellCount - 1; piece >= 0; piece--) {
    if (dimensions[piece] >= 0) selected[dimensions[piece]][--counts[dimensions[piece]]] = piece;
  }
  return selected;
}

/** The selected pieces of the highest dimension that any of them has. */
export function selectHighestPieces(mesh: CellMesh, selection?: CellSelection): Uint32Array {
  const lists = selectPieces(mesh, selection);
  return lists.findLast((list) => list.length > 0) ?? lists[0];
}

function getGroup(mesh: CellMesh, name: string): Uint32Array {
  const group = mesh.groups.get(name);
  if (group) return group;
  const names = [...mesh.groups.keys()].map((known) => `"${known}"`).join(", ");
  throw new CurvedError(
    "invalid-argument",
    `There is no group "${name}". ${names ? `The groups are: ${names}.` : "The mesh has no groups."}`,
  );
}
