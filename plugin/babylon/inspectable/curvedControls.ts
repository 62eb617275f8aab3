import type { CurvedController } from "../controller/curvedController.js";
import type { OptionDescription } from "../controller/optionDescription.js";
import { GetPixelTolerance, SetPixelTolerance } from "../controller/pixelTolerance.js";
import type { SurfaceKind } from "../controller/surfaceKind.js";
import { type ControlSlider, sliderOf } from "./controlSlider.js";

interface Control<Type, Value> {
  type: Type;
  /** The option's name. */
  name: string;
  label: string;
  group: string;
  main: boolean;
  hint?: string;
  /** The word for having no value, such as "auto". Only an option that may have none has it. */
  unset?: string;
  /** The newest value that was asked for, which the mesh may not show yet. */
  value: Value;
  /** Starts an update. If it fails, the value goes back and the controller's `error` says why. */
  set(value: Value | undefined): void;
}

/** What a panel needs to draw one option and to change it, whatever it is drawn with. */
export type CurvedControl =
  | (Control<"number", number | undefined> & { slider?: ControlSlider })
  | Control<"switch", boolean>
  /** The values are keys of `entries`. Labels may come from a file: show them as text. */
  | (Control<"choice", string> & { entries: { key: string; label: string }[] })
  | Control<"vector", readonly number[] | undefined>
  | Control<"color", string | undefined>;

const UNGROUPED = "Options";
const PIXEL_SLIDER = [0.1, 10] as const;

/** The values that controls have asked for, by option, while their updates run. */
const requests = new WeakMap<CurvedController, Map<string, { value: unknown }>>();

/** The controls of the options that have an effect just now. Ask again after each `onChangedObservable`. */
export function GetCurvedControls(controller: CurvedController): CurvedControl[] {
  return Object.keys(controller.kind.options).flatMap((name) => {
    const description = controller.describe(name);
    const control = description.idle ? undefined : controlOf(controller, name, description);
    if (!control) return [];
    return name === "tolerance" ? [control, pixelToleranceControl(controller, control.group)] : control;
  });
}

/** The headings that a kind's controls stand under, in order. */
export function groupsOf({ options }: SurfaceKind): string[] {
  const shown = Object.values(options).filter(({ type }) => type !== "data" && type !== "code");
  return [...new Set(shown.map(({ group = UNGROUPED }) => group))];
}

/** Nothing for an option that is data or code. */
export function controlOf(
  controller: CurvedController,
  name: string,
  description: OptionDescription,
): CurvedControl | undefined {
  const { value } = requests.get(controller)?.get(name) ?? { value: controller.options[name] };
  const { label, group = UNGROUPED, main = false, hint } = description;
  const unset = description.default === undefined ? (description.unset ?? "auto") : undefined;
  const set = (wanted: unknown): void => void request(controller, name, wanted, description.resets);
  const common = { name, label, group, main, hint, unset, set };

  const choiceOf = (choices: readonly unknown[], labelOf: (choice: unknown) => string): CurvedControl => {
    const values = [...new Set([...(unset ? [undefined] : []), ...choices, value])];
    const keyOf = (choice: unknown): string => JSON.stringify(choice ?? null);
    return {
      ...common,
      type: "choice",
      value: keyOf(value),
      entries: values.map((own) => ({ key: keyOf(own), label: own === undefined ? `(${unset})` : labelOf(own) })),
      set: (key) => set(key === undefined ? undefined : (JSON.parse(key) ?? undefined)),
    };
  };

  switch (description.type) {
    case "number": {
      const number = value as number | undefined;
      return { ...common, type: "number", value: number, slider: sliderOf(description, number) };
    }
    case "boolean":
      if (unset) return choiceOf([true, false], (on) => (on ? "on" : "off"));
      return { ...common, type: "switch", value: value === true };
    case "choice":
      return choiceOf(description.choices ?? [], String);
    case "vector":
      return { ...common, type: "vector", value: value as readonly number[] | undefined };
    case "color":
      return { ...common, type: "color", value: value as string | undefined };
    default:
      return undefined;
  }
}

/** Not an option, but a way to have one set: see `SetPixelTolerance`. */
function pixelToleranceControl(controller: CurvedController, group: string): CurvedControl {
  const value = GetPixelTolerance(controller.mesh);
  const label = "Pixel tolerance";
  return {
    type: "number",
    name: "pixelTolerance",
    label,
    group,
    main: false,
    hint: "Has the tolerance follow the camera, so that it stays at this many pixels.",
    unset: "off",
    value,
    slider: sliderOf({ type: "number", label, invalidates: "", logarithmic: true, slider: PIXEL_SLIDER }, value),
    set(pixels) {
      try {
        SetPixelTolerance(controller.mesh, pixels);
      } catch (error) {
        controller.error = error as Error;
      }
      controller.onChangedObservable.notifyObservers();
    },
  };
}

async function request(
  controller: CurvedController,
  name: string,
  value: unknown,
  resets: readonly string[] = [],
): Promise<void> {
  if (name === "tolerance" && GetPixelTolerance(controller.mesh)) SetPixelTolerance(controller.mesh, undefined);
  const pending = requests.get(controller) ?? new Map<string, { value: unknown }>();
  const own = { value: value ?? controller.kind.options[name].default };
  requests.set(controller, pending.set(name, own));
  const alongside = resets.filter((other) => Object.hasOwn(controller.kind.options, other));
  const changes = { ...Object.fromEntries(alongside.map((other) => [other, undefined])), [name]: value };
  // A failure stands in the controller's `error`, and a cancelled update is no failure.
  const done = await controller.updateAsync(changes).then(
    () => true,
    () => false,
  );
  if (pending.get(name) !== own) return;
  pending.delete(name);
  if (!done) controller.onChangedObservable.notifyObservers();
}
