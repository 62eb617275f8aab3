import "@babylonjs/core/Culling/ray.js";
import { PointerEventTypes } from "@babylonjs/core/Events/pointerEvents.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { AdvancedDynamicTexture } from "@babylonjs/gui/2D/advancedDynamicTexture.js";
import { Control } from "@babylonjs/gui/2D/controls/control.js";
import { type CurvedPick, GetCellDisplay } from "../builders/cells/cellDisplay.js";
import { componentLabel, digitsFor, numberText } from "./numberText.js";
import { FAINT_INK, fontOf, INK, Panel, shortened } from "./panel.js";

export interface ProbeReadoutOptions {
  /** Where to show it. By default a full-screen layer of its own. */
  ui?: AdvancedDynamicTexture;
}

const PADDING = 10;
const LINE = 18;
const GAP = 14;
const FROM_POINTER = 16;
const MOST_FIELDS = 6;
const MOST_COMPONENTS = 3;

/** Shows the cell, the true point and the values under the pointer, or under a tap. It goes with its mesh. */
export class CurvedProbeReadout extends Panel {
  /** What is under the pointer. */
  public pick: CurvedPick | undefined;
  /** What it says: a name and a value on each line. */
  public rows: [name: string, value: string][] = [];

  public constructor(
    private readonly mesh: Mesh,
    options: ProbeReadoutOptions = {},
  ) {
    const scene = mesh.getScene();
    super(`${mesh.name} probe`, scene, options.ui);
    this.horizontalAlignment = Control.HORIZONTAL_ALIGNMENT_LEFT;
    this.verticalAlignment = Control.VERTICAL_ALIGNMENT_TOP;
    this.isVisible = false;
    this.zIndex = 1;
    // Picking waits for the next frame, so that a burst of pointer events costs one pick.
    let wanted = false;
    const observers = [
      scene.onPointerObservable.add(({ type, event }) => {
        wanted = type === PointerEventTypes.POINTERTAP || !event.buttons;
        if (!wanted) this.isVisible = false;
      }, PointerEventTypes.POINTERMOVE | PointerEventTypes.POINTERTAP),
      scene.onBeforeRenderObservable.add(() => {
        if (wanted) this.showAt(scene.pointerX, scene.pointerY);
        wanted = false;
      }),
      mesh.onDisposeObservable.add(() => this.dispose()),
    ];
    this.onDisposeObservable.addOnce(() => observers.forEach((observer) => observer.remove(true)));
  }

  /** Reads out what is at a place on the canvas, in CSS pixels. */
  public showAt(x: number, y: number): void {
    const display = GetCellDisplay(this.mesh);
    const info = this.mesh.getScene().pick(x, y, (mesh) => mesh.isEnabled() && GetCellDisplay(mesh) === display);
    const pick = (this.pick = display?.pick(info));
    this.isVisible = pick !== undefined;
    if (!pick) return;
    const shown = display!.shownField;
    const list = (values: number[]): string => values.map((value) => numberText(value)).join(",  ");
    const others = [...pick.values].filter(
      ([name, { length }]) => length <= MOST_COMPONENTS && (length > 1 || name !== shown?.field),
    );
    this.rows = [
      ["Cell", String(pick.id)],
      ["At", list(pick.point)],
      ...others.slice(0, MOST_FIELDS).map(([name, values]): [string, string] => [shortened(name), list(values)]),
    ];
    if (shown) {
      const name = shortened(shown.field) + (shown.component ? `, ${shortened(componentLabel(shown.component))}` : "");
      this.rows.unshift([name, numberText(pick.value!, 2 + digitsFor(shown.scale.min, shown.scale.max))]);
    }
    const [names, values] = [0, 1].map((column) =>
      Math.max(...this.rows.map((row) => this.widthOf(row[column], 12, column === 1))),
    );
    this.resize(2 * PADDING + names + GAP + values, 2 * PADDING + this.rows.length * LINE - 4);
    const { width, height } = this.host.getSize();
    const beside = (at: number, size: number, room: number): number => {
      const after = (at + FROM_POINTER) * this.pixel;
      return after + size <= room ? after : Math.max(0, (at - FROM_POINTER) * this.pixel - size);
    };
    this.leftInPixels = beside(x, this.widthInPixels, width);
    this.topInPixels = beside(y, this.heightInPixels, height);
  }

  protected paint(canvas: CanvasRenderingContext2D, width: number): void {
    for (const [line, [name, value]] of this.rows.entries()) {
      const y = PADDING + (line + 0.5) * LINE - 2;
      [canvas.font, canvas.fillStyle, canvas.textAlign] = [fontOf(12), FAINT_INK, "left"];
      canvas.fillText(name, PADDING, y);
      [canvas.font, canvas.fillStyle, canvas.textAlign] = [fontOf(12, line === 0), INK, "right"];
      canvas.fillText(value, width - PADDING, y);
    }
  }
}
