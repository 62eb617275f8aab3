import type { Ray } from "@babylonjs/core/Culling/ray.core.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { type APatchSurface, createAPatchSurface } from "../../../core/aPatches/aPatchSurface.js";
import { aPatchJob } from "../../../core/aPatches/jobs.js";
import { REPAIR_ACTIONS, type RepairReport } from "../../../core/aPatches/repairReport.js";
import { boundsOf, diagonalOf } from "../../../core/math/bounds.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { CurvedController, type OptionChanges, type Statistic } from "../../controller/curvedController.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import type { SurfaceKind } from "../../controller/surfaceKind.js";
import { type AsyncControl, runJobAsync } from "../../workers/runJob.js";
import { MorphTargets } from "../polygons/morphTargets.js";
import type { SourceShape } from "../polygons/sourceShape.js";
import { A_PATCH_OPTIONS, type APatchSurfaceOptions } from "./aPatchSurfaceOptions.js";
import { addStepLines, removeStepLines, wantsLines } from "./stepLines.js";
import { drawView } from "./stepViews.js";
import { type ShownTriangles, toBuffers, toCoreInput } from "./surfaceShape.js";

/** What `saveSource` gives. */
interface SavedSource {
  shape: SourceShape;
  /** The ids of the meshes whose morph targets are followed. */
  originals: string[];
}

/** A hit on the true surface, in world space. */
export interface APatchHit {
  distance: number;
  point: Vector3;
  normal: Vector3;
  /** The face of the source. */
  face: number;
}

const REPAIR_LABELS = {
  normal: "Faces with a normal turned",
  parameters: "Faces with parameters adjusted",
  flip: "Faces flipped",
  subdivision: "Faces subdivided",
  corner: "Faces with a corner kept",
  crease: "Faces with a crease kept",
};

export const APatchSurfaceKind: SurfaceKind<APatchSurfaceOptions> = {
  name: "a-patches",
  label: "A-patch surface",
  builder: "CreateAPatchSurface",
  options: A_PATCH_OPTIONS,
  restore(mesh, source, options) {
    const { shape, originals } = source as SavedSource;
    const { meshes } = mesh.getScene();
    const found = originals.flatMap((id) => meshes.find((other) => other !== mesh && other.id === id) ?? []);
    const controller = new APatchController(mesh, shape, found, options);
    if (wantsLines(options)) controller.build(["lines"]);
    return controller;
  },
};

/** The controller of a mesh made by `CreateAPatchSurface`. */
export class APatchController extends CurvedController<APatchSurfaceOptions> {
  private readonly originals: string[];
  private readonly morphs: MorphTargets;
  private readonly frame: ModelFrame;
  /** Absent until it is needed, if the triangles came from a worker, a clone or a saved scene. */
  private built: { source: PolygonMesh; surface: APatchSurface } | undefined;
  private lastReport: RepairReport | undefined;

  /** @internal */
  public constructor(
    mesh: Mesh,
    private readonly shape: SourceShape,
    originals: readonly AbstractMesh[],
    options: APatchSurfaceOptions,
  ) {
    super(APatchSurfaceKind, mesh, options);
    this.originals = originals.filter((original) => original.morphTargetManager).map(({ id }) => id);
    this.morphs = new MorphTargets(mesh, shape, originals);
    this.frame = new ModelFrame(shape.centre, shape.rightHanded);
  }

  /** The true surface, in the source's right-handed coordinates, before any skinning or morphing. */
  public get surface(): APatchSurface {
    return (this.built ??= this.construct(this.options)).surface;
  }

  /** Which faces of the source were repaired, how and why. */
  public get report(): RepairReport {
    return this.lastReport ?? this.surface.report;
  }

  public get statistics(): Statistic[] {
    const { repairs = [], warnings = [] } = this.lastReport ?? {};
    const counts = REPAIR_ACTIONS.map((action) => ({
      label: REPAIR_LABELS[action],
      value: new Set(repairs.filter((repair) => repair.action === action).map(({ face }) => face)).size,
    }));
    return [
      { label: "Source faces", value: Math.max(this.shape.polygons.faceOffsets.length - 1, 0) },
      { label: "Triangles", value: this.mesh.getTotalIndices() / 3 },
      ...counts.filter(({ value }) => value > 0),
      ...warnings.map((value) => ({ label: "Warning", value })),
    ];
  }

  public saveSource(): unknown {
    return { shape: this.shape, originals: this.originals } satisfies SavedSource;
  }

  public override describe(name: keyof APatchSurfaceOptions): OptionDescription {
    const description = super.describe(name);
    if (name !== "tolerance" || description.type !== "number") return description;
    const size = diagonalOf(boundsOf(this.shape.polygons.positions)) || 1;
    return { ...description, slider: [size / 2e4, size / 50], idle: this.options.view !== "surface" };
  }

  /** Where a ray in world space first meets the true surface, within the ray's length. No triangles are used. */
  public intersectRay({ origin, direction, length }: Ray): APatchHit | undefined {
    const world = this.mesh.computeWorldMatrix(true);
    const inverse = world.clone().invert();
    const { x, y, z } = Vector3.TransformNormal(direction, inverse);
    const start = this.frame.toModel(Vector3.TransformCoordinates(origin, inverse));
    const [hit] = this.surface.intersectRay(start, [x, y, this.frame.zSign * z]);
    if (!hit) return undefined;
    const point = Vector3.TransformCoordinates(this.frame.toLocal(hit.point), world);
    const local = new Vector3(hit.normal[0], hit.normal[1], this.frame.zSign * hit.normal[2]);
    const normal = Vector3.TransformNormal(local, inverse.transpose()).normalize();
    const distance = Vector3.Distance(origin, point);
    return distance <= length ? { distance, point, normal, face: hit.face } : undefined;
  }

  /** Whether a point in world space is inside the true surface, which should be closed. */
  public containsPoint(point: Vector3): boolean {
    const inverse = this.mesh.computeWorldMatrix(true).clone().invert();
    return this.surface.contains(this.frame.toModel(Vector3.TransformCoordinates(point, inverse)));
  }

  /** @internal */
  public build(stages: string[]): void {
    this.rebuild({ options: this.options, stale: new Set(stages) });
  }

  /** @internal */
  public async buildAsync(control?: AsyncControl): Promise<void> {
    await this.refreshAsync(["surface"], control);
  }

  protected rebuild({ options, stale }: OptionChanges<APatchSurfaceOptions>): void {
    let built = !this.built || stale.has("surface") ? this.construct(options) : this.built;
    if (built === this.built && stale.has("controls"))
      built = { ...built, surface: built.surface.withControls(options) };
    if (stale.size > 1 || !stale.has("lines")) {
      this.show(drawView(built.surface, built.source, options.view!, options.tolerance));
    }
    [this.built, this.lastReport] = [built, built.surface.report];
    removeStepLines(this.mesh);
    if (wantsLines(options)) addStepLines(this.mesh, this.frame, built.surface, options);
  }

  /** Only repair is long. A worker can hand back triangles but no surface, so the other views stay on this thread. */
  protected override async rebuildAsync(
    changes: OptionChanges<APatchSurfaceOptions>,
    control: Required<AsyncControl>,
  ): Promise<void> {
    const { options, stale } = changes;
    if (!stale.has("surface") || options.view !== "surface" || wantsLines(options)) return this.rebuild(changes);
    const { triangles, report } = await runJobAsync(aPatchJob, toCoreInput(this.shape, options), control);
    if (control.signal.aborted) return;
    this.show(triangles);
    [this.built, this.lastReport] = [undefined, report];
    removeStepLines(this.mesh);
  }

  protected override release(): void {
    removeStepLines(this.mesh);
    this.built = undefined;
  }

  private construct(options: APatchSurfaceOptions): { source: PolygonMesh; surface: APatchSurface } {
    const input = toCoreInput(this.shape, options);
    return { source: input.mesh, surface: createAPatchSurface(input.mesh, input.options) };
  }

  private show(triangles: ShownTriangles): void {
    const { mesh, morphs } = this;
    const buffers = toBuffers(this.shape, triangles);
    morphs.detach();
    buffers.applyToMesh(mesh);
    if (buffers.arrays.has("position@0")) morphs.attach(buffers.arrays);
    if (mesh.skeleton && mesh.geometry) mesh.refreshBoundingInfo(true, true);
  }
}
