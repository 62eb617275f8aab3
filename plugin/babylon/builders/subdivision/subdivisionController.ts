import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Observer } from "@babylonjs/core/Misc/observable.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { boundsOf, diagonalOf } from "../../../core/math/bounds.js";
import { checkValues } from "../../../core/polygons/polygonMesh.js";
import { CurvedController, type OptionChanges, type Statistic } from "../../controller/curvedController.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import type { SurfaceKind } from "../../controller/surfaceKind.js";
import { CageLines } from "../polygons/cageLines.js";
import { MorphTargets } from "../polygons/morphTargets.js";
import type { SourceShape } from "../polygons/sourceShape.js";
import { straightenTangents } from "../polygons/surfaceBuffers.js";
import { CagePose } from "./cagePose.js";
import { RefinedShape } from "./refinedShape.js";
import { SUBDIVISION_OPTIONS, type SubdivisionSurfaceOptions } from "./subdivisionOptions.js";

/** What `saveSource` gives. */
interface SavedSource {
  shape: SourceShape;
  /** The ids of the meshes whose morph targets are followed. */
  originals: string[];
}

export const SubdivisionSurfaceKind: SurfaceKind<SubdivisionSurfaceOptions> = {
  name: "subdivision",
  label: "Subdivision surface",
  builder: "CreateSubdivisionSurface",
  options: SUBDIVISION_OPTIONS,
  restore(mesh, source, options) {
    const { shape, originals } = source as SavedSource;
    const { meshes } = mesh.getScene();
    const found = originals.flatMap((id) => meshes.find((other) => other !== mesh && other.id === id) ?? []);
    return new SubdivisionController(mesh, shape, found, options);
  },
};

/** The controller of a mesh made by `CreateSubdivisionSurface`. */
export class SubdivisionController extends CurvedController<SubdivisionSurfaceOptions> {
  private shape: SourceShape;
  /** Whether `shape` is also in something that `saveSource` returned, and so has to be copied before it is changed. */
  private isShapeShared = true;
  private readonly originals: string[];
  private readonly morphs: MorphTargets;
  /** Absent until a mesh that was cloned or loaded first changes. */
  private refined: RefinedShape | undefined;
  private pose: CagePose | undefined;
  private frames: Observer<Scene> | undefined;
  private lines: CageLines | undefined;

  /**
   * A mesh that has triangles already keeps them, unless its options need the cage.
   * @internal
   */
  public constructor(
    mesh: Mesh,
    shape: SourceShape,
    originals: readonly AbstractMesh[],
    options: SubdivisionSurfaceOptions,
  ) {
    super(SubdivisionSurfaceKind, mesh, options);
    this.shape = shape;
    this.originals = originals.filter((original) => original.morphTargetManager).map(({ id }) => id);
    this.morphs = new MorphTargets(mesh, shape, originals);
    const { afterSkinning, showCage } = this.options;
    if (!mesh.geometry || afterSkinning || showCage) this.rebuild({ options: this.options, stale: new Set() });
  }

  /** What was skipped or mended in the source. */
  public get warnings(): readonly string[] {
    return (this.refined ?? new RefinedShape(this.shape, { ...this.options, levels: 0, tolerance: undefined })).surface
      .warnings;
  }

  public get statistics(): Statistic[] {
    const triangles = { label: "Triangles", value: this.mesh.getTotalIndices() / 3 };
    if (!this.refined) return [triangles];
    const { cage, surface } = this.refined;
    return [
      { label: "Scheme", value: surface.scheme },
      { label: "Level", value: surface.levels },
      { label: "Cage faces", value: Math.max(cage.faceOffsets.length - 1, 0) },
      triangles,
      ...surface.warnings.map((value) => ({ label: "Warning", value })),
    ];
  }

  public saveSource(): unknown {
    this.isShapeShared = true;
    return { shape: this.shape, originals: this.originals } satisfies SavedSource;
  }

  public override describe(name: keyof SubdivisionSurfaceOptions): OptionDescription {
    const description = super.describe(name);
    if (name !== "tolerance" || description.type !== "number") return description;
    const size = diagonalOf(boundsOf(this.shape.polygons.positions)) || 1;
    return { ...description, slider: [size / 1e4, size / 20] };
  }

  /**
   * Moves the cage's vertices and keeps its faces, creases and level. The cached stencils rewrite the mesh's buffers in
   * place; only morph targets, if there are any, take new memory.
   * @param positions three numbers for each vertex of the source, in its order and its coordinates
   * @throws CurvedError if their number is wrong or one is not finite
   */
  public updateCage(positions: ArrayLike<number>): void {
    const { length } = this.shape.polygons.positions;
    if (positions?.length !== length) {
      const message = `The cage needs ${length} coordinates, not ${positions?.length}. Give three for each vertex.`;
      throw new CurvedError("invalid-argument", message);
    }
    checkValues(positions, 3, "Vertex");
    // With no changes this only throws if the controller is disposed.
    if (!this.refined) this.update({});
    if (!this.ownsGeometry()) this.rebuild({ options: this.options, stale: new Set(["surface"]) });
    this.storePositions(positions);
    const refined = this.refined!;
    refined.toLocal(this.shape.polygons.positions, refined.rest);
    if (this.pose) return this.showPose();
    this.show(refined.rest);
    if (refined.morphOffsets.length === 0) return;
    refined.refineMorphs();
    this.morphs.attach(refined.buffers.arrays);
  }

  protected rebuild({ options, stale }: OptionChanges<SubdivisionSurfaceOptions>): void {
    const { mesh } = this;
    if (!this.refined || stale.has("surface")) {
      const refined = (this.refined = new RefinedShape(this.shape, options));
      const { arrays } = refined.buffers;
      // Without weights the shaders leave the skeleton alone.
      if (options.afterSkinning) for (const kind of arrays.keys()) if (kind.startsWith("matrices")) arrays.delete(kind);
      this.morphs.detach();
      refined.buffers.applyToMesh(mesh);
      this.frames?.remove(true);
      this.frames = this.pose = undefined;
      this.lines = void this.lines?.dispose();
      if (options.afterSkinning) {
        this.pose = new CagePose(this.shape, refined);
        this.showPose();
        this.frames = mesh.getScene().onBeforeRenderObservable.add(() => mesh.isEnabled() && this.showPose());
      } else {
        this.morphs.attach(arrays);
        if (mesh.skeleton && mesh.geometry) mesh.refreshBoundingInfo(true, true);
      }
    }
    const { cage, rest } = this.refined;
    if (!options.showCage || !mesh.geometry) this.lines = void this.lines?.dispose();
    else this.lines ??= new CageLines(mesh, cage, this.pose?.points ?? rest);
  }

  protected override release(): void {
    this.frames?.remove(true);
    this.lines?.dispose();
    this.refined = this.pose = this.frames = this.lines = undefined;
  }

  /** A clone shares its original's geometry until one of them changes. */
  private ownsGeometry(): boolean {
    return !!this.refined && (this.mesh.geometry?.meshes.length ?? 1) === 1;
  }

  private storePositions(positions: ArrayLike<number>): void {
    if (this.isShapeShared) {
      const { polygons, morphs } = this.shape;
      this.shape = {
        ...this.shape,
        polygons: { ...polygons, positions: polygons.positions.slice() },
        morphs: morphs.map((morph) => ({ ...morph, positions: morph.positions.slice() })),
      };
      this.isShapeShared = false;
    }
    const { polygons, morphs, fromBabylon, rightHanded } = this.shape;
    const zSign = fromBabylon && !rightHanded ? -1 : 1;
    for (let i = 0; i < positions.length; i++) {
      const moved = i % 3 === 2 ? zSign * positions[i] : positions[i];
      for (let t = 0; t < morphs.length; t++) morphs[t].positions[i] += moved - polygons.positions[i];
      polygons.positions[i] = moved;
    }
  }

  private showPose(): void {
    if (!this.ownsGeometry()) this.rebuild({ options: this.options, stale: new Set(["surface"]) });
    else if (this.pose!.update(this.mesh, this.morphs.targets)) this.show(this.pose!.points);
  }

  private show(cagePoints: Float64Array): void {
    const { mesh } = this;
    const { buffers, restTangents } = this.refined!;
    if (!mesh.geometry) return;
    this.refined!.evaluate(cagePoints);
    mesh.updateVerticesData("position", buffers.positions, true);
    mesh.updateVerticesData("normal", buffers.normals);
    this.lines?.move(cagePoints);
    if (!restTangents) return;
    const tangents = buffers.arrays.get("tangent")!;
    tangents.set(restTangents);
    this.pose?.turnTangents(tangents);
    straightenTangents(tangents, buffers.normals);
    mesh.updateVerticesData("tangent", tangents);
  }
}
