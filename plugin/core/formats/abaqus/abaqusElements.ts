import type { CellType } from "../../cells/cellType.js";
import { vtkCellType } from "../vtk/vtkCellTypes.js";

export interface ElementKind {
  type: CellType;
  /** For each of the type's nodes, its place in the deck's list, where those differ. */
  order?: number[];
  /** Whether a node that only orients the cross-section may follow. */
  beam?: boolean;
}

/** By the number of nodes, the VTK types that have the same shape functions. */
const SOLIDS: Record<number, number> = { 4: 10, 5: 14, 6: 13, 8: 12, 10: 24, 15: 26, 18: 32, 20: 25, 27: 29 };
const SURFACES: Record<number, number> = { 3: 5, 4: 9, 6: 22, 8: 23, 9: 28 };
const LINES: Record<number, number> = { 2: 3, 3: 21 };

/** The middle node of a line is its second. A 27-node brick has its centre first, then bottom, top and sides going round. */
const ORDERS: Record<number, number[] | undefined> = {
  21: [0, 2, 1],
  29: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 26, 24, 23, 25, 21, 22, 20],
};

/** Springs, masses, connectors, gaps, networks, and infinite and user elements: they have no shape of their own to draw. */
const SHAPELESS =
  /^(SPRING|DASHPOT|MASS$|ROTARYI$|HEATCAP$|CONN[23]D|GAP|DGAP$|DCOUP|JOINT|ITS|ITT|ISL|PSI|PC3D$|CIN|ACIN|D$|V?U\d|Z\d|SUBSTR$|MATRIX)/;

/** What an element type such as C3D20R, S8R5 or B32 is; "shapeless" if it is not drawn; undefined if it is unknown. */
export function elementKind(name: string): ElementKind | "shapeless" | undefined {
  if (SHAPELESS.test(name)) return "shapeless";
  const kind = (table: Record<number, number>, count: number | string, beam = false): ElementKind | undefined => {
    const number = table[Number(count)];
    return number ? { type: vtkCellType(number)!, order: ORDERS[number], beam } : undefined;
  };
  const countIn = (family: RegExp): string | undefined => family.exec(name)?.[1];
  let count;
  if (name.startsWith("C3D15V")) return kind(SOLIDS, 18);
  if (name === "F3D3") return kind(SURFACES, 3);
  if ((count = countIn(/^(?:(?:[AEFDQ]?C|DCC|EMC|Q|F|COH|GK)3D|SC|CSS)(\d+)/))) return kind(SOLIDS, count);
  // For beams and axisymmetric shells the last digit is the order: 1 linear, 2 quadratic, 3 cubic between two nodes.
  if ((count = countIn(/^(?:(?:B|PIPE|ELBOW)[23]|D?SAX|MG?AX|SFMG?AX)([123])/)))
    return kind(LINES, count === "2" ? 3 : 2, true);
  if (/^(FRAME[23]D|RB[23]D2|R2D2|RAX2|F2D2|FAX2)$/.test(name)) return kind(LINES, 2, true);
  if ((count = countIn(/^(?:T[23]D|(?:DC|DCC|AC)1D)(\d)/))) return kind(LINES, count);
  const surface =
    /^(?:CPS|CPEG?|CG?AX|(?:DC|DCC|AC|EMC|COH)(?:2D|AX)|GK(?:PS|PE|AX)|WARP2D|(?:M|SFM|R)3D|STRI|D?S)(\d)/;
  return kind(SURFACES, countIn(surface) ?? 0);
}
