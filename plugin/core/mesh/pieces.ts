import type { CellShape, CellType } from "../cells/cellType.js";
import { lagrangeCellType } from "../cells/latticeCellTypes.js";
import { type CellLayout, type CellMesh, type Field, typeOfCell } from "./cellMesh.js";
import { cutPolygon, turnInwards } from "./polygonCuts.js";

/**
 * A mesh as cells that all have shape functions: polylines, polygons, strips and polyhedra are cut into linear cells.
 * A mesh without those is its own pieces. Algorithms work on the pieces and report the cells that they came from.
 */
export interface Pieces {
  /** It has no fields or groups of its own. */
  readonly mesh: CellMesh;
  /** The cell that each piece is part of; not set where they are the same. */
  readonly parents?: Uint32Array;
  /** 1 for pieces of polyhedra, whose corners' order says which way is out even where they count negatively; else 0. */
  readonly orientations?: Int8Array;
  /** Whether the line between two nodes of a piece is an edge of its cell, not just a cut through it. */
  isCellEdge(piece: number, a: number, b: number): boolean;
  /** One step of a field of the original mesh, as a field of the pieces. */
  carry(field: Field, values: Float64Array): Field;
}

const known = new WeakMap<CellMesh, Pieces>();

export function piecesOf(mesh: CellMesh): Pieces {
  let pieces = known.get(mesh);
  if (pieces) return pieces;
  pieces = mesh.types.some((type) => type.nodeCount === 0)
    ? new CutMesh(mesh)
    : { mesh, isCellEdge: () => true, carry: (field, values) => ({ ...field, steps: [values], times: [0] }) };
  known.set(mesh, pieces);
  return pieces;
}

const LINEAR_SHAPES: readonly CellShape[] = ["point", "line", "triangle", "quad", "tetrahedron", "pyramid"];

class CutMesh implements Pieces {
  public readonly mesh: CellMesh;
  public readonly parents: Uint32Array;
  public readonly orientations: Int8Array;

  private readonly linearTypes = LINEAR_SHAPES.map((shape) => lagrangeCellType(shape, 1));
  /** The polyhedra, whose centres are new nodes after the mesh's own. */
  private readonly centred: number[] = [];

  public constructor(private readonly whole: CellMesh) {
    const [cellTypes, cellNodes, parents, orientations, cellOffsets] = [[], [], [], [], [0]] as number[][];
    for (let cell = 0; cell < whole.cellCount; cell++) {
      const add = (type: number, nodes: Iterable<number>, orientation = 0): void => {
        for (const node of nodes) cellNodes.push(node);
        cellTypes.push(type);
        cellOffsets.push(cellNodes.length);
        parents.push(cell);
        orientations.push(orientation);
      };
      if (typeOfCell(whole, cell).nodeCount > 0) add(whole.cellTypes[cell], this.nodesOf(cell));
      else
        this.cut(cell, (shape, nodes, orientation) =>
          add(whole.types.length + LINEAR_SHAPES.indexOf(shape), nodes, orientation),
        );
    }
    this.parents = Uint32Array.from(parents);
    this.orientations = Int8Array.from(orientations);
    this.mesh = {
      ...whole,
      nodeCount: whole.nodeCount + this.centred.length,
      cellCount: parents.length,
      positions: this.withCentres(whole.positions, 3),
      types: this.typesWithPieces(whole.types),
      cellTypes: Uint16Array.from(cellTypes),
      cellOffsets: Uint32Array.from(cellOffsets),
      cellNodes: Uint32Array.from(cellNodes),
      polyhedra: undefined,
      cellIds: Float64Array.from(parents, (cell) => whole.cellIds?.[cell] ?? cell),
      fields: new Map(),
      groups: new Map(),
    };
  }

  public isCellEdge(piece: number, a: number, b: number): boolean {
    const cell = this.parents[piece];
    const { shape } = typeOfCell(this.whole, cell);
    if (shape !== "polygon" && shape !== "polyhedron") return true;
    const rings = shape === "polygon" ? [[...this.nodesOf(cell)]] : this.whole.polyhedra!.get(cell)!;
    return rings.some((ring) =>
      ring.some((node, i) => (node === a || node === b) && node + ring[(i + 1) % ring.length] === a + b),
    );
  }

  public carry(field: Field, values: Float64Array): Field {
    const { association, components } = field;
    const carried = (step: ArrayLike<number>, layout?: CellLayout): Field => ({
      ...field,
      steps: [Float64Array.from(step)],
      times: [0],
      layout,
    });
    if (association === "node") return carried(this.withCentres(values, components));
    const out: number[] = [];
    const append = (from: number, count = 1): void =>
      values.subarray(from * components, (from + count) * components).forEach((x) => out.push(x));
    if (association === "cell") {
      for (const cell of this.parents) append(cell);
      return carried(out);
    }
    const source = field.layout ?? this.whole;
    const cellTypes = new Uint16Array(this.parents.length);
    const cellOffsets = new Uint32Array(this.parents.length + 1);
    for (const [piece, cell] of this.parents.entries()) {
      const [start, end] = source.cellOffsets.subarray(cell, cell + 2);
      const linear = this.mesh.cellTypes[piece] - this.whole.types.length;
      cellTypes[piece] = linear < 0 ? source.cellTypes[cell] : source.types.length + linear;
      if (linear < 0) append(start, end - start);
      else {
        for (const node of this.mesh.cellNodes.subarray(
          this.mesh.cellOffsets[piece],
          this.mesh.cellOffsets[piece + 1],
        )) {
          const own = this.nodesOf(cell).indexOf(node);
          if (own >= 0) append(start + own);
          else
            out.push(
              ...meanOf(
                values,
                components,
                Array.from({ length: end - start }, (_, i) => start + i),
              ),
            );
        }
      }
      cellOffsets[piece + 1] = out.length / components;
    }
    return carried(out, field.layout && { types: this.typesWithPieces(source.types), cellTypes, cellOffsets });
  }

  private typesWithPieces(types: readonly CellType[]): CellType[] {
    return [...types.map((type) => (type.nodeCount > 0 ? type : this.linearTypes[0])), ...this.linearTypes];
  }

  private nodesOf(cell: number): Uint32Array {
    return this.whole.cellNodes.subarray(this.whole.cellOffsets[cell], this.whole.cellOffsets[cell + 1]);
  }

  private cut(cell: number, add: (shape: CellShape, nodes: number[], orientation?: number) => void): void {
    const nodes = [...this.nodesOf(cell)];
    const { shape } = typeOfCell(this.whole, cell);
    const { positions } = this.whole;
    if (shape === "points") for (const node of nodes) add("point", [node]);
    if (shape === "polyline") for (let i = 1; i < nodes.length; i++) add("line", [nodes[i - 1], nodes[i]]);
    if (shape === "strip")
      for (let i = 2; i < nodes.length; i++)
        add("triangle", [nodes[i - 2 + (i % 2)], nodes[i - 1 - (i % 2)], nodes[i]]);
    if (shape === "polygon")
      for (const part of cutPolygon(positions, nodes)) add(part.length === 3 ? "triangle" : "quad", part);
    if (shape !== "polyhedron") return;
    const centre = this.whole.nodeCount + this.centred.push(cell) - 1;
    for (const face of turnInwards(positions, this.whole.polyhedra!.get(cell)!)) {
      for (const part of cutPolygon(positions, face))
        add(part.length === 3 ? "tetrahedron" : "pyramid", [...part, centre], 1);
    }
  }

  private withCentres(values: Float64Array, width: number): Float64Array {
    const all = new Float64Array(values.length + width * this.centred.length);
    all.set(values);
    this.centred.forEach((cell, i) =>
      all.set(meanOf(values, width, [...new Set(this.whole.polyhedra!.get(cell)!.flat())]), values.length + width * i),
    );
    return all;
  }
}

function meanOf(values: Float64Array, width: number, entries: number[]): number[] {
  return Array.from(
    { length: width },
    (_, c) => entries.reduce((sum, entry) => sum + values[entry * width + c], 0) / entries.length,
  );
}
