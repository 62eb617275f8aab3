import { createCageSurface, patchCurvature } from "../../../../plugin/core/fairing/index.js";
import { openPage } from "../../../browser/chromium.js";
import { shaken, starCage } from "../../../core/fairing/cages.js";
import { patchGeometry } from "../../../core/fairing/patchGeometry.js";
import { describeWith } from "../../../support/needs.js";

const SIZE = 400;
const cage = shaken(
  starCage(5, 3, (x, y) => -0.5 * x * x + 0.2 * y + 0.6 * y ** 3),
  0.005,
);
const faces = Array.from({ length: 45 }, (_, face) => [...cage.faceVertices.subarray(4 * face, 4 * face + 4)]);
const { surface } = createCageSurface(cage);
const places = Array.from(
  { length: 5 * surface.cellCount },
  (_, i) => [Math.floor(i / 5), 0.05 + 0.2 * (i % 5), 0.1 + 0.2 * ((2 * i) % 5)] as const,
);
const samples = places
  .map((place) => patchGeometry(surface, ...place))
  .filter(({ point: [x, y] }) => Math.hypot(x, y) < 0.49);

test("the processor's curvature is the textbook's", () => {
  for (const place of places) {
    const { mean, gaussian } = patchGeometry(surface, ...place);
    expect(patchCurvature(surface, ...place)).toEqual({
      mean: expect.closeTo(mean, 9),
      gaussian: expect.closeTo(gaussian, 9),
    });
  }
  expect(() => patchCurvature(surface, surface.cellCount, 0, 0)).toThrow(/not a patch/);
});

describeWith(["chromium"], "the inspection blocks", () => {
  let browser;
  beforeAll(
    async () =>
      void (browser = await openPage("test/babylon/blocks/fairing/inspection.page.ts", { width: SIZE, height: SIZE })),
  );
  afterAll(() => browser?.close());

  async function greys(options) {
    await browser.call("showInGrey", options);
    const { data } = await browser.pixels();
    return samples.map(
      ({ point: [x, y] }) => data[4 * (Math.floor((0.5 - y) * SIZE) * SIZE + Math.floor((0.5 + x) * SIZE))] / 255,
    );
  }

  test.each([
    { webgpu: false, rightHanded: false },
    { webgpu: true, rightHanded: true },
  ])("draw the true curvature and lines with %j", async (settings) => {
    await browser.call("open", settings, [...cage.positions], faces);
    expect(samples.length).toBeGreaterThan(20);
    for (const kind of ["mean", "gaussian"]) {
      const found = await greys({ view: `${kind} curvature`, curvatureRange: [-2, 2] });
      samples.forEach((sample, i) => expect(Math.abs(4 * found[i] - 2 - sample[kind])).toBeLessThan(0.03));
    }
    // A mirror that leans by an angle about the lamps' axis turns the ray by about twice that.
    for (const [view, ray] of [
      ["highlight lines", ([, y, z]) => [y, z]],
      ["reflection lines", ([, y, z]) => [2 * z * y, 2 * z * z - 1]],
    ] as const) {
      const found = await greys({ view, lineCount: 6 });
      const phases = samples.map(({ normal }) => Math.cos(12 * Math.atan2(...(ray(normal) as [number, number]))));
      const clear = [...phases.keys()].filter((i) => Math.abs(phases[i]) > 0.3);
      const lit = clear.map((i) => Math.round(found[i]) === Number(phases[i] > 0));
      expect(new Set(clear.map((i) => Math.round(found[i]))).size).toBe(2);
      expect(new Set(lit).size).toBe(1);
    }
    expect(await browser.call("leftovers")).toBe(0);
    expect(browser.problems).toEqual([]);
  });

  test("a surface that is edited keeps one worker, until it is disposed", async () => {
    await browser.call("open", {}, [...cage.positions], faces);
    const heights = [0.02, 0.04, 0.06];
    const found = heights.map((height) => expect.closeTo(height, 9));
    expect(await browser.call("drag", heights)).toEqual({ found, started: 1, ended: 1 });
    expect(browser.problems).toEqual([]);
  });
});
