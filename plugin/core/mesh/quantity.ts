import { CurvedError } from "../curvedError.js";
import { componentObjective, type Objective } from "../math/minimumSearch.js";
import type { Net } from "../math/net.js";
import type { CellMesh, Field } from "./cellMesh.js";
import { getField, valuesAtStep } from "./field.js";
import { piecesOf } from "./pieces.js";

/** One number that a field gives at each point. */
export interface QuantityChoice {
  field: string;
  /** A component's index or name, or one of `componentsOf(field)`. By default the first of those. */
  component?: string | number;
  /** An index into `timesOf(mesh)`; it may have a fraction. */
  step?: number;
}

/**
 * Every quantity is a linear map of the components and then one of three functions. The map commutes with
 * interpolation, so it is applied to the coefficients; the function is applied at each point.
 */
export interface Quantity {
  /** Its name among `componentsOf(field)`. */
  component: string;
  /** For each reduced component, the weight of each of the field's. */
  rows: number[][];
  /** "value": the one reduced component. "norm": their length. "principal": an eigenvalue of xx, yy, zz, xy, yz, xz. */
  kind: "value" | "norm" | "principal";
  /** Which eigenvalue, from 0 for the largest. */
  rank: number;
}

const PRINCIPAL = ["maxPrincipal", "midPrincipal", "minPrincipal"];
const NAMES: Record<number, string> = { 2: "x y", 3: "x y z", 6: "xx yy zz xy yz xz", 9: "xx xy xz yx yy yz zx zy zz" };
/** For xx, yy, zz, xy, yz and xz, the components whose mean it is. Four are a plane tensor: xx, yy, zz, xy. */
const TENSORS: Record<number, number[][]> = {
  4: [[0], [1], [2], [3], [], []],
  6: [[0], [1], [2], [3], [4], [5]],
  9: [[0], [4], [8], [1, 3], [5, 7], [2, 6]],
};

function namesOf({ components, componentNames }: Field): readonly string[] {
  if (componentNames?.length === components && new Set(componentNames).size === components) return componentNames;
  return NAMES[components]?.split(" ") ?? Array.from({ length: components }, (_, c) => String(c));
}

/** What can be shown of a field, the usual choice first. */
export function componentsOf(field: Field): string[] {
  if (field.components === 1) return [...namesOf(field)];
  if (field.components === 4) return ["magnitude", "vonMises", ...PRINCIPAL, ...namesOf(field)];
  return [...(field.components in TENSORS ? ["vonMises", ...PRINCIPAL] : []), "magnitude", ...namesOf(field)];
}

/** @throws CurvedError, listing the choices, for a component that the field lacks */
export function quantityOf(field: Field, choice: string | number = componentsOf(field)[0]): Quantity {
  const count = field.components;
  const names = namesOf(field);
  const row = (members: number[], weight = 1): number[] =>
    Array.from({ length: count }, (_, c) => (members.includes(c) ? weight / members.length : 0));
  const usual = NAMES[count]?.split(" ").indexOf(String(choice)) ?? -1;
  const index = typeof choice === "number" ? choice : names.includes(choice) ? names.indexOf(choice) : usual;
  if (names[index] !== undefined) return { component: names[index], rows: [row([index])], kind: "value", rank: 0 };
  const component = String(choice);
  if (component === "magnitude") {
    // A symmetric tensor stores once what stands in it twice.
    const rows = names.map((_, c) => row([c], count === 6 && c >= 3 ? Math.SQRT2 : 1));
    return { component, rows, kind: "norm", rank: 0 };
  }
  const tensor = TENSORS[count]?.map((members) => row(members));
  if (tensor && PRINCIPAL.includes(component))
    return { component, rows: tensor, kind: "principal", rank: PRINCIPAL.indexOf(component) };
  if (tensor && component === "vonMises") {
    const [xx, yy, zz, ...shears] = tensor;
    const rows = [
      xx.map((x, c) => x - (yy[c] + zz[c]) / 2),
      yy.map((y, c) => (Math.sqrt(3) / 2) * (y - zz[c])),
      ...shears.map((shear) => shear.map((x) => Math.sqrt(3) * x)),
    ];
    return { component, rows, kind: "norm", rank: 0 };
  }
  throw new CurvedError(
    "invalid-argument",
    `The field "${field.name}" has no component "${component}". Give an index below ${count}, or one of: ${componentsOf(field).join(", ")}.`,
  );
}

/** A quantity, with its reduced components as a field of the mesh's pieces that has one step. */
export interface ReducedField extends Quantity {
  field: Field;
}

const reduced = new WeakMap<Field, { key: string; result: ReducedField }[]>();
/** Reduced fields kept for each field: what is shown, and what an isosurface follows. */
const MOST_KEPT = 2;

export function reduceField(
  mesh: CellMesh,
  choice: QuantityChoice,
  field = getField(mesh, choice.field),
): ReducedField {
  const quantity = quantityOf(field, choice.component);
  const values = valuesAtStep(mesh, field, choice.step);
  const key = `${quantity.component} ${field.steps.length > 1 ? (choice.step ?? 0) : 0}`;
  const kept = reduced.get(field) ?? [];
  const known = kept.find((entry) => entry.key === key);
  if (known) return known.result;
  const components = quantity.rows.length;
  const mapped = field.components === 1 ? values : applyRows(quantity.rows, values);
  const result = { ...quantity, field: piecesOf(mesh).carry({ ...field, components }, mapped) };
  reduced.set(field, [{ key, result }, ...kept].slice(0, MOST_KEPT));
  return result;
}

function applyRows(rows: number[][], values: Float64Array): Float64Array {
  const width = rows[0].length;
  const out = new Float64Array((values.length / width) * rows.length);
  for (const [r, row] of rows.entries()) {
    for (const [c, weight] of row.entries()) {
      if (weight === 0) continue;
      for (let from = c, to = r; from < values.length; from += width, to += rows.length)
        out[to] += weight * values[from];
    }
  }
  return out;
}

/** The quantity from reduced components that stand `stride` apart. */
export function quantityFrom({ kind, rank, rows }: Quantity, values: Float64Array, stride: number): number {
  if (kind === "value") return values[0];
  if (kind === "principal") return eigenvalue(values, stride, rank);
  let squared = 0;
  for (let c = 0; c < rows.length; c++) squared += values[c * stride] ** 2;
  return Math.sqrt(squared);
}

/** A quantity from all the components of a field at one point. */
export function quantityAt(field: Field, component: string | number | undefined, values: readonly number[]): number {
  const quantity = quantityOf(field, component);
  return quantityFrom(quantity, applyRows(quantity.rows, Float64Array.from(values)), 1);
}

/** By the trigonometric solution of the characteristic cubic (Smith, 1961). */
function eigenvalue(v: Float64Array, stride: number, rank: number): number {
  const mean = (v[0] + v[stride] + v[2 * stride]) / 3;
  const a = v[0] - mean;
  const b = v[stride] - mean;
  const c = v[2 * stride] - mean;
  const d = v[3 * stride];
  const e = v[4 * stride];
  const f = v[5 * stride];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (d * d + e * e + f * f)) / 6);
  if (radius === 0) return mean;
  const cosine = (a * b * c + 2 * d * e * f - a * e * e - b * f * f - c * d * d) / (2 * radius ** 3);
  return mean + 2 * radius * Math.cos((Math.acos(Math.max(-1, Math.min(1, cosine))) - 2 * Math.PI * rank) / 3);
}

/**
 * A quantity, or with `sign` -1 its negative, for a `MinimumSearch`. It is written as a convex function plus a concave
 * one. The convex one lies above its tangent at the net's mean, and what is left is least at a control point.
 */
export function quantityObjective(quantity: Quantity, sign: number): Objective {
  if (quantity.kind === "value") return componentObjective(0, sign);
  const count = quantity.rows.length;
  const [point, mean, slope] = [0, 1, 2].map(() => new Float64Array(count));
  const own = (values: Float64Array): number => sign * quantityFrom(quantity, values, 1);
  const isConvex = sign > 0 === (quantity.rank === 0);
  // The middle eigenvalue is the trace, less the largest (convex) and the least (concave).
  const convex =
    quantity.rank === 1
      ? (values: Float64Array): number => -sign * eigenvalue(values, 1, sign > 0 ? 2 : 0)
      : isConvex && own;
  const load = (net: Net, index: number): Float64Array => {
    for (let c = 0; c < count; c++) point[c] = net.controlPoint(index, c);
    return point;
  };
  const takeTangent = (net: Net, of: (values: Float64Array) => number): void => {
    mean.fill(0);
    for (let n = 0; n < net.space.size; n++) for (let c = 0; c < count; c++) mean[c] += net.controlPoint(n, c);
    const step = 1e-5 * mean.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    for (let c = 0; c < count; c++) {
      const x = mean[c];
      mean[c] = x + step;
      const ahead = of(mean);
      mean[c] = x - step;
      slope[c] = step && (ahead - of(mean)) / (2 * step);
      mean[c] = x;
    }
  };
  return {
    valueAt: (net, index) => own(load(net, index)),
    lowerBound(net) {
      if (convex) takeTangent(net, convex);
      let least = Infinity;
      for (let n = 0; n < net.space.size; n++) {
        load(net, n);
        let value = convex === own ? 0 : own(point) - (convex ? convex(point) : 0);
        for (let c = 0; convex && c < count; c++) value += slope[c] * point[c];
        least = Math.min(least, value);
      }
      return quantity.kind === "norm" && sign > 0 ? Math.max(0, least) : least;
    },
  };
}
