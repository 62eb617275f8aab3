import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { launchChromium, readUnder, serve, watchedPage } from "../browser/chromium.js";

const FOLDER = "build/playground";
/** The server has nothing outside this path. */
const PATH = "/any/path%20at/all/";

/** Builds the playground for production, and opens it. With KEEP_BUILD=1 the last build serves again. */
export async function openPlayground(viewport) {
  if (!process.env.KEEP_BUILD) execFileSync("npm", ["run", "--silent", "build:playground"], { stdio: "inherit" });
  const root = decodeURIComponent(PATH);
  const server = await serve((path) =>
    path.startsWith(root) ? readUnder(FOLDER, path.slice(root.length) || "index.html") : undefined,
  );
  const browser = await launchChromium();
  const { page, problems } = await watchedPage(browser, viewport);
  page.setDefaultTimeout(60_000);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(new URL(PATH, server.url).href);
  await page.waitForSelector("body:not([data-state=loading])");

  /** Does something that loads a scene, and gives the state that the page comes to rest in. */
  async function load(action) {
    await page.evaluate(`delete document.body.dataset.state`);
    await action();
    return (await page.waitForSelector("body[data-state]:not([data-state=loading])")).getAttribute("data-state");
  }
  let visits = 0;
  // The count makes an address differ from the one before, so that the page always hears of it.
  const follow = (hash) => load(() => page.evaluate(`location.hash = ${JSON.stringify(`${hash}&visit=${visits++}`)}`));

  return {
    page,
    problems,
    load,
    follow,
    openExample: async (id) => expect(await follow(`#v=1&example=${id}`)).toBe("ready"),
    async run(code) {
      await page.click("#tabs [data-tab=code]");
      await page.fill(".cm-content", code);
      return load(() => page.keyboard.press("Control+Enter"));
    },
    /** @param files bytes by name */
    async drop(files) {
      const listed = JSON.stringify(Object.entries(files).map(([name, bytes]) => [name, [...bytes]]));
      const dataTransfer = await page.evaluateHandle(`${listed}.reduce(
        (transfer, [name, bytes]) => (transfer.items.add(new File([new Uint8Array(bytes)], name)), transfer),
        new DataTransfer())`);
      return load(() => page.dispatchEvent("#stage", "drop", { dataTransfer }));
    },
    async save(format) {
      await page.click("#save");
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[data-format=${format}]`)]);
      return readFileSync(await download.path());
    },
    async copy(click) {
      await page.evaluate(`navigator.clipboard.writeText("")`);
      await click();
      let text = "";
      while (!text) text = await page.evaluate(`navigator.clipboard.readText()`);
      return text;
    },
    triangles: () => page.evaluate(TRIANGLES),
    /** Waits until the scene has another number of triangles, and gives it. */
    async trianglesOtherThan(count) {
      await page.waitForFunction(`${TRIANGLES} !== ${count}`, undefined, { polling: 50 });
      return page.evaluate(TRIANGLES);
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

const TRIANGLES = `scene.meshes.filter((mesh) => mesh.isVisible && !mesh.material?.fillMode && mesh.getClassName() === "Mesh")
  .reduce((sum, mesh) => sum + mesh.getTotalIndices() / 3, 0)`;

/** The part of a picture that is brighter than the studio's background. */
export function coverageOf(png: Buffer): number {
  const { data } = PNG.sync.read(png);
  let covered = 0;
  for (let i = 0; i < data.length; i += 4) if (Math.max(data[i], data[i + 1], data[i + 2]) > 60) covered++;
  return covered / (data.length / 4);
}
