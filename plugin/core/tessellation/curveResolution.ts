import { Net, NetPool } from "../math/net.js";
import { BendBound } from "./bendBound.js";

/** Finds how many equal parametric steps keep a curve within a tolerance. */
export class CurveResolver {
  private readonly bound = new BendBound();
  private readonly pool = new NetPool();
  private readonly curve = new Net();

  public constructor(private readonly tolerance: number) {}

  /** @param edge one of the edges of the net's domain */
  public segmentsOf(net: Net, edge: readonly number[]): number {
    const { indices } = net.space.restrict(edge);
    if (indices.length === 2 || this.isStraight(net, indices)) return 1;
    const curve = this.pool.keep(net, this.curve, edge);
    const segmentsAfter = (halvings: number): number =>
      Math.ceil(Math.sqrt(this.bound.load(curve, halvings).along(1, 0) / (8 * this.tolerance)));
    const rough = segmentsAfter(0);
    const loose = rough > 4 && (curve.rational || indices.length > 4);
    return Math.max(1, loose ? segmentsAfter(Math.min(4, Math.floor(Math.log2(rough)) - 1)) : rough);
  }

  /** A curve lies in the hull of its control points, however unevenly it is parametrised. */
  private isStraight(net: Net, indices: Int32Array): boolean {
    const from = (index: number, axis: number): number =>
      net.controlPoint(index, axis) - net.controlPoint(indices[0], axis);
    const last = indices[indices.length - 1];
    const [cx, cy, cz] = [from(last, 0), from(last, 1), from(last, 2)];
    for (let i = 1; i < indices.length - 1; i++) {
      const [x, y, z] = [from(indices[i], 0), from(indices[i], 1), from(indices[i], 2)];
      const along = Math.min(1, Math.max(0, (x * cx + y * cy + z * cz) / (cx * cx + cy * cy + cz * cz) || 0));
      if ((x - along * cx) ** 2 + (y - along * cy) ** 2 + (z - along * cz) ** 2 > this.tolerance ** 2) return false;
    }
    return true;
  }
}
