// Runs in the page: an engine on the page's canvas, for tests and pictures.
import { Engine, Scene, WebGPUEngine } from "@babylonjs/core";

export async function createScene({ webgpu = false, antialias = true, rightHanded = false } = {}) {
  const canvas = document.querySelector("canvas");
  const engine = webgpu
    ? new WebGPUEngine(canvas, { antialias })
    : new Engine(canvas, antialias, { preserveDrawingBuffer: true, stencil: true });
  if (engine instanceof WebGPUEngine) await engine.initAsync();
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  return scene;
}

/** Waits for shaders and textures, and draws. */
export async function draw(scene) {
  const engine = scene.getEngine();
  for (let frame = 0; frame < 3; frame++) {
    await scene.whenReadyAsync();
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }
  await new Promise(requestAnimationFrame);
}
