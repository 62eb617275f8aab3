import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((file) => (file.endsWith(".md") ? join("docs", file) : []))];

test("every code sample in the manual compiles", () => {
  const folder = "build/samples";
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const page of PAGES) {
    const text = readFileSync(page, "utf8");
    for (const { 1: code, index } of text.matchAll(/^```ts\n(.*?)^```/gms))
      writeFileSync(
        join(folder, `${page.replace(/\W/g, "-")}-${text.slice(0, index).split("\n").length}.ts`),
        `${code}export {};`,
      );
  }
  expect(readdirSync(folder).length).toBeGreaterThan(10);
  writeFileSync(join(folder, "scene.d.ts"), 'declare const scene: import("@babylonjs/core").Scene;');
  const declarations = "../../plugin/**/*.d.ts";
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({
      extends: "../../tsconfig.json",
      compilerOptions: { types: ["node"] },
      include: ["*.ts", declarations],
    }),
  );
  const { stdout, status } = spawnSync(resolve("node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});

test.each(PAGES)("the links and pictures of %s are there", (page) => {
  const links = [
    ...readFileSync(page, "utf8")
      .replace(/```.*?```|`.*?`/gs, "")
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ];
  expect(links.map(([, path]) => path).filter((path) => !existsSync(join(dirname(page), path)))).toEqual([]);
});
