import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.pure.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { materialsOf, type SourceShape } from "./sourceShape.js";

const LOOKS = [
  "hasVertexAlpha",
  "useVertexColors",
  "visibility",
  "alphaIndex",
  "receiveShadows",
  "renderingGroupId",
  "layerMask",
  "billboardMode",
  "applyFog",
] as const;

/**
 * Stands a new mesh where its source is, with its parent, materials and skeleton. It goes along with the animations that
 * move the source's own node.
 * @param originals the source's meshes, if it has any
 */
export function inheritFromSource(mesh: Mesh, shape: SourceShape, originals: readonly AbstractMesh[]): void {
  const [first] = originals;
  const [x, y, z] = shape.centre;
  mesh.position.set(x, y, shape.rightHanded ? z : 0 - z);
  if (!first) {
    if (shape.reversed) mesh.sideOrientation = 1 - mesh.sideOrientation;
    return;
  }
  const owner = first.isAnInstance ? (first as AbstractMesh & { sourceMesh: Mesh }).sourceMesh : (first as Mesh);
  if (first.getScene() === mesh.getScene()) mesh.parent = first.parent;
  for (const property of TRANSFORM) copyTransform(first, mesh, property);
  mesh.setPivotMatrix(first.getPivotMatrix(), first._postMultiplyPivotMatrix);
  mesh.updatePoseMatrix(first.getPoseMatrix());
  Object.assign(mesh, Object.fromEntries(LOOKS.map((property) => [property, first[property]])));
  mesh.skeleton = first.skeleton;
  mesh.numBoneInfluencers = Math.max(4, ...originals.map((original) => original.numBoneInfluencers));

  const materials = originals.flatMap(materialsOf);
  if (originals.length === 1 || materials.every((material) => material === first.material)) {
    mesh.material = first.material;
  } else {
    const joined = (mesh.material = new MultiMaterial(mesh.name, mesh.getScene()));
    joined.subMaterials = materials.map((material) => material ?? mesh.getScene().defaultMaterial);
    mesh.onDisposeObservable.addOnce(() => {
      if (!joined.getScene().meshes.some((other) => other !== mesh && other.material === joined)) joined.dispose();
    });
  }
  // Set last: with an orientation of its own, a mesh clears that of the material that it is given.
  mesh.sideOrientation = owner.sideOrientation;
  followAnimations(first, mesh);
}

const TRANSFORM = ["position", "rotation", "rotationQuaternion", "scaling"] as const;

function copyTransform(from: AbstractMesh, to: Mesh, property: (typeof TRANSFORM)[number]): void {
  if (property !== "rotationQuaternion") to[property].copyFrom(from[property]);
  else if (from[property]) to[property] = to[property]?.copyFrom(from[property]) ?? from[property].clone();
}

/** Only what is animated is followed, so that the new mesh can still be put elsewhere. */
function followAnimations(source: AbstractMesh, mesh: Mesh): void {
  const scene = mesh.getScene();
  const grouped = scene.animationGroups.flatMap(({ targetedAnimations }) =>
    targetedAnimations.filter(({ target }) => target === source).map(({ animation }) => animation),
  );
  const animations = [...grouped, ...source.animations];
  const animated = TRANSFORM.filter((property) => animations.some((a) => a.targetPropertyPath[0] === property));
  if (animated.length === 0) return;
  const observer = scene.onAfterAnimationsObservable.add(() => {
    for (const property of animated) copyTransform(source, mesh, property);
  });
  mesh.onDisposeObservable.addOnce(() => observer.remove(true));
}
