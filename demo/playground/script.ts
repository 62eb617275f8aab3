/// <reference types="webpack/module" />
import * as babylon from "@babylonjs/core";
import * as babylonGui from "@babylonjs/gui";
import * as curved from "babylon-curved";
import * as curvedGui from "babylon-curved/gui";
import { transform } from "sucrase";
import * as studio from "../studio.js";
import type { OpenedFiles } from "./openedFiles.js";

const PACKAGES = new Map<string, object>([
  ["@babylonjs/core", babylon],
  ["@babylonjs/gui", babylonGui],
  ["babylon-curved", curved],
  ["babylon-curved/pure", curved],
  ["babylon-curved/core", curved],
  ["babylon-curved/gui", curvedGui],
]);
/** These are large, and are fetched for a script that names them. */
const LAZY_PACKAGES = new Map<string, () => Promise<object>>([
  ["@babylonjs/inspector", () => import(/* webpackExports: "ShowInspector" */ "@babylonjs/inspector")],
  ["babylon-curved/inspector", () => import("babylon-curved/inspector")],
]);
const shapes = import.meta.webpackContext("../shapes", { regExp: /^\.\/\w+\.ts$/ });

/** What stack traces and the browser's debugger call the script. */
const SCRIPT_NAME = "playground-script.ts";

// The script's own line must not drop off the end of a trace from deep in a library.
Object.assign(Error, { stackTraceLimit: 100 });

/** Compiles a module of TypeScript, without checking its types, and calls its default export. */
export async function runScript(code: string, scene: babylon.Scene, files?: OpenedFiles): Promise<void> {
  // Sucrase keeps every statement on its line, and so does this wrapper.
  const compiled = transform(code, { transforms: ["typescript", "imports"], disableESTransforms: true }).code;
  for (const [name, fetchIt] of LAZY_PACKAGES) if (code.includes(name)) PACKAGES.set(name, await fetchIt());
  const load = (0, eval)(`(async (require, exports) => {${compiled}\n})\n//# sourceURL=${SCRIPT_NAME}`);
  const exported: { default?: unknown } = {};
  await load(importModule, exported);
  if (typeof exported.default !== "function") {
    throw new Error("The script needs a function to run: export default async function (scene: Scene) { … }");
  }
  await exported.default(scene, files);
}

function importModule(name: string): unknown {
  const known = PACKAGES.get(name);
  if (known) return known;
  if (name.endsWith("/studio.js")) return studio;
  const shape = `./${/\/shapes\/(\w+)\.js$/.exec(name)?.[1]}.ts`;
  if (shapes.keys().includes(shape)) return shapes(shape);
  const packages = [...new Set([...PACKAGES.keys(), ...LAZY_PACKAGES.keys()])].join(", ");
  throw new Error(`The playground has no module "${name}". It has ${packages}, the studio and the demo's shapes.`);
}

/** What went wrong, for a person. */
export interface Problem {
  message: string;
  /** Of the script, from 1, if the error came through it. */
  line?: number;
}

export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error)) return { message: String(error) };
  const { loc, innerError } = error as { loc?: { line: number }; innerError?: unknown };
  if (loc) return { message: error.message.replace(/ \(\d+:\d+\)$/, ""), line: loc.line };
  // Babylon's loading calls wrap the error that names the cause.
  const cause = innerError instanceof curved.CurvedError ? innerError : error;
  const line = `${cause.stack}\n${error.stack}`.split(`${SCRIPT_NAME}:`)[1];
  return { message: cause.message, line: parseInt(line) || undefined };
}
