import { diagonalOf } from "../math/bounds.js";
import { GrowingArray } from "../math/growingArray.js";
import { PairTable } from "../math/pairTable.js";
import { boundsOfMesh } from "../mesh/meshBounds.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { WELD_OF_MODEL } from "../mesh/welding.js";
import type { CellPart } from "./cellPart.js";

/** Curves between the same corners are one edge if their mean points are nearer than this part of their length. */
const SAME_CURVE = 1e-3;
/** Numbers for each edge: its mean point, and the vector from there to its first inner control point. */
const SHAPE = 6;

/** Numbers the curved edges of cells, so that all cells along one edge get the same number. */
export class SharedEdges {
  public count = 0;
  /** Whether the edge last looked up runs against the way it was first met. */
  public reversed = false;

  private readonly latest: PairTable;
  /** The edge met before with the same corners, and the corner that each edge starts at. */
  private readonly links = new GrowingArray(Int32Array);
  private readonly shapes = new GrowingArray(Float64Array);
  private readonly shape = new Float64Array(SHAPE);
  private readonly weldDistance: number;

  public constructor(mesh: CellMesh, expected: number) {
    this.latest = new PairTable(expected);
    this.weldDistance = 2 * WELD_OF_MODEL * diagonalOf(boundsOfMesh(mesh));
  }

  /**
   * @param edge one of the `edges` of the part's domain
   * @returns the edge's number, which is new if `count` has risen; -1 if it has collapsed to a point
   */
  public numberOf(part: CellPart, edge: readonly number[]): number {
    const from = part.corners[edge[0]];
    const to = part.corners[edge[1]];
    const length = this.measure(part, edge);
    this.reversed = false;
    if (from === to && length <= this.weldDistance) return -1;
    const { shape } = this;
    const near = SAME_CURVE * length + this.weldDistance;
    const first = this.latest.get(from, to);
    for (let other = first; other >= 0; other = this.links.data[2 * other]) {
      const known = this.shapes.data;
      const at = SHAPE * other;
      if (
        Math.abs(known[at] - shape[0]) + Math.abs(known[at + 1] - shape[1]) + Math.abs(known[at + 2] - shape[2]) >
        near
      )
        continue;
      // A closed loop's ends do not tell its direction.
      if (from === to)
        this.reversed = Math.hypot(known[at + 3] - shape[3], known[at + 4] - shape[4], known[at + 5] - shape[5]) > near;
      else this.reversed = this.links.data[2 * other + 1] !== from;
      return other;
    }
    this.latest.set(from, to, this.count);
    this.links.push(first);
    this.links.push(from);
    const at = this.shapes.extend(SHAPE);
    for (let i = 0; i < SHAPE; i++) this.shapes.data[at + i] = shape[i];
    return this.count++;
  }

  /** Fills `shape`, and returns about the edge's length. The mean of the control points does not depend on the degree. */
  private measure(part: CellPart, edge: readonly number[]): number {
    const { indices } = part.space.restrict(edge);
    const { coefficients, start, width, rational } = part;
    const { shape } = this;
    let weight = rational ? 0 : indices.length;
    for (let i = 0; rational && i < indices.length; i++) weight += coefficients[start + indices[i] * width + 3];
    let length = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let i = 0; i < indices.length; i++) sum += coefficients[start + indices[i] * width + axis];
      const mean = sum / weight;
      shape[axis] = mean + (axis === 0 ? part.x : axis === 1 ? part.y : part.z);
      shape[3 + axis] = part.controlPoint(indices[1], axis) - mean;
      length += Math.abs(part.controlPoint(indices[0], axis) - mean) + Math.abs(shape[3 + axis]);
    }
    return 2 * length;
  }
}
