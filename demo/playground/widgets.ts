import type { CurvedControl } from "babylon-curved";
import { element } from "./dom.js";

type Of<Type> = Extract<CurvedControl, { type: Type }>;

/** The inputs of one control, and the way to bring them up to date. */
interface Inputs<Control> {
  /** The first is the one that the label names. */
  parts: HTMLElement[];
  show(control: Control): void;
}

/** One row of the panel. It is kept while the option's value changes, so that it keeps the focus and a drag. */
export class Widget {
  public readonly row: HTMLElement;

  private readonly inputs: Inputs<CurvedControl>;
  private readonly clear: HTMLButtonElement | undefined;

  public constructor(control: CurvedControl, set: (value: unknown) => void) {
    const { type, name, label, hint = "", unset } = control;
    this.inputs = MAKERS[type](control as never, set) as Inputs<CurvedControl>;
    const [first] = this.inputs.parts;
    first.id = `option-${name}`;
    this.row = element(
      "div",
      { className: `row ${type}`, title: hint },
      element("label", { htmlFor: first.id }, label),
    );
    this.row.append(...this.inputs.parts);
    if (unset && type !== "choice") {
      const onclick = (): void => (set(undefined), first.focus());
      this.clear = element("button", { className: "clear", ariaLabel: `${label}: ${unset}`, onclick }, unset);
      this.row.firstChild!.after(this.clear);
    }
  }

  public show(control: CurvedControl): void {
    this.inputs.show(control);
    this.row.classList.toggle("unset", control.value === undefined);
    if (this.clear) this.clear.hidden = control.value === undefined;
  }
}

const MAKERS = {
  number({ label, unset = "" }: Of<"number">, set: (value?: number) => void): Inputs<Of<"number">> {
    const range = element("input", { type: "range" });
    const box = new NumberBox(`${label}, as a number`, unset, set);
    return {
      parts: [range, box.input],
      show({ slider, value }) {
        box.show(value);
        range.hidden = !slider;
        if (!slider) return;
        const { min, max, step, position } = slider;
        Object.assign(range, { min, max, step, value: position, ariaValueText: String(value ?? unset) });
        const fill = (): void => range.style.setProperty("--fill", `${(100 * (+range.value - min)) / (max - min)}%`);
        range.oninput = () => (fill(), set(slider.valueAt(range.valueAsNumber)));
        fill();
      },
    };
  },

  switch(_control: Of<"switch">, set: (value: boolean) => void): Inputs<Of<"switch">> {
    const input = element("input", { type: "checkbox", role: "switch", onchange: () => set(input.checked) });
    return { parts: [input], show: ({ value }) => (input.checked = value) };
  },

  choice(_control: Of<"choice">, set: (key: string) => void): Inputs<Of<"choice">> {
    const select = element("select", { onchange: () => set(select.value) });
    let listed = "";
    return {
      parts: [select],
      show({ entries, value }) {
        const keys = entries.map(({ key }) => key).join();
        if (keys !== listed) select.replaceChildren(...entries.map(({ key, label }) => new Option(label, key)));
        if (select.value !== value) select.value = value;
        listed = keys;
      },
    };
  },

  vector({ label, unset = "" }: Of<"vector">, set: (value: number[]) => void): Inputs<Of<"vector">> {
    const send = (): void => set(boxes.map(({ value }) => value ?? 0));
    const boxes = [..."xyz"].map((axis) => new NumberBox(`${label} ${axis}`, unset, send));
    return {
      parts: boxes.map(({ input }) => input),
      show: ({ value }) => boxes.forEach((box, axis) => box.show(value?.[axis])),
    };
  },

  color(_control: Of<"color">, set: (value: string) => void): Inputs<Of<"color">> {
    const input = element("input", { type: "color", oninput: () => set(input.value) });
    return { parts: [input], show: ({ value = "#000000" }) => (input.value = value) };
  },
};

/** A box for a number in any notation. What is being typed is not overwritten. */
class NumberBox {
  public readonly input: HTMLInputElement;

  private typing = false;

  public constructor(ariaLabel: string, placeholder: string, set: (value?: number) => void) {
    this.input = element("input", { type: "text", ariaLabel, placeholder, spellcheck: false, autocomplete: "off" });
    this.input.oninput = () => (this.typing = true);
    this.input.onblur = () => (this.typing = false);
    this.input.onchange = () => {
      this.typing = false;
      set(this.value);
    };
  }

  /** Text that is no number gives NaN, which the controller refuses with a message. */
  public get value(): number | undefined {
    return this.input.value.trim() === "" ? undefined : Number(this.input.value);
  }

  public show(value: number | undefined): void {
    if (!this.typing) this.input.value = value === undefined ? "" : String(Number(value.toPrecision(6)));
  }
}
