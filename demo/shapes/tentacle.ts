import {
  Bone,
  Matrix,
  type Mesh,
  MeshBuilder,
  RawTexture,
  type Scene,
  Skeleton,
  StandardMaterial,
} from "@babylonjs/core";

const BONES = 5;

/** A five-sided, skinned tentacle with a checker texture, whose bones are each 1 long. */
export function tentacle(scene: Scene): Mesh {
  const size = { height: BONES, diameterBottom: 1.4, diameterTop: 0.3, tessellation: 5, subdivisions: BONES };
  const mesh = MeshBuilder.CreateCylinder("tentacle", size, scene).bakeTransformIntoVertices(
    Matrix.Translation(0, BONES / 2, 0),
  );

  const skeleton = (mesh.skeleton = new Skeleton("tentacle", "tentacle", scene));
  for (let b = 0; b < BONES; b++)
    new Bone(`bone ${b}`, skeleton, skeleton.bones[b - 1], Matrix.Translation(0, +(b > 0), 0));
  const rings = Array.from(mesh.getVerticesData("position")!)
    .filter((_, i) => i % 3 === 1)
    .map(Math.round);
  const joints = rings.flatMap((ring) => [Math.max(ring - 1, 0), Math.min(ring, BONES - 1), 0, 0]);
  mesh.setVerticesData("matricesIndices", joints);
  mesh.setVerticesData(
    "matricesWeights",
    rings.flatMap(() => [0.5, 0.5, 0, 0]),
  );

  const texels = Array.from({ length: 10 * 20 }, (_, i) =>
    (i + Math.floor(i / 10)) % 2 ? [255, 240, 220, 255] : [225, 85, 110, 255],
  );
  const material = (mesh.material = new StandardMaterial("checker", scene));
  const nearest = RawTexture.NEAREST_SAMPLINGMODE;
  material.diffuseTexture = RawTexture.CreateRGBATexture(
    new Uint8Array(texels.flat()),
    10,
    20,
    scene,
    false,
    false,
    nearest,
  );
  material.specularColor.set(0.25, 0.25, 0.25);
  return mesh;
}
