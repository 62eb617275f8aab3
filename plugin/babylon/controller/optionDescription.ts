import { CurvedError } from "../../core/curvedError.js";

interface Described<Value> {
  /** For a person: the Inspector and the playground show it. */
  label: string;
  /** Without one the option may be `undefined`, which means automatic or off. */
  default?: Value;
  /** The stage of the work that a change makes stale. Each kind of surface names its own stages. */
  invalidates: string;
  /** The heading that the control stands under. */
  group?: string;
  /** Shown in the short list of controls, too. */
  main?: boolean;
  /** Set by a controller's `describe` where the option has no effect with the others as they are. Its control is hidden. */
  idle?: boolean;
  /** What its control says while it is `undefined`, where that is not "auto". */
  unset?: string;
  /** Options that its control sets back to their defaults, because their values suit only its former value. */
  resets?: readonly string[];
  /** One sentence of help. */
  hint?: string;
}

interface NumberDescription extends Described<number> {
  type: "number";
  /** The values that are accepted, ends included. */
  min?: number;
  max?: number;
  integer?: boolean;
  /** A slider moves by ratios, and zero is refused. */
  logarithmic?: boolean;
  /** A slider's ends, where they are not `min` and `max`. */
  slider?: readonly [number, number];
}

/** One option, as data. Validation, the Inspector, the playground's controls and saving all read it. */
export type OptionDescription =
  | NumberDescription
  | (Described<boolean> & { type: "boolean" })
  /** Without `choices`, any text or index is accepted here and the controller knows what there is to choose from. */
  | (Described<string> & { type: "choice"; choices?: readonly string[] })
  /** [x, y, z] in the model's coordinates. */
  | (Described<readonly number[]> & { type: "vector" })
  /** "#rrggbb" */
  | (Described<string> & { type: "color" })
  /** Plain data that has no simple control, checked by the code that uses it. It is saved. */
  | (Described<unknown> & { type: "data" })
  /** An object with behaviour, such as a tessellator. It has no control and is not saved. */
  | (Described<unknown> & { type: "code" });

export type OptionDescriptions<Options> = { readonly [Name in keyof Options]-?: OptionDescription };

/**
 * The options with the changes applied. A change to `undefined` goes back to the default.
 * @param current the options so far; without them, the defaults
 * @throws CurvedError for an unknown option or a value that its description does not allow
 */
export function applyOptions<Options extends object>(
  descriptions: OptionDescriptions<Options>,
  changes: Partial<Options>,
  current?: Options,
): Options {
  const described: Record<string, OptionDescription> = descriptions;
  const options: Record<string, unknown> = {};
  for (const name in described) options[name] = current ? current[name as keyof Options] : described[name].default;
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(described, name)) {
      const known = Object.keys(described).join(", ");
      throw new CurvedError("invalid-argument", `There is no option "${name}". The options are: ${known}.`);
    }
    const wanted = value === undefined ? undefined : unmetDemand(described[name], value);
    if (wanted) {
      const shown = typeof value === "string" ? `"${value}"` : String(value);
      throw new CurvedError("invalid-argument", `The option "${name}" is ${shown}. Give ${wanted}.`);
    }
    options[name] = value === undefined ? described[name].default : value;
  }
  return options as Options;
}

function unmetDemand(description: OptionDescription, value: unknown): string | undefined {
  switch (description.type) {
    case "boolean":
      return typeof value === "boolean" ? undefined : "true or false";
    case "vector": {
      const isVector = Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
      return isVector ? undefined : "three finite numbers, as [x, y, z]";
    }
    case "color":
      return typeof value === "string" && /^#[\da-f]{6}$/i.test(value) ? undefined : 'a colour such as "#3366cc"';
    case "choice":
      if (typeof value === "number" && !description.choices) return undefined;
      if (typeof value === "string" && (description.choices?.includes(value) ?? true)) return undefined;
      return description.choices ? `one of: ${description.choices.join(", ")}` : "a name";
    case "number": {
      const { min = -Infinity, max = Infinity, integer, logarithmic } = description;
      const isNumber = typeof value === "number" && (integer ? Number.isInteger(value) : Number.isFinite(value));
      if (isNumber && value >= min && value <= max && (!logarithmic || value > 0)) return undefined;
      const from = min > -Infinity ? ` from ${min}` : logarithmic ? " above zero" : "";
      return `a ${integer ? "whole" : "finite"} number${from}${max < Infinity ? ` up to ${max}` : ""}`;
    }
    default:
      return undefined;
  }
}
