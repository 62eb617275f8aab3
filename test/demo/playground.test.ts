import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { lagrangeCellType, measure, readCellMesh, writeVtu } from "babylon-curved/core";
import { writeLink } from "../../demo/playground/link.js";
import { exampleIds } from "../browser/examples.js";
import { gridMesh, shear } from "../support/cellMeshes.js";
import { describeWith } from "../support/needs.js";
import { coverageOf, openPlayground } from "./playgroundPage.js";

/** Software draws the scenes, so the canvas is kept small. */
const SMALL = { width: 560, height: 240 };
const TALL = { width: 540, height: 520 };
const PHONE = { width: 360, height: 640 };
const ROD = "cells/connectingRod";
const MARKUP = `<img src=x onerror="document.title='ran'">`;

const ids = exampleIds();
const kinds = [...new Set(ids.map((id) => id.split("/")[0]))];
const examplesOf = (kind) => ids.filter((id) => id.startsWith(`${kind}/`));
const fixtures = (folder, ...names) =>
  Object.fromEntries(names.map((name) => [name.split("/").at(-1), readFileSync(`test/fixtures/${folder}/${name}`)]));
const markedUpFile = () =>
  writeVtu(
    gridMesh(lagrangeCellType("hexahedron", 2), 1, {
      map: shear,
      fields: { [MARKUP]: ([x]) => x, ["__proto__"]: () => 7 },
    }),
  );

/** A .bpt file of six bilinear patches. */
function cubeOfPatches(side: number): string {
  const faces = [0, 1, 2].flatMap((axis) =>
    [0, side].map((level) => {
      const corners = [0, side].flatMap((u) => [0, side].map((v) => [level, u, v, level, u].slice(axis, axis + 3)));
      return ["1 1", ...corners.map((corner) => corner.join(" "))];
    }),
  );
  return [6, ...faces.flat()].join("\n");
}

const BOX = `import { MeshBuilder, type Scene } from "@babylonjs/core";
import { CreateSubdivisionSurface } from "babylon-curved";
export default async function (scene: Scene) {
  const source = MeshBuilder.CreateBox("cage", {}, scene);
  CreateSubdivisionSurface("box", { source, scheme: "loop", levels: 1 }, scene);
  source.dispose();
  // more
}`;

test("each kind has two examples or more, and each example a thumbnail", () => {
  expect(kinds.filter((kind) => examplesOf(kind).length < 2)).toEqual([]);
  // `npm run thumbnails -- KIND/NAME` makes one.
  expect(ids.filter((id) => !existsSync(`demo/thumbnails/${id}.jpg`))).toEqual([]);
});

describeWith(["chromium"], "the playground's production build", () => {
  let playground, page;
  beforeAll(async () => ({ page } = playground = await openPlayground(SMALL)), 600_000);
  afterEach(() => expect(playground.problems.splice(0)).toEqual([]));
  afterAll(() => playground?.close());

  const figure = (label) => page.locator(`#statistics dt:text-is("${label}") + dd`).textContent();
  const showControls = () => page.click("#tabs [data-tab=controls]");

  test("opens on a solver's result with edges, whose controls work by keyboard", async () => {
    expect(await page.getByLabel("Cell edges").isChecked()).toBe(true);
    const curved = await playground.triangles();
    await page.getByRole("slider", { name: "Tolerance" }).press("PageDown");
    const finer = await playground.trianglesOtherThan(curved);
    await page.getByLabel("Linear cells").press("Space");
    const linear = await playground.trianglesOtherThan(finer);
    expect([linear < curved, curved < finer]).toEqual([true, true]);
    await page.waitForSelector(`#statistics dd:text-is("${linear.toLocaleString("en-US")}")`);
  });

  test("Tab leads from the header through the scene and its controls to the editor, and on", async () => {
    await page.setViewportSize({ width: 1100, height: 240 });
    await page.focus("#share");
    const places = new Set();
    for (let presses = 0; presses < 20; presses++) {
      await page.keyboard.press("Tab");
      places.add(await page.evaluate(`document.activeElement.closest("main > *")?.id`));
    }
    await page.setViewportSize(SMALL);
    expect([...places].slice(0, 4)).toEqual(["stage", "controls", "code", undefined]);
  });

  test("the keyboard zooms at the scale of the model", async () => {
    // A new size of the canvas moves the camera too, and reaches it a frame later.
    await page.waitForFunction(`innerWidth === ${SMALL.width}`);
    await page.evaluate("new Promise((resume) => requestAnimationFrame(() => requestAnimationFrame(resume)))");
    const radius = await page.evaluate("scene.activeCamera.radius");
    await page.focus("canvas");
    for (const key of ["Alt", "ArrowUp"]) await page.keyboard.down(key);
    await page.waitForFunction(`scene.activeCamera.radius !== ${radius}`);
    for (const key of ["ArrowUp", "Alt"]) await page.keyboard.up(key);
    expect(await page.evaluate("scene.activeCamera.radius")).toBeLessThan(0.999 * radius);
  });

  test.each(ids)("%s opens and draws", async (id) => {
    await playground.openExample(id);
    const hasBuilder = !readFileSync(`demo/examples/${id}.ts`, "utf8").includes("new NodeGeometry");
    expect((await page.locator("#controls .row").count()) > 2).toBe(hasBuilder);
    expect(coverageOf(await playground.save("png"))).toBeGreaterThan(0.02);
  });

  test("WebGPU shows the same scene as it was tuned, and WebGL2 comes back", async () => {
    await playground.openExample("subdivision/creases");
    const before = await playground.triangles();
    await page.getByRole("slider", { name: "Levels" }).press("Home");
    const tuned = await playground.trianglesOtherThan(before);
    const coverage = coverageOf(await playground.save("png"));
    for (const engine of ["webgpu", "webgl2"]) {
      expect(await playground.load(() => page.selectOption("#engine", engine))).toBe("ready");
      expect(await page.evaluate("scene.getEngine().isWebGPU")).toBe(engine === "webgpu");
      expect(await playground.triangles()).toBe(tuned);
      expect(coverageOf(await playground.save("png"))).toBeCloseTo(coverage, 2);
    }
  });

  describe("the editor", () => {
    beforeAll(() => page.setViewportSize(TALL));
    afterAll(() => playground.load(() => page.click("#revert")));

    test("runs what is typed", async () => {
      expect(await playground.run(BOX)).toBe("ready");
      expect(await playground.triangles()).toBe(48);
    });

    test.each([
      ["a syntax error", "// more", "const = 1;", 7, /Unexpected token/],
      ["an exception", "// more", "source.nothing();", 7, /not a function/],
      ["a bad option", "levels: 1", "levels: -1", 5, /"levels" is -1/],
      ["an unknown module", '"babylon-curved"', '"elsewhere"', 2, /no module "elsewhere"/],
      [
        "a bad file",
        "// more",
        `await (await import("@babylonjs/core")).ImportMeshAsync(new File(["?"], "a.vtu"), scene);`,
        7,
        /a\.vtu/,
      ],
    ])("shows %s at its line, and keeps the last scene", async (_, good, bad, line, message) => {
      expect(await playground.run(BOX.replace(good, bad))).toBe("failed");
      expect(await page.textContent("#problem-text")).toMatch(message);
      expect(await page.textContent("#problem-line")).toBe(`Line ${line}`);
      expect(await page.textContent(".cm-line:has(.cm-lintRange-error)")).toContain(bad);
      expect(await playground.triangles()).toBe(48);
    });
  });

  describe("links", () => {
    const marked = BOX.replace("// more", "globalThis.hasRun = true;");

    test("a shared link brings back the tuned options", async () => {
      await playground.openExample("subdivision/creases");
      await showControls();
      const before = await playground.triangles();
      await page.getByRole("slider", { name: "Levels" }).press("Home");
      const tuned = await playground.trianglesOtherThan(before);
      const { hash } = new URL(await playground.copy(() => page.click("#share")));
      expect(hash).toMatch(/^#v=1&/);
      expect(await playground.follow(hash)).toBe("ready");
      expect(await playground.triangles()).toBe(tuned);
    });

    test("a link's code runs only once the reader agrees", async () => {
      const hash = writeLink({ example: "subdivision/creases", code: marked });
      expect(await playground.follow(hash)).toBe("asking");
      expect(await page.textContent(".cm-content")).toContain("hasRun");
      // Neither editing it and coming back to its example, nor declining, runs it.
      await page.press(".cm-content", "Space");
      await playground.openExample("subdivision/creases");
      await playground.follow(hash);
      await playground.load(() => page.keyboard.press("Enter"));
      expect(await page.evaluate("globalThis.hasRun")).toBeUndefined();

      await playground.follow(hash);
      expect(await playground.load(() => page.click("#agree"))).toBe("ready");
      expect(await page.evaluate("globalThis.hasRun")).toBe(true);
    });
  });

  describe("files", () => {
    beforeAll(showControls);

    test.each([
      ["parallel.pvtu", ["parallel_0.vtu", "parallel.pvtu", "parallel_1.vtu"]],
      ["series.pvd", [...readdirSync("test/fixtures/formats/steps").map((name) => `steps/${name}`), "series.pvd"]],
      ["bar.frd", ["bar.inp", "bar.frd"]],
    ])("%s is found among dropped files, and shows its first field with a legend", async (main, names) => {
      const files = fixtures("formats", ...names);
      expect(await playground.drop(files)).toBe("ready");
      const expected = readCellMesh(files[main], { fileName: main, files: (path) => files[path.split("/").at(-1)] });
      const [field] = expected.fields.keys();
      expect([await page.textContent("#title"), await figure("Cells")]).toEqual([main, String(expected.cellCount)]);
      const legend = `scene.getTextureByName("curved panels").getChildren()[0].children[0].texts.heading[0]`;
      expect(await page.evaluate(legend)).toBe(field);
    });

    test("a chosen file is saved as the same cells, and as a .glb that can be subdivided", async () => {
      const path = "test/fixtures/formats/order2-4.1.msh";
      expect(await playground.load(() => page.setInputFiles("#files", path))).toBe("ready");
      expect(measure(readCellMesh(await playground.save("vtu")))).toBeCloseTo(
        measure(readCellMesh(readFileSync(path))),
        9,
      );

      expect(await playground.drop(fixtures("polygons", "pyramid.obj"))).toBe("ready");
      const triangles = await playground.triangles();
      expect(await playground.drop({ "saved.glb": await playground.save("glb") })).toBe("ready");
      expect(await playground.triangles()).toBe(triangles);
      expect(await playground.load(() => page.getByRole("button", { name: "Subdivide" }).click())).toBe("ready");
      expect(await playground.triangles()).toBeGreaterThan(4 * triangles);
    });

    test("polygons are subdivided, and can be given A-patches instead", async () => {
      // The content tells the format.
      expect(await playground.drop({ pyramid: readFileSync("test/fixtures/polygons/pyramid.off") })).toBe("ready");
      expect(await page.textContent("#file-name")).toBe("openers/polygons.ts");
      expect(await playground.load(() => page.getByRole("button", { name: "A-patches" }).click())).toBe("ready");
      expect(await playground.copy(() => page.getByText("Copy as code").click())).toContain("CreateAPatchSurface(");
    });

    test("spline patches become a solid, which is saved as cells of the same volume", async () => {
      expect(await playground.drop({ "CUBE.BPT.gz": gzipSync(cubeOfPatches(2)) })).toBe("ready");
      expect(measure(readCellMesh(await playground.save("vtu")))).toBeCloseTo(8, 9);
    });

    test("a .glb that Draco compressed opens with the playground's own decoder", async () => {
      expect(await playground.drop(fixtures("gltf", "dracoBox.glb"))).toBe("ready");
      expect(await playground.triangles()).toBe(12);
    });

    test("a broken file gets a message, and the scene stays", async () => {
      const [before, title] = [await playground.triangles(), await page.textContent("#title")];
      const { "ascii.vtu": whole } = fixtures("formats", "ascii.vtu");
      expect(await playground.drop({ "cut.vtu": whole.subarray(0, whole.length / 2) })).toBe("failed");
      expect(await page.textContent("#problem-text")).toMatch(/^cut\.vtu/);
      expect([await playground.triangles(), await page.textContent("#title")]).toEqual([before, title]);
    });

    test("markup in the names of a file and a field stays text", async () => {
      expect(await playground.drop({ [`${MARKUP}.vtu`]: markedUpFile() })).toBe("ready");
      expect(await page.textContent("#title")).toBe(`${MARKUP}.vtu`);
      expect(await page.textContent("#option-field option:checked")).toBe(MARKUP);
      const code = await playground.copy(() => page.getByRole("button", { name: "Copy as code" }).click());
      expect(new Function("CreateCurvedMesh", "source", "scene", `${code} return mesh`)((_, { field }) => field)).toBe(
        MARKUP,
      );
      expect(await page.locator("img[src=x]").count()).toBe(0);

      await page.selectOption("#option-field", { label: "__proto__" });
      await page.waitForSelector(`#statistics dd:text-is("7 to 7")`);
    });
  });

  describe("the Inspector", () => {
    const option = (name) => page.locator(`[data-option=${name}]`);
    const inspector = () => page.locator("#babylon-inspector-container");
    beforeAll(() => page.click("#inspect"));

    test("shows a file's markup as text, and copies the options as code", async () => {
      await playground.drop({ [`${MARKUP}.vtu`]: markedUpFile() });
      expect(await option("field").textContent()).toContain(MARKUP);
      await option("tolerance").getByRole("textbox").fill("2.5e-3");
      await page.keyboard.press("Enter");
      await inspector().getByText("0.0025", { exact: true }).first().waitFor();
      expect(await playground.copy(() => inspector().getByText("Copy as code").click())).toContain(
        "tolerance: 0.0025,",
      );
      expect(await page.locator("img[src=x]").count()).toBe(0);
    });

    test("says why a value is refused", async () => {
      await option("tolerance").getByRole("textbox").fill("-1");
      await page.keyboard.press("Enter");
      await inspector().getByText('The option "tolerance" is -1.').first().waitFor();
      await page.waitForFunction(`document.querySelector("[data-option=tolerance] [type=text]").value === "0.0025"`);
    });

    test.each(kinds)("a slider changes a mesh of the kind %s", async (kind) => {
      await playground.openExample(kind === "cells" ? ROD : examplesOf(kind)[0]);
      const before = await playground.triangles();
      await option("tolerance").getByRole("slider").press("End");
      expect(await playground.trianglesOtherThan(before)).toBeLessThan(before);
    });

    test("lists the curved meshes, and shows the one that is chosen", async () => {
      await page.setViewportSize({ width: 1100, height: 400 });
      await playground.openExample("subdivision/creases");
      await inspector().getByText("sharpness 2", { exact: true }).first().click();
      await page.waitForFunction(`document.querySelector("[data-option=creaseSharpness] [type=text]")?.value === "2"`);
      await page.setViewportSize(TALL);
    });

    test("shows progress, and cancels", async () => {
      await playground.openExample("fairing/drag");
      const refinements = option("refinements");
      await refinements.getByRole("slider").press("End");
      await inspector().locator("progress").last().waitFor();
      await inspector().getByRole("button", { name: "Cancel" }).press("Enter");
      await inspector().locator("progress").waitFor({ state: "detached" });
      expect(await refinements.getByRole("textbox").inputValue()).toBe("0");
    });

    test("survives being closed and opened again at once", async () => {
      await page.evaluate(`(async () => {
        for (let i = 0; i < 4; i++) await new Promise((next) => (document.getElementById("inspect").click(), setTimeout(next)));
      })()`);
      await playground.openExample("subdivision/creases");
      await option("levels").waitFor();
    });

    test("a plain ShowInspector has the main controls", async () => {
      await page.click("#inspect");
      await inspector().waitFor({ state: "detached" });
      await page.setViewportSize({ width: 1090, height: 600 });
      const show = `import { ShowInspector } from "@babylonjs/inspector";\n${BOX.replace("// more", "globalThis.token = ShowInspector(scene, { disableTeachingMoments: true });")}`;
      expect(await playground.run(show)).toBe("ready");
      await inspector().getByRole("treeitem", { name: "Nodes" }).press("ArrowRight");
      await inspector().getByText("box", { exact: true }).click();
      const line = inspector()
        .locator("div:has(input[type=range])", { hasText: /^Levels/ })
        .last();
      await line.getByRole("slider").press("ArrowRight");
      expect(await playground.trianglesOtherThan(48)).toBe(192);
      await page.evaluate("token.dispose()");
      await playground.load(() => page.click("#revert"));
    });
  });

  test("fits a phone, where the gallery opens an example by keyboard", async () => {
    await page.setViewportSize(PHONE);
    await playground.openExample("subdivision/creases");
    await page.getByRole("button", { name: "Examples" }).press("Enter");
    expect(await page.locator("#gallery img").count()).toBe(ids.length);
    await page.keyboard.press("Tab");
    const next = await page.evaluate("document.activeElement.title");
    expect(await playground.load(() => page.keyboard.press("Enter"))).toBe("ready");
    expect(await page.textContent("#title")).toBe(next);
    const overflowing = `[...document.querySelectorAll("header > *, main > *")].filter((e) => e.getBoundingClientRect().right > innerWidth).length`;
    expect(await page.evaluate(overflowing)).toBe(0);
  });
});
