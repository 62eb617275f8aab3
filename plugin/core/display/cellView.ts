import { type CellLines, extractOutline } from "../extraction/edges.js";
import { finishSteps, type Steps } from "../job.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { timesOf } from "../mesh/field.js";
import { type Range, rangeOfReduced } from "../mesh/fieldRange.js";
import type { Tessellator } from "../tessellation/tessellator.js";
import { buildPatchRecords, type Normalisation, normalisationOf, type PatchRecords } from "./patchRecords.js";
import { cellEdgesOf } from "./surfaceEdges.js";
import { isLinear, shownQuantityOf, type ViewOptions } from "./viewOptions.js";
import {
  buildViewShape,
  outlineOptionsOf,
  needsFieldMetric,
  poseOf,
  tessellatorForSteps,
  type ViewShape,
} from "./viewShape.js";

export interface ViewValues extends Normalisation {
  /** The component that is shown, by name. */
  component: string;
  range: Range;
  surface: PatchRecords;
  curves: PatchRecords;
}

/** Everything that is drawn of a mesh, as plain data. A part that a change leaves alone stays the same object. */
export interface CellView {
  shape: ViewShape;
  /** Pairs of the surface's vertices. */
  edges?: Uint32Array;
  outline?: CellLines;
  values?: ViewValues;
}

/** A result, and all that it was made from. */
interface Kept {
  inputs: readonly unknown[];
  result: unknown;
}

type Stage = "pose" | "tessellator" | "shape" | "edges" | "outline" | "range" | "values";

const sameInput = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((x, i) => x === b[i]));

/** Makes views of one mesh, and redoes only the stages whose options have changed. */
export class CellViewer {
  private readonly kept = new Map<Stage, Kept>();

  public constructor(public readonly mesh: CellMesh) {}

  /** The mesh as these options warp and shrink it. */
  public poseOf(options: ViewOptions): CellMesh {
    return this.keep("pose", this.poseInputs(options), () => poseOf(this.mesh, options));
  }

  /** Makes the next view tessellate again, for a tessellator, metric or selection that was changed in place. */
  public forgetShape(): void {
    for (const stage of ["tessellator", "shape", "outline"] as const) this.kept.delete(stage);
  }

  public view(options: ViewOptions): CellView {
    return finishSteps(this.steps(options));
  }

  /** @param made a view with these options that was made elsewhere; its parts are kept as if they had been made here */
  public *steps(options: ViewOptions, made?: CellView): Steps<CellView> {
    const { mesh } = this;
    const { tolerance, tessellator, metric, cells, group, field, component, step = 0, cut = "none" } = options;
    const linear = isLinear(options);
    const drawing = [tolerance, linear, tessellator, metric, cells, group];
    const posing = this.poseInputs(options);
    const following = needsFieldMetric(mesh, options) ? [field, component, step] : [];
    const cutting =
      cut === "isosurface"
        ? [
            options.isoField ?? field,
            options.isoComponent ??
              (options.isoField === undefined || options.isoField === field ? component : undefined),
            step,
            options.isoValue,
          ]
        : cut === "none"
          ? []
          : [options.planeNormal, options.planeOrigin, options.planeOffset];
    const pose = (): CellMesh => this.poseOf(options);
    const steady = (): Tessellator | undefined =>
      this.keep("tessellator", [...drawing, cut, following, ...posing.slice(1)], () =>
        tessellatorForSteps(mesh, options),
      );

    yield { fraction: 0, stage: "Finding the range" };
    const quantity = made ? undefined : shownQuantityOf(mesh, options);
    const rangeInputs = [field, component, options.rangeOverSteps ? -1 : step, cells, group];
    const range =
      field === undefined
        ? undefined
        : this.keep("range", rangeInputs, () => made?.values!.range ?? this.rangeOf(options));

    yield { fraction: 0.3, stage: "Tessellating" };
    const shape = this.keep(
      "shape",
      [...drawing, ...posing, following, cut, ...cutting],
      () => made?.shape ?? buildViewShape(mesh, pose(), options, steady()),
    );
    const view: CellView = { shape };
    if (options.edges)
      view.edges = this.keep("edges", [shape], () => made?.edges ?? cellEdgesOf(pose(), shape.surface));
    if (options.outline)
      view.outline = this.keep(
        "outline",
        [...drawing, ...posing, cut],
        () => made?.outline ?? extractOutline(pose(), outlineOptionsOf(mesh, options)),
      );
    if (!range) return view;

    yield { fraction: 0.8, stage: "Evaluating the field" };
    view.values = this.keep("values", [shape, field, component, step, range], () => {
      if (!quantity) return made!.values!;
      const normalisation = normalisationOf(quantity, range);
      const own =
        pose().fields === mesh.fields || !mesh.fields.has(field!) ? quantity : shownQuantityOf(pose(), options)!;
      const [surface, curves] = [shape.surface, shape.curves].map((part) =>
        buildPatchRecords(pose(), part, own, normalisation, linear),
      );
      return { ...normalisation, component: quantity.component, range, surface, curves };
    });
    return view;
  }

  private poseInputs({ warp, warpScale, step, shrink }: ViewOptions): unknown[] {
    const moves = warp !== undefined && this.mesh.fields.get(warp)?.steps.length !== 1;
    return [moves ? step : 0, warp, warp === undefined ? 1 : warpScale, shrink];
  }

  private rangeOf(options: ViewOptions): Range {
    const { mesh } = this;
    const steps = options.rangeOverSteps ? [...timesOf(mesh).keys()] : [options.step];
    const ends = steps
      .flatMap((step) => rangeOfReduced(mesh, shownQuantityOf(mesh, { ...options, step })!, options))
      .filter(Number.isFinite);
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [NaN, NaN];
  }

  private keep<Result>(stage: Stage, inputs: readonly unknown[], make: () => Result): Result {
    const known = this.kept.get(stage);
    if (known?.inputs.length === inputs.length && known.inputs.every((input, i) => sameInput(input, inputs[i])))
      return known.result as Result;
    const result = make();
    this.kept.set(stage, { inputs: inputs.map((input) => (Array.isArray(input) ? [...input] : input)), result });
    return result;
  }
}
