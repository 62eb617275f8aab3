import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import {
  Color3PropertyLine,
  PropertyLine,
  Slider,
  StringDropdownPropertyLine,
  SwitchPropertyLine,
  TextInput,
} from "@babylonjs/inspector";
import { createElement, type ReactNode, useEffect, useState } from "react";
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
  const box = createElement(NumberBox, { label, placeholder: unset, value, set });
  if (!slider) return columns("70px", box);
  const { min, max, step, position } = slider;
  const onChange = (moved: number): void => set(slider.valueAt(moved));
  return columns("120px 70px", createElement(Slider, { min, max, step, value: position, onChange }), box);
}

function vectorInputs({ label, unset, value, set }: Extract<CurvedControl, { type: "vector" }>): ReactNode {
  const boxes = [..."xyz"].map((name, axis) =>
    createElement(NumberBox, {
      label: `${label} ${name}`,
      placeholder: unset,
      value: value?.[axis],
      set: (x) => set(x === undefined ? undefined : (value ?? [0, 0, 0]).with(axis, x)),
    }),
  );
  return columns("repeat(3, 62px)", ...boxes);
}

interface NumberBoxProps {
  label: string;
  placeholder: string | undefined;
  value: number | undefined;
  set(value: number | undefined): void;
}

/** Emptying it unsets the option. Text that is no number gives NaN, which the controller refuses with a message. */
function NumberBox({ label, placeholder, value, set }: NumberBoxProps): ReactNode {
  // The input follows only a change of its value. So it is given what was typed once, and a refused value goes back.
  const [typed, setTyped] = useState<string>();
  useEffect(() => setTyped(undefined), [typed]);
  return createElement(TextInput, {
    "aria-label": label,
    placeholder,
    validateOnlyOnBlur: true,
    value: typed ?? (value === undefined ? "" : String(Number(value.toPrecision(SHOWN_DIGITS)))),
    onChange(text) {
      setTyped(text);
      set(text.trim() === "" ? undefined : Number(text));
    },
  });
}

function columns(gridTemplateColumns: string, ...children: ReactNode[]): ReactNode {
  const style = { display: "grid", gridTemplateColumns, alignItems: "center", gap: 4 };
  return createElement("div", { style }, ...children);
}
