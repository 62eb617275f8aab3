import type { CellSurface } from "../extraction/surfaceBuilder.js";
import type { Vec3 } from "../math/bounds.js";
import { embeddingOf } from "../math/domain.js";
import { clampToDomain, invert, solve } from "../math/inversion.js";
import { CellFunction } from "../mesh/cellFunction.js";
import { type CellMesh, idOfCell } from "../mesh/cellMesh.js";
import { valuesAtStep } from "../mesh/field.js";
import { piecesOf } from "../mesh/pieces.js";
import { quantityFrom, type QuantityChoice, reduceField } from "../mesh/quantity.js";

/** A point of the true cells. */
export interface CellPick {
  cell: number;
  /** The cell's number in its file. */
  id: number;
  /** In the model's coordinates, warped if the view is. */
  point: Vec3;
  parametric: Vec3;
  /** The components of every field there. */
  values: Map<string, number[]>;
}

/** Where a ray met a triangle of a surface. */
export interface TriangleHit {
  vertices: readonly number[];
  weights: readonly number[];
  /** The ray's, in the model's coordinates. */
  direction: Readonly<Vec3>;
}

const NEWTON_STEPS = 12;

/**
 * Moves a hit on a triangle to the true surface: along the ray for a face, and to the isosurface's value for one of those.
 * @param options `level` is set for an isosurface
 */
export function pickCell(
  whole: CellMesh,
  surface: CellSurface,
  { vertices, weights, direction }: TriangleHit,
  { step, linear, level }: { step?: number; linear: boolean; level?: QuantityChoice & { value: number } },
): CellPick {
  const pieces = piecesOf(whole);
  const [piece, face, cell] = [surface.pieces, surface.faces, surface.cells].map((list) => list[vertices[0]]);
  const geometry = new CellFunction(linear).loadGeometry(pieces.mesh, piece);
  const blend = (array: Float64Array, from: ArrayLike<number> = [0, 0, 0]): Float64Array =>
    Float64Array.from([0, 1, 2], (axis) =>
      vertices.reduce((sum, v, i) => sum + weights[i] * (array[3 * v + axis] - from[axis]), 0),
    );
  const [u, target] = [blend(surface.parametric), blend(surface.positions, geometry.origin)];
  const net = new CellFunction(linear);
  invert(geometry, target[0], target[1], target[2], u);
  if (face >= 0) meetFace(geometry, face, target, direction, u);
  else if (level) {
    const quantity = reduceField(whole, level);
    net.loadField(pieces.mesh, quantity.field, quantity.field.steps[0], piece);
    descend((point) => quantityFrom(quantity, net.evaluateValues(point[0], point[1], point[2]), 4) - level.value, u);
  }
  const parametric: Vec3 = [u[0], u[1], u[2]];
  const componentsOf = (own: CellFunction): number[] =>
    Array.from(own.evaluateValues(...parametric).subarray(0, 4 * own.components)).filter((_, i) => i % 4 === 0);
  const values = [...whole.fields].map(([name, field]): [string, number[]] => {
    const carried = pieces.carry(field, valuesAtStep(whole, field, step));
    return [name, componentsOf(net.loadField(pieces.mesh, carried, carried.steps[0], piece))];
  });
  const point = componentsOf(geometry).map((x, axis) => geometry.origin[axis] + x) as Vec3;
  return { cell, id: idOfCell(whole, cell), point, parametric, values: new Map(values) };
}

/** Newton's method for the point of a face on the line through `target`. Where the line grazes or misses, the nearest point. */
function meetFace(
  geometry: CellFunction,
  face: number,
  target: Float64Array,
  d: Readonly<Vec3>,
  point: Float64Array,
): void {
  const { domain } = geometry.space;
  const { origin, u, v } = embeddingOf(domain, domain.faces[face]);
  const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const height = (dot(normal, point) - dot(normal, origin)) / dot(normal, normal);
  point.forEach((x, axis) => (point[axis] = x - height * normal[axis]));
  const trial = point.slice();
  const step = new Float64Array(3);
  for (let count = 0; count < NEWTON_STEPS; count++) {
    const j = geometry.evaluate(trial[0], trial[1], trial[2]);
    const [a, b] = [u, v].map((along) => [1, 5, 9].map((row) => dot(j.subarray(row), along)));
    solve(
      a[0],
      b[0],
      d[0],
      a[1],
      b[1],
      d[1],
      a[2],
      b[2],
      d[2],
      target[0] - j[0],
      target[1] - j[4],
      target[2] - j[8],
      step,
    );
    trial.forEach((x, axis) => (trial[axis] = x + step[0] * u[axis] + step[1] * v[axis]));
  }
  const settled = Math.abs(step[0]) + Math.abs(step[1]) < 1e-9;
  if (
    settled &&
    !clampToDomain(
      domain,
      trial.map((x, axis) => x + 1e-9 * (domain.centre[axis] - x)),
    )
  )
    point.set(trial);
}

/** Newton's method down a function's gradient, to its zero. */
function descend(valueAt: (point: ArrayLike<number>) => number, point: Float64Array): void {
  for (let count = 0; count < NEWTON_STEPS; count++) {
    const value = valueAt(point);
    const slopes = point.map((x, axis) => (valueAt(point.with(axis, x + 1e-7)) - value) / 1e-7);
    const next = point.map((x, axis) => x - (value * slopes[axis]) / Math.hypot(...slopes) ** 2);
    if (Math.abs(valueAt(next)) < Math.abs(value)) point.set(next);
  }
}
