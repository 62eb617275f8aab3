import { readdirSync } from "node:fs";

/** "KIND/NAME" for every demo/examples/KIND/NAME.ts. */
export function exampleIds(): string[] {
  return readdirSync("demo/examples", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => path.replace(/\.ts$/, "").replaceAll("\\", "/"))
    .sort();
}
