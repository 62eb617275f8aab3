// npm run picture -- EXAMPLE.ts OUT.png [--webgpu] [--right-handed] [--size 960x600]: draws an example into a file.
import { parseArgs } from "node:util";
import { openPage } from "./chromium.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    webgpu: { type: "boolean" },
    "right-handed": { type: "boolean" },
    size: { type: "string", default: "960x600" },
  },
});
const [width, height] = values.size.split("x").map(Number);
const { page, problems, close } = await openPage(positionals[0], { width, height });
try {
  page.on("console", (message) => message.type() === "log" && console.log(message.text()));
  await page.evaluate(`(async () => {
    const scene = await exported.createScene(${JSON.stringify({ webgpu: values.webgpu, rightHanded: values["right-handed"] })});
    await (await exported.example()).default(scene);
    await exported.draw(scene);
  })()`);
  await page.screenshot({ path: positionals[1], timeout: 120_000 });
} finally {
  for (const problem of problems) console.error(problem);
  await close();
}
process.exitCode = problems.length > 0 ? 1 : 0;
