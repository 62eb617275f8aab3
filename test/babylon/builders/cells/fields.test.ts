import { ColorScale, createProbe, fieldRange } from "babylon-curved/core";
import { openPage } from "../../../browser/chromium.js";
import { describeWith } from "../../../support/needs.js";
import { MODELS } from "./fieldModels.js";

const SIZE = 128;
/** With these colours, red counts the colour steps. */
const RAMP = { field: "f", colors: ["#000000", "#ff0000"], missingColor: "#00ff00" };

function* pixelsOf({ data }) {
  for (let i = 0; i < SIZE * SIZE; i++) {
    const [x, y] = [(2 * (i % SIZE) + 1) / SIZE - 1, 1 - (2 * Math.floor(i / SIZE) + 1) / SIZE];
    const [red, green, blue] = data.subarray(4 * i, 4 * i + 3);
    yield { x, y, red, green, empty: red === 255 && green === 0 && blue === 255 };
  }
}

describeWith(["chromium"], "curved meshes in Chromium", () => {
  let browser;
  beforeAll(
    async () => (browser = await openPage("test/babylon/builders/cells/fields.page.ts", { width: SIZE, height: SIZE })),
  );
  afterAll(() => browser.close());
  afterEach(() => expect(browser.problems.splice(0)).toEqual([]));

  /** The largest difference, in colour steps, between the screen and a probe at height z. */
  async function worstSteps(model, options, z, material = "standard") {
    await browser.call("show", model, { ...RAMP, ...options }, material);
    const mesh = MODELS[model]();
    const scale = new ColorScale(fieldRange(mesh, { field: "f", ...options }), { ...RAMP, ...options });
    const pixels = [...pixelsOf(await browser.pixels())].filter(({ empty }, i) => !empty && i % 7 === 0);
    const { cells, values } = createProbe(mesh).sample(
      "f",
      pixels.flatMap(({ x, y }) => [x, y, z]),
      options,
    );
    const errors = pixels.map(({ red, green }, i) => {
      const [r, g] = scale.colorOf(values[i]);
      return cells[i] < 0 ? NaN : Math.max(Math.abs(red - 255 * r), Math.abs(green - 255 * g));
    });
    expect(errors.filter(Number.isFinite).length).toBeGreaterThan((0.4 * (SIZE * SIZE)) / 7);
    return Math.max(...errors.filter(Number.isFinite).map(Math.round));
  }

  describe.each([
    ["WebGL2", {}],
    ["WebGPU", { webgpu: true }],
  ])("on %s", (_, engine) => {
    beforeAll(() => browser.call("start", engine));
    const slice = { cut: "slice", planeNormal: [0, 0, 1], planeOrigin: [0, 0, 0.37] };

    test.each([
      ["quad 2", {}, 0],
      ["triangle 4", {}, 0],
      ["quad 8", {}, 0],
      ["triangle 10", {}, 0],
      ["prism 4", {}, 1],
      ["tetrahedron 4", slice, 0.37],
      ["hexahedron 4", slice, 0.37],
      ["prism 2", slice, 0.37],
      ["pyramid 2", slice, 0.37],
      ["disc", {}, 1],
      ["disc", slice, 0.37],
      ["skewed", {}, 0],
      ["quarterPoint", {}, 0],
      ["offset", {}, 0],
      ["tensor", { component: "vonMises" }, 0],
      ["tensor", { component: "midPrincipal" }, 0],
      ["bowl", { logScale: true }, 0],
      ["quad 14", {}, 0],
    ])("the pixels of %s with %j are the processor's to one colour step", async (model, options, z) => {
      // prettier-ignore
      expect(await worstSteps(model, options, z)).toBeLessThanOrEqual(1);
    });

    test.each(["pbr", "saved"])("so are those of a %s material", async (material) => {
      expect(await worstSteps("quad 4", {}, 0, material)).toBeLessThanOrEqual(1);
    });

    test.each(["standard", "saved"])(
      "x² + y² on two triangles has round isolines of one width, with a %s material",
      async (material) => {
        const style = { colors: ["#000000", "#000000"], isolines: 4, isolineWidth: 2, isolineColor: "#00ff00" };
        expect(await browser.call("show", "bowl", { field: "f", ...style }, material)).toBe(2);
        for (const { x, y, green } of pixelsOf(await browser.pixels())) {
          const distance =
            (SIZE / 2) * Math.min(...[0.5, 1, 1.5].map((level) => Math.abs(Math.hypot(x, y) - Math.sqrt(level))));
          if (Math.abs(green / 255 - Math.min(1, Math.max(0, 1.5 - distance))) > 0.06)
            throw new Error(`${green} at ${x}, ${y}`);
        }
      },
    );

    test.each(["standard", "pbr", "graph"])("a %s material takes lights and shadows", async (material) => {
      await browser.call("showShadow", material);
      const pixels = [...pixelsOf(await browser.pixels())];
      const [shaded, lit] = [64, 8].map((row) => pixels[SIZE * row + 64]);
      expect([shaded.red < 10, lit.red > 100, lit.green < 40]).toEqual([true, true, true]);
    });

    test("a model a million units from the origin is drawn as it is at the origin", async () => {
      await expectDisc("importDisc", 1e6 + 0.03);
    });
  });

  /** The silhouette is the circle to half a pixel, and the colours show its top, not mirrored. */
  async function expectDisc(...call) {
    await browser.call(...call, { ...RAMP, rangeMin: -1, rangeMax: 1 });
    const wrong = [...pixelsOf(await browser.pixels())].filter(({ x, y, red, empty }) => {
      const outside = (Math.hypot(x, y) - 0.8) * (SIZE / 2);
      return empty ? outside < -0.5 : outside > 0.5 || Math.abs(red - 127.5 * (1 + x + 0.5 * y)) > 1.5;
    });
    expect(wrong.slice(0, 3)).toEqual([]);
  }

  test.each([true, false])("ImportMeshAsync shows a round silhouette, right-handed: %s", async (rightHanded) => {
    await browser.call("start", { rightHanded });
    await expectDisc("importDisc", 0);
  });

  test("a camera's targetScreenOffset moves a far model as it does any other", async () => {
    await browser.call("start", {});
    await expectDisc("importDiscOffScreen");
    await browser.call("start", {});
  });

  test("the legend has round ticks, and the read-out the true value", async () => {
    const { before, after, rows } = await browser.call("readPanels", 96, 48);
    expect(before.heading).toEqual(["f", "K"]);
    expect(before.labels.map(({ text }) => text)).toEqual(["2", "1.5", "1", "0.5", "0"]);
    expect(after.labels.map(({ text }) => text)).toEqual(["10", "1", "0.1", "0.01", "0.001"]);
    expect(rows.slice(0, 2)).toEqual([
      ["f", "0.3125"],
      ["Cell", "0"],
    ]);
  });

  test("the gizmo's arrow drags the plane", async () => {
    await browser.call("showGizmo");
    const { mouse } = browser.page;
    await mouse.move(SIZE / 2 + 19, SIZE / 2);
    await mouse.down();
    await mouse.move(SIZE / 2 + 51, SIZE / 2, { steps: 4 });
    await mouse.up();
    expect(await browser.call("stopGizmo")).toEqual([0.5, 0, 0.5].map((x) => expect.closeTo(x, 1)));
  });
});
