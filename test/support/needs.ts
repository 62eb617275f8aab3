import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

/** A path under the folder of public test data, which lies beside the checkout. */
export const sharedPath = (...parts: string[]) => resolve("../shared", ...parts);
export const readShared = (...parts: string[]) => new Uint8Array(readFileSync(sharedPath(...parts)));
export const readSharedJson = (...parts: string[]) => JSON.parse(readFileSync(sharedPath(...parts), "utf8"));

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export const chromiumPath = () => process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");

/** Debian's Python, which is the one that sees Debian's modules. */
export const PYTHON = "/usr/bin/python3";

export const hasPythonModule = (name: string) =>
  spawnSync(PYTHON, ["-c", `import importlib.util as u, sys; sys.exit(not u.find_spec("${name}"))`]).status === 0;

const needs = {
  shared: { met: () => existsSync(sharedPath("data")), what: "the public test data in ../shared" },
  chromium: { met: () => chromiumPath() !== undefined, what: "Chromium (on the PATH, or named by CHROMIUM)" },
  registry: {
    met: () =>
      findProgram("git") &&
      spawnSync("npm", ["view", "fflate", "version", "--fetch-retries=0"], { timeout: 30_000 }).status === 0,
    what: "git, and a package registry that npm can reach",
  },
  vtk: { met: () => hasPythonModule("vtkmodules"), what: "VTK for Python (Debian's python3-vtk9)" },
};

/** A group of tests that needs something from outside the checkout. Without it, the group says so and is skipped. */
export function describeWith(wanted: (keyof typeof needs)[], name: string, body: () => void) {
  const missing = wanted.filter((need) => !needs[need].met()).map((need) => needs[need].what);
  if (missing.length === 0) return describe(name, body);
  process.stderr.write(`Skipped "${name}": it needs ${missing.join(" and ")}.\n`);
  test.skip(name, body);
}
