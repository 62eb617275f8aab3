// npm run thumbnails -- [KIND | KIND/NAME …]: draws the gallery's pictures, of the named examples or of all.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { openPage } from "./chromium.js";
import { exampleIds } from "./examples.js";

const [WIDTH, HEIGHT] = [480, 300];
/** Drawn this much larger and then scaled down, which smooths lines that shaders draw. */
const OVERSIZE = 1.5;
const QUALITY = 0.85;

const wanted = process.argv.slice(2);
const isWanted = (id: string) => wanted.length === 0 || wanted.some((name) => `${id}/`.startsWith(`${name}/`));

for (const id of exampleIds().filter(isWanted)) {
  const size = { width: OVERSIZE * WIDTH, height: OVERSIZE * HEIGHT };
  const { page, problems, close } = await openPage(`demo/examples/${id}.ts`, size);
  try {
    const url: string = await page.evaluate(`(async () => {
      const scene = await exported.createScene();
      await (await exported.example()).default(scene);
      // Legends cannot be read at this size.
      for (const layer of scene.layers) layer.isEnabled = false;
      scene.getEngine().resize(true);
      await exported.draw(scene);
      const small = Object.assign(document.createElement("canvas"), { width: ${WIDTH}, height: ${HEIGHT} });
      const context = Object.assign(small.getContext("2d"), { imageSmoothingQuality: "high" });
      context.drawImage(document.querySelector("canvas"), 0, 0, small.width, small.height);
      return small.toDataURL("image/jpeg", ${QUALITY});
    })()`);
    if (problems.length > 0) throw new Error(`${id}: ${problems.join("\n")}`);
    const file = `demo/thumbnails/${id}.jpg`;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, Buffer.from(url.split(",")[1], "base64"));
    console.log(file);
  } finally {
    await close();
  }
}
