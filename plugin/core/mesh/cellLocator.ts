import { distanceOutside } from "../math/domain.js";
import { GrowingArray } from "../math/growingArray.js";
import { invert, invertByHalving } from "../math/inversion.js";
import { CellFunction } from "./cellFunction.js";
import { type CellIndex, FRAME, MILD, STRAIGHT } from "./cellIndex.js";
import { typeOfCell } from "./cellMesh.js";

/** Added to a candidate's rank for each dimension that it lacks, so that solids come before the surfaces on them. */
const RANK_OF_DIMENSION = 1e6;
/** Numbers for each candidate: its rank, and a parametric point to start from. */
const GUESS = 4;

/** Finds the piece that holds a point, one point at a time. */
export class CellLocator {
  /** The geometry of the piece last found, and the point's place in it. */
  public readonly geometry = new CellFunction();
  public readonly parametric = new Float64Array(3);

  private readonly candidates = new GrowingArray(Uint32Array);
  private guesses = new Float64Array(64 * GUESS);

  /** @param reach how far from a cell a point may be and still count as in it */
  public constructor(
    private readonly index: CellIndex,
    private readonly reach: number,
    private readonly selected?: Uint8Array,
  ) {}

  /** -1 if the point is in no cell. */
  public locate(x: number, y: number, z: number): number {
    const { geometry, parametric, reach } = this;
    const { mesh, flags } = this.index;
    const { origin } = geometry;
    const count = this.rankCandidates(x, y, z);
    for (let tried = 0; tried < count; tried++) {
      const piece = this.takeBest(tried, count);
      if (flags[piece] & STRAIGHT) geometry.loadCorners(mesh, piece);
      else geometry.loadGeometry(mesh, piece);
      if (invert(geometry, x - origin[0], y - origin[1], z - origin[2], parametric) <= reach) return piece;
      if (flags[piece] & MILD) continue;
      if (invertByHalving(geometry, [x - origin[0], y - origin[1], z - origin[2]], reach, parametric)) return piece;
    }
    return -1;
  }

  /** Keeps the cells that may hold the point, each with how far outside its affine frame puts it. */
  private rankCandidates(x: number, y: number, z: number): number {
    const { mesh, centre, size, tree, frames } = this.index;
    const { candidates, selected } = this;
    const u = (x - centre[0]) / size;
    const v = (y - centre[1]) / size;
    const w = (z - centre[2]) / size;
    const reach = this.reach / size;
    candidates.length = 0;
    tree.collectAtPoint(u, v, w, reach, candidates);
    if (this.guesses.length < GUESS * candidates.length) this.guesses = new Float64Array(2 * GUESS * candidates.length);
    const { guesses } = this;
    let count = 0;
    for (let i = 0; i < candidates.length; i++) {
      const piece = candidates.data[i];
      if (selected && !selected[piece]) continue;
      const { domain } = typeOfCell(mesh, piece);
      const at = FRAME * piece;
      const to = GUESS * count;
      if (domain.dimension === 3 && frames[at + 12] < Infinity) {
        let steepest = 0;
        for (let row = 0, from = at; row < 3; row++, from += 4) {
          guesses[to + 1 + row] = frames[from] + frames[from + 1] * u + frames[from + 2] * v + frames[from + 3] * w;
          steepest += Math.abs(frames[from + 1]) + Math.abs(frames[from + 2]) + Math.abs(frames[from + 3]);
        }
        guesses[to] = distanceOutside(domain, guesses[to + 1], guesses[to + 2], guesses[to + 3]);
        if (guesses[to] > frames[at + 12] + steepest * reach) continue;
      } else {
        guesses[to] = RANK_OF_DIMENSION * (3 - domain.dimension);
        guesses.set(domain.centre, to + 1);
      }
      candidates.data[count++] = piece;
    }
    return count;
  }

  /** One step of a selection sort. The best candidate's guess becomes `parametric`. */
  private takeBest(first: number, count: number): number {
    const { guesses } = this;
    const pieces = this.candidates.data;
    let best = first;
    for (let i = first + 1; i < count; i++) if (guesses[GUESS * i] < guesses[GUESS * best]) best = i;
    const piece = pieces[best];
    for (let axis = 0; axis < 3; axis++) this.parametric[axis] = guesses[GUESS * best + 1 + axis];
    for (let k = 0; k < GUESS; k++) guesses[GUESS * best + k] = guesses[GUESS * first + k];
    pieces[best] = pieces[first];
    return piece;
  }
}
