import { CUTS, SCALED_JACOBIAN } from "../../../core/display/viewOptions.js";
import { isoLevelOf } from "../../../core/display/viewShape.js";
import { diagonalOf } from "../../../core/math/bounds.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";
import { timesOf } from "../../../core/mesh/field.js";
import { fieldRange, type Range } from "../../../core/mesh/fieldRange.js";
import { boundsOfMesh } from "../../../core/mesh/meshBounds.js";
import { componentsOf } from "../../../core/mesh/quantity.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import { CURVED_MESH_OPTIONS, type CurvedMeshOptions } from "./curvedMeshOptions.js";

/**
 * An option with the choices and slider ends that suit a mesh. One that has no effect just now is marked `idle`.
 * @param range that of the field shown
 */
export function describeOption(
  name: keyof CurvedMeshOptions,
  mesh: CellMesh,
  options: CurvedMeshOptions,
  range: Readonly<Range> | undefined,
): OptionDescription {
  const description = CURVED_MESH_OPTIONS[name];
  const size = diagonalOf(boundsOfMesh(mesh)) || 1;
  const fields = [...mesh.fields.values()];
  const lastStep = timesOf(mesh).length - 1;
  const { cut = "none", step } = options;
  const isoField = options.isoField ?? options.field ?? fields[0]?.name;
  const choose = (choices: string[], idle = choices.length === 0): OptionDescription =>
    ({ ...description, choices, idle }) as OptionDescription;
  const slide = (slider: readonly [number, number] | undefined, idle = !slider): OptionDescription =>
    ({ ...description, slider: slider && slider[0] < slider[1] ? slider : [0, 1], idle }) as OptionDescription;
  const componentsNamed = (field?: string): string[] =>
    fields.filter((own) => own.name === field && own.components > 1).flatMap(componentsOf);
  switch (name) {
    case "tolerance":
      return slide([size / 50_000, size / 20], options.linear);
    case "group":
      return choose([...mesh.groups.keys()]);
    case "field":
      return choose([...new Set([...mesh.fields.keys(), SCALED_JACOBIAN])]);
    case "component":
      return choose(componentsNamed(options.field));
    case "step":
      return slide([0, lastStep], lastStep === 0);
    case "rangeOverSteps":
      return { ...description, idle: lastStep === 0 || !range };
    case "warp":
      return choose(fields.filter(({ components }) => components === 2 || components === 3).map((field) => field.name));
    case "warpScale":
      return slide(options.warp === undefined ? undefined : [0, size / (4 * largestOf(mesh, options.warp))]);
    case "rangeMin":
    case "rangeMax":
      return slide(range);
    case "planeOffset":
      return slide([-size / 2, size / 2], cut === "none" || cut === "isosurface");
    case "planeNormal":
    case "planeOrigin":
      return { ...description, idle: cut === "none" || cut === "isosurface" };
    case "cut":
      return choose(CUTS.filter((own) => own !== "isosurface" || fields.length > 0));
    case "isoField":
      return choose([...mesh.fields.keys()], cut !== "isosurface");
    case "isoComponent":
      return choose(cut === "isosurface" ? componentsNamed(isoField) : []);
    case "isoValue":
      return slide(cut === "isosurface" ? fieldRange(mesh, { ...isoLevelOf(mesh, options), step }) : undefined);
    default:
      return { ...description, idle: description.group === "Colour" && !range };
  }
}

const largest = new WeakMap<object, number>();

/** The largest number in any step of a field, or 1. */
function largestOf(mesh: CellMesh, name: string): number {
  const field = mesh.fields.get(name)!;
  const inStep = (values: Float64Array): number =>
    values.reduce((most, x) => (Math.abs(x) > most && Number.isFinite(x) ? Math.abs(x) : most), 0);
  if (!largest.has(field)) largest.set(field, Math.max(...field.steps.map(inStep)) || 1);
  return largest.get(field)!;
}
