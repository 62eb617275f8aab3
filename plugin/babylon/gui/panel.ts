import type { Scene } from "@babylonjs/core/scene.pure.js";
import { AdvancedDynamicTexture } from "@babylonjs/gui/2D/advancedDynamicTexture.js";
import { Control } from "@babylonjs/gui/2D/controls/control.js";
import type { Measure } from "@babylonjs/gui/2D/measure.js";
import type { ICanvasRenderingContext } from "@babylonjs/core/Engines/ICanvas.js";

/** Light text on a dark, nearly opaque panel can be read over any scene. */
export const INK = "#f2f5fa";
export const FAINT_INK = "#aeb7c8";
const PAPER = "rgba(17, 21, 30, 0.88)";
const RIM = "rgba(255, 255, 255, 0.18)";
const CORNER_RADIUS = 8;
const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';

const layers = new WeakMap<Scene, { texture: AdvancedDynamicTexture; users: number }>();

/** A control that paints itself in CSS pixels, so that it has one size on every screen. Text is drawn, never parsed. */
export abstract class Panel extends Control {
  private leave: (() => void) | undefined;

  /** @param ui where to show it; by default a full-screen layer that the scene's panels share */
  protected constructor(
    name: string,
    private readonly scene: Scene,
    ui?: AdvancedDynamicTexture,
  ) {
    super(name);
    this.isHitTestVisible = false;
    if (ui) ui.addControl(this);
    else this.joinSharedLayer();
  }

  public override dispose(): void {
    super.dispose();
    const { leave } = this;
    this.leave = undefined;
    leave?.();
  }

  public override _draw(context: ICanvasRenderingContext, _invalidated?: Measure): void {
    const { left, top, width, height } = this._currentMeasure;
    const canvas = context as unknown as CanvasRenderingContext2D;
    const { pixel } = this;
    canvas.save();
    this._applyStates(context);
    canvas.translate(left, top);
    canvas.scale(pixel, pixel);
    canvas.beginPath();
    canvas.roundRect(0.5, 0.5, width / pixel - 1, height / pixel - 1, CORNER_RADIUS);
    [canvas.fillStyle, canvas.strokeStyle, canvas.lineWidth, canvas.textBaseline] = [PAPER, RIM, 1, "middle"];
    canvas.fill();
    canvas.stroke();
    this.paint(canvas, width / pixel, height / pixel);
    canvas.restore();
  }

  /** The size of a CSS pixel in the layer's. */
  protected get pixel(): number {
    return 1 / this.scene.getEngine().getHardwareScalingLevel();
  }

  protected abstract paint(canvas: CanvasRenderingContext2D, width: number, height: number): void;

  protected resize(width: number, height: number): void {
    this.widthInPixels = Math.ceil(width * this.pixel);
    this.heightInPixels = Math.ceil(height * this.pixel);
    this.markAsDirty();
  }

  protected widthOf(text: string, size: number, bold = false): number {
    const canvas = this.host.getContext();
    canvas.font = fontOf(size, bold);
    return canvas.measureText(text).width;
  }

  private joinSharedLayer(): void {
    const { scene } = this;
    const layer = layers.get(scene) ?? {
      texture: AdvancedDynamicTexture.CreateFullscreenUI("curved panels", true, scene),
      users: 0,
    };
    // Else the Tab key could not leave the canvas.
    layer.texture.disableTabNavigation = true;
    layers.set(scene, layer);
    layer.users++;
    layer.texture.addControl(this);
    this.leave = () => {
      if (--layer.users > 0) return;
      layers.delete(scene);
      layer.texture.dispose();
    };
  }
}

export function fontOf(size: number, bold = false): string {
  return `${bold ? 600 : 400} ${size}px ${FONT}`;
}

/** A file's name for something, on one line and of a length that fits. */
export function shortened(name: string, most = 28): string {
  const characters = [...name.replace(/\s+/g, " ")];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}
