import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { MinimumSearch } from "../math/minimumSearch.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, checkIsMesh } from "./cellMesh.js";
import { type CellSelection, selectPieces } from "./cellSelection.js";
import { piecesOf } from "./pieces.js";
import { type QuantityChoice, quantityFrom, quantityObjective, type ReducedField, reduceField } from "./quantity.js";

/** The least and the greatest value. Both are NaN if there is no finite value. */
export type Range = [min: number, max: number];

/** Each end is found to this part of the range, unless that takes more cuts than the most. */
const ACCURACY = 1e-9;
const MOST_CUTS = 1500;

const ofWholeMesh = new WeakMap<ReducedField, Range>();

/**
 * The true range of a field over the cells, peaks between nodes included. Both ends are values that it takes.
 * NaN and infinite values stay out of it.
 */
export function fieldRange(mesh: CellMesh, options: QuantityChoice & CellSelection): Range {
  return rangeOfReduced(mesh, reduceField(checkIsMesh(mesh), options), options);
}

export function rangeOfReduced(mesh: CellMesh, quantity: ReducedField, selection: CellSelection = {}): Range {
  const whole = !selection.cells && selection.group === undefined;
  const range = (whole && ofWholeMesh.get(quantity)) || findRange(mesh, quantity, selection);
  if (whole) ofWholeMesh.set(quantity, range);
  return [...range];
}

function findRange(mesh: CellMesh, quantity: ReducedField, selection: CellSelection): Range {
  const { mesh: pieces } = piecesOf(mesh);
  const { field } = quantity;
  const values = new CellFunction();
  const load = (piece: number): CellFunction => values.loadField(pieces, field, field.steps[0], piece);
  const searches = [1, -1].map((sign) => new MinimumSearch(quantityObjective(quantity, sign), load));
  for (const list of selectPieces(mesh, selection)) {
    for (const piece of list) {
      load(piece);
      // The net of shape functions that are not polynomials is only near them.
      if (values.sampled && field.association !== "cell") takeSamples(searches, quantity, values);
      else for (const search of searches) search.add(piece, values);
    }
  }
  const [low, high] = searches;
  for (const search of searches)
    search.refine(() => search.attained - search.bound <= -ACCURACY * (low.attained + high.attained), MOST_CUTS);
  return low.attained < Infinity ? [low.attained, 0 - high.attained] : [NaN, NaN];
}

/** Samples on a lattice twice as fine as the net. */
function takeSamples([low, high]: MinimumSearch[], quantity: ReducedField, values: CellFunction): void {
  const lattice = BernsteinSpace.of(values.space.domain, 2 * values.space.order);
  for (let n = 0; n < lattice.size; n++) {
    const value = quantityFrom(quantity, values.evaluate(...lattice.pointOf(n)), 4);
    if (!Number.isFinite(value)) continue;
    low.attained = Math.min(low.attained, value);
    high.attained = Math.min(high.attained, -value);
  }
}
