import { SUBDIVISION_SCHEMES } from "../../plugin/core/subdivision/schemes.js";
import { describeWith } from "../support/needs.js";
import { openPage } from "./chromium.js";

describeWith(["chromium"], "subdivision surfaces in Chromium", () => {
  let browser;
  beforeAll(async () => (browser = await openPage("test/browser/subdivisionPage.ts", { width: 240, height: 240 })));
  afterEach(() => expect(browser.problems).toEqual([]));
  afterAll(() => browser?.close());

  test.each(SUBDIVISION_SCHEMES)("a checker texture shows no tear at the seam with %s", async (scheme) => {
    const row = await browser.call("crossSeam", scheme);
    const edges = row.flatMap((red, x) => (x > 0 && red !== row[x - 1] ? [x] : []));
    const seam = edges.findIndex((x) => Math.abs(x - 120) <= 1);
    // Half of the 16 squares show. A gap or a smear at the seam would add runs, or make the two beside it unequal.
    expect([edges.length - 1, seam]).toEqual([8, 4]);
    expect(Math.abs(edges[seam + 1] + edges[seam - 1] - 2 * edges[seam])).toBeLessThanOrEqual(4);
  });

  describeWith(["shared"], "glTF models", () => {
    test.each([
      ["rigged-figure", [0, 0.5], {}],
      ["rigged-figure", [0, 0.5], { afterSkinning: true }],
      ["morph-sphere", [0, 0.4], {}],
      ["morph-sphere", [0, 0.4], { afterSkinning: true }],
    ])("%s keeps playing its animation at %j with %j", async (name, moments, options) => {
      const { inStep, outOfStep } = await browser.call("animate", name, moments, options);
      expect(Math.min(...inStep)).toBeGreaterThan(0.98);
      expect(Math.min(...outOfStep)).toBeLessThan(0.93);
    });

    test("the truck keeps its three materials", async () => {
      const [before, after] = await browser.call("paintTruck");
      after.forEach((pixels, i) => expect(Math.abs(pixels / before[i] - 1)).toBeLessThan(0.1));
    });
  });
});
