import { GrowingArray } from "../math/growingArray.js";

/** A linear map from points to points, each stored as three numbers. It allocates nothing. */
export type PointMap = (source: Float64Array, target: Float64Array) => void;

/**
 * Points as weighted sums of other points. The schemes compute their regular points straight from the half-edges,
 * and keep the exceptions here.
 */
export class StencilTable {
  private readonly targets = new GrowingArray(Int32Array);
  private readonly keeps = new GrowingArray(Float64Array);
  private readonly ends = new GrowingArray(Int32Array);
  private readonly sources = new GrowingArray(Int32Array);
  private readonly weights = new GrowingArray(Float64Array);

  /** Adds a term to the stencil that the next `finish` ends. */
  public add(source: number, weight: number): void {
    if (weight === 0) return;
    this.sources.push(3 * source);
    this.weights.push(weight);
  }

  /** @param keep the weight of what the target holds already */
  public finish(target: number, keep = 0): void {
    this.targets.push(3 * target);
    this.keeps.push(keep);
    this.ends.push(this.sources.length);
  }

  public apply(source: Float64Array, target: Float64Array): void {
    const sources = this.sources.data;
    const weights = this.weights.data;
    for (let row = 0, i = 0; row < this.targets.length; row++) {
      const to = this.targets.data[row];
      const keep = this.keeps.data[row];
      let x = keep && keep * target[to];
      let y = keep && keep * target[to + 1];
      let z = keep && keep * target[to + 2];
      for (const end = this.ends.data[row]; i < end; i++) {
        const from = sources[i];
        x += weights[i] * source[from];
        y += weights[i] * source[from + 1];
        z += weights[i] * source[from + 2];
      }
      target[to] = x;
      target[to + 1] = y;
      target[to + 2] = z;
    }
  }
}
