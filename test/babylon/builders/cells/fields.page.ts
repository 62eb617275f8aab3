// Runs in the page: scenes seen straight along z, with the square from -1 to 1 filling the canvas.
import {
  ArcRotateCamera,
  Camera,
  Color3,
  Color4,
  DirectionalLight,
  FreeCamera,
  HemisphericLight,
  ImportMeshAsync,
  MeshBuilder,
  NodeMaterial,
  PBRMaterial,
  ShadowGenerator,
  Vector3,
} from "@babylonjs/core";
import {
  CreateCurvedMesh,
  CreateFieldNodeMaterial,
  CutPlaneGizmo,
  GetCurvedController,
  writeVtu,
} from "babylon-curved";
import { CurvedLegend, CurvedProbeReadout } from "babylon-curved/gui";
import { createScene, draw } from "../../../browser/stage.js";
import { MODELS } from "./fieldModels.js";

let scene;
let mesh;

export async function start(options) {
  scene?.getEngine().dispose();
  const old = document.querySelector("canvas");
  old.replaceWith(old.cloneNode());
  scene = await createScene({ antialias: false, ...options });
  scene.clearColor = new Color4(1, 0, 1, 1);
  const camera = new FreeCamera("camera", Vector3.Zero(), scene);
  Object.assign(camera, {
    mode: Camera.ORTHOGRAPHIC_CAMERA,
    orthoLeft: -1,
    orthoRight: 1,
    orthoBottom: -1,
    orthoTop: 1,
    minZ: 1,
    maxZ: 20,
  });
  lookAt(0, 0);
}

/** From the model's +z, which is the scene's -z if it is left-handed. */
function lookAt(x, y) {
  scene.activeCamera.position.set(x, y, scene.useRightHandedSystem ? 5 : -5);
  scene.activeCamera.setTarget(new Vector3(x, y, 0));
}

function clear() {
  for (const own of [...scene.meshes, ...scene.lights]) own.dispose();
  lookAt(0, 0);
}

function unlit() {
  Object.assign(mesh.material, { disableLighting: true, emissiveColor: Color3.White() });
}

const MATERIALS = {
  standard: unlit,
  pbr() {
    mesh.material = Object.assign(new PBRMaterial("pbr", scene), { unlit: true });
  },
  saved() {
    const original = CreateFieldNodeMaterial("graph", { lit: false }, scene);
    mesh.material = NodeMaterial.Parse(
      JSON.parse(JSON.stringify(original.serialize())),
      scene,
      "",
      original.shaderLanguage,
    );
    original.dispose();
  },
};

export async function show(model, options, material = "standard") {
  clear();
  mesh = CreateCurvedMesh(model, { source: MODELS[model](), ...options }, scene);
  MATERIALS[material]();
  await draw(scene);
  return mesh.getTotalIndices() / 3;
}

export async function importDisc(shift, options) {
  clear();
  const file = new File([writeVtu(MODELS.disc(shift))], "disc.vtu");
  mesh = (await ImportMeshAsync(file, scene, { pluginOptions: { cellMesh: options } })).meshes[0];
  unlit();
  lookAt(shift, shift);
  await draw(scene);
}

/** A far disc, seen by a camera that looks beside it and shifts its picture back. */
export async function importDiscOffScreen(options) {
  await importDisc(1000, options);
  const { mode, orthoLeft, orthoRight, orthoBottom, orthoTop, minZ, maxZ } = scene.activeCamera;
  const camera = new ArcRotateCamera("orbit", -Math.PI / 2, Math.PI / 2, 5, new Vector3(1000.25, 999.5, 0), scene);
  scene.activeCamera = Object.assign(camera, { mode, orthoLeft, orthoRight, orthoBottom, orthoTop, minZ, maxZ });
  camera.targetScreenOffset.set(0.25, -0.5);
  await draw(scene);
}

/** A ball over a field, lit from the side, so that its shadow falls at the origin. */
export async function showShadow(material) {
  clear();
  mesh = CreateCurvedMesh("floor", { source: MODELS.bowl(), field: "f", colors: ["#ff0000", "#ff0000"] }, scene);
  if (material === "pbr") mesh.material = Object.assign(new PBRMaterial("pbr", scene), { metallic: 0, roughness: 1 });
  if (material === "graph") mesh.material = CreateFieldNodeMaterial("graph", {}, scene);
  mesh.receiveShadows = true;
  const ball = MeshBuilder.CreateSphere("ball", { diameter: 0.5 }, scene);
  ball.position.set(2, 0, -2);
  const sun = new DirectionalLight("sun", new Vector3(-1, 0, 1), scene);
  Object.assign(sun, { position: new Vector3(4, 0, -4), specular: Color3.Black() });
  new ShadowGenerator(256, sun).addShadowCaster(ball);
  await draw(scene);
}

export async function readPanels(x, y) {
  await show("bowl", { field: "f" });
  const [legend, readout] = [new CurvedLegend(mesh, { unit: "K" }), new CurvedProbeReadout(mesh)];
  const before = legend.texts;
  GetCurvedController(mesh).update({ rangeMin: 0.001, rangeMax: 10, logScale: true });
  readout.showAt(x, y);
  await draw(scene);
  return { before, after: legend.texts, rows: readout.rows };
}

export async function showGizmo() {
  await show("block", { field: "f", cut: "clip", planeNormal: [1, 0, 0] });
  new HemisphericLight("sky", Vector3.Up(), scene);
  new CutPlaneGizmo(mesh);
  scene.getEngine().runRenderLoop(() => scene.render());
  await draw(scene);
}

export function stopGizmo() {
  scene.getEngine().stopRenderLoop();
  return GetCurvedController(mesh).options.planeOrigin;
}
