import { centreOf, diagonalOf, type Vec3 } from "../math/bounds.js";
import { BoxTree } from "../math/boxTree.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { distanceOutside } from "../math/domain.js";
import { determinantOf } from "../math/net.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, typeOfCell } from "./cellMesh.js";
import { isInsideOut } from "./measure.js";
import { boundsOfMesh } from "./meshBounds.js";
import { piecesOf } from "./pieces.js";

/** Flags of a cell. A straight one is an affine image of its domain; a mild one is so near that it cannot fold. */
export const STRAIGHT = 1;
export const MILD = 2;
export const INSIDE_OUT = 4;

/** Numbers for each cell: the rows of an affine map from space to its domain, and how far out of that the cell can reach. */
export const FRAME = 13;

/** A control point this near to its affine place, as a part of the cell, is there but for rounding. */
const AFFINE = 1e-12;
/** Boxes and frames are in 32 bits, so they are widened by this part of the model. */
export const SINGLE_ROUNDING = 2e-7;
/** The net of shape functions that are not polynomials may miss them by this part of the cell. */
const SAMPLED_ALLOWANCE = 0.1;

/** The weights of a space's corners that give the affine map nearest to it: its centre, then its three axes. */
interface AffineFit {
  weights: Float64Array;
  /** The parametric point of each control point. */
  places: Float64Array;
}

const fits = new Map<BernsteinSpace, AffineFit>();

function affineFitOf(space: BernsteinSpace): AffineFit {
  let fit = fits.get(space);
  if (fit) return fit;
  const linear = BernsteinSpace.of(space.domain, 1);
  const table = new Float64Array(4 * linear.size);
  linear.tabulate(...space.domain.centre, table);
  const weights = Float64Array.from([...linear.cornerIndices].flatMap((n) => [...table.subarray(4 * n, 4 * n + 4)]));
  const places = Float64Array.from(Array.from({ length: space.size }, (_, n) => space.pointOf(n)).flat());
  fits.set(space, (fit = { weights, places }));
  return fit;
}

/** Where the pieces of a mesh are. Its coordinates are relative to `centre` and in units of `size`. */
export class CellIndex {
  public readonly mesh: CellMesh;
  public readonly centre: Vec3;
  public readonly size: number;
  public readonly tree: BoxTree;
  public readonly flags: Uint8Array;
  public readonly frames: Float32Array;

  private readonly axes = new Float64Array(12);
  private points = new Float64Array(0);

  private static readonly known = /* @__PURE__ */ new WeakMap<CellMesh, CellIndex>();

  /** It is built on first use, and kept. */
  public static of(mesh: CellMesh): CellIndex {
    let index = CellIndex.known.get(mesh);
    if (!index) CellIndex.known.set(mesh, (index = new CellIndex(mesh)));
    return index;
  }

  private constructor(whole: CellMesh) {
    const mesh = (this.mesh = piecesOf(whole).mesh);
    const bounds = boundsOfMesh(mesh);
    this.centre = centreOf(bounds);
    this.size = diagonalOf(bounds) || 1;
    this.flags = new Uint8Array(mesh.cellCount);
    this.frames = new Float32Array(FRAME * mesh.cellCount);
    const boxes = new Float32Array(6 * mesh.cellCount);
    const geometry = new CellFunction();
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (this.takeStraightTetrahedron(cell, boxes)) continue;
      this.takeControlPoints(geometry.loadGeometry(mesh, cell), boxes, 6 * cell);
      if (geometry.space.domain.dimension === 3) this.fitFrame(geometry, cell);
    }
    this.tree = new BoxTree(boxes);
  }

  /** Most cells of a large mesh are such, and need no Bernstein form. False for any other. */
  private takeStraightTetrahedron(cell: number, boxes: Float32Array): boolean {
    const { mesh, axes, centre, size } = this;
    const { shape, family, corners, nodes, nodeCount, nonPolynomial } = typeOfCell(mesh, cell);
    if (shape !== "tetrahedron" || nonPolynomial || (family === "bezier" && mesh.weights)) return false;
    const { positions, cellNodes } = mesh;
    const start = mesh.cellOffsets[cell];
    const first = 3 * cellNodes[start + corners[0]];
    const scale = 1 / size;
    for (let axis = 0; axis < 3; axis++) {
      const origin = positions[first + axis];
      const r = (axes[4 * axis + 1] = scale * (positions[3 * cellNodes[start + corners[1]] + axis] - origin));
      const s = (axes[4 * axis + 2] = scale * (positions[3 * cellNodes[start + corners[2]] + axis] - origin));
      const t = (axes[4 * axis + 3] = scale * (positions[3 * cellNodes[start + corners[3]] + axis] - origin));
      const offset = (axes[4 * axis] = scale * (origin - centre[axis]));
      boxes[6 * cell + axis] = offset + lesser(lesser(0, r), lesser(s, t)) - SINGLE_ROUNDING;
      boxes[6 * cell + 3 + axis] = offset - lesser(lesser(0, -r), lesser(-s, -t)) + SINGLE_ROUNDING;
    }
    const determinant = invertAffine(axes, ZERO);
    const { 1: a, 2: b, 3: c, 5: d, 6: e, 7: f, 9: g, 10: h, 11: i } = axes;
    for (let n = 0; n < nodeCount; n++) {
      const at = 3 * cellNodes[start + n];
      const x = scale * (positions[at] - positions[first]);
      const y = scale * (positions[at + 1] - positions[first + 1]);
      const z = scale * (positions[at + 2] - positions[first + 2]);
      const off =
        Math.abs(a * x + b * y + c * z - nodes[3 * n]) +
        Math.abs(d * x + e * y + f * z - nodes[3 * n + 1]) +
        Math.abs(g * x + h * y + i * z - nodes[3 * n + 2]);
      if (!(off <= 2 * AFFINE)) return false;
    }
    let steepest = 0;
    for (let k = 0; k < 12; k++) {
      this.frames[FRAME * cell + k] = axes[k];
      if (k & 3) steepest += Math.abs(axes[k]);
    }
    this.frames[FRAME * cell + 12] = SINGLE_ROUNDING * (1 + steepest);
    this.flags[cell] = STRAIGHT | MILD | (determinant < 0 ? INSIDE_OUT : 0);
    return true;
  }

  private takeControlPoints(geometry: CellFunction, boxes: Float32Array, at: number): void {
    const { size } = geometry.space;
    if (this.points.length < 3 * size) this.points = new Float64Array(3 * size);
    const { points } = this;
    const { coefficients, width, rational } = geometry;
    const scale = 1 / this.size;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let n = 0; n < size; n++) {
        const x = scale * (rational ? geometry.controlPoint(n, axis) : coefficients[n * width + axis]);
        points[3 * n + axis] = x;
        low = Math.min(low, x);
        high = Math.max(high, x);
      }
      const origin = (geometry.origin[axis] - this.centre[axis]) * scale;
      const allowance = SINGLE_ROUNDING + (geometry.sampled ? SAMPLED_ALLOWANCE * (high - low) : 0);
      boxes[at + axis] = origin + low - allowance;
      boxes[at + 3 + axis] = origin + high + allowance;
    }
  }

  private fitFrame(geometry: CellFunction, cell: number): void {
    const { axes, points, frames } = this;
    const { space, origin } = geometry;
    const { cornerIndices, domain } = space;
    const { weights, places } = affineFitOf(space);
    for (let axis = 0; axis < 3; axis++) {
      for (let term = 0; term < 4; term++) {
        let sum = 0;
        for (let c = 0; c < cornerIndices.length; c++)
          sum += weights[4 * c + term] * points[3 * cornerIndices[c] + axis];
        axes[4 * axis + term] = sum;
      }
    }
    const determinant = invertAffine(axes, domain.centre);
    let reach = 0;
    let departure = 0;
    for (let n = 0; n < 3 * space.size; n += 3) {
      const r = axes[0] + axes[1] * points[n] + axes[2] * points[n + 1] + axes[3] * points[n + 2];
      const s = axes[4] + axes[5] * points[n] + axes[6] * points[n + 1] + axes[7] * points[n + 2];
      const t = axes[8] + axes[9] * points[n] + axes[10] * points[n + 1] + axes[11] * points[n + 2];
      const off = Math.abs(r - places[n]) + Math.abs(s - places[n + 1]) + Math.abs(t - places[n + 2]);
      departure = Math.max(departure, off);
      if (off > AFFINE) reach = Math.max(reach, distanceOutside(domain, r, s, t));
    }
    const plain = !geometry.sampled && !(geometry.rational && hasUnevenWeights(geometry));
    // Each derivative of the departure is at most twice the order times its control points.
    const mild = plain && 2 * space.order * departure < 1;
    const insideOut = mild ? determinant < 0 : isInsideOut(geometry);
    const straight = plain && departure <= AFFINE * (1 << space.order);
    this.flags[cell] = (straight ? STRAIGHT : 0) | (mild ? MILD : 0) | (insideOut ? INSIDE_OUT : 0);
    let steepest = 0;
    for (let row = 0; row < 12; row += 4) {
      let offset = axes[row];
      for (let axis = 0; axis < 3; axis++) {
        const slope = (frames[FRAME * cell + row + 1 + axis] = axes[row + 1 + axis]);
        offset -= (slope * (origin[axis] - this.centre[axis])) / this.size;
        steepest += Math.abs(slope);
      }
      frames[FRAME * cell + row] = offset;
    }
    const trusted = departure < Infinity && !geometry.sampled;
    frames[FRAME * cell + 12] = trusted ? reach + SINGLE_ROUNDING * (1 + steepest) : Infinity;
  }
}

const ZERO: Readonly<Vec3> = [0, 0, 0];

/** The lesser but for rounding, with no branch to mispredict. */
function lesser(a: number, b: number): number {
  return 0.5 * (a + b - Math.abs(a - b));
}

function hasUnevenWeights({ coefficients, space }: CellFunction): boolean {
  for (let n = 1; n < space.size; n++)
    if (Math.abs(coefficients[4 * n + 3] - coefficients[3]) > AFFINE * coefficients[3]) return true;
  return false;
}

/**
 * Turns the rows (value at `centre`, slopes) of an affine map into the rows (value at zero, slopes) of its inverse.
 * @returns the map's determinant
 */
function invertAffine(m: Float64Array, centre: Readonly<Vec3>): number {
  const { 0: x, 1: a, 2: b, 3: c, 4: y, 5: d, 6: e, 7: f, 8: z, 9: g, 10: h, 11: i } = m;
  const determinant = determinantOf(m);
  const scale = 1 / determinant;
  m[1] = (e * i - f * h) * scale;
  m[2] = (c * h - b * i) * scale;
  m[3] = (b * f - c * e) * scale;
  m[5] = (f * g - d * i) * scale;
  m[6] = (a * i - c * g) * scale;
  m[7] = (c * d - a * f) * scale;
  m[9] = (d * h - e * g) * scale;
  m[10] = (b * g - a * h) * scale;
  m[11] = (a * e - b * d) * scale;
  for (let row = 0; row < 3; row++)
    m[4 * row] = centre[row] - m[4 * row + 1] * x - m[4 * row + 2] * y - m[4 * row + 3] * z;
  return determinant;
}
