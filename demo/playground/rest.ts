import type { Engine, Scene, WebGPUEngine } from "@babylonjs/core";
import { GetCurvedControllers } from "babylon-curved";
import { byId } from "./dom.js";

/** In case something changes the scene unnoticed. */
const LONGEST_REST_MILLISECONDS = 10_000;
/** The second frame shows what the first has only prepared. */
const FRAMES_AFTER_A_CHANGE = 2;
const INPUT_EVENTS = ["pointerdown", "pointermove", "pointerup", "wheel", "keydown", "input"];

export function drawsInSoftware(engine: Engine | WebGPUEngine): boolean {
  return /swiftshader|llvmpipe|software|basic render/i.test(engine.getInfo().renderer);
}

export function actsInEveryFrame(code: string): boolean {
  return /on(Before|After)\w+Observable|register(Before|After)Render|setInterval|requestAnimationFrame/.test(code);
}

/** Without a graphics card a frame can take a second, and would starve the page. So a scene that stands still rests. */
export class Rest {
  private framesOwed = FRAMES_AFTER_A_CHANGE;
  private lastFrame = 0;

  public constructor(private readonly scene: Scene) {
    const wake = (): void => void (this.framesOwed = FRAMES_AFTER_A_CHANGE);
    const listening = new AbortController();
    // The Inspector is on the stage too.
    const stage = byId("stage");
    for (const type of INPUT_EVENTS)
      stage.addEventListener(type, wake, { capture: true, passive: true, signal: listening.signal });
    for (const { onChangedObservable } of GetCurvedControllers(scene)) onChangedObservable.add(wake);
    scene.activeCamera?.onViewMatrixChangedObservable.add(wake);
    scene.onNewMeshAddedObservable.add(wake);
    const resizing = scene.getEngine().onResizeObservable.add(wake);
    scene.onDisposeObservable.addOnce(() => (listening.abort(), resizing.remove()));
  }

  /** Ask once before each frame. */
  public isResting(): boolean {
    const { scene } = this;
    const moves = scene.animatables.some(({ paused }) => !paused) || scene.particleSystems.length > 0;
    if (!moves && this.framesOwed === 0 && performance.now() - this.lastFrame < LONGEST_REST_MILLISECONDS) return true;
    if (this.framesOwed > 0 && scene.isReady()) this.framesOwed--;
    this.lastFrame = performance.now();
    return false;
  }
}
