import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Observer } from "@babylonjs/core/Misc/observable.pure.js";
import { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { morphKind, type SourceShape } from "./sourceShape.js";
import { listMorphTargets } from "./vertexArrays.js";

/**
 * A refined mesh's morph targets. They take on every change of influence of the source's, which is how its animations go
 * on playing, and they stay the same objects from one rebuild to the next, so that they can be animated themselves.
 */
export class MorphTargets {
  public targets: MorphTarget[];
  private manager: MorphTargetManager | null;
  private readonly links: Observer<boolean>[] = [];

  /** A mesh that was cloned or loaded keeps the targets that it has. */
  public constructor(
    private readonly mesh: Mesh,
    shape: SourceShape,
    originals: readonly AbstractMesh[],
  ) {
    this.manager = mesh.morphTargetManager;
    this.targets = this.manager
      ? listMorphTargets(mesh)
      : shape.morphs.map(({ name, influence }) => new MorphTarget(name, influence, mesh.getScene()));
    for (const original of originals) this.follow(listMorphTargets(original));
    mesh.onDisposeObservable.addOnce(() => {
      for (const link of this.links) link.remove();
      if (!this.isShared()) this.manager?.dispose();
    });
  }

  /** Takes the targets off the mesh, as must be done before its number of vertices changes. */
  public detach(): void {
    if (this.targets.length > 0) this.mesh.morphTargetManager = null;
  }

  /** @param arrays the targets' vertex data, named as `morphKind` says */
  public attach(arrays: ReadonlyMap<string, Float32Array>): void {
    if (this.targets.length === 0) return;
    const scene = this.mesh.getScene();
    if (this.isShared()) {
      const shared = this.targets;
      this.targets = shared.map(({ name, influence }) => new MorphTarget(name, influence, scene));
      this.manager = null;
      this.follow(shared);
    }
    const isNew = !this.manager;
    const manager = (this.manager ??= new MorphTargetManager(scene));
    manager.areUpdatesFrozen = true;
    this.targets.forEach((target, t) => {
      const get = (kind: string): Float32Array | null => arrays.get(morphKind(kind, t)) ?? null;
      target.setPositions(get("position"));
      target.setNormals(get("normal"));
      target.setTangents(get("tangent"));
      target.setUVs(get("uv"));
      target.setUV2s(get("uv2"));
      target.setColors(get("color"));
      if (t >= manager.numTargets) manager.addTarget(target);
    });
    manager.areUpdatesFrozen = false;
    if (!isNew) manager.synchronize();
    this.mesh.morphTargetManager = manager;
  }

  private follow(leaders: MorphTarget[]): void {
    leaders.slice(0, this.targets.length).forEach((leader, t) => {
      this.links.push(leader.onInfluenceChanged.add(() => (this.targets[t].influence = leader.influence)));
    });
  }

  private isShared(): boolean {
    const { mesh, manager } = this;
    const others = mesh.getScene().meshes.filter((other) => other !== mesh && !other.isAnInstance);
    return !!manager && others.some((other) => other.morphTargetManager === manager);
  }
}
