import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import {
  Color3PropertyLine,
  PropertyLine,
  Slider,
  StringDropdownPropertyLine,
  SwitchPropertyLine,
  TextInput,
} from "@babylonjs/inspector";
import { createElement, type ReactNode } from "react";
import type { CurvedController } from "../babylon/controller/curvedController.js";
import { type CurvedControl, GetCurvedControls } from "../babylon/inspectable/curvedControls.js";
import { useChanges } from "./useChanges.js";

const SHOWN_DIGITS = 6;

/** The controls of one group of options. */
export function OptionSection({ controller, group }: { controller: CurvedController; group: string }): ReactNode {
  useChanges(controller);
  const controls = GetCurvedControls(controller).filter((control) => control.group === group);
  if (controls.length === 0) return createElement("small", null, "These options have no effect just now.");
  return controls.map((control) =>
    createElement("div", { key: control.name, "data-option": control.name }, lineOf(control)),
  );
}

function lineOf(control: CurvedControl): ReactNode {
  const line = { label: control.label, uniqueId: control.name, description: control.hint };
  switch (control.type) {
    case "switch":
      return createElement(SwitchPropertyLine, { ...line, value: control.value, onChange: control.set });
    case "choice": {
      const options = control.entries.map(({ key, label }) => ({ value: key, label }));
      return createElement(StringDropdownPropertyLine, {
        ...line,
        options,
        value: control.value,
        onChange: control.set,
      });
    }
    case "color": {
      const onChange = (color: Color3): void => control.set(color.toHexString().toLowerCase());
      return createElement(Color3PropertyLine, { ...line, value: Color3.FromHexString(control.value ?? ""), onChange });
    }
    case "number":
      return createElement(PropertyLine, line, numberInputs(control));
    case "vector":
      return createElement(PropertyLine, line, vectorInputs(control));
  }
}

/** Babylon's own slider line is neither logarithmic nor ever empty, and shows four decimals at most. */
function numberInputs({ label, unset, value, slider, set }: Extract<CurvedControl, { type: "number" }>): ReactNode {
  const box = numberBox(label, unset, value, set);
  if (!slider) return columns("70px", box);
  const { min, max, step, position } = slider;
  const onChange = (moved: number): void => set(slider.valueAt(moved));
  return columns("120px 70px", createElement(Slider, { min, max, step, value: position, onChange }), box);
}

function vectorInputs({ label, unset, value, set }: Extract<CurvedControl, { type: "vector" }>): ReactNode {
  const boxes = [..."xyz"].map((name, axis) =>
    numberBox(`${label} ${name}`, unset, value?.[axis], (x) =>
      set(x === undefined ? undefined : (value ?? [0, 0, 0]).with(axis, x)),
    ),
  );
  return columns("repeat(3, 62px)", ...boxes);
}

/** Emptying it unsets the option. Text that is no number gives NaN, which the controller refuses with a message. */
function numberBox(
  label: string,
  placeholder: string | undefined,
  value: number | undefined,
  set: (value: number | undefined) => void,
): ReactNode {
  return createElement(TextInput, {
    "aria-label": label,
    placeholder,
    validateOnlyOnBlur: true,
    value: value === undefined ? "" : String(Number(value.toPrecision(SHOWN_DIGITS))),
    onChange: (text) => set(text.trim() === "" ? undefined : Number(text)),
  });
}

function columns(gridTemplateColumns: string, ...children: ReactNode[]): ReactNode {
  const style = { display: "grid", gridTemplateColumns, alignItems: "center", gap: 4 };
  return createElement("div", { style }, ...children);
}
