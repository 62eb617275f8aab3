import { createCageSurface, MAX_FAIRING_VALENCE } from "../../../plugin/core/fairing/index.js";
import { patchBasis } from "../../../plugin/core/fairing/patchBasis.js";
import { measure } from "../../../plugin/core/mesh/index.js";
import { createPolygonMesh } from "../../../plugin/core/polygons/polygonMesh.js";
import { describeWith, readSharedJson } from "../../support/needs.js";
import { cubeCage, gridCage, readJunction, shaken, starCage } from "./cages.js";
import { jumpsAcrossBorders, patchGeometry, patchPoint } from "./patchGeometry.js";

function expectCurvatureContinuous(surface) {
  const { borders, ...jumps } = jumpsAcrossBorders(surface);
  expect(borders).toBeGreaterThanOrEqual(surface.cellCount);
  for (const jump of Object.values(jumps)) expect(jump).toBeLessThan(1e-8);
}

const VALENCES = Array.from({ length: MAX_FAIRING_VALENCE - 2 }, (_, i) => i + 3);

test.each(VALENCES)("about a vertex of valence %i, normals and curvatures agree across every border", (valence) => {
  const { surface, refinements } = createCageSurface(shaken(starCage(valence, 3), 0.01, valence));
  expect([refinements, surface.cellCount]).toEqual([0, 4 * valence]);
  expectCurvatureContinuous(surface);
});

test.each(VALENCES)("a flat cage of valence %i gives a flat surface that does not fold", (valence) => {
  const { surface } = createCageSurface(starCage(valence, 2, () => 0.5));
  for (let i = 0; i < 81; i++) {
    const { point, normal } = patchGeometry(surface, 0, (i % 9) / 8, Math.floor(i / 9) / 8);
    expect(point[2]).toBeCloseTo(0.5, 12);
    expect(normal[2]).toBeCloseTo(1, 10);
  }
});

test("a regular cage gives the uniform B-spline, which adds h²/3 to a square", () => {
  const { surface } = createCageSurface(gridCage(5, (u, v) => [u, v, u * u + u * v]));
  expect(surface.cellCount).toBe(9);
  for (let cell = 0; cell < 9; cell++) {
    const [x, y, z] = patchPoint(surface, cell, 0.3, 0.8);
    expect(z).toBeCloseTo(x * x + x * y + 0.2 ** 2 / 3, 13);
  }
});

test("a cube is refined, says so, and gives a closed surface that faces outwards", () => {
  const { cage, surface, refinements } = createCageSurface(cubeCage());
  expect(refinements).toBe(1);
  expect(cage.warnings.join()).toMatch(/refined once/);
  expect(jumpsAcrossBorders(surface).borders).toBe(2 * surface.cellCount);
  expectCurvatureContinuous(surface);
  for (let cell = 0; cell < surface.cellCount; cell++)
    expect(patchGeometry(surface, cell, 0.4, 0.5).mean).toBeGreaterThan(0);
});

test("triangles are refined into quads", () => {
  // prettier-ignore
  const tetrahedron = createPolygonMesh([3, 3, 3, 3, -3, -3, -3, 3, -3, -3, -3, 3], [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]);
  expectCurvatureContinuous(createCageSurface(tetrahedron).surface);
});

test("an empty cage gives an empty surface", () => {
  expect(createCageSurface(createPolygonMesh([], [])).surface.cellCount).toBe(0);
});

test("a valence past the limit, and a cage without an inner face, are refused by their vertices", () => {
  expect(() => createCageSurface(starCage(MAX_FAIRING_VALENCE + 1, 3))).toThrow(/valence is 17 at vertex 0/);
  expect(() => createCageSurface(gridCage(1, (u, v) => [u, v, 0]))).toThrow(/vertices 0, 1, 2 and 3/);
});

describeWith(["shared"], "beside Kiciak's program", () => {
  test.each([3, 5, 6, 8])("the centre's weight at valence %i is nearly his", (valence) => {
    const { centreWeight } = readSharedJson(`data/surfaces/reference/g2/gpl-special-basis-k${valence}.json`);
    expect(Math.abs(patchBasis(valence).evaluate(0, 0)[0] - centreWeight)).toBeLessThan(0.025);
  });

  test("his junction has the same area", () => {
    const { area } = readSharedJson("data/surfaces/reference/g2/gpl-functional.json").trojnik3.before;
    expect(measure(createCageSurface(readJunction(3).cage).surface) / area).toBeCloseTo(1, 3);
  });
});
