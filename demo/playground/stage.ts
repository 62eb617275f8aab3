import { Engine, Scene, WebGPUEngine } from "@babylonjs/core";
import { studio } from "../studio.js";
import { element } from "./dom.js";
import { drawsInSoftware, Rest } from "./rest.js";

export type EngineName = "webgl2" | "webgpu";

/** More pixels than this to a CSS pixel cost time and are not seen. */
const MOST_PIXEL_RATIO = 2;

/** The canvas, its engine and the scene on show. A new scene takes the place of the old one only once it is whole. */
export class Stage {
  public scene: Scene | undefined;
  public engineName: EngineName | undefined;
  /** The scene that is being filled. */
  public coming: Scene | undefined;

  private engine: Engine | WebGPUEngine | undefined;
  private rest: Rest | undefined;
  private failed = false;

  /**
   * @param onError told when drawing throws, after which that scene is drawn no more
   * @param letGo awaited before a new scene replaces the one on show
   */
  public constructor(
    private readonly holder: HTMLElement,
    private readonly onError: (error: unknown) => void,
    private readonly letGo: () => Promise<void>,
  ) {
    new ResizeObserver(() => this.engine?.resize()).observe(holder);
    // A full-screen layer of Babylon's GUI takes the Tab key for itself, and the focus could never leave the canvas.
    holder.addEventListener("keydown", (event) => event.key === "Tab" && event.stopPropagation(), { capture: true });
  }

  /** Drops the scenes of the old engine. If the new one cannot start, nothing changes. */
  public async useEngine(name: EngineName): Promise<void> {
    if (name === this.engineName) return;
    // A canvas keeps its first kind of context for good.
    const canvas = element("canvas", { role: "img", ariaLabel: "The scene. Drag or use the arrow keys to turn it." });
    const engine = await createEngine(name, canvas);
    this.clear();
    this.engine?.dispose();
    [this.engine, this.engineName] = [engine, name];
    this.holder.replaceChildren(canvas);
    canvas.tabIndex = engine.canvasTabIndex = 0;
    engine.setHardwareScalingLevel(1 / Math.min(devicePixelRatio, MOST_PIXEL_RATIO));
    engine.runRenderLoop(() => this.draw());
  }

  /**
   * Fills a new scene and shows it. If that throws, the old scene stays.
   * @param mayRest whether frames can be left out while nothing seems to change
   * @returns the scene, or nothing if `cancel` or a later call came first
   */
  public async show(fill: (scene: Scene) => Promise<void>, mayRest: boolean): Promise<Scene | undefined> {
    this.cancel();
    const scene = (this.coming = new Scene(this.engine!));
    const dropped = new Promise((resolve) => scene.onDisposeObservable.addOnce(resolve));
    try {
      await Promise.race([dropped, fill(scene).then(() => whenDrawable(scene))]);
      if (this.coming === scene) await this.letGo();
    } catch (error) {
      if (this.coming !== scene) return undefined;
      this.cancel();
      throw error;
    }
    if (this.coming !== scene) return undefined;
    this.scene?.dispose();
    [this.scene, this.coming, this.failed] = [scene, undefined, false];
    this.rest = mayRest && drawsInSoftware(this.engine!) ? new Rest(scene) : undefined;
    return scene;
  }

  public cancel(): void {
    const { coming } = this;
    this.coming = undefined;
    coming?.dispose();
  }

  public clear(): void {
    this.cancel();
    this.scene?.dispose();
    this.scene = this.rest = undefined;
  }

  /** A new frame, as a PNG. It is read before the browser takes the canvas's pixels away. */
  public picture(): Promise<Blob> {
    const engine = this.engine!;
    engine.beginFrame();
    this.scene!.render();
    engine.endFrame();
    return new Promise((resolve, reject) =>
      engine.getRenderingCanvas()!.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The canvas is empty.")))),
    );
  }

  private draw(): void {
    if (this.coming || this.failed || this.rest?.isResting()) return;
    try {
      this.scene?.render();
    } catch (error) {
      this.failed = true;
      this.onError(error);
    }
  }
}

async function createEngine(name: EngineName, canvas: HTMLCanvasElement): Promise<Engine | WebGPUEngine> {
  if (name === "webgl2") return new Engine(canvas, true, { stencil: true });
  if (!(await WebGPUEngine.IsSupportedAsync))
    throw new Error("This browser offers no WebGPU, so WebGL2 draws the scene.");
  const engine = new WebGPUEngine(canvas, { antialias: true });
  await engine.initAsync();
  return engine;
}

async function whenDrawable(scene: Scene): Promise<void> {
  if (scene.isDisposed) return;
  if (!scene.activeCamera && scene.lights.length === 0) studio(scene);
  if (!scene.activeCamera) scene.createDefaultCameraOrLight(true, false, true);
  await scene.whenReadyAsync();
}
