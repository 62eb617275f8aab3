import { readFileSync } from "node:fs";
import { checkValidity, measure, type SolidMesh } from "babylon-curved/core";
import { topologyOf } from "../../../plugin/core/mesh/topology.js";
import { CellFunction } from "../../../plugin/core/mesh/cellFunction.js";
import { embeddingOf } from "../../../plugin/core/math/domain.js";

export const splineFixture = (name: string) => new Uint8Array(readFileSync(`test/fixtures/splines/${name}`));

/** The mesh is exact, has the volume, and is valid. Its Jacobian is above zero but in cells at a tip. */
export function expectExact(mesh: SolidMesh, volume: number, accuracy = 1e-10) {
  expect(mesh.report).toMatchObject({ exact: true, distance: 0 });
  expect(Math.abs(measure(mesh) / volume - 1)).toBeLessThan(accuracy);
  const { invalidCells, scaledJacobians } = checkValidity(mesh);
  expect([...invalidCells]).toEqual([]);
  const regular = scaledJacobians.toSorted().subarray(mesh.report.singularCells);
  expect(mesh.report.minScaledJacobian).toBeGreaterThan(0.01);
  expect(regular[0]).toBeGreaterThan(mesh.report.minScaledJacobian - 2e-3);
}

/** Points of every face that no other cell shares, so those of a crack too. */
export function skinPoints(mesh: SolidMesh): number[][] {
  const geometry = new CellFunction();
  // prettier-ignore
  const places = [[0.2, 0.3], [0.6, 0.3], [0.5, 0], [0, 0.5], [0.5, 0.5], [0.33, 0.33]];
  return [...topologyOf(mesh).skin].flatMap((face) => {
    const { domain } = geometry.loadGeometry(mesh, face >> 3).space;
    const { origin, u, v } = embeddingOf(domain, domain.faces[face & 7]);
    return places.map(([a, b]) => {
      const [r, s, t] = origin.map((x, axis) => x + a * u[axis] + b * v[axis]);
      const values = geometry.evaluate(r, s, t);
      return [0, 1, 2].map((axis) => geometry.origin[axis] + values[4 * axis]);
    });
  });
}

export const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
