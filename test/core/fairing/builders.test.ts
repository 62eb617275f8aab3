import {
  capHole,
  createTubeJunctionCage,
  fairTubeJunction,
  fillHole,
  type TubeEnd,
} from "../../../plugin/core/fairing/index.js";
import { add, dot, norm, scale, subtract, unit } from "../../../plugin/core/math/vec3.js";
import { buildHalfEdges, createPolygonMesh } from "../../../plugin/core/polygons/index.js";
import { seededRandom } from "../../support/random.js";
import { gridCage, largestDifference, vertexOf } from "./cages.js";
import { jumpsAcrossBorders, patchGeometry } from "./patchGeometry.js";

const endsAlong = (directions, radii = []): TubeEnd[] =>
  directions.map((direction, i) => ({ position: scale(unit(direction), 2.5), direction, radius: radii[i] ?? 1 }));

/** V - E + F: 2 for a sphere, less one for each hole. */
function eulerCharacteristic(cage) {
  const { vertexCount, edgeHalfEdge, faceCount } = buildHalfEdges(cage, cage.positions.length / 3);
  return vertexCount - edgeHalfEdge.length + faceCount;
}

describe("a tube junction", () => {
  // prettier-ignore
  const tee = endsAlong([[1, 0, 0], [-1, 0, 0], [0, 1, 0]], [1, 1, 0.6]);

  // prettier-ignore
  test.each([
    ["a T with a thin branch", tee],
    ["a cross", endsAlong([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]])],
    ["six tubes", endsAlong([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]])],
  ])("of %s meets each tube with its radius, normal and curvature", (_, ends) => {
    const { surface, converged, energy, initialEnergy } = fairTubeJunction(ends);
    expect(converged).toBe(true);
    expect(energy).toBeLessThan(initialEnergy / 10);
    const corners = Array.from({ length: 2 * surface.cellCount }, (_, i) => patchGeometry(surface, i >> 1, i % 2, i % 2));
    for (const { position, direction, radius } of ends) {
      const rim = corners.filter(({ point }) => Math.abs(dot(subtract(point, position), direction)) < 1e-9);
      expect(rim.length).toBeGreaterThanOrEqual(8);
      for (const { point, normal, mean, gaussian } of rim) {
        expect(norm(subtract(point, position)) / radius).toBeCloseTo(1, 2);
        expect(largestDifference(normal, unit(subtract(point, position)))).toBeLessThan(1e-9);
        expect(Math.abs(2 * mean * radius - 1)).toBeLessThan(0.04);
        expect(gaussian).toBeCloseTo(0, 9);
      }
    }
  });

  test.each([3, 4, 5, 7, 10])("of %i random tubes is a sphere with as many holes", (count) => {
    const random = seededRandom(count);
    const directions = [];
    while (directions.length < count) {
      const direction = unit([random() - 0.5, random() - 0.5, random() - 0.5]);
      if (directions.every((other) => dot(other, direction) < 0.7)) directions.push(direction);
    }
    expect(eulerCharacteristic(createTubeJunctionCage(endsAlong(directions, Array(count).fill(0.5))))).toBe(2 - count);
  });

  test.each([1e-6, 1e6])("has the same cage at %d times the size, and far away", (size) => {
    const ends = tee.map((end) => ({
      ...end,
      position: scale(add(end.position, [1e3, 0, 0]), size),
      radius: size * end.radius,
    }));
    const back = createTubeJunctionCage(ends).positions.map((value, i) => value / size - (i % 3 ? 0 : 1e3));
    expect(largestDifference(back, createTubeJunctionCage(tee).positions)).toBeLessThan(1e-9);
  });

  test.each([
    [tee.slice(1), /from 3 to 32 tubes/],
    [tee.with(1, { ...tee[1], radius: 0 }), /radius of tube end 1/],
    [tee.with(2, { ...tee[2], direction: [0, 0, 0] }), /end 2 has no direction/],
    [tee.with(2, { ...tee[2], direction: [0, -1, 0] }), /end 2 faces the junction/],
    [[...tee, tee[0]], /ends 0 and 3/],
  ])("with bad ends is refused (%#)", (ends, message) => {
    expect(() => createTubeJunctionCage(ends)).toThrow(message);
  });
});

describe("a hole", () => {
  test("in a plane is filled with that plane", () => {
    const grid = gridCage(12, (u, v) => [u, v, 0.5 * u]);
    const faces = Array.from({ length: 144 }, (_, face) => [...grid.faceVertices.subarray(4 * face, 4 * face + 4)]);
    const kept = faces.filter((_, face) => Math.abs((face % 12) - 5.5) > 2 || Math.abs(face / 12 - 6) > 2);
    const { cage, converged } = fillHole(createPolygonMesh(grid.positions, kept), 4 + 4 * 13);
    expect(converged).toBe(true);
    expect(cage.faceOffsets).toHaveLength(145);
    expect(largestDifference(cage.positions.subarray(0, grid.positions.length), grid.positions)).toBe(0);
    for (const vertex of cage.faceVertices)
      expect(vertexOf(cage, vertex)[2]).toBeCloseTo(vertexOf(cage, vertex)[0] / 2, 9);
  });

  test.each([16, 7])("at the end of a tube of %i sides is closed with a smooth dome", (sides) => {
    const at = (i, ring) => (i % sides) + ring * sides;
    const angle = (i) => (2 * Math.PI * i) / sides;
    const tube = createPolygonMesh(
      [...Array(7 * sides).keys()].flatMap((i) => [
        Math.cos(angle(i)),
        Math.sin(angle(i)),
        0.4 * Math.floor(i / sides),
      ]),
      [...Array(6 * sides).keys()].map((i) => [
        i,
        at(i + 1, Math.floor(i / sides)),
        at(i + 1, Math.floor(i / sides) + 1),
        i + sides,
      ]),
    );
    const { cage, surface, converged } = fillHole(tube, 6 * sides);
    expect([converged, eulerCharacteristic(cage)]).toEqual([true, 1]);
    expect(jumpsAcrossBorders(surface).mean).toBeLessThan(1e-8);
    for (let cell = 0; cell < surface.cellCount; cell++)
      expect(patchGeometry(surface, cell, 0.5, 0.5).mean).toBeGreaterThan(0);
    expect(() => capHole(tube, 3 * sides)).toThrow(`Vertex ${3 * sides} is on no border`);
  });
});
