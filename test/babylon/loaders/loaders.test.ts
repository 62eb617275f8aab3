import { gzipSync } from "node:zlib";
import { openPage } from "../../browser/chromium";
import { fixture } from "../../core/formats/fixtures";
import { describeWith } from "../../support/needs";

const FOLDER = "fixtures/formats/";
const STEPS = [0, 1, 2].map((step) => `steps/step ${step}.vtu`);
const DRAWN = { drawn: true, inWorker: true };

describeWith(["chromium"], "the cell mesh loader", () => {
  let page;
  const load = (...parameters) => page.call("importMesh", ...parameters);
  beforeAll(async () => {
    const files = {
      "BAR.FRD.gz": gzipSync(fixture("bar.frd")),
      // Long enough to be read in several slices.
      "long.vtu.gz": gzipSync(Buffer.concat([fixture("ascii.vtu"), Buffer.alloc(5e6, " \n")]), { level: 0 }),
      "cut.vtu": Buffer.from(fixture("ascii.vtu").subarray(0, 900)),
      "alone.pvd": Buffer.from(fixture("series.pvd")),
    };
    page = await openPage("test/babylon/loaders/loaders.page.ts", { files });
  }, 120_000);
  afterAll(() => page?.close());

  test.each([
    ["url", `${FOLDER}series.pvd?version=2`, {}, "series"],
    ["url", "formats/parallel.pvtu", { rootUrl: "fixtures/" }, "parallel"],
    ["url", "BAR.FRD.gz", {}, "BAR"],
    ["url", "long.vtu.gz", {}, "long"],
    ["file", "series.pvd", { siblings: STEPS }, "series"],
    ["bytes", "incomplete2.msh", { pluginExtension: ".vtu", name: "part.msh" }, "part"],
    ["base64", "binary.vtk", { pluginExtension: ".vtk" }, "cellMesh"],
    ["text", "ascii.vtu", { pluginExtension: ".vtu" }, "cellMesh"],
  ])("opens a %s: %s", async (kind, path, options, name) => {
    expect(await load(kind, path, options)).toMatchObject({ ...DRAWN, name });
    expect(page.problems).toEqual([]);
  });

  test("passes options on, and reports progress", async () => {
    const cellMesh = { tolerance: 0.01, field: "u" };
    const { fractions, ...result } = await load("url", `${FOLDER}lz4.vtu`, { cellMesh });
    expect(result).toMatchObject({ ...DRAWN, ...cellMesh });
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions).toEqual(fractions.toSorted());
  });

  test.each([
    ["invalid-file", "url", "cut.vtu", {}, /cut.vtu, line \d+: .*cut off/],
    ["missing-file", "url", "absent.vtu", {}, /absent.vtu could not be fetched \(status 404\)/],
    ["missing-file", "url", "alone.pvd", {}, /alone.pvd refers to "steps\/step \d.vtu"/],
    ["missing-file", "file", "series.pvd", {}, /choosing both files together/],
    ["unknown-field", "file", "lz4.vtu", { cellMesh: { field: "v" } }, /"u"/],
    ["cancelled", "file", "lz4.vtu", { cancel: true }, /cancelled/],
  ])("leaves the scene as it was on %s (%s %s)", async (code, kind, path, options, message) => {
    expect(await load(kind, path, options)).toEqual({ code, message: expect.stringMatching(message), unchanged: true });
  });

  test("fills an asset container, and appends", async () => {
    const [contained, added, appended] = await page.call("meshesAdded", `${FOLDER}lz4.vtu`);
    expect([contained, added]).toEqual([0, appended]);
    expect(added).toBeGreaterThan(0);
  });
});
