// node .ci/buildKernels.mjs [--check]
// Compiles each AssemblyScript module assembly/NAME.as into generated/NAME.ts, which holds it as base64 so that users
// need no bundler set-up. With --check it writes nothing, and fails if a generated file is out of date.
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const folder = new URL("../plugin/core/math/kernels/", import.meta.url);
const OPTIONS = { optimizeLevel: 3, runtime: "stub", enable: ["simd"], importMemory: true, noAssert: true };

async function generate(name) {
  const source = readFileSync(new URL(`assembly/${name}.as`, folder), "utf8");
  const { error, stderr, binary } = await asc.compileString(source, OPTIONS);
  if (error) throw new Error(`${name}.as does not compile:\n${stderr}`);
  return (
    `// Made from ../assembly/${name}.as by .ci/buildKernels.mjs. Do not edit.\n` +
    `export const ${name}Kernel: string =\n  "${Buffer.from(binary).toString("base64")}";\n`
  );
}

for (const file of readdirSync(new URL("assembly/", folder)).filter((file) => file.endsWith(".as"))) {
  const name = file.slice(0, -".as".length);
  const target = new URL(`generated/${name}.ts`, folder);
  const text = await generate(name);
  if (!process.argv.includes("--check")) writeFileSync(target, text);
  else if (!existsSync(target) || readFileSync(target, "utf8").replaceAll("\r\n", "\n") !== text) {
    console.error(`generated/${name}.ts is out of date. Run: node .ci/buildKernels.mjs`);
    process.exitCode = 1;
  }
}
