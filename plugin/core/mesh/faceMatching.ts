import { GrowingArray } from "../math/growingArray.js";
import type { CellMesh } from "./cellMesh.js";
import { sieveFaces } from "./faceSieve.js";
import { type FaceTable, faceTableOf } from "./faceTable.js";

/** Numbers in a record: second and third lowest corner, a sum that holds the highest corner and the witnesses, and the face. */
const RECORD = 4;
const GONE = -1;
/** Odd, so that different corners give different products, and large, so that witnesses do not make up the difference. */
const SPREAD = 0x9e3779b1;

/** Finds the faces that no other face covers. */
export class FaceMatcher {
  private readonly tables: FaceTable[];

  public constructor(private readonly mesh: CellMesh) {
    this.tables = mesh.types.map(faceTableOf);
  }

  /** The faces of these cells, but for most of those where two solids meet by their node numbers. */
  public suspects(lists: readonly Uint32Array[]): Int32Array {
    return sieveFaces(this.mesh, this.tables, lists);
  }

  /** Corner 0 to 3 of a face; a triangle's last corner is also its fourth. */
  public cornerNode(face: number, corner: number): number {
    const { cellNodes, cellOffsets, cellTypes } = this.mesh;
    return cellNodes[cellOffsets[face >> 3] + this.tables[cellTypes[face >> 3]].corners[4 * (face & 7) + corner]];
  }

  /**
   * Drops both of two solid faces that meet, a surface cell that lies on any face, and every repeat of a cell.
   * Faces are sorted into buckets by their lowest corner, so only a few are ever compared.
   * @param same the node that stands for each node
   * @param coincide decides for faces with the same corners; without it they must share their other nodes too
   * @returns the faces that are left, in rising order
   */
  public unmatched(faces: Int32Array, same: Int32Array, coincide?: (a: number, b: number) => boolean): Int32Array {
    const starts = new Int32Array(this.mesh.nodeCount + 2);
    const records = this.sortIntoBuckets(faces, same, starts, !coincide);
    const left = new GrowingArray(Int32Array);
    // Within a bucket, the records that have the same second corner are chained.
    const latest = new Int32Array(this.mesh.nodeCount + 1).fill(-1);
    let before = new Int32Array(64);
    let covered = new Uint8Array(64);
    for (let node = 0; node < this.mesh.nodeCount; node++) {
      const start = starts[node];
      const size = starts[node + 1] - start;
      if (size > before.length) [before, covered] = [new Int32Array(2 * size), new Uint8Array(2 * size)];
      for (let i = 0; i < size; i++) {
        const at = RECORD * (start + i);
        const second = records[at];
        covered[i] = 0;
        before[i] = latest[second] - start;
        latest[second] = start + i;
        for (let j = before[i]; j >= 0; j = before[j]) {
          const other = RECORD * (start + j);
          if (records[other + 1] !== records[at + 1] || records[other + 3] === GONE) continue;
          if (records[other + 2] !== records[at + 2]) continue;
          if (coincide && !coincide(records[other + 3], records[at + 3])) continue;
          if (this.isRepeat(records[other + 3], records[at + 3])) {
            records[at + 3] = GONE;
            covered[i] = 1;
            break;
          }
          if (this.isSolid(records[other + 3])) covered[i] = 1;
          if (this.isSolid(records[at + 3])) covered[j] = 1;
        }
      }
      for (let i = 0; i < size; i++) if (!covered[i]) left.push(records[RECORD * (start + i) + 3]);
    }
    return left.finish().sort();
  }

  private isSolid(face: number): boolean {
    return this.tables[this.mesh.cellTypes[face >> 3]].solid;
  }

  /** Gmsh's older format lists a cell once for each group that it is in. */
  private isRepeat(a: number, b: number): boolean {
    const { cellTypes, cellOffsets, cellNodes } = this.mesh;
    if ((a ^ b) & 7 || cellTypes[a >> 3] !== cellTypes[b >> 3]) return false;
    const shift = cellOffsets[b >> 3] - cellOffsets[a >> 3];
    for (let i = cellOffsets[a >> 3]; i < cellOffsets[(a >> 3) + 1]; i++)
      if (cellNodes[i] !== cellNodes[i + shift]) return false;
    return true;
  }

  /** A counting sort. Afterwards bucket n runs from `starts[n]` to `starts[n + 1]`. */
  private sortIntoBuckets(faces: Int32Array, same: Int32Array, starts: Int32Array, withWitnesses: boolean): Int32Array {
    const { cellNodes, cellOffsets, cellTypes, nodeCount } = this.mesh;
    const records = new Int32Array(RECORD * faces.length);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < faces.length; i++) {
        const face = faces[i];
        const { corners, witnesses } = this.tables[cellTypes[face >> 3]];
        const first = cellOffsets[face >> 3];
        const local = 4 * (face & 7);
        const a = same[cellNodes[first + corners[local]]];
        const b = same[cellNodes[first + corners[local + 1]]];
        const c = same[cellNodes[first + corners[local + 2]]];
        const d = same[cellNodes[first + corners[local + 3]]];
        const lowest = least(least(a, b), least(c, d));
        if (pass === 0) {
          starts[lowest + 2]++;
          continue;
        }
        const second = leastAbove(lowest, a, b, c, d, nodeCount);
        let sum = Math.imul(least(least(-a, -b), least(-c, -d)), SPREAD);
        for (let w = 2 * local; withWitnesses && w < 2 * local + 8 && witnesses[w] >= 0; w++)
          sum = (sum + cellNodes[first + witnesses[w]]) | 0;
        const at = RECORD * starts[lowest + 1]++;
        records[at] = second;
        records[at + 1] = leastAbove(second, a, b, c, d, nodeCount);
        records[at + 2] = sum;
        records[at + 3] = face;
      }
      for (let node = 2; pass === 0 && node < starts.length; node++) starts[node] += starts[node - 1];
    }
    return records;
  }
}

// Node numbers come in no order, so a branch here would be mispredicted half of the time.
function least(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (b + (difference & (difference >> 31))) | 0;
}

function leastAbove(floor: number, a: number, b: number, c: number, d: number, none: number): number {
  return least(least(least(above(floor, a), above(floor, b)), least(above(floor, c), above(floor, d))), none);
}

/** x, or a number above every node's if x is not above the floor. */
function above(floor: number, x: number): number {
  return x | (((x - floor - 1) >> 31) & 0x7fffffff);
}
