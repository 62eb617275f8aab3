// npm run bench [-- NAME…]: runs the files of test/bench/jobs, each in a process of its own, and prints their rows.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";

const all = readdirSync("test/bench/jobs").map((file) => file.replace(/\.ts$/, ""));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.filter((name) => !all.includes(name));
if (unknown.length > 0) throw new Error(`No benchmark is called ${unknown.join(", ")}. There are: ${all.join(", ")}.`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
mkdirSync("build/scripts", { recursive: true });
for (const name of names) {
  const entry = `build/scripts/${name}.ts`;
  writeFileSync(
    entry,
    `import rows from "../../test/bench/jobs/${name}.js";
     import { printRow } from "../../test/bench/printRow.js";
     for await (const row of rows()) printRow(row);`,
  );
  console.log(`\n== ${name}`);
  if (spawnSync(process.execPath, ["test/runTypeScript.mjs", entry], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
