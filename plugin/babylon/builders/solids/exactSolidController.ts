import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { finishSteps } from "../../../core/job.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";
import { cellMeshFromData } from "../../../core/mesh/cellMeshData.js";
import { type SolidData, solidJob } from "../../../core/solids/jobs.js";
import type { SolidMesh } from "../../../core/solids/meshSolid.js";
import type { SplineModel } from "../../../core/solids/model/splineModel.js";
import { elevatedStageOf, linearStageOf, withControlNet } from "../../../core/solids/stages.js";
import { extentOf } from "../../../core/solids/surface/facets.js";
import { CurvedController, type OptionChanges, type Statistic } from "../../controller/curvedController.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import type { SurfaceKind } from "../../controller/surfaceKind.js";
import { type AsyncControl, runJobAsync } from "../../workers/runJob.js";
import { CellDisplay, type CurvedPick } from "../cells/cellDisplay.js";
import { CURVED_MESH_OPTIONS, type CurvedMeshOptions } from "../cells/curvedMeshOptions.js";
import { EXACT_SOLID_OPTIONS, type ExactSolidOptions } from "./exactSolidOptions.js";

/** What is saved: the model, and what has been made of it, so that loading need not mesh it again. */
interface SavedSolid {
  model: SplineModel;
  made: SolidData;
}

/** The ends of the size slider, as parts of the model's diagonal. */
const [FINEST, COARSEST] = [1 / 25, 1];

export const EXACT_SOLID_KIND: SurfaceKind<ExactSolidOptions> = {
  name: "solids",
  label: "Exact solid",
  builder: "CreateExactSolidAsync",
  options: EXACT_SOLID_OPTIONS,
  restore: (mesh, source, options) =>
    new ExactSolidController(mesh, (source as SavedSolid).model, options).restore((source as SavedSolid).made),
};

/** The controller of a mesh made by `CreateExactSolidAsync` or by the spline loaders. */
export class ExactSolidController extends CurvedController<ExactSolidOptions> {
  public readonly display: CellDisplay;

  private made: SolidData = {};
  private filled: SolidMesh | undefined;
  private readonly diagonal: number;

  /** @internal */
  public constructor(
    mesh: Mesh,
    public readonly source: SplineModel,
    options: ExactSolidOptions,
  ) {
    super(EXACT_SOLID_KIND, mesh, options);
    const { origin, diagonal } = extentOf(source.parts.flatMap(({ faces }) => faces));
    this.diagonal = diagonal;
    this.display = new CellDisplay(mesh, new ModelFrame(origin, mesh.getScene().useRightHandedSystem));
  }

  /** The volume mesh, to probe or to save with `writeVtu`. An open model has none, nor one that has shown only its elements. */
  public get solid(): SolidMesh | undefined {
    const { solid } = this.made;
    return (this.filled ??= solid && { ...cellMeshFromData(solid.mesh), report: solid.report });
  }

  /** Why the model is drawn as a surface and not filled, if it is open. */
  public get gap(): string | undefined {
    return this.made.gap;
  }

  public get statistics(): Statistic[] {
    const { solid, gap } = this.made;
    const report = solid?.report;
    const own = report && [
      { label: "Distance from the CAD surface", value: report.exact ? "exact" : report.distance },
      { label: "Worst scaled Jacobian", value: report.minScaledJacobian },
      ...(report.singularCells > 0 ? [{ label: "Cells at poles", value: report.singularCells }] : []),
    ];
    // The lines of a net or of the elements' borders are cells to the display, but not to the reader.
    const shown = this.display.source;
    const lines = shown?.cellTypes.filter((type) => shown.types[type].dimension === 1).length ?? 0;
    return [
      ...this.display.statistics.map((one) => (one.label === "Cells" ? { ...one, value: +one.value - lines } : one)),
      ...(own ?? []),
      ...(this.source.unit ? [{ label: "Unit", value: this.source.unit }] : []),
      ...(gap ? [{ label: "Not filled", value: gap }] : []),
    ];
  }

  public override describe(name: keyof ExactSolidOptions): OptionDescription {
    const description = EXACT_SOLID_OPTIONS[name];
    if (name === "edges") return { ...description, idle: showsSurface(this.made, this.options) };
    if (name in CURVED_MESH_OPTIONS)
      return {
        ...this.display.describe(name as keyof CurvedMeshOptions),
        main: description.main,
      } as OptionDescription;
    const { parts } = this.source;
    const unused =
      (name === "mixed" && !parts.some(({ sweep }) => sweep)) || (name === "allowOverlap" && parts.length < 2);
    const idle = unused || (this.gap !== undefined && name !== "controlNet");
    const slider = [FINEST * this.diagonal, COARSEST * this.diagonal] as const;
    return name === "size"
      ? { ...description, type: "number", default: undefined, slider, idle }
      : { ...description, idle };
  }

  public saveSource(): SavedSolid {
    return { model: this.source, made: this.made };
  }

  /** The cell and the true surface point where one of Babylon's picks met the mesh. */
  public pick(info: PickingInfo): CurvedPick | undefined {
    return this.display.pick(info);
  }

  /** @internal */
  public async buildAsync(control: AsyncControl): Promise<void> {
    await this.refreshAsync(["solid"], control);
  }

  /** @internal */
  public restore(made: SolidData): this {
    this.display.show(stageOf(made, this.options), viewOf(made, this.options));
    this.made = made;
    return this;
  }

  protected rebuild(changes: OptionChanges<ExactSolidOptions>): void {
    const { kept, input } = this.planWork(changes);
    const made = input ? { ...kept, ...finishSteps(solidJob.run(input)) } : kept;
    this.display.show(this.sourceFor(made, changes), viewOf(made, changes.options), changes.stale);
    this.adopt(made);
  }

  protected override async rebuildAsync(
    changes: OptionChanges<ExactSolidOptions>,
    control: Required<AsyncControl>,
  ): Promise<void> {
    const { kept, input } = this.planWork(changes);
    const made = input ? { ...kept, ...(await runJobAsync(solidJob, input, control)) } : kept;
    if (control.signal.aborted) return;
    const { signal, onProgress } = control;
    const drawing: AsyncControl = input
      ? { signal, onProgress: ({ stage }) => onProgress({ stage, fraction: 1 }) }
      : control;
    await this.display.showAsync(this.sourceFor(made, changes), viewOf(made, changes.options), changes.stale, drawing);
    if (!signal.aborted) this.adopt(made);
  }

  protected override release(): void {
    this.display.dispose();
    this.adopt({});
  }

  /** What is still good of the work so far, and the job for what the stage lacks. */
  private planWork({ options, stale }: OptionChanges<ExactSolidOptions>) {
    const { size, degree, mixed, allowOverlap, stage } = options;
    const kept = stale.has("solid") ? { ...this.made, solid: undefined } : this.made;
    const asSurface = stage === "elements" || kept.gap !== undefined;
    const fill = asSurface ? undefined : { size, degree, mixed, allowOverlap };
    return { kept, input: (asSurface ? kept.surface : kept.solid) ? undefined : { model: this.source, fill } };
  }

  private sourceFor(made: SolidData, { options, stale }: OptionChanges<ExactSolidOptions>): CellMesh {
    return stale.has("solid") || stale.has("stage") ? stageOf(made, options) : this.display.source!;
  }

  private adopt(made: SolidData): void {
    if (made.solid !== this.made.solid) this.filled = undefined;
    this.made = made;
  }
}

const showsSurface = ({ gap }: SolidData, { stage }: ExactSolidOptions): boolean =>
  stage === "elements" || gap !== undefined;

function stageOf(made: SolidData, options: ExactSolidOptions): CellMesh {
  const surface = showsSurface(made, options);
  const whole = cellMeshFromData(surface ? made.surface! : made.solid!.mesh);
  const stage = surface ? "exact" : options.stage;
  const mesh = stage === "linear" ? linearStageOf(whole) : stage === "elevated" ? elevatedStageOf(whole) : whole;
  return options.controlNet ? withControlNet(mesh) : mesh;
}

/** A surface shows the borders of its elements, and not the triangles that they happen to be cut into. */
function viewOf(made: SolidData, options: ExactSolidOptions): CurvedMeshOptions {
  return showsSurface(made, options) ? { ...options, edges: false } : options;
}
