/**
 * Your model, subdivided
 * Each mesh is the cage of a subdivision surface, which keeps its materials, skin and morph targets.
 */
import { ImportMeshAsync, Material, Mesh, type Scene } from "@babylonjs/core";
import { CreateSubdivisionSurface } from "babylon-curved";
import type { OpenedFiles } from "../playground/openedFiles.js";
import { studio } from "../studio.js";

export default async function (scene: Scene, { file, pluginExtension }: OpenedFiles) {
  const { meshes } = await ImportMeshAsync(file, scene, { pluginExtension });
  for (const source of meshes) {
    if (!(source instanceof Mesh) || !source.geometry) continue;
    if (source.material?.fillMode !== Material.TriangleFillMode) continue;
    const levels = source.getTotalVertices() < 10_000 ? 2 : 1;
    const options = { source, levels, recoverQuads: true };
    const smooth = CreateSubdivisionSurface(source.name, options, scene);
    // As its child, the smooth mesh follows the source's animation.
    for (const original of [source, ...source.instances]) {
      const copy = original === source ? smooth : smooth.createInstance(original.name);
      copy.parent = original;
      copy.position.setAll(0);
      copy.scaling.setAll(1);
      copy.rotationQuaternion = null;
      copy.rotation.setAll(0);
      original.isVisible = false;
    }
  }
  studio(scene, { alpha: 1.9 });
}
