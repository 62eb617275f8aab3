import { EDGE_FROM, EDGE_TO } from "../../tessellation/simplexRefiner.js";

/** On a triangle a quadratic departs from linear by 4/3 of what it does at its sides' middles; the rest allows for the roots' shift. */
const INNER_DEPARTURE = 1.5;

/** The flat piece that a level cuts from a tetrahedron, and how far the quadratic models are from linear on it. */
export class CutPiece {
  public valueError = 0.5;
  public shapeError = 0.5;
  /** The barycentric coordinates of its three or four corners. */
  private readonly corners = new Float64Array(16);

  /**
   * Along a side d, in barycentric coordinates, the departure at the middle is -Σ d_i d_j bend_ij.
   * @param model the level's values at the tetrahedron's corners, five apart
   * @param bends for each edge, the departure at its middle of x, y, z and the level
   */
  public measure(model: Float64Array, bends: Float64Array, curved: boolean): this {
    const { corners } = this;
    let end = 0;
    for (let e = 0; e < 6; e++) {
      const from = model[5 * EDGE_FROM[e]];
      const to = model[5 * EDGE_TO[e]];
      if (from < 0 === to < 0) continue;
      corners[end] = corners[end + 1] = corners[end + 2] = corners[end + 3] = 0;
      corners[end + EDGE_FROM[e]] = 1 - (corners[end + EDGE_TO[e]] = from / (from - to));
      end += 4;
    }
    let value = 0;
    let shape = 0;
    for (let p = 4; p < end; p += 4) {
      for (let q = 0; q < p; q += 4) {
        const a = corners[p] - corners[q];
        const b = corners[p + 1] - corners[q + 1];
        const c = corners[p + 2] - corners[q + 2];
        const d = -a - b - c;
        let squared = 0;
        for (let k = curved ? 0 : 3; k < 4; k++) {
          const departure =
            a * (b * bends[k] + c * bends[4 + k] + d * bends[12 + k]) +
            b * (c * bends[8 + k] + d * bends[16 + k]) +
            c * d * bends[20 + k];
          if (k < 3) squared += departure * departure;
          else value = Math.max(value, Math.abs(departure));
        }
        shape = Math.max(shape, squared);
      }
    }
    this.valueError = INNER_DEPARTURE * value;
    this.shapeError = INNER_DEPARTURE * Math.sqrt(shape);
    return this;
  }
}
