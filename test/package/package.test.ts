import { build } from "esbuild";
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { lagrangeCellType, writeVtu } from "babylon-curved/core";
import { launchChromium, readUnder, serve, watchedPage } from "../browser/chromium.js";
import { gridMesh, shear } from "../support/cellMeshes.js";
import { describeWith } from "../support/needs.js";

jest.setTimeout(420_000);

/** The ends of the tested range of Babylon. */
const [OLDEST, NEWEST] = ["9.28.0", "9.35.0"];
const EXPECTED = { volume: expect.closeTo(1, 9), drawn: [true, true] };
const HEAD = '<!doctype html><link rel="icon" href="data:,"><canvas></canvas>';

/** Without npm's own variables, which would point a nested npm at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|npm_(package|lifecycle|config_local_prefix))/.test(name)),
);
const tool = (name) => resolve("node_modules/.bin", name);

async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

describeWith(["chromium", "registry"], "the package, outside the checkout", () => {
  let root;
  let browser;
  const folder = (...parts) => join(root, ...parts);

  async function install(name, source, version) {
    cpSync("test/package/project", folder(name), { recursive: true });
    writeFileSync(folder(name, "package.json"), JSON.stringify({ private: true, type: "module" }));
    writeFileSync(
      folder(name, "cube.vtu"),
      writeVtu(gridMesh(lagrangeCellType("hexahedron", 2), 1, { map: shear, fields: { f: ([x]) => x } })),
    );
    const quiet = ["--prefer-offline", "--no-audit", "--no-fund"];
    await run(folder(name), "npm", "install", ...quiet, source, `@babylonjs/core@${version}`, `babylonjs@${version}`);
  }

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "babylon-curved-"));
    const isSource = (path) => !/^(node_modules|build|dist|\.git)$/.test(relative(".", path));
    cpSync(".", folder("repository"), { recursive: true, filter: isSource });
    const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
    for (const command of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
      await run(folder("repository"), "git", ...command);
    const fromGit = install("git", `git+${pathToFileURL(folder("repository"))}`, NEWEST);
    symlinkSync(resolve("node_modules"), folder("repository", "node_modules"));
    const packed = run(folder("repository"), "npm", "pack", "--pack-destination", root);
    await Promise.all([
      fromGit,
      packed.then((output) => install("pack", folder(output.trim().split("\n").pop()), OLDEST)),
    ]);
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    rmSync(root, { recursive: true, force: true });
  });

  /** The page must give the result, with its long jobs done by workers that answered. */
  async function expectPage(project, html, output = ".") {
    const server = await serve((path) =>
      path === "/" ? html : (readUnder(folder(project, output), path) ?? readUnder(folder(project), path)),
    );
    const { page, problems } = await watchedPage(browser, { width: 100, height: 100 });
    try {
      await page.addInitScript(`globalThis.finished = 0; globalThis.Worker = class extends Worker {
        constructor(...given) { super(...given); this.addEventListener("message", ({ data }) => (finished += data.type === "done")); } }`);
      await page.goto(server.url);
      expect([await page.evaluate("globalThis.result"), problems]).toEqual([EXPECTED, []]);
      expect(await page.evaluate("finished")).toBeGreaterThanOrEqual(2);
      return await page.evaluate("globalThis.BABYLON && Object.keys(BABYLON)");
    } finally {
      await page.close();
      server.close();
    }
  }

  describe.each(["pack", "git"])("installed from %s", (project) => {
    test("works in plain Node", async () => {
      const output = await run(folder(project), process.execPath, "inNode.js");
      expect(JSON.parse(output.trim().split("\n").pop())).toEqual(EXPECTED);
    });

    test("works by script tag, where Babylon's global has all that it uses", async () => {
      const scripts = ["babylonjs/babylon.js", "babylon-curved/dist/babylon-curved.js"].map(
        (path) => `<script src="node_modules/${path}"></script>`,
      );
      const start = `<script type="module">import { use } from "./use.js";
        globalThis.result = use(BABYLON, BabylonCurved, new BABYLON.Engine(document.querySelector("canvas")), "/cube.vtu");</script>`;
      const names = await expectPage(project, HEAD + scripts.join("") + start);
      const dist = folder(project, "node_modules/babylon-curved/dist/babylon");
      const files = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith(".js"));
      const imports = files.flatMap((file) => [
        ...readFileSync(join(dist, file), "utf8").matchAll(/import \{([^}]*)\} from "@babylonjs\/core/g),
      ]);
      const used = new Set(imports.flatMap(([, list]) => list.split(",").flatMap((name) => name.match(/\w+/) ?? [])));
      expect(
        [...used].filter((name) => !names.includes(name) && !/^Register(StandardMaterial|MathVector)$/.test(name)),
      ).toEqual([]);
    });
  });

  test("works through webpack, with no set-up", async () => {
    await run(
      folder("pack"),
      tool("webpack"),
      "./bundled.js",
      "--mode=production",
      "--no-optimization-minimize",
      "--no-optimization-concatenate-modules",
    );
    await expectPage("pack", `${HEAD}<script src="main.js"></script>`, "dist");
  });

  test("works through Vite, with no set-up", async () => {
    writeFileSync(folder("git", "index.html"), `${HEAD}<script type="module" src="./bundled.js"></script>`);
    await run(folder("git"), tool("vite"), "build", "--logLevel=error");
    await expectPage("git", readFileSync(folder("git", "dist/index.html")), "dist");
  });

  test("has types that a strict project accepts, and publint finds nothing", async () => {
    const options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
    expect(await run(folder("pack"), tool("tsc"), ...options, "typed.ts")).toBe("");
    expect(
      await run(".", tool("publint"), "--strict", "--pack", "false", folder("pack/node_modules/babylon-curved")),
    ).toMatch(/All good/);
  });

  test("costs at most 30 kB gzipped for subdivision alone", async () => {
    const stdin = {
      contents: 'export { CreateSubdivisionSurface } from "babylon-curved/pure";',
      resolveDir: folder("pack"),
    };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      write: false,
      format: "esm",
      external: ["@babylonjs/*"],
    });
    expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(30_000);
  });
});
