// node test/runTypeScript.mjs FILE.ts [ARGUMENTS]: bundles a script, then runs it in plain Node at full speed.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";

const [entry, ...rest] = process.argv.slice(2);
const outfile = `build/scripts/${process.pid}.mjs`;
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
  sourcemap: "inline",
});
const flags = ["--enable-source-maps", "--expose-gc", ...process.execArgv];
const { status } = spawnSync(process.execPath, [...flags, outfile, ...rest], { stdio: "inherit" });
rmSync(outfile);
process.exit(status ?? 1);
