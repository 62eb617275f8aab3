import { Animation } from "@babylonjs/core/Animations/animation.js";
import "@babylonjs/core/Animations/animatable.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox, CreateBoxVertexData } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { Scene } from "@babylonjs/core/scene.js";
import { readdirSync } from "node:fs";
import { CreatePolygonVertexData, ToPolygonMesh } from "../../../../plugin/babylon/builders/polygons/index.js";
import { CreateSubdivisionSurface } from "../../../../plugin/babylon/builders/subdivision/index.js";
import { GetCurvedController } from "../../../../plugin/babylon/controller/index.js";
import { readPolygonMesh } from "../../../../plugin/core/formats/readPolygonMesh.js";
import { SUBDIVISION_SCHEMES } from "../../../../plugin/core/subdivision/schemes.js";
import { describeWith, readShared, sharedPath } from "../../../support/needs.js";
import {
  cracksOf,
  cube,
  dot,
  facesOf,
  gapBetween,
  largest,
  openEdges,
  pointsOf,
  volumeOf,
} from "../../../support/polygonMeshes.js";

Logger.LogLevels = Logger.ErrorLogLevel;
let scene;
beforeEach(() => {
  scene = new Scene(new NullEngine());
  new Camera("camera", Vector3.Zero(), scene);
});
afterEach(() => scene.getEngine().dispose());

const smooth = (source, options = {}) => CreateSubdivisionSurface("smooth", { source, ...options }, scene);
const dataOf = (mesh, kind, size = 3) => pointsOf(mesh.getVerticesData(kind), size);
const surfaceOf = (mesh) => ({ positions: mesh.getVerticesData("position"), indices: mesh.getIndices() });
const volume = (mesh) => volumeOf(mesh.getVerticesData("position"), pointsOf(mesh.getIndices()));
const differenceOf = (a, b) => largest(Array.from(a, (x: number, i) => Math.abs(x - b[i])));
const isOutward = (mesh) => {
  const normals = dataOf(mesh, "normal");
  return dataOf(mesh, "position").every((p, v) => dot(p, normals[v]) > 0.8 * Math.hypot(...p));
};

/** A box whose top follows a second bone, and which a morph target stretches along x. */
function riggedBox() {
  const box = CreateBox("box", { size: 2 }, scene);
  const points = dataOf(box, "position");
  box.skeleton = new Skeleton("bones", "bones", scene);
  for (const name of ["low", "high"]) new Bone(name, box.skeleton, null, Matrix.Identity());
  box.setVerticesData(
    "matricesIndices",
    points.flatMap(([, y]) => [+(y > 0), 0, 0, 0]),
  );
  box.setVerticesData(
    "matricesWeights",
    points.flatMap(() => [1, 0, 0, 0]),
  );
  const target = new MorphTarget("wide", 0, scene);
  target.setPositions(points.flatMap(([x, y, z]) => [3 * x, y, z]));
  box.morphTargetManager = new MorphTargetManager(scene);
  box.morphTargetManager.addTarget(target);
  return { box, target };
}

test.each([false, true])("winding and normals are the source's (right-handed: %p)", (rightHanded) => {
  scene.useRightHandedSystem = rightHanded;
  const [box, asInGltf, bare] = [0, 1, 2].map(() => CreateBox("box", {}, scene));
  for (const mesh of [asInGltf, bare]) mesh.flipFaces().sideOrientation = 1 - box.sideOrientation;
  bare.removeVerticesData("normal");
  const unindexed = CreateSphere("ball", { segments: 4 }, scene).convertToUnIndexedMesh();
  for (const source of [box, asInGltf, bare, unindexed, box.createInstance("copy"), CreateBoxVertexData({}), cube()]) {
    const mesh = smooth(source);
    const like = source === asInGltf || source === bare ? asInGltf : box;
    expect([Math.sign(volume(mesh)), mesh.sideOrientation]).toEqual([Math.sign(volume(like)), like.sideOrientation]);
    expect([isOutward(mesh), cracksOf(surfaceOf(mesh))]).toEqual([true, []]);
  }
});

test("a box's quads give the Catmull-Clark cube, whose corners end halfway out", () => {
  const mesh = smooth(CreateBox("box", { size: 2 }, scene), { recoverQuads: true });
  expect(mesh.getTotalIndices()).toBe(3 * 2 * 6 * 16);
  expect(gapBetween([[0.5, 0.5, 0.5]], dataOf(mesh, "position"))).toBeLessThan(1e-7);
});

test("creases name the source's vertices, or come from its normals", () => {
  const box = CreateBox("box", { size: 2 }, scene);
  expect(volume(smooth(box, { creasesFromNormals: true }))).toBeCloseTo(-8, 5);
  const pinned = smooth(box, { corners: [[22, 10]] });
  expect(gapBetween([dataOf(box, "position")[22]], dataOf(pinned, "position"))).toBe(0);
});

test.each(SUBDIVISION_SCHEMES)("%s keeps every attribute, sub-mesh and the transform", (scheme) => {
  const box = CreateBox("box", {}, scene);
  const sideOf = dataOf(box, "position").map((_, v) => v >> 2);
  for (const kind of ["uv2", "uv6"])
    box.setVerticesData(
      kind,
      sideOf.flatMap((side) => [side, 1]),
    );
  box.setVerticesData(
    "color",
    sideOf.flatMap((side) => [side, 0, 1, 0.5]),
  );
  box.setVerticesData("heat", sideOf, false, 1);
  box.setVerticesData(
    "tangent",
    dataOf(box, "normal").flatMap(([x, y, z], v) => [y, z, x, sideOf[v] % 2 ? 1 : -1]),
  );
  box.releaseSubMeshes();
  for (let side = 0; side < 6; side++) new SubMesh(5 - side, 0, 24, 6 * side, 6, box);
  box.parent = new Mesh("parent", scene);
  box.parent.scaling.x = -2;
  box.rotate(Vector3.Up(), 1).setPivotPoint(Vector3.One()).position.set(1, 2, 3);

  const mesh = smooth(box, { scheme });
  expect(mesh.parent).toBe(box.parent);
  expect(differenceOf(mesh.computeWorldMatrix(true).m, box.computeWorldMatrix(true).m)).toBe(0);
  expect(mesh.subMeshes.map(({ materialIndex }) => materialIndex)).toEqual([5, 4, 3, 2, 1, 0]);
  const [normals, tangents] = [dataOf(mesh, "normal"), dataOf(mesh, "tangent", 4)];
  const columns = Object.entries({ uv2: 2, uv6: 2, color: 4, heat: 1 }).map(([kind, size]) => dataOf(mesh, kind, size));
  mesh.subMeshes.forEach(({ indexStart, indexCount }, side) => {
    const errors = [...mesh.getIndices().slice(indexStart, indexStart + indexCount)].flatMap((v) => [
      ...columns.map((column) => column[v][0] - side),
      dot(normals[v], tangents[v]),
      Math.hypot(...tangents[v].slice(0, 3)) - 1,
      tangents[v][3] - (side % 2 ? 1 : -1),
    ]);
    expect(largest(errors.map(Math.abs))).toBeLessThan(1e-6);
  });
});

test("the meshes of a list join without a crack, each with its material", () => {
  const halves = [0, 18].map((start) => {
    const half = CreateBox("half", {}, scene);
    half.setIndices(half.getIndices().slice(start, start + 18));
    half.material = new StandardMaterial("paint", scene);
    return half;
  });
  halves[1].bakeTransformIntoVertices(Matrix.Translation(0, 0, -4)).position.z = 4;
  const mesh = smooth(halves);
  expect(cracksOf(surfaceOf(mesh))).toEqual([]);
  expect(mesh.subMeshes.map((subMesh) => subMesh.getMaterial().uniqueId)).toEqual(
    halves.map((h) => h.material.uniqueId),
  );
  mesh.dispose();
  expect(scene.multiMaterials.length).toBe(0);
});

test("morph targets follow the source's, through a rebuild, and blend to the refined blend", () => {
  const { box, target } = riggedBox();
  const mesh = smooth(box);
  GetCurvedController(mesh).update({ levels: 1 });
  target.influence = 0.5;
  const expected = dataOf(mesh, "position").flatMap(([x, y, z]) => [2 * x, y, z]);
  expect(differenceOf(mesh.getPositionData(false, true), expected)).toBeLessThan(1e-6);
  expect(largest(dataOf(mesh, "matricesWeights", 4).map((w) => Math.abs(dot(w, [1, 1, 1, 1]) - 1)))).toBeLessThan(1e-6);
});

test("afterSkinning gives the surface of the posed cage", () => {
  const { box, target } = riggedBox();
  const mesh = smooth(box, { afterSkinning: true });
  box.skeleton.bones[1].setRotation(new Vector3(0.3, 1, 0));
  target.influence = 0.25;
  scene.render();
  const posed = VertexData.ExtractFromMesh(box);
  posed.positions = box.getPositionData(true, true);
  expect(gapBetween(dataOf(mesh, "position"), dataOf(smooth(posed), "position"))).toBeLessThan(1e-6);
  expect([mesh.useBones, mesh.morphTargetManager]).toEqual([false, null]);
  GetCurvedController(mesh).update({ afterSkinning: false });
  expect([mesh.useBones, mesh.morphTargetManager.getTarget(0).influence]).toEqual([true, 0.25]);
});

test("weights that do not sum to 1 leave a cage at rest where it is", () => {
  const { box } = riggedBox();
  box.setVerticesData(
    "matricesWeights",
    dataOf(box, "matricesWeights", 4).flatMap(() => [0.3, 0, 0, 0]),
  );
  expect(volume(smooth(box, { afterSkinning: true }))).toBeCloseTo(volume(smooth(box)), 6);
});

test("the mesh goes along with an animation of the source's node", () => {
  const box = CreateBox("box", {}, scene);
  box.animations.push(new Animation("rise", "position.y", 1, Animation.ANIMATIONTYPE_FLOAT));
  box.animations[0].setKeys([0, 10].map((frame) => ({ frame, value: frame })));
  const mesh = smooth(box);
  scene.beginAnimation(box, 0, 10).goToFrame(4);
  scene.render();
  expect(mesh.position.y).toBeGreaterThanOrEqual(4);
  expect(mesh.position.y).toBe(box.position.y);
});

test("updateCage rewrites the buffers in place, outlasts a rebuild, and leaves clones alone", () => {
  for (const source of [cube(), CreateBoxVertexData({})]) {
    const mesh = smooth(source);
    const controller = GetCurvedController(mesh);
    const [buffer, first] = [mesh.getVerticesData("position"), volume(mesh)];
    const moved = Array.from(source.positions, (x: number, i) => (i % 3 === 2 ? 2 * x + 0.1 : x));
    controller.updateCage(moved);
    expect(mesh.getVerticesData("position")).toBe(buffer);
    expect(volume(mesh) / first).toBeCloseTo(2, 5);
    const anew = smooth(Object.assign(Object.create(source), { positions: moved }), { levels: 3 });
    controller.update({ levels: 3 });
    const world = (m) => dataOf(m, "position").flatMap(([x, y, z]) => [x, y, z + m.position.z]);
    expect(differenceOf(world(mesh), world(anew))).toBeLessThan(1e-6);
    const clone = mesh.clone("clone");
    controller.updateCage(source.positions);
    expect(volume(clone) / volume(mesh)).toBeCloseTo(2, 5);
    expect(() => controller.updateCage([1, 2, 3])).toThrow(/coordinates, not 3/);
  }
});

test("a copy restored from the saved source changes by itself, and still morphs", () => {
  const { box, target } = riggedBox();
  const mesh = smooth(box, { levels: 1 });
  const { kind, options } = GetCurvedController(mesh);
  const copy = mesh.clone("copy");
  kind.restore(copy, GetCurvedController(mesh).saveSource(), options).update({ levels: 2 });
  target.influence = 1;
  expect([mesh, copy].map((m) => m.getTotalIndices() / 36)).toEqual([4, 16]);
  for (const m of [mesh, copy]) {
    expect([m.morphTargetManager.vertexCount, m.morphTargetManager.getTarget(0).influence]).toEqual([
      m.getTotalVertices(),
      1,
    ]);
  }
});

test("failures change nothing, and disposing leaves nothing", () => {
  const { box, target } = riggedBox();
  const observables = [scene.onBeforeRenderObservable, target.onInfluenceChanged];
  const counts = () => [
    ...[scene.meshes, scene.geometries, scene.morphTargetManagers, scene.materials].map((list) => list.length),
    ...observables.map(({ observers }) => observers.filter((observer) => !observer._willBeUnregistered).length),
  ];
  void scene.defaultMaterial;
  const before = counts();
  expect(() => smooth(box, { levels: 12 })).toThrow(/201,326,592/);
  expect(() => smooth(box, { scheme: "Loop" })).toThrow(/Give one of/);
  expect(() => smooth("box.obj")).toThrow(/The source is not a Mesh/);
  const mesh = smooth(box, { showCage: true });
  const controller = GetCurvedController(mesh);
  expect(() => controller.update({ tolerance: 1e-20 })).toThrow(/limit/);
  expect([mesh.getTotalIndices(), controller.options.tolerance]).toEqual([36 * 16, undefined]);
  controller.update({ afterSkinning: true });
  mesh.dispose();
  expect(counts()).toEqual(before);
});

test("an empty source gives an empty mesh", () => {
  for (const source of [new Mesh("empty", scene), new VertexData()]) expect(smooth(source).getTotalVertices()).toBe(0);
});

test.each([false, true])("polygons go to vertex data and back (right-handed: %p)", (rightHanded) => {
  const cage = { ...cube(), positions: cube().positions.map((x, i) => x + (i % 3)) };
  const back = ToPolygonMesh(CreatePolygonVertexData(cage, { rightHanded, creaseAngle: 30 }), {
    rightHanded,
    recoverQuads: true,
  });
  expect(gapBetween(pointsOf(back.positions), pointsOf(cage.positions))).toBe(0);
  expect([facesOf(back).length, volumeOf(back.positions, facesOf(back))]).toEqual([6, expect.closeTo(8, 12)]);
});

describeWith(["shared"], "the public meshes", () => {
  test.each(SUBDIVISION_SCHEMES)("subdivide by %s with no NaN and no new crack", (scheme) => {
    for (const folder of ["data/surfaces/triangles", "data/surfaces/cages"]) {
      for (const name of readdirSync(sharedPath(folder)).filter((file) => /\.(obj|off)$/.test(file))) {
        const source = readPolygonMesh(readShared(folder, name));
        const levels = source.positions.length > 1000 ? 1 : 2;
        const mesh = smooth(source, { scheme, levels });
        const names = pointsOf(source.positions).map(String);
        const finite = mesh.getVerticesDataKinds().every((kind) => mesh.getVerticesData(kind).every(Number.isFinite));
        const added =
          cracksOf(surfaceOf(mesh)).length - 2 ** levels * openEdges(facesOf(source), (v) => names[v]).length;
        expect([name, finite, Math.max(added, 0)]).toEqual([name, true, 0]);
        mesh.dispose();
      }
    }
  });
});
