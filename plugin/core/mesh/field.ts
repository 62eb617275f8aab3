import { CurvedError } from "../curvedError.js";
import { type CellLayout, type CellMesh, type Field, type FieldAssociation, idOfCell, typeOfCell } from "./cellMesh.js";

export interface FieldInput {
  name: string;
  /** "node" by default. */
  association?: FieldAssociation;
  /** By default it follows from the number of values. */
  components?: number;
  componentNames?: readonly string[];
  /** The values of a field that has one step. */
  values?: ArrayLike<number>;
  steps?: readonly ArrayLike<number>[];
  /** One for each step; by default 0, 1, 2 and so on. */
  times?: readonly number[];
  layout?: CellLayout;
}

/**
 * Adds a field to a mesh, in place of any of that name.
 * @throws CurvedError if its sizes do not fit the mesh
 */
export function addField(mesh: CellMesh, input: FieldInput): Field {
  const { name, association = "node", componentNames, layout } = input;
  const invalid = (problem: string): CurvedError => new CurvedError("invalid-mesh", `The field "${name}" ${problem}`);
  if (layout) checkLayout(mesh, association, layout, invalid);
  const count = { node: mesh.nodeCount, cell: mesh.cellCount, cellNode: (layout ?? mesh).cellOffsets[mesh.cellCount] }[
    association
  ];
  if (count === undefined) throw invalid(`has the association "${association}". Use "node", "cell" or "cellNode".`);
  const steps = (input.steps ?? (input.values ? [input.values] : [])).map((values) =>
    values instanceof Float64Array ? values : Float64Array.from(values),
  );
  if (steps.length === 0) throw invalid("has no values. Give `values` or `steps`.");
  const components = input.components ?? (count > 0 ? Math.max(1, Math.round(steps[0].length / count)) : 1);
  for (const values of steps) {
    if (Number.isInteger(components) && components > 0 && values.length === count * components) continue;
    throw invalid(`has ${values.length} numbers. Give ${components} for each of the ${count} ${association}s.`);
  }
  const times = input.times ?? steps.map((_, step) => step);
  if (times.length !== steps.length)
    throw invalid(`has ${steps.length} steps and ${times.length} times. Give one time for each step.`);
  const field: Field = { name, association, components, componentNames, steps, times, layout };
  mesh.fields.set(name, field);
  return field;
}

function checkLayout(
  mesh: CellMesh,
  association: FieldAssociation,
  layout: CellLayout,
  invalid: (problem: string) => CurvedError,
): void {
  if (association !== "cellNode") throw invalid('has cell types of its own, so its association must be "cellNode".');
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [own, geometry] = [typeOfCell(layout, cell), typeOfCell(mesh, cell)];
    const size = geometry.nodeCount ? own?.nodeCount : mesh.cellOffsets[cell + 1] - mesh.cellOffsets[cell];
    if (own?.shape === geometry.shape && layout.cellOffsets[cell + 1] - layout.cellOffsets[cell] === size) continue;
    throw invalid(
      `does not fit cell ${idOfCell(mesh, cell)}. Give it a ${geometry.shape} type there, and a value for each of that type's nodes.`,
    );
  }
}

/** @throws CurvedError, listing the fields that there are, if none has this name */
export function getField(mesh: CellMesh, name: string): Field {
  const field = mesh.fields.get(name);
  if (field) return field;
  const names = [...mesh.fields.keys()].map((known) => `"${known}"`).join(", ");
  throw new CurvedError(
    "unknown-field",
    `There is no field "${name}". ${names ? `The fields are: ${names}.` : "The mesh has no fields."}`,
  );
}

/** Every time at which some field has a step, in rising order. A mesh's steps are counted in this list. */
export function timesOf(mesh: CellMesh): number[] {
  const changing = [...mesh.fields.values()].filter(({ times }) => times.length > 1);
  const longest = changing.reduce<readonly number[]>(
    (most, { times }) => (times.length > most.length ? times : most),
    [],
  );
  // Modes and load cases may repeat a time or come in any order: those keep their own list.
  if (longest.some((time, step) => step > 0 && !(time > longest[step - 1]))) return [...longest];
  return changing.length > 0 ? [...new Set(changing.flatMap(({ times }) => times))].sort((a, b) => a - b) : [0];
}

/**
 * A field's values at one of the mesh's steps. Between two of its own steps it is interpolated linearly, and before and
 * after them it stands still.
 * @param step an index into `timesOf(mesh)`; it may have a fraction
 */
export function valuesAtStep(mesh: CellMesh, field: Field, step = 0): Float64Array {
  const times = timesOf(mesh);
  if (!(step >= 0 && step <= times.length - 1)) {
    throw new CurvedError("invalid-argument", `There is no step ${step}. Give a number from 0 to ${times.length - 1}.`);
  }
  const last = field.steps.length - 1;
  let own = step;
  if (field.steps.length !== times.length) {
    const time = times[Math.floor(step)] + (step % 1) * (times[Math.ceil(step)] - times[Math.floor(step)]);
    const next = field.times.findIndex((other) => other >= time);
    own = next < 0 ? last : next && next - (field.times[next] - time) / (field.times[next] - field.times[next - 1]);
  }
  const [before, after, part] = [field.steps[Math.floor(own)], field.steps[Math.ceil(own)], own % 1];
  return part === 0 ? before : before.map((value, i) => value + part * (after[i] - value));
}
