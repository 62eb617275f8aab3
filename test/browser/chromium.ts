import { build } from "esbuild";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { chromiumPath, sharedPath } from "../support/needs.js";

const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const launchChromium = () => chromium.launch({ executablePath: chromiumPath(), args: [...QUIET, ...WEBGPU] });

/** Serves on the loopback address. `find` gives the body for a path, or nothing. */
export async function serve(find) {
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://localhost").pathname);
    const body = await find(path);
    const type = path.endsWith("/") ? TYPES[".html"] : TYPES[extname(path)];
    response
      .writeHead(body === undefined ? 404 : 200, { "content-type": type ?? "application/octet-stream" })
      .end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

export function readUnder(folder, path) {
  const file = join(resolve(folder), join("/", path));
  return existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined;
}

/** A new page, and a list that collects its errors and its requests to other hosts, which are refused. */
export async function watchedPage(browser, viewport) {
  const page = await browser.newPage({ viewport });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack ?? String(error)));
  page.on("console", (message) => {
    const invalidGpuCall =
      message.type() === "warning" && /GL_INVALID|WebGL: INVALID|uncaptured error|WGSL/.test(message.text());
    if (message.type() === "error" || invalidGpuCall) problems.push(message.text());
  });
  await page.route(
    (url) => url.protocol.startsWith("http") && !["127.0.0.1", "localhost"].includes(url.hostname),
    (route) => (problems.push(`A request left localhost: ${route.request().url()}`), route.abort()),
  );
  return { page, problems };
}

async function bundle(options) {
  const { outputFiles } = await build({
    bundle: true,
    write: false,
    format: "esm",
    target: "es2022",
    logLevel: "error",
    ...options,
  });
  return outputFiles[0].text;
}

const PAGE = `<!doctype html><link rel="icon" href="data:,"><body style="margin:0">
<canvas style="display:block;width:100vw;height:100vh;outline:none"></canvas>`;

/**
 * Opens a page with a canvas and loads a module (a path from the checkout's root), whose exports `call` runs.
 * The page can fetch `models/…` (the playground's), `fixtures/…`, `shared/…`, and whatever `files` holds.
 */
export async function openPage(module, { width = 400, height = 400, files = {} } = {}) {
  const contents = `export * from "./${module}"; export { createScene, draw } from "./test/browser/stage.ts";
    export const example = () => import("./${module}");`;
  const script = await bundle({ stdin: { contents, resolveDir: resolve(".") } });
  const folders = { models: "demo/models", fixtures: "test/fixtures", shared: sharedPath() };
  let worker;
  const server = await serve((path) => {
    if (path === "/") return PAGE;
    if (path === "/page.js") return script;
    if (path === "/worker.js") return (worker ??= bundle({ entryPoints: ["plugin/babylon/workers/worker.ts"] }));
    const [, first, ...rest] = path.split("/");
    return Object.hasOwn(folders, first) ? readUnder(folders[first], rest.join("/")) : files[path.slice(1)];
  });
  const browser = await launchChromium();
  const { page, problems } = await watchedPage(browser, { width, height });
  await page.goto(server.url);
  await page.evaluate(`import("/page.js").then((module) => { globalThis.exported = module; })`);
  return {
    page,
    problems,
    call: (name, ...args) => page.evaluate(`exported.${name}(...${JSON.stringify(args)})`),
    /** What is on screen: RGBA bytes, rows from the top. */
    pixels: async () => PNG.sync.read(await page.screenshot({ timeout: 120_000 })),
    close: async () => {
      await browser.close();
      server.close();
    },
  };
}
