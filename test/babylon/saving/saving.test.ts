import {
  AppendSceneAsync,
  ArcRotateCamera,
  ImportMeshAsync,
  LoadAssetContainerAsync,
  Logger,
  NullEngine,
  Ray,
  Scene,
  SceneSerializer,
  Vector3,
} from "@babylonjs/core";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { GetCurvedController, GetPixelTolerance, SetPixelTolerance } from "babylon-curved";
import { fromStored, toStored } from "../../../plugin/babylon/saving/storedData.js";
import { KINDS } from "./kinds.js";

let engine;
let warnings;
beforeEach(() => {
  engine = new NullEngine({ renderWidth: 1000, renderHeight: 1000 });
  warnings = [];
  // Babylon says this of every saved mesh that had no material.
  jest.spyOn(Logger, "Warn").mockImplementation((text) => /^Material not found/.test(text) || warnings.push(text));
});
afterEach(() => {
  expect(warnings).toEqual([]);
  jest.restoreAllMocks();
  engine.dispose();
});

const LOADS = {
  ImportMeshAsync: (text, scene) => ImportMeshAsync(`data:${text}`, scene),
  AppendSceneAsync: (text, scene) => AppendSceneAsync(`data:${text}`, scene),
  LoadAssetContainerAsync: async (text, scene) =>
    (await LoadAssetContainerAsync(`data:${text}`, scene)).addAllToScene(),
};

async function load(text, name, how = LOADS.AppendSceneAsync) {
  const scene = new Scene(engine);
  await how(text, scene);
  return scene.getMeshByName(name);
}

const save = (mesh) => JSON.stringify(SceneSerializer.Serialize(mesh.getScene()));
const shapeOf = (mesh) =>
  [mesh.getIndices(), mesh.getVerticesData("position")].map((list) => Array.from(list, (x) => Math.round(1e5 * x) + 0));
const counts = (scene) => [scene.meshes, scene.materials, scene.textures, scene.geometries].map(({ length }) => length);

describe.each(Object.entries(KINDS))("a mesh of the kind %s", (name, { create, finer, hit }) => {
  /** The copy is the original, and is tuned to what the original would be. */
  async function expectTwin(copy, mesh) {
    const [own, original] = [copy, mesh].map((one) => GetCurvedController(one));
    expect(own.options).toEqual(original.options);
    expect([shapeOf(copy), copy.position, copy.getChildren().length]).toEqual([
      shapeOf(mesh),
      mesh.position,
      mesh.getChildren().length,
    ]);
    const before = shapeOf(mesh);
    await own.updateAsync(finer);
    expect(shapeOf(mesh)).toEqual(before);
    expect(copy.getTotalIndices()).toBeGreaterThan(mesh.getTotalIndices());
    await original.updateAsync(finer);
    expect(shapeOf(copy)).toEqual(shapeOf(mesh));
  }

  test.each(Object.keys(LOADS))("is saved, and can be tuned after %s", async (call) => {
    const mesh = await create(new Scene(engine));
    mesh.metadata = { part: 7 };
    const copy = await load(save(mesh), name, LOADS[call]);
    expect([mesh.metadata, copy.metadata]).toEqual([{ part: 7 }, { part: 7 }]);
    await expectTwin(copy, mesh);
  });

  test("opens from format version 1, and can be tuned", async () => {
    const mesh = await load(gunzipSync(readFileSync(`test/fixtures/scenes/${name}-v1.babylon.gz`)).toString(), name);
    const before = mesh.getTotalIndices();
    await GetCurvedController(mesh).updateAsync(finer);
    expect(mesh.getTotalIndices()).toBeGreaterThan(before);
  });

  test("keeps its triangles and its recipe where that cannot be read", async () => {
    const mesh = await create(new Scene(engine));
    const copy = await load(save(mesh).replace('"curvedRecipe":{"version":1', '"curvedRecipe":{"version":2'), name);
    expect([GetCurvedController(copy), shapeOf(copy)]).toEqual([undefined, shapeOf(mesh)]);
    expect(save(copy)).toContain('"curvedRecipe":{"version":2');
    expect(warnings.splice(0)).toEqual([expect.stringMatching(/keeps its triangles.*Update babylon-curved/)]);
  });

  test("is cloned with a controller of its own, and both go without a trace", async () => {
    const scene = new Scene(engine);
    void scene.defaultMaterial;
    const before = counts(scene);
    const mesh = await create(scene);
    const copy = mesh.clone("copy").clone("copy of a copy");
    await expectTwin(copy, mesh);
    for (const root of [...scene.rootNodes]) root.dispose();
    expect(counts(scene)).toEqual(before);
  });

  test("has instances that follow it, and are picked", async () => {
    const scene = new Scene(engine);
    const mesh = await create(scene);
    const instance = mesh.createInstance("instance");
    instance.position.x += 20;
    await GetCurvedController(mesh).updateAsync(finer);
    instance.computeWorldMatrix(true);
    expect(instance.subMeshes.reduce((sum, { indexCount }) => sum + indexCount, 0)).toBe(mesh.getTotalIndices());
    expect(scene.pickWithRay(new Ray(new Vector3(20 + hit[0], 9, hit[1]), Vector3.Down())).pickedMesh).toBe(instance);
  });

  test("follows the camera with its tolerance", async () => {
    const scene = new Scene(engine);
    const mesh = await create(scene);
    const { centerWorld, radius } = mesh.getBoundingInfo().boundingSphere;
    const camera = new ArcRotateCamera("camera", 1, 1, 1, centerWorld.clone(), scene);
    SetPixelTolerance(mesh, 2);
    const triangles = [];
    for (const distance of [100 * radius, 4 * radius]) {
      camera.radius = distance;
      scene.onBeforeRenderObservable.notifyObservers(scene);
      do await new Promise((resume) => setTimeout(resume, 5));
      while (GetCurvedController(mesh).progress);
      const pixels = (GetCurvedController(mesh).options.tolerance * 1000) / (2 * Math.tan(camera.fov / 2) * distance);
      expect([pixels <= 2, pixels > 0.4]).toEqual([true, true]);
      triangles.push(mesh.getTotalIndices());
    }
    expect(triangles[1]).toBeGreaterThan(triangles[0]);
    expect(GetPixelTolerance(await load(save(mesh), name))).toBe(2);
  });
});

test("any plain data comes back from its stored form", () => {
  const anything = fc.anything({ withMap: true, withSet: true, key: fc.constantFrom("$", "v", "a", "__proto__") });
  const data = fc.tuple(anything, fc.float64Array(), fc.uint32Array(), fc.int8Array());
  const unsigned = (_, x) =>
    x instanceof Map || x instanceof Set || ArrayBuffer.isView(x)
      ? [x.constructor.name, ...x]
      : typeof x === "number"
        ? String(x)
        : x;
  const comesBack = (value) =>
    JSON.stringify(fromStored(JSON.parse(JSON.stringify(toStored(value)))), unsigned) ===
    JSON.stringify(value, unsigned);
  fc.assert(fc.property(data, comesBack), { seed: 4, numRuns: 200 });
});
