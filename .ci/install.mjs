// Installs the packages on a fresh clone, so that `npm start` and `npm test` need no step before them.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const wanted = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
if (wanted.some((name) => !existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  execSync("npm ci --include=dev --ignore-scripts", { cwd: root, stdio: "inherit" });
}
