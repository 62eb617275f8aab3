import { finishSteps, type Steps } from "../job.js";
import { addScaled, commonSpace, elevate, multiply, type Polynomial } from "../math/bernsteinAlgebra.js";
import { componentObjective, MinimumSearch } from "../math/minimumSearch.js";
import { Net } from "../math/net.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, checkIsMesh, typeOfCell } from "./cellMesh.js";
import { type CellSelection, selectHighestPieces } from "./cellSelection.js";
import { dividedByHeight, jacobianOf, largestOf } from "./jacobian.js";
import { isInsideOut } from "./measure.js";
import { piecesOf } from "./pieces.js";

export interface Validity {
  /** The cells whose Jacobian is negative somewhere, or zero everywhere, in rising order. */
  invalidCells: Uint32Array;
  /** The least of `scaledJacobians`; 1 for a mesh without cells. */
  minScaledJacobian: number;
  /**
   * For each cell, a lower bound, to 1e-3, of its least Jacobian over its largest: 1 where it is constant, 0 where it
   * touches zero, below 0 where the cell is turned over. NaN for cells that were not checked.
   */
  scaledJacobians: Float64Array;
}

const CELLS_PER_STEP = 1024;
const ACCURACY = 1e-3;
const ACCURACY_OF_WORST = 1e-7;
/** A Jacobian above minus this part of its largest value only touches zero, as a quarter-point or collapsed cell's does. */
const TOUCHING = 1e-9;
/** A cell that is not proved valid within this many cuts counts as invalid. */
const MOST_CUTS = 5000;
/** A curved surface or line whose normal or tangent turns back has folded if that shrinks below this part of itself. */
const FOLDED = 1e-3;

const [LEAST, GREATEST] = [/* @__PURE__ */ componentObjective(0, 1), /* @__PURE__ */ componentObjective(0, -1)];

/**
 * Proves each cell of the highest dimension valid or invalid, from the Bernstein coefficients of its Jacobian
 * (Johnen, Remacle and Geuzaine, 2013). Solids must be right-handed. Formats disagree on which way prisms turn, so they
 * must turn as most of them do. Surfaces and lines may face either way, but must not fold.
 */
export function checkValidity(mesh: CellMesh, selection?: CellSelection): Validity {
  return gatherValidity(mesh, [finishSteps(judgeShare(checkIsMesh(mesh), selection, 0, 1))]);
}

/** The verdicts on every so many of the selected pieces. */
export interface JudgedShare {
  pieces: Uint32Array;
  scaled: Float64Array;
  valid: Uint8Array;
  prismSign: number;
}

export function* judgeShare(
  mesh: CellMesh,
  selection: CellSelection | undefined,
  share: number,
  shares: number,
): Steps<JudgedShare> {
  const selected = selectHighestPieces(mesh, selection);
  const prismSign = usualPrismSign(piecesOf(mesh).mesh, selected);
  const pieces = selected.filter((_, i) => i % shares === share);
  const judged = { pieces, prismSign, scaled: new Float64Array(pieces.length), valid: new Uint8Array(pieces.length) };
  const judge = judgeOf(mesh, prismSign);
  for (let i = 0; i < pieces.length; i++) {
    if (i % CELLS_PER_STEP === 0) yield { fraction: i / pieces.length, stage: "Checking cells" };
    const { valid, scaled } = judge(pieces[i], ACCURACY);
    judged.valid[i] = Number(valid);
    judged.scaled[i] = scaled;
  }
  return judged;
}

export function gatherValidity(mesh: CellMesh, shares: readonly JudgedShare[]): Validity {
  const { parents } = piecesOf(mesh);
  const scaledJacobians = new Float64Array(mesh.cellCount).fill(NaN);
  const invalid = new Set<number>();
  let [worst, least] = [-1, 1];
  for (const { pieces, scaled, valid } of shares) {
    for (let i = 0; i < pieces.length; i++) {
      const cell = parents?.[pieces[i]] ?? pieces[i];
      if (!valid[i]) invalid.add(cell);
      if (!(scaledJacobians[cell] <= scaled[i])) scaledJacobians[cell] = scaled[i];
      if (scaled[i] < least || (scaled[i] === least && pieces[i] < worst)) [worst, least] = [pieces[i], scaled[i]];
    }
  }
  if (worst >= 0 && !parents)
    scaledJacobians[worst] = judgeOf(mesh, shares[0].prismSign)(worst, ACCURACY_OF_WORST).scaled;
  const minScaledJacobian = scaledJacobians.reduce((lowest, scaled) => (scaled < lowest ? scaled : lowest), 1);
  return { invalidCells: Uint32Array.from(invalid).sort(), minScaledJacobian, scaledJacobians };
}

function judgeOf(mesh: CellMesh, prismSign: number): (piece: number, accuracy: number) => Verdict {
  const { mesh: pieces, orientations } = piecesOf(mesh);
  const geometry = new CellFunction();
  return (piece, accuracy) => {
    // A polyhedron has no map from a reference cell.
    if (orientations?.[piece]) return { valid: true, scaled: 1 };
    const { shape } = typeOfCell(pieces, piece);
    return judgeCell(geometry.loadGeometry(pieces, piece), shape === "prism" ? prismSign : 1, shape, accuracy);
  };
}

interface Verdict {
  valid: boolean;
  scaled: number;
}

function usualPrismSign(mesh: CellMesh, cells: Uint32Array): number {
  const geometry = new CellFunction();
  let votes = 0;
  for (const cell of cells) {
    if (typeOfCell(mesh, cell).shape === "prism") votes += isInsideOut(geometry.loadGeometry(mesh, cell)) ? -1 : 1;
  }
  return votes < 0 ? -1 : 1;
}

/** Judges one cell's geometry. @param sign -1 if a left-handed solid is the right kind */
export function judgeCell(geometry: CellFunction, sign: number, shape: string, accuracy = ACCURACY): Verdict {
  const { dimension } = geometry.space.domain;
  if (dimension === 0) return { valid: true, scaled: 1 };
  const { numerators, denominator } = jacobianOf(geometry);
  const size = geometry.view().reduce((most, x, i) => (i % geometry.width < 3 ? Math.max(most, Math.abs(x)) : most), 0);
  const rounding = 16 * Number.EPSILON * (1 + Math.hypot(...geometry.origin) / size) * 2 ** geometry.space.order;
  const weight = geometry.rational ? geometry.coefficients[3] : 1;
  const flat =
    Math.max(...numerators.map(largestOf)) <= Number.EPSILON * size ** dimension * (denominator ? weight : 1);
  if (flat) return { valid: false, scaled: 0 };
  const zero = Math.max(TOUCHING, rounding);
  if (dimension < 3) return judgeDirected(numerators, denominator, zero, accuracy);
  const determinant = shape === "pyramid" ? dividedByHeight(dividedByHeight(numerators[0])) : numerators[0];
  return judgeRatio(scaledBy(determinant, sign), denominator, zero, accuracy);
}

/** A normal or tangent is judged along its mean direction, and by its length where it turns. */
function judgeDirected(parts: Polynomial[], under: Polynomial | undefined, zero: number, accuracy: number): Verdict {
  const mean = parts.map(({ coefficients }) => coefficients.reduce((sum, x) => sum + x) / coefficients.length);
  const sizes = parts.map(largestOf);
  const largest = Math.max(...sizes);
  const length = Math.hypot(...mean);
  const direction = mean.map((x, axis) => (length > zero * largest ? x / length : +(axis === sizes.indexOf(largest))));
  const along = parts.map((part, axis) => scaledBy(part, direction[axis])).reduce((a, b) => addScaled(a, 1, b));
  const verdict = judgeRatio(along, under, zero, accuracy);
  const turns = parts.some((part, axis) => largestOf(addScaled(part, -direction[axis], along)) > 1e-6 * largest);
  if (!turns) return verdict;
  const squared = parts.map((part) => multiply(part, part)).reduce((a, b) => addScaled(a, 1, b));
  const squareAccuracy = verdict.valid ? accuracy : FOLDED ** 2;
  const { scaled } = judgeRatio(squared, under && multiply(under, under), Infinity, squareAccuracy);
  return verdict.valid || scaled > FOLDED ** 2 ? { valid: true, scaled: Math.sqrt(scaled) } : verdict;
}

function judgeRatio(over: Polynomial, under: Polynomial | undefined, zero: number, accuracy: number): Verdict {
  if (over.space.size === 1 && !under)
    return { valid: over.coefficients[0] > 0, scaled: Math.sign(over.coefficients[0]) };
  const net = netOfRatio(over, under);
  const [low, high] = [LEAST, GREATEST].map((objective) => new MinimumSearch(objective, () => net));
  low.add(0, net);
  high.add(0, net);
  const scale = (): number => Math.max(Math.abs(low.attained), Math.abs(high.attained));
  const close = (search: MinimumSearch): boolean => search.attained - search.bound <= (accuracy / 2) * scale();
  high.refine(close, MOST_CUTS / 10);
  low.refine(close, MOST_CUTS / 10);
  low.refine(() => low.bound >= -zero * scale() || low.attained < -zero * scale(), MOST_CUTS);
  const scaled = low.bound / Math.max(-high.bound, -low.bound);
  const valid = high.attained < 0 && scaled >= -zero;
  return { valid, scaled: valid && scaled <= TOUCHING ? 0 : scaled };
}

function netOfRatio(over: Polynomial, under: Polynomial | undefined): Net {
  const net = new Net();
  net.space = under ? commonSpace(over.space, under.space) : over.space;
  net.components = 1;
  net.rational = under !== undefined;
  net.width = under ? 2 : 1;
  const columns = (under ? [over, under] : [over]).map((column) => elevate(column, net.space).coefficients);
  net.coefficients = new Float64Array(net.space.size * net.width);
  for (let i = 0; i < net.coefficients.length; i++)
    net.coefficients[i] = columns[i % net.width][Math.floor(i / net.width)];
  return net;
}

function scaledBy({ space, coefficients }: Polynomial, factor: number): Polynomial {
  return { space, coefficients: coefficients.map((value) => factor * value) };
}
