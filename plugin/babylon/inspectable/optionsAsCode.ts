import type { CurvedController } from "../controller/curvedController.js";
import { GetPixelTolerance } from "../controller/pixelTolerance.js";

/** What could end a line or an enclosing script element, or hide or reorder text in an editor. */
const UNSAFE_IN_SOURCE = /[<\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/**
 * TypeScript that builds a controller's mesh from a `source` and a `scene`, with the options that differ from their
 * defaults. Names from a file become string literals, whatever they hold.
 */
export function GetCurvedOptionsAsCode({ kind, mesh, options }: CurvedController): string {
  const lines = Object.entries(kind.options).flatMap(([name, description]) => {
    const value = options[name];
    if (value === undefined) return [];
    if (description.type === "code" && value !== null) return `  ${name}, // your own`;
    const text = literalOf(value);
    return text === literalOf(description.default) ? [] : `  ${name}: ${text},`;
  });
  const pixels = GetPixelTolerance(mesh);
  const after = pixels === undefined ? [] : [`SetPixelTolerance(mesh, ${pixels});`];
  const call = `${kind.builder.endsWith("Async") ? "await " : ""}${kind.builder}`;
  return [`const mesh = ${call}(${literalOf(mesh.name)}, {`, "  source,", ...lines, "}, scene);", ...after, ""].join(
    "\n",
  );
}

function literalOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value).replace(UNSAFE_IN_SOURCE, escaped);
  if (typeof value !== "object" || value === null) return String(value);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, literalOf).join(", ")}]`;
  return `{ ${Object.entries(value)
    .map(([key, part]) => `${keyOf(key)}: ${literalOf(part)}`)
    .join(", ")} }`;
}

function keyOf(key: string): string {
  // Only as a computed key is "__proto__" an ordinary property.
  if (key === "__proto__") return `[${literalOf(key)}]`;
  return /^[a-z_]\w*$/i.test(key) ? key : literalOf(key);
}

function escaped(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
