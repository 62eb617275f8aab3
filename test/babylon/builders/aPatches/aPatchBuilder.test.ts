import { Ray } from "@babylonjs/core/Culling/ray.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { GeometryOutputBlock } from "@babylonjs/core/Meshes/Node/Blocks/geometryOutputBlock.js";
import { IcoSphereBlock } from "@babylonjs/core/Meshes/Node/Blocks/Sources/icoSphereBlock.js";
import { NodeGeometry } from "@babylonjs/core/Meshes/Node/nodeGeometry.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { Scene } from "@babylonjs/core/scene.js";
import { A_PATCH_VIEWS } from "../../../../plugin/babylon/builders/aPatches/aPatchSurfaceOptions.js";
import {
  type APatchController,
  APatchSurfaceBlock,
  CreateAPatchSurface,
  CreateAPatchSurfaceAsync,
  RegisterAPatchSurfaces,
} from "../../../../plugin/babylon/builders/aPatches/index.js";
import { GetCurvedController } from "../../../../plugin/babylon/controller/index.js";
import { icosahedron } from "../../../core/aPatches/meshes.js";
import { cracksOf, largest, pointsOf, volumeOf } from "../../../support/polygonMeshes.js";

Logger.LogLevels = Logger.ErrorLogLevel;
let scene;
beforeEach(() => (scene = new Scene(new NullEngine())));
afterEach(() => scene.getEngine().dispose());

const controllerOf = (mesh) => GetCurvedController<APatchController>(mesh);
const positionsOf = (mesh) => mesh.getVerticesData("position");
const volume = (mesh) => volumeOf(positionsOf(mesh), pointsOf(mesh.getIndices()));
const sphereError = (positions, radius) => largest(pointsOf(positions).map((p) => Math.abs(Math.hypot(...p) - radius)));
const coarseSphere = () => CreateSphere("coarse", { segments: 2 }, scene);

test.each([false, true])(
  "Babylon's sphere, cylinder and box become exact, wound as they were (right-handed: %s)",
  (rightHanded) => {
    scene.useRightHandedSystem = rightHanded;
    const sources = [
      coarseSphere(),
      CreateCylinder("can", { tessellation: 8, height: 1 }, scene),
      CreateBox("box", {}, scene),
    ];
    sources.forEach((source, i) => {
      const mesh = CreateAPatchSurface("smooth", { source }, scene);
      expect((Math.sign(volume(source)) * volume(mesh)) / [Math.PI / 6, Math.PI / 4, 1][i]).toBeCloseTo(1, 2);
      expect(cracksOf({ positions: positionsOf(mesh), indices: mesh.getIndices() })).toEqual([]);
      expect(mesh.getVerticesData("uv")).toHaveLength(2 * mesh.getTotalVertices());
    });
  },
);

test("sub-meshes and morph targets are carried across", () => {
  const source = coarseSphere();
  const half = source.getTotalIndices() / 2;
  source.subMeshes = [];
  for (const i of [0, 1]) SubMesh.CreateFromIndices(i, i * half, half, source);
  const target = new MorphTarget("lift", 0, scene);
  target.setPositions(positionsOf(source).map((x, i) => x + (i % 3)));
  (source.morphTargetManager = new MorphTargetManager(scene)).addTarget(target);
  const mesh = CreateAPatchSurface("smooth", { source }, scene);
  const [positions, indices] = [positionsOf(mesh), mesh.getIndices()];
  const sidesOf = ({ indexStart, indexCount }) =>
    Math.sign(
      Array.from(indices.slice(indexStart, indexStart + indexCount)).reduce((sum, v) => sum + positions[3 * v + 1], 0),
    );
  expect(mesh.subMeshes.map(sidesOf)).toEqual([1, -1]);
  target.influence = 0.5;
  const morph = mesh.morphTargetManager.getTarget(0);
  expect(morph.influence).toBe(0.5);
  expect(largest(Array.from(morph.getPositions(), (x, i) => Math.abs(x - positions[i] - (i % 3))))).toBeLessThan(1e-6);
});

test("each view and overlay draws something of its own, and leaves nothing behind", () => {
  const mesh = CreateAPatchSurface("smooth", { source: icosahedron() }, scene);
  const controller = controllerOf(mesh);
  const drawn = A_PATCH_VIEWS.map(
    (view) => (controller.update({ view }), `${mesh.getTotalIndices()} ${mesh.getVerticesData("color")?.[1]}`),
  );
  expect(new Set(drawn).size).toBe(A_PATCH_VIEWS.length);
  for (const [name, lines] of Object.entries({
    showMesh: 30,
    showNormals: 12,
    showHull: 180,
    showControlPoints: 7200,
  })) {
    controller.update({ [name]: true });
    expect(mesh.getChildMeshes().map((child) => child.getTotalIndices() / 2)).toEqual([lines]);
    controller.update({ [name]: false });
  }
  controller.update({ showHull: true });
  mesh.dispose();
  expect(scene.meshes).toEqual([]);
});

test("rays and points are asked in world space", () => {
  const mesh = CreateAPatchSurface("smooth", { source: icosahedron(), tolerance: 1 }, scene);
  mesh.position.set(1, 2, 3);
  mesh.scaling.set(1, 1, 2);
  const controller = controllerOf(mesh);
  const hit = controller.intersectRay(new Ray(new Vector3(1.6, 2, 0), Vector3.Forward()));
  expect(hit.distance).toBeCloseTo(1.4, 5);
  expect(Vector3.Distance(hit.normal, new Vector3(0.6, 0, -0.4).normalize())).toBeLessThan(1e-5);
  expect(controller.intersectRay(new Ray(new Vector3(1.6, 2, 0), Vector3.Forward(), 1))).toBeUndefined();
  expect([4.99, 5.01].map((z) => controller.containsPoint(new Vector3(1, 2, z)))).toEqual([true, false]);
});

test("a failed or cancelled job changes nothing, and the newest request wins", async () => {
  const source = icosahedron();
  expect(() => CreateAPatchSurface("bad", { source, creases: [[0, 99, 1]] }, scene)).toThrow(/creases\[0\]/);
  await expect(CreateAPatchSurfaceAsync("late", { source, signal: AbortSignal.abort() }, scene)).rejects.toMatchObject({
    code: "cancelled",
  });
  expect(scene.meshes).toEqual([]);

  const mesh = await CreateAPatchSurfaceAsync("smooth", { source }, scene);
  const [controller, before] = [controllerOf(mesh), positionsOf(mesh)];
  expect(() => controller.update({ base: 1, tolerance: 1e-12 })).toThrow(/limits.triangles/);
  expect(positionsOf(mesh)).toBe(before);
  const older = controller.updateAsync({ creaseAngle: 10 }).catch(({ code }) => code);
  await controller.updateAsync({ creaseAngle: 60 });
  expect(await older).toBe("cancelled");
  expect(sphereError(positionsOf(mesh), 1)).toBeLessThan(1e-6);
  controller.update({ vertexNormal: -1 });
  expect(sphereError(positionsOf(mesh), 1)).toBeGreaterThan(0.01);
});

test("the Node Geometry block survives saving", () => {
  RegisterAPatchSurfaces();
  const [ball, smooth, graph] = [
    new IcoSphereBlock("ball"),
    new APatchSurfaceBlock("smooth"),
    new NodeGeometry("graph"),
  ];
  ball.subdivisions.value = 1;
  smooth.normals = "loop";
  graph.outputBlock = new GeometryOutputBlock("output");
  ball.geometry.connectTo(smooth.geometry);
  smooth.output.connectTo(graph.outputBlock.geometry);
  graph.build();
  const copy = NodeGeometry.Parse(JSON.parse(JSON.stringify(graph.serialize())));
  expect(copy.getBlockByName("smooth")).toMatchObject({ normals: "loop" });
  expect(copy.vertexData.indices.length).toBeGreaterThan(3000);
  expect(sphereError(copy.vertexData.positions, Math.hypot(...copy.vertexData.positions.slice(0, 3)))).toBeLessThan(
    1e-5,
  );
});
