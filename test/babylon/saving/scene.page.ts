// Runs in the page.
import {
  ArcRotateCamera,
  Color3,
  Color4,
  DirectionalLight,
  HemisphericLight,
  ImportMeshAsync,
  MeshBuilder,
  Observable,
  ShadowGenerator,
  StandardMaterial,
  Vector3,
} from "@babylonjs/core";
import "@babylonjs/loaders/glTF";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0";
import {
  CreateStepAnimation,
  CutPlaneGizmo,
  GetCellDisplay,
  GetCurvedController,
  SetPixelTolerance,
} from "babylon-curved";
import { CurvedLegend, CurvedProbeReadout } from "babylon-curved/gui";
import { createScene, draw } from "../../browser/stage.js";
import { KINDS } from "./kinds.js";

let scene;
let workers = 0;

globalThis.Worker = class extends Worker {
  private running = ++workers > 0;

  public override terminate() {
    if (this.running) workers--;
    this.running = false;
    super.terminate();
  }
};

export async function start() {
  scene = await createScene({ antialias: false });
  scene.clearColor = new Color4(0, 0, 1, 1);
  new ArcRotateCamera("camera", -Math.PI / 2, 0.01, 14, Vector3.Zero(), scene);
}

function clear() {
  for (const node of [...scene.meshes, ...scene.lights]) node.dispose();
}

export async function show(kind) {
  clear();
  new HemisphericLight("sky", Vector3.Up(), scene);
  await KINDS[kind].create(scene);
  await draw(scene);
}

export async function loseContext() {
  const engine = scene.getEngine();
  const extension = engine._gl.getExtension("WEBGL_lose_context");
  const lost = new Promise((resolve) => engine.onContextLostObservable.addOnce(resolve));
  const restored = new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve));
  extension.loseContext();
  await lost;
  await new Promise((resume) => setTimeout(resume));
  extension.restoreContext();
  await restored;
  await draw(scene);
}

/** The mesh stands above the camera, and only its shadow on a white floor is seen. */
export async function showShadow(kind) {
  clear();
  const mesh = await KINDS[kind].create(scene);
  mesh.position.addInPlaceFromFloats(-KINDS[kind].hit[0], 20, -KINDS[kind].hit[1]);
  const floor = MeshBuilder.CreateGround("floor", { width: 30, height: 30 }, scene);
  floor.material = Object.assign(new StandardMaterial("floor", scene), { specularColor: Color3.Black() });
  floor.receiveShadows = true;
  const sun = Object.assign(new DirectionalLight("sun", Vector3.Down(), scene), { position: new Vector3(0, 30, 0) });
  new ShadowGenerator(128, sun).addShadowCaster(mesh);
  await draw(scene);
}

/** The triangles, box and colours of a mesh, and of what its .glb gives back. */
export async function throughGltf(kind) {
  clear();
  const summaryOf = (mesh) => {
    mesh.computeWorldMatrix(true);
    const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
    const box = [...minimumWorld.asArray(), ...maximumWorld.asArray()].map((x) => Math.round(1000 * x) + 0);
    return { indices: mesh.getTotalIndices(), box, coloured: mesh.isVerticesDataPresent("color") };
  };
  const before = summaryOf(await KINDS[kind].create(scene));
  const { files } = await GLTF2Export.GLBAsync(scene, "model");
  clear();
  const { meshes } = await ImportMeshAsync(new File([files["model.glb"]], "model.glb"), scene);
  return [before, summaryOf(meshes.find(({ name }) => name === kind))];
}

async function census() {
  // Babylon removes some observers at the end of a frame, or a moment after it is asked to.
  for (let frames = 0; frames < 4; frames++) {
    await draw(scene);
    await new Promise((resume) => setTimeout(resume, 100));
  }
  const engine = scene.getEngine();
  const observables = [scene, engine].flatMap((owner) =>
    Object.entries(owner).filter(([, value]) => value instanceof Observable),
  );
  const lists = ["meshes", "materials", "textures", "geometries", "transformNodes", "animationGroups", "layers"];
  return {
    ...Object.fromEntries(lists.map((list) => [list, scene[list].length])),
    ...Object.fromEntries(observables.map(([name, { observers }]) => [name, observers.length])),
    internalTextures: engine.getLoadedTexturesCache().length,
    scenes: engine.scenes.length + engine._virtualScenes.length,
    workers,
  };
}

async function round(kind, number) {
  const mesh = await KINDS[kind].create(scene);
  const controller = GetCurvedController(mesh);
  SetPixelTolerance(mesh, number % 2 ? 50 : undefined);
  if (GetCellDisplay(mesh) && number % 10 === 0) {
    for (const Extra of [CurvedLegend, CurvedProbeReadout, CutPlaneGizmo]) new Extra(mesh);
    CreateStepAnimation(mesh);
  }
  const update = controller
    .updateAsync(KINDS[kind].finer)
    .catch((error) => error.code === "cancelled" || Promise.reject(error));
  // Every third mesh is disposed of in the middle of its update.
  if (number % 3) await update;
  if (number % 100 === 0) scene.render();
  mesh.dispose();
  await update;
}

/** The counts before and after. Kinds that start a worker each time take one round in fifty. */
export async function churn(rounds) {
  clear();
  const kinds = Object.keys(KINDS);
  const quick = kinds.filter((kind) => !KINDS[kind].inWorker);
  for (const kind of kinds) await round(kind, 100);
  const before = await census();
  for (let number = 0; number < rounds; number++) {
    const choices = number % 50 === 7 ? kinds.filter((kind) => KINDS[kind].inWorker) : quick;
    await round(choices[Math.floor(number / (number % 50 === 7 ? 50 : 20)) % choices.length], number);
  }
  return [before, await census()];
}
