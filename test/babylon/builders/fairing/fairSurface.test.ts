import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import {
  CreateFairSurfaceAsync,
  type FairSurfaceController,
} from "../../../../plugin/babylon/builders/fairing/index.js";
import { GetCurvedController } from "../../../../plugin/babylon/controller/index.js";
import {
  fairSurface,
  measure,
  readCellMesh,
  readPolygonMesh,
  writeObj,
  writeVtu,
} from "../../../../plugin/core/index.js";
import { largestDifference, shaken, starCage, vertexOf } from "../../../core/fairing/cages.js";
import { distanceToSurface } from "../../../core/fairing/patchGeometry.js";

const source = shaken(starCage(5, 5), 0.02);
const cancelled = { code: "cancelled" };
Logger.LogLevels = Logger.ErrorLogLevel;
let scene: Scene;
beforeEach(() => void (scene = new Scene(new NullEngine())));
afterEach(() => scene.getEngine().dispose());

async function create(options = {}) {
  const mesh = await CreateFairSurfaceAsync("fair", { source, ...options }, scene);
  return { mesh, controller: GetCurvedController<FairSurfaceController>(mesh) };
}

const positionsOf = (mesh) => mesh.getVerticesData("position").slice();

test("the mesh shows better and better surfaces, and ends on that of fairSurface", async () => {
  const [fractions, energies] = [[], []];
  const { mesh, controller } = await create({
    onProgress({ fraction, preview }) {
      fractions.push(fraction);
      if (preview?.mesh.getTotalIndices() > 0) energies.push(preview.energy);
    },
  });
  const expected = fairSurface(source);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
  expect(energies[0]).toBe(expected.initialEnergy);
  expect(controller.report).toMatchObject({ converged: true, energy: expected.energy });
  const [x, y, z] = vertexOf({ positions: positionsOf(mesh) }, 77).map(
    (value, axis) => value + mesh.position.asArray()[axis],
  );
  expect(distanceToSurface(expected.surface, [x, y, -z])).toBeLessThan(1e-6);
  expect(controller.statistics).toContainEqual({ label: "Patches", value: 5 * 16 });
});

test("the patches and the cage survive their files", async () => {
  const { surface, cage } = (await create()).controller;
  expect(measure(readCellMesh(writeVtu(surface)))).toBeCloseTo(measure(surface), 12);
  const again = fairSurface(readPolygonMesh(writeObj(cage)));
  expect(again.initialEnergy / again.energy).toBeCloseTo(1, 9);
});

test.each([false, true])(
  "a Babylon source keeps its numbers and coordinates (right-handed: %s)",
  async (rightHanded) => {
    scene.useRightHandedSystem = rightHanded;
    const ground = CreateGround("cage", { width: 10, height: 10, subdivisions: 10 }, scene);
    const { mesh, controller } = await create({
      source: ground,
      through: [[1, 0.5, 2]],
      moved: [{ vertex: 81, point: [-1, -1, -2] }],
    });
    const zSign = rightHanded ? 1 : -1;
    expect(controller.surface.cellCount).toBe(64);
    expect(distanceToSurface(controller.surface, [1, 0.5, 2 * zSign])).toBeLessThan(1e-9);
    const positions = positionsOf(mesh);
    const lowest = positions.findIndex((y, i) => i % 3 === 1 && y === mesh.getBoundingInfo().minimum.y);
    expect(largestDifference([positions[lowest - 1], positions[lowest + 1]], [-1, -2])).toBeLessThan(0.6);
    expect(mesh.getVerticesData("normal")[1]).toBeGreaterThan(0);
  },
);

test("a closed cage has its surface without optimising, and is refused with it", async () => {
  const box = CreateBox("box", {}, scene);
  const { controller } = await create({ source: box, optimize: false });
  expect([controller.surface.cellCount, controller.report]).toEqual([24, undefined]);
  await expect(create({ source: box })).rejects.toThrow(/Nothing is fixed/);
  expect(scene.meshes).toHaveLength(2);
});

test("moves start from the last result, and the newest takes the others over", async () => {
  const { controller } = await create({ fixed: [0, 7] });
  const { iterations } = controller.report;
  const points = [0, 7].map(
    (vertex) => vertexOf(source, vertex).map((value) => value + 0.001) as [number, number, number],
  );
  const first = controller.moveVertexAsync(0, points[0]);
  const second = controller.moveVertexAsync(7, points[1]);
  await expect(first).rejects.toMatchObject(cancelled);
  await second;
  expect([0, 7].map((vertex) => vertexOf(controller.cage, vertex))).toEqual(points);
  expect(controller.report.iterations).toBeLessThan(iterations);
  expect(vertexOf(source, 0)).not.toEqual(points[0]);
});

test("a cancelled or failed update leaves the last good mesh, and the next one works", async () => {
  const { mesh, controller } = await create();
  const good = positionsOf(mesh);
  const abort = new AbortController();
  let during;
  const onProgress = ({ preview }) => preview && ((during = positionsOf(mesh)), abort.abort());
  await expect(
    controller.moveVertexAsync(0, [0, 0, 0.3], { signal: abort.signal, onProgress } as never),
  ).rejects.toMatchObject(cancelled);
  expect(during).not.toEqual(good);
  await expect(controller.moveVertexAsync(9999, [0, 0, 0])).rejects.toMatchObject({ code: "invalid-argument" });
  await expect(controller.updateAsync({ region: [] })).rejects.toThrow(/Nothing is free/);
  await expect(controller.updateAsync({ regularization: 1, tolerance: 1e-14 })).rejects.toMatchObject({
    code: "limit-exceeded",
  });
  expect(() => controller.update({ curvatureRange: [1, 0] })).toThrow(/curvatureRange/);
  expect(positionsOf(mesh)).toEqual(good);
  expect(controller.options.moved).toBeUndefined();
  controller.update({ refinements: 1 });
  expect(controller.surface.cellCount).toBe(4 * 80);
});

test("cancelling or disposing during the first build leaves nothing; an update takes the build over", async () => {
  const abort = new AbortController();
  await expect(
    create({ signal: abort.signal, onProgress: ({ preview }) => preview && abort.abort() }),
  ).rejects.toMatchObject(cancelled);
  await expect(create({ showCage: true, onProgress: ({ preview }) => preview?.mesh.dispose() })).rejects.toMatchObject(
    cancelled,
  );
  expect([scene.meshes.length, scene.geometries.length]).toEqual([0, 0]);
  const { controller } = await create({
    onProgress: ({ preview }) => preview && GetCurvedController(preview.mesh).updateAsync({ regularization: 0.1 }),
  });
  expect(controller.report.energy).toBe(fairSurface(source, { regularization: 0.1 }).energy);
});

test("views stand in for the material, and leave nothing behind", async () => {
  const { mesh, controller } = await create();
  const own = (mesh.material = new StandardMaterial("own", scene));
  const [after, width] = [mesh.getTotalIndices(), mesh.getBoundingInfo().boundingBox.extendSize.x];
  controller.update({ show: "before", view: "mean curvature", showCage: true });
  const before = mesh.getTotalIndices();
  controller.update({ show: "both", view: "reflection lines" });
  expect([mesh.material.getClassName(), mesh.getTotalIndices()]).toEqual(["NodeMaterial", before + after]);
  expect(mesh.getBoundingInfo().boundingBox.extendSize.x).toBeGreaterThan(2 * width);
  controller.dispose();
  expect(mesh.material).toBe(own);
  expect([scene.materials.length, scene.meshes.length, scene.geometries.length]).toEqual([1, 1, 1]);
});

test("a copy is restored from plain data, and changes apart from its original", async () => {
  const { mesh, controller } = await create({ view: "highlight lines" });
  const good = positionsOf(mesh);
  const copy = mesh.clone("copy");
  const restored = controller.kind.restore(copy, controller.saveSource(), controller.options) as FairSurfaceController;
  expect(restored.surface.positions).toEqual(controller.surface.positions);
  restored.update({ view: "material", tolerance: 1e-4 });
  expect([copy.material, mesh.material.name]).toEqual([null, "highlight lines"]);
  expect(copy.getTotalIndices()).toBeGreaterThan(mesh.getTotalIndices());
  expect(positionsOf(mesh)).toEqual(good);
});
