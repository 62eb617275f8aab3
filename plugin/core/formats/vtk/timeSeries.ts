import type { CellMeshInput } from "../../mesh/createCellMesh.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { emptyGrid, type Grid } from "./grid.js";
import { fieldsOf, gridToMesh, type GridField } from "./gridToMesh.js";

/** The field that says how far the nodes have moved, where a series stores that in its points. */
const MOTION = "Mesh displacement";

/** One mesh with the fields of all the steps that share its cells. Steps are read one at a time, to save memory. */
export function joinSteps(file: SourceFile, times: number[], gridAt: (time: number) => Grid): CellMeshInput {
  const { meshStep = 0 } = file.options;
  if (times.length === 0) return gridToMesh(file, emptyGrid());
  if (times[meshStep] === undefined)
    file.fail(`meshStep is ${meshStep}, but the steps are 0 to ${times.length - 1}.`, "invalid-argument");
  const mesh = gridAt(times[meshStep]);
  const fields = new Map<string, GridField>();
  const motion = { steps: [] as (Float64Array | undefined)[], times: [] as number[] };

  for (const time of times) {
    const grid = time === times[meshStep] ? mesh : gridAt(time);
    if (grid.positions.length !== mesh.positions.length || !sameCells(grid, mesh)) continue;
    for (const field of fieldsOf({ ...grid, time })) {
      const key = `${field.association} ${field.components} ${field.name}`;
      const earlier = fields.get(key);
      earlier?.steps.push(field.steps[0]);
      earlier?.times.push(time);
      if (!earlier) fields.set(key, field);
    }
    motion.times.push(time);
    motion.steps.push(
      same(grid.positions, mesh.positions) ? undefined : grid.positions.map((x, i) => x - mesh.positions[i]),
    );
  }

  const all = [...fields.values()];
  if (motion.steps.some(Boolean)) {
    const still = new Float64Array(mesh.positions.length);
    all.push({ name: MOTION, components: 3, times: motion.times, steps: motion.steps.map((step) => step ?? still) });
    file.warn(`the points move with time. Warp by the field "${MOTION}" to follow them.`);
  }
  if (motion.times.length < times.length) {
    const skipped = times.length - motion.times.length;
    file.warn(
      `${skipped} of the ${times.length} steps are skipped: their cells differ from step ${meshStep}'s. Pass meshStep to read them.`,
    );
  }
  return gridToMesh(file, mesh, all);
}

function sameCells(a: Grid, b: Grid): boolean {
  return same(a.types, b.types) && same(a.offsets, b.offsets) && same(a.connectivity, b.connectivity);
}

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
