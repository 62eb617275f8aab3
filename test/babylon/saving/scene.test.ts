import { openPage } from "../../browser/chromium.js";
import { describeWith } from "../../support/needs.js";

const KINDS = ["cells", "subdivision", "aPatches", "fairing", "solids"];
const SIZE = 96;

describeWith(["chromium"], "curved meshes in a scene", () => {
  let browser;
  beforeAll(async () => {
    browser = await openPage("test/babylon/saving/scene.page.ts", { width: SIZE, height: SIZE });
    await browser.call("start");
  });
  afterAll(() => browser.close());
  afterEach(() => expect(browser.problems.splice(0)).toEqual([]));

  test("a thousand rounds of create, update and dispose leave every count where it began", async () => {
    const [before, after] = await browser.call("churn", 1000);
    expect(after).toEqual(before);
    expect([after.meshes, after.workers]).toEqual([0, 0]);
  });

  describe.each(KINDS)("of the kind %s", (kind) => {
    test("cast shadows", async () => {
      await browser.call("showShadow", kind);
      const { data } = await browser.pixels();
      expect([data[4 * (SIZE * (SIZE / 2) + SIZE / 2)], data[0]]).toEqual([0, 255]);
    });

    test("come back from a .glb with their triangles, place and colours", async () => {
      const [before, after] = await browser.call("throughGltf", kind);
      expect(after).toEqual(before);
    });

    test("are drawn as before when a lost context is restored", async () => {
      await browser.call("show", kind);
      const before = (await browser.pixels()).data;
      await browser.call("loseContext");
      expect(before.some((value, i) => i % 4 === 1 && value > 0)).toBe(true);
      expect((await browser.pixels()).data.equals(before)).toBe(true);
    });
  });
});
