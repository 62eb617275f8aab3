import type { CellPart } from "../../tessellation/cellPart.js";
import {
  CORNERS,
  DROP,
  EDGE_COUNTS,
  EDGE_FROM,
  EDGE_TO,
  EXTRA,
  KEEP,
  MIDDLES,
  OWNER,
  POSITION,
  type RefinementRules,
  type SimplexRefiner,
} from "../../tessellation/simplexRefiner.js";
import type { CollapsedChart } from "../../tessellation/volumeChart.js";
import { CutPiece } from "./cutPiece.js";
import type { Level, PartLevel } from "./levels.js";
import { leastOfQuadratic } from "./quadraticModel.js";
import type { Remainder } from "./remainder.js";

/** A site keeps the level's value after its position. */
export const VALUE = EXTRA;
export const STRIDE = EXTRA + 1;

/** A cell that is cut, or a face of the skin that is trimmed. */
export interface CutOwner {
  part: CellPart;
  level: PartLevel;
  /** That of the geometry; not set where it is affine. */
  bending: Remainder | undefined;
  chart: CollapsedChart | undefined;
  insideOut: boolean;
  /** Whether what lies on the negative side is wanted, and not just the zeros. */
  trimmed: boolean;
}

/** On a tetrahedron a quadratic departs from linear by at most 3/2 of what it does at its edges' middles; on a triangle, 4/3. */
const INNER_DEPARTURE = [0, 0, 1, 4 / 3, 3 / 2];
/** A function whose corner values differ by this many times its departure from linear has no peak in the simplex. */
const MONOTONIC = 4;
/** A closed sheet is looked for down to this part of the tolerance, and one that is only suspected down to this part of a cell. */
const SMALLEST_SHEET = 1 / 64;
const SMALLEST_SUSPECT = 1 / 32;
/** A cut through a simplex needs at least this many pieces for each tolerance that its error is. */
const SURE_PART = 0.25;
/** An edge is long if its square is this part of the longest one's. */
const LONG = 0.6;
const SHORTEST_EDGE = 2 ** -24;

/**
 * Refines until every simplex that the cut may cross is so near to linear that its flat piece is within the tolerance.
 * The kernel `cut.as` makes the same decisions.
 */
export class CutRules implements RefinementRules {
  public readonly stride = STRIDE;
  public readonly owners: CutOwner[] = [];

  /** The Bernstein coefficients of a simplex's quadratic, and for each edge: departures of value and position, and length². */
  private readonly model = new Float64Array(16);
  private readonly valueBends = new Float64Array(6);
  /** Each edge's departures with their signs: x, y, z and value. */
  private readonly bends = new Float64Array(24);
  private readonly piece = new CutPiece();
  private readonly shapeBends = new Float64Array(6);
  private readonly squares = new Float64Array(6);

  /** @param flat whether the level is a plane, on which the pieces lie however it bends in the cell's coordinates */
  public constructor(
    private readonly level: Level,
    private readonly tolerance: number,
    private readonly flat: boolean,
  ) {}

  public sample(owner: number, sites: Float64Array, at: number): void {
    const { part, level } = this.owners[owner];
    const point = part.evaluateValues(sites[at], sites[at + 1], sites[at + 2]);
    sites[at + POSITION] = part.x + point[0];
    sites[at + POSITION + 1] = part.y + point[4];
    sites[at + POSITION + 2] = part.z + point[8];
    const value = level.valueAt(sites[at], sites[at + 1], sites[at + 2], point);
    sites[at + VALUE] = Math.abs(value) <= this.level.noise ? 0 : value;
  }

  public interpolate(owner: number, sites: Float64Array, from: number, to: number, part: number, at: number): void {
    const { chart } = this.owners[owner];
    if (chart) chart.interpolate(sites, from, to, part, at);
    else
      for (let axis = 0; axis < 3; axis++) sites[at + axis] = (1 - part) * sites[from + axis] + part * sites[to + axis];
  }

  public agree(sites: Float64Array, at: number, first: number): void {
    if (Math.abs(sites[at + VALUE] - sites[first + VALUE]) <= this.level.continuity)
      sites[at + VALUE] = sites[first + VALUE];
  }

  public judge(refiner: SimplexRefiner, at: number): number {
    const simplices = refiner.simplices.data;
    const sites = refiner.sites.data;
    const { model, valueBends, shapeBends, squares, tolerance } = this;
    const { part, level, bending, chart, trimmed } = this.owners[simplices[at + OWNER]];
    const count = simplices[at + CORNERS];
    // prettier-ignore
    let least = Infinity, greatest = -Infinity, up = 0, down = 0, shapeBend = 0, longest = 0, span = 0, widest = 0, slope = 0;
    for (let corner = 0; corner < count; corner++) {
      const value = (model[5 * corner] = sites[STRIDE * simplices[at + corner] + VALUE]);
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    for (let e = 0; e < EDGE_COUNTS[count]; e++) {
      const a = STRIDE * simplices[at + EDGE_FROM[e]];
      const b = STRIDE * simplices[at + EDGE_TO[e]];
      const m = STRIDE * simplices[at + MIDDLES + e];
      const bend = sites[m + VALUE] - (sites[a + VALUE] + sites[b + VALUE]) / 2;
      model[4 * EDGE_FROM[e] + EDGE_TO[e]] = model[4 * EDGE_TO[e] + EDGE_FROM[e]] = sites[m + VALUE] + bend;
      valueBends[e] = Math.abs(bend);
      this.bends[4 * e + 3] = bend;
      up = Math.max(up, bend);
      down = Math.max(down, -bend);
      // prettier-ignore
      let off = 0, chord = 0, step = 0;
      for (let axis = 0; axis < 3; axis++) {
        off +=
          (this.bends[4 * e + axis] =
            sites[m + POSITION + axis] - (sites[a + POSITION + axis] + sites[b + POSITION + axis]) / 2) ** 2;
        chord += (sites[a + POSITION + axis] - sites[b + POSITION + axis]) ** 2;
        // Along a collapsed edge a coordinate may differ between the ends and yet not change on the way.
        const half = Math.abs(sites[m + axis] - sites[a + axis]);
        step += 4 * (chart ? Math.min(half, Math.abs(sites[m + axis] - sites[b + axis])) : half) ** 2;
      }
      // A tetrahedron's edges all count as 1.
      if (part.space.domain.simplexAxes === 3 && !chart)
        step = (step + (sites[a] - sites[b] + sites[a + 1] - sites[b + 1] + sites[a + 2] - sites[b + 2]) ** 2) / 2;
      shapeBends[e] = bending ? Math.sqrt(off) : 0;
      shapeBend = Math.max(shapeBend, shapeBends[e]);
      squares[e] = chord + 4 * off;
      longest = Math.max(longest, squares[e]);
      if (step > span) {
        span = step;
        widest = e;
      }
      slope = Math.max(slope, (sites[a + VALUE] - sites[b + VALUE]) ** 2 / (squares[e] || Infinity));
    }
    const size = Math.sqrt(longest);
    const h = chart ? Math.min(Math.sqrt(span), (2 * size) / chart.size) : Math.sqrt(span);
    const inner = INNER_DEPARTURE[count];
    const unknown = level.remainder.cubic * h * h * h + level.remainder.relative * h * Math.max(up, down) * 0.25;
    const departure = Math.max(inner * Math.max(up, down), up + down) + unknown;
    if (!(departure < Infinity)) return DROP;
    const crosses = least < 0 && greatest >= 0;
    // How far the quadratic stays from zero, on the side of the corners.
    let clearance = least >= 0 ? least - inner * down : -greatest - inner * up;
    if (!crosses && clearance <= unknown) {
      for (let i = 0; least < 0 && i < 16; i++) model[i] = -model[i];
      clearance = leastOfQuadratic(model, count);
    }
    const clear = !crosses && clearance - unknown >= (least < 0 ? 1 : -1) * this.level.noise;
    if (clear && !(trimmed && least < 0)) return DROP;
    if (tolerance === Infinity || h < SHORTEST_EDGE) return KEEP;
    const monotonic = greatest - least >= MONOTONIC * departure;
    // Where the level is nearly linear, it is known where the piece will be, and only its own sides count.
    const piece =
      crosses && monotonic && count === 4 ? this.piece.measure(model, this.bends, Boolean(bending)) : undefined;
    const shapeError = bending
      ? (piece?.shapeError ?? inner * shapeBend) + 0.25 * bending.relative * h * shapeBend + bending.cubic * h * h * h
      : 0;
    const valueError = piece ? piece.valueError + unknown : crosses ? departure : unknown - clearance;
    slope = Math.sqrt(slope);
    if (crosses && greatest - least > departure)
      refiner.forecast += ((shapeError + (this.flat ? 0 : Math.max(up, down) / slope)) * SURE_PART) / tolerance;
    if (!this.flat && !crosses && !monotonic) {
      const found = clearance < -unknown - 4 * this.level.noise;
      const small = found ? size < SMALLEST_SHEET * tolerance : size < tolerance || h < SMALLEST_SUSPECT;
      return small ? KEEP : widest;
    }
    if (this.flat ? shapeError <= tolerance : valueError <= (tolerance - shapeError) * slope || size <= tolerance)
      return KEEP;
    // What the quadratics miss shrinks only with the longest edge in the cell's own coordinates.
    if (this.flat ? bending!.cubic * h * h * h > shapeError / 2 : unknown > valueError / 2) return widest;
    return this.worstEdge(count, this.flat ? 1 : slope, this.flat ? 0 : 1, longest);
  }

  /** Of the long edges, the one that bends most. Splitting short ones can thin a simplex without ever shrinking it. */
  private worstEdge(count: number, shapeWeight: number, valueWeight: number, longest: number): number {
    const { shapeBends, valueBends, squares } = this;
    let worst = 0;
    let highest = -1;
    for (let e = 0; e < EDGE_COUNTS[count]; e++) {
      const score = (shapeWeight * shapeBends[e] + valueWeight * valueBends[e]) * squares[e];
      if (score <= highest || squares[e] < LONG * longest) continue;
      worst = e;
      highest = score;
    }
    return worst;
  }
}
