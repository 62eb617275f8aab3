import { distanceOutside } from "../math/domain.js";
import { GrowingArray } from "../math/growingArray.js";
import { invert, invertByHalving, solve } from "../math/inversion.js";
import { CellFunction } from "./cellFunction.js";
import { type CellIndex, FRAME, MILD, STRAIGHT } from "./cellIndex.js";
import { typeOfCell } from "./cellMesh.js";

/** Added to a candidate's rank for each dimension that it lacks, so that solids come before the surfaces on them. */
const RANK_OF_DIMENSION = 1e6;
/** Numbers for each candidate: its rank, and a parametric point to start from. */
const GUESS = 4;

/** Finds the piece that holds a point, one point at a time. */
export class CellLocator {
  /** The point's place in the piece last found. */
  public readonly parametric = new Float64Array(3);

  private readonly geometry = new CellFunction();
  private readonly candidates = new GrowingArray(Uint32Array);
  /** The point and the reach, in the index's units. */
  private readonly sought = new Float64Array(4);
  /** Where in the tree the last point was found. */
  private region = -1;
  private guesses = new Float64Array(64 * GUESS);

  /** @param reach how far from a cell a point may be and still count as in it */
  public constructor(
    private readonly index: CellIndex,
    private readonly reach: number,
    private readonly selected?: Uint8Array,
  ) {}

  /** -1 if the point is in no cell. */
  public locate(x: number, y: number, z: number): number {
    const { geometry, parametric, reach, sought } = this;
    const { mesh, flags, tree, centre, size } = this.index;
    const { origin } = geometry;
    sought[0] = (x - centre[0]) / size;
    sought[1] = (y - centre[1]) / size;
    sought[2] = (z - centre[2]) / size;
    sought[3] = reach / size;
    this.candidates.length = 0;
    if (this.region <= 0 || tree.searchAtPoint(sought, this.region, this) < 0) {
      this.candidates.length = 0;
      this.region = tree.searchAtPoint(sought, 0, this);
    }
    const count = this.candidates.length;
    for (let tried = 0; tried < count; tried++) {
      const piece = this.takeBest(tried, count);
      if (flags[piece] & STRAIGHT && this.isInTetrahedron(piece, x, y, z)) return piece;
      if (flags[piece] & STRAIGHT) geometry.loadCorners(mesh, piece);
      else geometry.loadGeometry(mesh, piece);
      if (invert(geometry, x - origin[0], y - origin[1], z - origin[2], parametric) <= reach) return piece;
      if (flags[piece] & MILD) continue;
      if (invertByHalving(geometry, [x - origin[0], y - origin[1], z - origin[2]], reach, parametric)) return piece;
    }
    return -1;
  }

  /** Keeps a cell that may hold the point, with how far outside its affine frame puts it. True if it surely holds it. */
  public takes(piece: number): boolean {
    const { mesh, frames, flags } = this.index;
    const { candidates, selected } = this;
    if (selected && !selected[piece]) return false;
    const to = GUESS * candidates.length;
    if (to === this.guesses.length) this.guesses = Float64Array.from({ length: 2 * to }, (_, i) => this.guesses[i]);
    const { guesses } = this;
    const { domain } = typeOfCell(mesh, piece);
    const at = FRAME * piece;
    if (domain.dimension < 3 || frames[at + 12] === Infinity) {
      guesses[to] = RANK_OF_DIMENSION * (3 - domain.dimension);
      guesses.set(domain.centre, to + 1);
      candidates.push(piece);
      return false;
    }
    const { 0: u, 1: v, 2: w, 3: reach } = this.sought;
    let steepest = 0;
    for (let row = 0, from = at; row < 3; row++, from += 4) {
      guesses[to + 1 + row] = frames[from] + frames[from + 1] * u + frames[from + 2] * v + frames[from + 3] * w;
      steepest += Math.abs(frames[from + 1]) + Math.abs(frames[from + 2]) + Math.abs(frames[from + 3]);
    }
    const outside = (guesses[to] = distanceOutside(domain, guesses[to + 1], guesses[to + 2], guesses[to + 3]));
    if (outside > frames[at + 12] + steepest * reach) return false;
    candidates.push(piece);
    return outside < -frames[at + 12] && (flags[piece] & STRAIGHT) !== 0;
  }

  /** For a straight piece, by one solve. False if it is no tetrahedron, or the point is not plainly inside. */
  private isInTetrahedron(piece: number, x: number, y: number, z: number): boolean {
    const { mesh } = this.index;
    const { domain, corners } = typeOfCell(mesh, piece);
    if (domain.simplexAxes !== 3) return false;
    const { positions: p, cellNodes } = mesh;
    const start = mesh.cellOffsets[piece];
    const o = 3 * cellNodes[start + corners[0]];
    const a = 3 * cellNodes[start + corners[1]];
    const b = 3 * cellNodes[start + corners[2]];
    const c = 3 * cellNodes[start + corners[3]];
    const u = this.parametric;
    // prettier-ignore
    solve(
      p[a] - p[o], p[b] - p[o], p[c] - p[o],
      p[a + 1] - p[o + 1], p[b + 1] - p[o + 1], p[c + 1] - p[o + 1],
      p[a + 2] - p[o + 2], p[b + 2] - p[o + 2], p[c + 2] - p[o + 2],
      x - p[o], y - p[o + 1], z - p[o + 2], u,
    );
    return distanceOutside(domain, u[0], u[1], u[2]) <= 0;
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
