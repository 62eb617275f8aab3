import { type CellMesh, checkIsMesh } from "../../core/mesh/cellMesh.js";
import { type PostedMesh, postMesh } from "../../core/mesh/cellMeshData.js";
import type { CellSelection } from "../../core/mesh/cellSelection.js";
import { sampleJob, validityJob } from "../../core/mesh/jobs.js";
import {
  checkedPoints,
  createProbe,
  type ProbeOptions,
  type SampleOptions,
  type Samples,
} from "../../core/mesh/probe.js";
import { checkValidity, gatherValidity, type Validity } from "../../core/mesh/validity.js";
import { shareCountOf, type SharedControl, shareJobAsync } from "./shareJob.js";

/** `checkValidity`, with the cells shared among workers. */
export async function CheckValidityAsync(
  mesh: CellMesh,
  options: CellSelection & SharedControl = {},
): Promise<Validity> {
  const selection = { cells: options.cells, group: options.group };
  const shares = shareCountOf(checkIsMesh(mesh).cellCount, options);
  if (holdsFunctions(mesh)) return checkValidity(mesh, selection);
  const posted = postWithField(mesh);
  const inputs = Array.from({ length: shares }, (_, share) => ({ mesh: posted, selection, share, shares }));
  return gatherValidity(mesh, await shareJobAsync(validityJob, inputs, options));
}

/** `createProbe(mesh).sample`, with the points shared among workers. Each builds an index, and none is kept. */
export async function SampleFieldAsync(
  mesh: CellMesh,
  field: string,
  points: ArrayLike<number>,
  options: ProbeOptions & SampleOptions & SharedControl = {},
): Promise<Samples> {
  const { cells, group, tolerance, step, component, gradients } = options;
  const plain = { cells, group, tolerance, step, component, gradients };
  const all = checkedPoints(points);
  const shares = shareCountOf(all.length / 3, options);
  if (holdsFunctions(checkIsMesh(mesh))) return createProbe(mesh, plain).sample(field, all, plain);
  const posted = postWithField(mesh, field);
  const startOf = (share: number): number => 3 * Math.floor(((all.length / 3) * share) / shares);
  const inputs = Array.from({ length: shares }, (_, share) => ({
    mesh: posted,
    field,
    points: all.slice(startOf(share), startOf(share + 1)),
    options: plain,
  }));
  const parts = await shareJobAsync(sampleJob, inputs, options);
  return {
    cells: joined(
      Int32Array,
      parts.map((part) => part.cells),
    ),
    parametric: joined(
      Float64Array,
      parts.map((part) => part.parametric),
    ),
    values: joined(
      Float64Array,
      parts.map((part) => part.values),
    ),
    ...(gradients && {
      gradients: joined(
        Float64Array,
        parts.map((part) => part.gradients!),
      ),
    }),
  };
}

/** A user's shape functions cannot go to a worker. */
function holdsFunctions({ types, fields }: CellMesh): boolean {
  const ofFields = [...fields.values()].flatMap(({ layout }) => layout?.types ?? []);
  return [...types, ...ofFields].some((type) => type.nonPolynomial);
}

/** The other fields keep their names and times, which number the steps, and lose their values. */
function postWithField(mesh: CellMesh, name?: string): PostedMesh {
  const posted = postMesh(mesh);
  const none = new Float64Array(0);
  const fields = posted.fields.map((field) =>
    field.name === name ? field : { ...field, layout: undefined, steps: field.steps.map(() => none) },
  );
  return { ...posted, fields };
}

function joined<T extends Int32Array | Float64Array>(
  Kind: new (length: number) => T,
  parts: readonly ArrayLike<number>[],
): T {
  const whole = new Kind(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
