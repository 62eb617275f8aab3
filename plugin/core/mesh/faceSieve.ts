import { GrowingArray } from "../math/growingArray.js";
import type { CellMesh } from "./cellMesh.js";
import { FACES_PER_CELL, type FaceTable } from "./faceTable.js";

/** With this many faces to a bin, the bins of a mesh fit in the cache, and few of them get an outer face. */
const FACES_PER_BIN = 4;

/**
 * Drops nearly all faces that two solids share, in two passes and with no sorting or comparing.
 *
 * Each node gets a scrambled number, and a face goes to the bin of the sum of its nodes' numbers. There it adds a
 * signed mark of 48 bits: the shoelace area of its corners at scrambled places in a plane, times part of that sum.
 * Neighbours list a face in opposite turns, so their marks cancel. The faces of the bins that are not zero are left.
 * @returns faces in the order of the lists
 */
export function sieveFaces(mesh: CellMesh, tables: readonly FaceTable[], lists: readonly Uint32Array[]): Int32Array {
  const { cellTypes } = mesh;
  let count = 0;
  for (const cells of lists) for (let i = 0; i < cells.length; i++) count += tables[cellTypes[cells[i]]].count;
  const bins = new Float64Array(1 << Math.ceil(Math.log2(count / FACES_PER_BIN + 2)));
  const binOf = new Int32Array(count);
  count = 0;
  for (const cells of lists) count = markBins(mesh, tables, cells, bins, binOf, count);
  const used = new Uint8Array(bins.length);
  for (let bin = 0; bin < bins.length; bin++) used[bin] = +(bins[bin] !== 0);
  const left = new GrowingArray(Int32Array, count >> 3);
  count = 0;
  for (const cells of lists) {
    for (let i = 0; i < cells.length; i++) {
      for (let face = 0, end = tables[cellTypes[cells[i]]].count; face < end; face++)
        if (used[binOf[count++]]) left.push(FACES_PER_CELL * cells[i] + face);
    }
  }
  return left.finish();
}

function markBins(
  { cellNodes, cellOffsets, cellTypes }: CellMesh,
  tables: readonly FaceTable[],
  cells: Uint32Array,
  bins: Float64Array,
  binOf: Int32Array,
  start: number,
): number {
  const shift = Math.clz32(bins.length) + 1;
  let at = start;
  for (let i = 0; i < cells.length; i++) {
    const { corners, witnesses, count, solid } = tables[cellTypes[cells[i]]];
    const first = cellOffsets[cells[i]];
    for (let face = 0; face < count; face++) {
      const a = scramble(cellNodes[first + corners[4 * face]]);
      const b = scramble(cellNodes[first + corners[4 * face + 1]]);
      const c = scramble(cellNodes[first + corners[4 * face + 2]]);
      const d = scramble(cellNodes[first + corners[4 * face + 3]]);
      let others = 0;
      for (let w = 8 * face, end = w + 8; w < end && witnesses[w] >= 0; w++)
        others = (others + cellNodes[first + witnesses[w]]) | 0;
      const sum = (a + b + c + (c === d ? 0 : d) + scramble(others)) | 0;
      const area = (Math.imul(a - c, turn(b) - turn(d)) - Math.imul(b - d, turn(a) - turn(c))) | 0;
      const bin = (binOf[at++] = sum >>> shift);
      // A surface cell must be compared with what it lies on, and a face with repeated corners may have no turn.
      if (solid && area !== 0) bins[bin] += area * ((sum & 0xffff) + 1);
      else bins[bin] = Infinity;
    }
  }
  return at;
}

function scramble(node: number): number {
  const x = Math.imul(node + 1, 0x9e3779b1);
  return Math.imul(x ^ (x >>> 15), 0x85ebca6b);
}

/** A second coordinate from a scrambled number. */
function turn(x: number): number {
  return (x << 15) | (x >>> 17);
}
