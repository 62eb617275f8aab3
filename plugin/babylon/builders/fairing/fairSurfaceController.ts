import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import {
  type DrawnCage,
  fairingJob,
  type FairingReport,
  type FairingRequest,
} from "../../../core/fairing/fairingJob.js";
import { finishSteps, type Progress } from "../../../core/job.js";
import { boundsOf, diagonalOf, type Vec3 } from "../../../core/math/bounds.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { CurvedController, type OptionChanges, type Statistic } from "../../controller/curvedController.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import type { SurfaceKind } from "../../controller/surfaceKind.js";
import { type AsyncControl, runJobAsync, WorkerKeeper } from "../../workers/runJob.js";
import type { SourceShape } from "../polygons/sourceShape.js";
import { checkRange, FairDisplay } from "./fairDisplay.js";
import { requestFairing } from "./fairingRequest.js";
import { type FairCage, FairShape } from "./fairShape.js";
import { FAIR_SURFACE_OPTIONS, type FairSurfaceOptions } from "./fairSurfaceOptions.js";

/** What a step of progress holds when the mesh has been given a better surface. */
export interface FairSurfacePreview {
  mesh: Mesh;
  energy: number;
}

/** What `saveSource` gives. */
interface SavedSource {
  source: SourceShape;
  faired: FairCage | undefined;
}

export const FairSurfaceKind: SurfaceKind<FairSurfaceOptions> = {
  name: "fairSurface",
  label: "Fair surface",
  builder: "CreateFairSurfaceAsync",
  options: FAIR_SURFACE_OPTIONS,
  restore(mesh, saved, options) {
    const { source, faired } = saved as SavedSource;
    return new FairSurfaceController(mesh, source, options, faired);
  },
};

/** The controller of a mesh made by `CreateFairSurfaceAsync`. Each new fairing starts from the last result. */
export class FairSurfaceController extends CurvedController<FairSurfaceOptions> {
  private readonly display: FairDisplay;
  private readonly worker = new WorkerKeeper();
  /** The last good result. A preview is shown, but not kept. */
  private shape: FairShape | undefined;
  /** The moves of the update that is under way. */
  private pendingMoves: FairSurfaceOptions["moved"];
  /** Settles when the newest asynchronous update does. */
  private newest: Promise<void> | undefined;

  /** @internal */
  public constructor(
    mesh: Mesh,
    private readonly source: SourceShape,
    options: FairSurfaceOptions,
    faired?: FairCage,
  ) {
    super(FairSurfaceKind, mesh, options);
    this.display = new FairDisplay(mesh, source);
    if (faired) this.display.adopt((this.shape = new FairShape(faired)), this.options);
  }

  /** The faired cage, right-handed and refined if need be. `writeObj` saves it. */
  public get cage(): PolygonMesh {
    return this.finished().data.cage;
  }

  /** The Bézier patches. `writeVtu` saves them. */
  public get surface(): CellMesh {
    return this.finished().surface("after");
  }

  /** The energies, and whether the optimiser converged. There is none if `optimize` is off. */
  public get report(): FairingReport | undefined {
    return this.shape?.data.report;
  }

  public get statistics(): Statistic[] {
    const { shape, report } = this;
    const figures = {
      "Cage vertices": shape && shape.data.cage.positions.length / 3,
      Patches: shape?.surface("after").cellCount,
      Triangles: this.mesh.getTotalIndices() / 3,
      "Energy before": report?.initialEnergy,
      "Energy after": report?.energy,
      Iterations: report?.iterations,
      Converged: report && (report.converged ? "yes" : "no"),
    };
    return [
      ...Object.entries(figures).flatMap(([label, value]) => (value === undefined ? [] : [{ label, value }])),
      ...(shape?.data.cage.warnings ?? []).map((value) => ({ label: "Warning", value })),
    ];
  }

  public saveSource(): unknown {
    return { source: this.source, faired: this.shape?.data } satisfies SavedSource;
  }

  public override describe(name: keyof FairSurfaceOptions): OptionDescription {
    const description = super.describe(name);
    const { optimize, view } = this.options;
    if (description.invalidates === "fairing" && name !== "optimize") return { ...description, idle: !optimize };
    if (name === "lineCount") return { ...description, idle: !view!.endsWith("lines") };
    if (name !== "tolerance" || description.type !== "number") return description;
    const size = diagonalOf(boundsOf(this.source.polygons.positions)) || 1;
    return { ...description, slider: [size / 1e5, size / 100] };
  }

  /**
   * Fixes a vertex of the source at a new place, and fairs again. It takes over the moves of a call that is under way,
   * whose promise rejects with the code "cancelled".
   */
  public async moveVertexAsync(vertex: number, point: Readonly<Vec3>, control?: AsyncControl): Promise<void> {
    const others = (this.pendingMoves ?? this.options.moved ?? []).filter((move) => move.vertex !== vertex);
    const moved = [...others, { vertex, point: structuredClone(point) }];
    this.pendingMoves = moved;
    try {
      await this.updateAsync({ moved }, control);
    } finally {
      if (this.pendingMoves === moved) this.pendingMoves = undefined;
    }
  }

  /** @internal */
  public async buildAsync(control: AsyncControl): Promise<void> {
    try {
      await this.refreshAsync(["fairing"], control);
    } catch (error) {
      // An update that was asked for meanwhile takes the work over, and the surface is built once the newest is done.
      for (let awaited; awaited !== this.newest && !control.signal?.aborted;) await (awaited = this.newest);
      if (!this.shape || control.signal?.aborted) throw error;
    }
  }

  public override async updateAsync(changes: Partial<FairSurfaceOptions>, control?: AsyncControl): Promise<void> {
    const update = super.updateAsync(changes, control);
    this.newest = update.catch(() => undefined);
    await update;
  }

  protected rebuild({ options, stale }: OptionChanges<FairSurfaceOptions>): void {
    const kept = stale.has("fairing") ? undefined : this.shape;
    this.keep(
      kept ?? FairShape.FromJob(finishSteps(fairingJob.run(this.request(options, "none"))), options.tolerance),
      options,
    );
  }

  protected override async rebuildAsync(
    changes: OptionChanges<FairSurfaceOptions>,
    { signal, onProgress }: Required<AsyncControl>,
  ): Promise<void> {
    const { options, stale } = changes;
    if (this.shape && !stale.has("fairing")) return this.rebuild(changes);
    const request = this.request(options, this.shape ? "better" : "all");
    const showLastGood = (): void => {
      if (this.shape && !this.mesh.isDisposed()) this.display.show(this.shape, this.options);
    };
    // At once, so that it cannot undo what a newer update has drawn.
    signal.addEventListener("abort", showLastGood);
    try {
      const showProgress = ({ preview, ...progress }: Progress<DrawnCage>): void => {
        if (signal.aborted) return;
        if (preview) this.display.show(FairShape.FromJob(preview, options.tolerance), options);
        onProgress({ ...progress, preview: preview && { mesh: this.mesh, energy: preview.energy } });
      };
      // A surface that is being edited keeps its worker, whose code is warm and whose tables are built.
      const drawn = await runJobAsync(
        fairingJob,
        request,
        { signal, onProgress: showProgress },
        this.shape && this.worker,
      );
      if (!signal.aborted) this.keep(FairShape.FromJob(drawn, options.tolerance), options);
    } catch (error) {
      if (!signal.aborted) showLastGood();
      throw error;
    } finally {
      signal.removeEventListener("abort", showLastGood);
    }
  }

  protected override release(): void {
    this.worker.dispose();
    this.display.dispose();
    this.shape = undefined;
  }

  private request(options: FairSurfaceOptions, previews: FairingRequest["previews"]): FairingRequest {
    checkRange(options);
    const request = { ...requestFairing(this.source, options), previews };
    if (request.options && this.report && options.refinements === this.options.refinements) {
      request.options.start = { positions: this.cage.positions };
    }
    return request;
  }

  private keep(shape: FairShape, options: FairSurfaceOptions): void {
    this.display.show(shape, options);
    this.shape = shape;
  }

  private finished(): FairShape {
    if (this.shape) return this.shape;
    throw new CurvedError(
      "disposed",
      `The surface "${this.mesh.name}" is disposed, or not finished. Wait for it, or create a new one.`,
    );
  }
}
