// Runs in the page: a fair surface seen along z, with one output of a block as its colour.
import {
  Camera,
  FragmentOutputBlock,
  FreeCamera,
  GradientBlock,
  NodeMaterial,
  Vector3,
  Color3,
  GradientBlockColorStep,
  Color4,
} from "@babylonjs/core";
import {
  CreateFairSurfaceAsync,
  createPolygonMesh,
  type FairSurfaceController,
  GetCurvedController,
} from "../../../../plugin/index.js";
import { createScene, draw } from "../../../browser/stage.js";

let scene;
let mesh;

/** The model's square from -1/2 to 1/2 fills the canvas. */
export async function open(settings, positions, faces) {
  scene?.getEngine().dispose();
  const canvas = document.querySelector("canvas");
  canvas.replaceWith(canvas.cloneNode());
  scene = await createScene({ ...settings, antialias: false });
  scene.clearColor = new Color4(1, 0, 1, 1);
  const camera = new FreeCamera("camera", new Vector3(0, 0, settings.rightHanded ? 1e4 : -1e4), scene);
  camera.setTarget(Vector3.Zero());
  Object.assign(camera, { mode: Camera.ORTHOGRAPHIC_CAMERA, minZ: 9990, maxZ: 10010 });
  Object.assign(camera, { orthoLeft: -0.5, orthoRight: 0.5, orthoBottom: -0.5, orthoTop: 0.5 });
  mesh = await CreateFairSurfaceAsync(
    "fair",
    { source: createPolygonMesh(positions, faces), optimize: false, tolerance: 1e-4 },
    scene,
  );
}

/** Draws a view in plain grey from 0 to 1, with a material that has been saved and loaded. */
export async function showInGrey(options) {
  GetCurvedController(mesh).update(options);
  const view = mesh.material;
  await draw(scene);
  const material = NodeMaterial.Parse(view.serialize(), scene, "", view.shaderLanguage);
  const colours = material.getBlockByName("colours") as GradientBlock;
  colours.colorSteps = [new GradientBlockColorStep(0, Color3.Black()), new GradientBlockColorStep(1, Color3.White())];
  const { rgb } = material.getBlockByName("fragment") as FragmentOutputBlock;
  rgb.connectedPoint.disconnectFrom(rgb);
  colours.output.connectTo(rgb);
  material.build();
  mesh.material = material;
  await draw(scene);
}

/** How many meshes and textures of nets are left once the mesh is disposed. */
export function leftovers() {
  mesh.dispose();
  return scene.textures.filter((texture) => texture.getSize().width > 1000).length + scene.meshes.length;
}

/** Fairs the surface once for each height of its middle vertex. Returns where that vertex ended, and the workers' fates. */
export async function drag(heights) {
  const counts = { started: 0, ended: 0 };
  const { Worker: Original } = globalThis;
  globalThis.Worker = class extends Original {
    constructor(url, options) {
      super(url, options);
      counts.started++;
    }
    terminate() {
      super.terminate();
      counts.ended++;
    }
  };
  const controller = GetCurvedController<FairSurfaceController>(mesh);
  const found = [];
  for (const height of heights) {
    await controller.updateAsync({ optimize: true, refinements: 1, through: [{ vertex: 0, point: [0, 0, height] }] });
    found.push(controller.surface.positions[3 * controller.surface.cellNodes[0] + 2]);
  }
  controller.dispose();
  globalThis.Worker = Original;
  return { found, ...counts };
}
