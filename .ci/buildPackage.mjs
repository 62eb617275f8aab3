// Builds dist/: ES modules with their types, the worker as text within them, and the file for a script tag.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const BUNDLE = { bundle: true, minify: true, format: "iife", target: "es2022", logLevel: "error" };

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json"], {
  stdio: "inherit",
});

// As text, the worker needs no file of its own, and so nothing of the user's bundler or server.
const { outputFiles } = await build({ ...BUNDLE, entryPoints: ["dist/babylon/workers/worker.js"], write: false });
writeFileSync("dist/babylon/workers/workerText.js", `export default ${JSON.stringify(outputFiles[0].text)};\n`);
writeFileSync(
  "dist/babylon/workers/spawnWorker.js",
  `let address;
export async function spawnWorker() {
  const { default: text } = await import("./workerText.js");
  address ??= URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  return new Worker(address);
}
`,
);
rmSync("dist/babylon/workers/spawnWorker.js.map", { force: true });

/** Takes Babylon from its global, where everything is registered already and the GUI may be missing. */
const babylonFromGlobal = {
  name: "babylon-from-global",
  setup(bundler) {
    bundler.onResolve({ filter: /^@babylonjs\// }, ({ path }) => ({ path: path.split("/")[1], namespace: "global" }));
    bundler.onLoad({ filter: /./, namespace: "global" }, ({ path }) => ({
      contents:
        path === "gui"
          ? `module.exports = globalThis.BABYLON.GUI ?? { Control: class {
               constructor() { throw new Error("The legend and the read-out need babylon.gui.js. Load it before babylon-curved."); } } };`
          : "module.exports = { RegisterStandardMaterial() {}, RegisterMathVector() {}, ...globalThis.BABYLON };",
    }));
  },
};
await build({
  ...BUNDLE,
  stdin: { contents: `export * from "./dist/index.js"; export * from "./dist/babylon/gui/index.js";`, resolveDir: "." },
  globalName: "BabylonCurved",
  // Babylon's Playground runs scripts inside a function, where a declaration would not be global.
  footer: { js: "globalThis.BabylonCurved = BabylonCurved;" },
  outfile: "dist/babylon-curved.js",
  plugins: [babylonFromGlobal],
});
