import { NullEngine, Scene, VertexData } from "@babylonjs/core";
import * as curved from "babylon-curved";
import fc from "fast-check";
import { sliderOf } from "../../../plugin/babylon/inspectable/controlSlider.js";
import { gridMesh, shear } from "../../support/cellMeshes.js";
import { KINDS } from "../saving/kinds.js";

const { GetCurvedController, GetCurvedControls, GetCurvedOptionsAsCode } = curved;

let scene;
beforeEach(() => (scene = new Scene(new NullEngine())));
afterEach(() => scene.getEngine().dispose());

const settled = () => new Promise((resolve) => setTimeout(resolve));
const controlOf = (mesh, name) => GetCurvedControls(GetCurvedController(mesh)).find((own) => own.name === name);
const choose = (control, label) => control.set(control.entries.find((entry) => entry.label === label).key);
const blockWith = (fields) => gridMesh(curved.lagrangeCellType("hexahedron", 2), 1, { map: shear, fields });
const box = () =>
  curved.CreateSubdivisionSurface("box", { source: VertexData.CreateBox({}), scheme: "loop", levels: 1 }, scene);

describe("sliders", () => {
  test("span their ends in enough steps, and give only accepted values, at any scale", () => {
    const ends = fc.tuple(
      fc.integer({ min: -999, max: 999 }),
      fc.integer({ min: 1, max: 999 }),
      fc.integer({ min: -12, max: 12 }),
    );
    const property = fc.property(ends, fc.boolean(), ([start, span, exponent], logarithmic) => {
      const first = logarithmic ? Math.abs(start) + 1 : start;
      const [min, max] = [first, logarithmic ? first * (1 + span) : first + span].map((x) => x * 10 ** exponent);
      const slider = sliderOf({ type: "number", label: "", invalidates: "", min, max, logarithmic }, undefined);
      const steps = Math.round((slider.max - slider.min) / slider.step);
      const values = Array.from({ length: steps + 1 }, (_, i) => slider.valueAt(slider.min + i * slider.step));
      expect(steps).toBeGreaterThanOrEqual(60);
      expect(values).toEqual(values.toSorted((a, b) => a - b));
      expect(values[0] >= min && values.at(-1) <= max).toBe(true);
      expect((values.at(-1) - values[0]) / (max - min)).toBeGreaterThan(0.98);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("give round numbers, and need two ends", () => {
    const description = { type: "number", label: "", invalidates: "", min: 0 } as const;
    expect(sliderOf({ ...description, max: 1 }, 0).valueAt(0.1 + 0.2)).toBe(0.3);
    expect(sliderOf(description, 1)).toBeUndefined();
  });
});

describe("controls", () => {
  test("another field drops the component and the range that suited the former", async () => {
    const source = blockWith({ velocity: (point) => point, pressure: ([x]) => x });
    const mesh = curved.CreateCurvedMesh("block", { source, field: "velocity", component: 2, rangeMax: 9 }, scene);
    choose(controlOf(mesh, "field"), "pressure");
    await settled();
    const { options, error } = GetCurvedController(mesh);
    expect([options.field, options.component, options.rangeMax, error]).toEqual([
      "pressure",
      undefined,
      undefined,
      undefined,
    ]);
    expect(controlOf(mesh, "component")).toBeUndefined();
  });

  test("a refused value shows until it is refused, and leaves the reason", async () => {
    const mesh = box();
    controlOf(mesh, "levels").set(1.5);
    expect(controlOf(mesh, "levels").value).toBe(1.5);
    await settled();
    expect(controlOf(mesh, "levels").value).toBe(1);
    expect(GetCurvedController(mesh).error.message).toMatch(/whole number/);
  });

  test("setting the tolerance stops it from following the camera", async () => {
    const mesh = box();
    controlOf(mesh, "pixelTolerance").set(0.5);
    expect(GetCurvedOptionsAsCode(GetCurvedController(mesh))).toContain("SetPixelTolerance(mesh, 0.5);");
    controlOf(mesh, "tolerance").set(0.01);
    await settled();
    expect([curved.GetPixelTolerance(mesh), GetCurvedController(mesh).options.tolerance]).toEqual([undefined, 0.01]);
  });
});

describe("options as code", () => {
  /** The name and the options that the code passes to the builder. */
  async function run(controller) {
    const code = GetCurvedOptionsAsCode(controller);
    const call = new Function(
      controller.kind.builder,
      "source",
      "scene",
      `return (async () => { ${code} return mesh; })()`,
    );
    return call((name, { source: _, ...options }) => ({ name, options }));
  }

  test.each(Object.keys(KINDS))("%s: the code names a real builder, and gives the same options", async (kind) => {
    const controller = GetCurvedController(await KINDS[kind].create(scene));
    const defaults = Object.entries(controller.kind.options).map(([name, description]) => [name, description.default]);
    expect(curved[controller.kind.builder]).toBeInstanceOf(Function);
    expect({ ...Object.fromEntries(defaults), ...(await run(controller)).options }).toEqual(controller.options);
  });

  test.each(['"}); throw 1; //', "</script><!--", "`${fail}`\\", "a\nb\u2028c\u202e\u{e0041}", "__proto__"])(
    "a field and a mesh called %j stay text",
    async (name) => {
      const mesh = curved.CreateCurvedMesh(name, { source: blockWith({ [name]: ([x]) => x }), field: name }, scene);
      const controller = GetCurvedController(mesh);
      expect(await run(controller)).toEqual({ name, options: { field: name } });
      expect(GetCurvedOptionsAsCode(controller)).toMatch(/^([ -;=-~]*\n){4}$/);
    },
  );
});

describe("inspectableCustomProperties", () => {
  const entryOf = (mesh, label) => mesh.inspectableCustomProperties.find((entry) => entry.label === label);

  test("a slider's property changes the mesh, and follows it", async () => {
    const mesh = box();
    const { propertyName } = entryOf(mesh, "Levels");
    mesh[propertyName] = 2;
    await settled();
    expect(mesh.getTotalIndices() / 3).toBe(12 * 4 ** 2);
    GetCurvedController(mesh).update({ levels: 3 });
    expect(mesh[propertyName]).toBe(3);
  });

  test("the user's own entries stay, and ours go with the controller", () => {
    const mesh = box();
    const [assigned, pushed] = ["assigned", "pushed"].map((label) => ({ label, propertyName: label, type: 0 }));
    mesh.inspectableCustomProperties = [assigned];
    mesh.inspectableCustomProperties.push(pushed);
    expect(entryOf(mesh, "Levels")).toBeDefined();
    GetCurvedController(mesh).dispose();
    expect(mesh.inspectableCustomProperties).toEqual([assigned, pushed]);
  });

  test("a clone's entries change the clone alone", async () => {
    const mesh = box();
    const labels = mesh.inspectableCustomProperties.map(({ label }) => label);
    const clone = mesh.clone("clone");
    await settled();
    expect(clone.inspectableCustomProperties.map(({ label }) => label)).toEqual(labels);
    clone[entryOf(clone, "Levels").propertyName] = 0;
    await settled();
    expect([clone, mesh].map((own) => own.getTotalIndices() / 3)).toEqual([12, 48]);
  });
});
