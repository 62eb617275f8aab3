// npm run fuzz [-- PARSER… --cases N --seed N]: cuts and mutates the fixtures, and saves each find in build/fuzz.
import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { fuzz } from "./fuzz.js";
import { PARSERS } from "./parsers.js";

const MOST_SECONDS = 1;
const MOST_MEGABYTES = 200;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cases: { type: "string", default: "100000" }, seed: { type: "string", default: "0" } },
});
const all = Object.keys(PARSERS);
const unknown = positionals.filter((name) => !all.includes(name));
if (unknown.length > 0) throw new Error(`No parser is called ${unknown.join(", ")}. There are: ${all.join(", ")}.`);

mkdirSync("build/fuzz", { recursive: true });
for (const name of positionals.length > 0 ? positionals : all) {
  let [results, finds, slowest, largest] = [0, 0, 0, 0];
  for (const { seed, bytes, read, crash, seconds, megabytes } of fuzz(PARSERS[name], +values.seed, +values.cases)) {
    results += Number(read);
    [slowest, largest] = [Math.max(slowest, seconds), Math.max(largest, megabytes)];
    if (!crash && seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES) continue;
    finds++;
    writeFileSync(`build/fuzz/${name}-${seed}`, bytes);
    console.log(`build/fuzz/${name}-${seed}:`, crash ?? `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
    process.exitCode = 1;
  }
  const worst = `at most ${slowest.toFixed(2)} s and ${largest.toFixed(0)} MB`;
  console.log(`${name}: ${values.cases} cases, ${results} of them read, ${finds} finds; ${worst}`);
}
