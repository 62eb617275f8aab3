import { ImportMeshAsync, Logger, NullEngine, Scene } from "@babylonjs/core";
import * as curved from "babylon-curved";
import { splineFixture } from "../../../core/solids/checks.js";

const source = curved.createCylinder({ radius: 1, height: 2 });
Logger.LogLevels = Logger.ErrorLogLevel;
let scene: Scene;
beforeEach(() => void (scene = new Scene(new NullEngine())));
afterEach(() => scene.getEngine().dispose());

const controllerOf = (mesh) => curved.GetCurvedController<curved.ExactSolidController>(mesh);
const create = (options = {}, control = {}) =>
  curved.CreateExactSolidAsync("solid", { source, size: 9, tolerance: 1e-3, ...options }, scene, control);
const load = (bytes, splineModel = {}) =>
  ImportMeshAsync(bytes, scene, { pluginExtension: ".step", pluginOptions: { splineModel } });

/** The volume within the triangles that are drawn. */
function drawnVolume(mesh) {
  const [positions, indices] = [mesh.getVerticesData("position"), mesh.getIndices()];
  let volume = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => positions.slice(3 * indices[at + k]));
    for (let i = 0; i < 3; i++)
      volume += (a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])) / 6;
  }
  return Math.abs(volume);
}

test("each stage is drawn from one meshing, and a new size meshes again", async () => {
  const mesh = await create();
  const controller = controllerOf(mesh);
  const { solid } = controller;
  const [round, octagonal] = [2 * Math.PI, 4 * Math.SQRT2];
  for (const [stage, volume] of Object.entries({
    elements: round,
    linear: octagonal,
    elevated: octagonal,
    exact: round,
  })) {
    await controller.updateAsync({ stage, controlNet: stage === "elevated" });
    expect(drawnVolume(mesh)).toBeCloseTo(volume, 1);
    expect(controller.solid).toBe(solid);
  }
  await controller.updateAsync({ size: 0.8 });
  expect(controller.solid.cellCount).toBeGreaterThan(solid.cellCount);
  expect(controller.statistics).toContainEqual({ label: "Distance from the CAD surface", value: "exact" });
});

test("shrunken cells and a cut-away show less of the solid", async () => {
  expect(drawnVolume(await create({ shrink: 0.5 }))).toBeCloseTo(Math.PI / 4, 1);
  expect(drawnVolume(await create({ cut: "clip", planeNormal: [1, 0, 0], planeOffset: 0 }))).toBeCloseTo(Math.PI, 1);
});

test("an open model is drawn as a surface, with the borders of its elements", async () => {
  const mesh = await create({ source: curved.createSplineModel(source.parts[0].faces.slice(0, 1)) });
  const controller = controllerOf(mesh);
  expect([controller.solid, controller.describe("edges").idle]).toEqual([undefined, true]);
  expect(controller.gap).toMatch(/not watertight/);
  expect(drawnVolume(mesh)).toBeCloseTo((4 * Math.PI) / 3, 1);
  expect(mesh.getChildMeshes().some(({ name }) => /curves/.test(name))).toBe(true);
});

test("after a failed, a cancelled and an overtaken update, the newest good one is shown", async () => {
  const mesh = await create();
  const controller = controllerOf(mesh);
  const [before, abort] = [controller.solid, new AbortController()];
  await expect(controller.updateAsync({ size: 1e-5 })).rejects.toMatchObject({ code: "limit-exceeded" });
  const control = { signal: abort.signal, onProgress: () => abort.abort() };
  await expect(controller.updateAsync({ size: 0.5 }, control)).rejects.toMatchObject({ code: "cancelled" });
  expect([controller.solid === before, controller.options.size]).toEqual([true, 9]);
  await Promise.allSettled([controller.updateAsync({ size: 0.5 }), controller.updateAsync({ size: 1.5, degree: 1 })]);
  expect(controller.solid.report).toMatchObject({ size: 1.5, degree: 1, exact: false });
});

test("a build that fails or is cancelled leaves nothing", async () => {
  const abort = new AbortController();
  const crossing = curved.joinShells(source, curved.createSphere({ radius: 0.5, centre: [0.9, 0.1, 1] }));
  await expect(create({ source: crossing })).rejects.toMatchObject({ code: "invalid-mesh" });
  await expect(create({ source: {} })).rejects.toMatchObject({ code: "invalid-argument" });
  const control = { signal: abort.signal, onProgress: () => abort.abort() };
  await expect(create({}, control)).rejects.toMatchObject({ code: "cancelled" });
  await expect(load(splineFixture("mitred.step"))).rejects.toMatchObject({ innerError: { code: "unsupported" } });
  expect([scene.meshes.length, scene.materials.length]).toEqual([0, 0]);
});

test.each([
  ["tops.step", (2 * Math.PI) / 3],
  ["quarter.dat", (9 * Math.PI) / 8],
  ["box.iga", 8.4],
  ["box.bpt", 8.4],
])("Babylon loads %s", async (name, volume) => {
  const [mesh] = (await load(splineFixture(name), { size: 9 })).meshes;
  expect(curved.measure(controllerOf(mesh).solid)).toBeCloseTo(volume, 10);
  expect(drawnVolume(mesh)).toBeCloseTo(volume, 1);
});
