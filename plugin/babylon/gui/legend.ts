import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { AdvancedDynamicTexture } from "@babylonjs/gui/2D/advancedDynamicTexture.js";
import { Control } from "@babylonjs/gui/2D/controls/control.js";
import { GetCellDisplay, type ShownField } from "../builders/cells/cellDisplay.js";
import { GetCurvedController } from "../controller/curvedController.js";
import { componentLabel, digitsFor, numberText } from "./numberText.js";
import { FAINT_INK, fontOf, INK, Panel, shortened } from "./panel.js";

export interface LegendOptions {
  /** In place of the field's name. */
  title?: string;
  /** Such as "MPa". */
  unit?: string;
  /** Where to show it. By default a full-screen layer of its own. */
  ui?: AdvancedDynamicTexture;
}

const MARGIN = 14;
const PADDING = 12;
const LINE = 17;
const BAR_WIDTH = 14;
const BAR_HEIGHT = 168;
const LABEL_OFFSET = 9;
/** A round tick nearer than this to an end of the bar would run into the end's own label. */
const CLEARANCE = 13;

/** The colour scale of a curved mesh, with round ticks and its true ends. It follows the mesh, and goes with it. */
export class CurvedLegend extends Panel {
  /** What it says: the title, a second line if there is one, and the labels from the top down. */
  public texts: { heading: string[]; labels: { text: string; fraction: number }[] } = { heading: [], labels: [] };

  private shown: ShownField | undefined;

  public constructor(
    private readonly mesh: Mesh,
    private readonly options: LegendOptions = {},
  ) {
    super(`${mesh.name} legend`, mesh.getScene(), options.ui);
    this.horizontalAlignment = Control.HORIZONTAL_ALIGNMENT_LEFT;
    this.verticalAlignment = Control.VERTICAL_ALIGNMENT_BOTTOM;
    this.leftInPixels = MARGIN * this.pixel;
    this.topInPixels = -MARGIN * this.pixel;
    const observers = [
      GetCurvedController(mesh)?.onChangedObservable.add(() => this.follow()),
      mesh.onDisposeObservable.add(() => this.dispose()),
    ];
    this.onDisposeObservable.addOnce(() => observers.forEach((observer) => observer?.remove(true)));
    this.follow();
  }

  protected paint(canvas: CanvasRenderingContext2D, _width: number, height: number): void {
    const { heading, labels } = this.texts;
    for (const [line, text] of heading.entries()) {
      [canvas.font, canvas.fillStyle] = line === 0 ? [fontOf(13, true), INK] : [fontOf(12), FAINT_INK];
      canvas.fillText(text, PADDING, PADDING + (line + 0.4) * LINE);
    }
    const bottom = Math.round(height - PADDING - 4);
    const rows = Math.round(BAR_HEIGHT * this.pixel);
    for (let row = 0; this.shown && row < rows; row++) {
      canvas.fillStyle = `rgb(${this.shown.scale
        .colorAt((row + 0.5) / rows)
        .map((x) => 255 * x)
        .join()})`;
      canvas.fillRect(PADDING, bottom - BAR_HEIGHT, BAR_WIDTH, BAR_HEIGHT * (1 - row / rows));
    }
    canvas.strokeRect(PADDING - 0.5, bottom - BAR_HEIGHT - 0.5, BAR_WIDTH + 1, BAR_HEIGHT + 1);
    [canvas.font, canvas.fillStyle] = [fontOf(12), INK];
    for (const { text, fraction } of labels) {
      const y = Math.round(bottom - fraction * (BAR_HEIGHT - 1)) - 1;
      canvas.fillRect(PADDING + BAR_WIDTH, y, 5, 1);
      canvas.fillText(text, PADDING + BAR_WIDTH + LABEL_OFFSET, y + 1);
    }
  }

  private follow(): void {
    const shown = (this.shown = GetCellDisplay(this.mesh)?.shownField);
    this.isVisible = shown !== undefined;
    if (!shown) return;
    const { scale, component, time } = shown;
    const { title = shown.field, unit } = this.options;
    const details = [[component && shortened(componentLabel(component)), unit].filter(Boolean).join(", ")];
    if (time !== undefined) details.push(`t = ${numberText(time)}`);
    const heading = [shortened(title), ...details.filter(Boolean)];
    const digits = digitsFor(scale.min, scale.max);
    const inner = scale
      .ticks()
      .filter((tick) => BAR_HEIGHT * (0.5 - Math.abs(scale.fractionOf(tick) - 0.5)) >= CLEARANCE);
    const labels = [scale.min, ...inner, scale.max]
      .reverse()
      .map((value) => ({ text: numberText(value, digits), fraction: scale.fractionOf(value) }));
    this.texts = { heading, labels };
    const widths = [
      ...heading.map((text, line) => this.widthOf(text, line === 0 ? 13 : 12, line === 0)),
      ...labels.map(({ text }) => BAR_WIDTH + LABEL_OFFSET + this.widthOf(text, 12)),
    ];
    // Rounding the width up keeps it still while an animation changes the numbers.
    this.resize(
      2 * PADDING + 12 * Math.ceil(Math.max(...widths) / 12),
      2 * PADDING + heading.length * LINE + BAR_HEIGHT + 16,
    );
  }
}
