import fc from "fast-check";
import { createAPatchSurface } from "../../../plugin/core/aPatches/index.js";
import { boundsOf, diagonalOf } from "../../../plugin/core/math/bounds.js";
import { createPolygonMesh, triangulatePolygons } from "../../../plugin/core/polygons/index.js";
import { distance, facesOf, pointsOf } from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";
import { expectSound } from "./surfaceChecks.js";
import { HARSH_FAMILIES, SMOOTH_FAMILIES } from "./variedMeshes.js";

const FAMILIES = { ...SMOOTH_FAMILIES, ...HARSH_FAMILIES };
const sizeOf = ({ positions }) => diagonalOf(boundsOf(positions));
const forSome = (name, check: (mesh) => void) =>
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => check(FAMILIES[name](seededRandom(seed)))),
    { seed: 5, numRuns: 1, endOnFailure: true },
  );

test.each(Object.keys(FAMILIES))("%s: the surface keeps its vertices and genus, has no folds, and is C1", (name) =>
  forSome(name, (mesh) => {
    const { sharpPoints } = expectSound(mesh, createAPatchSurface(mesh));
    if (name in SMOOTH_FAMILIES) expect(sharpPoints).toBe(0);
  }),
);

test.each(["dome", "gear", "fins"])("%s: fine triangles are as sound", (name) =>
  forSome(name, (mesh) => void expectSound(mesh, createAPatchSurface(mesh), sizeOf(mesh) / 8000)),
);

test.each(["lumps", "dome", "chamfered shaft"])(
  "%s: the shape is the same tiny, huge, far, mirrored and renumbered",
  (name) =>
    forSome(name, (polygons) => {
      const mesh = triangulatePolygons(polygons);
      const [points, faces] = [pointsOf(mesh.positions), facesOf(mesh)];
      const { positions, normals } = createAPatchSurface(mesh).tessellate();
      const [samples, directions] = [pointsOf(positions), pointsOf(normals)];
      for (const [factor, shift] of [
        [1e-6, 0],
        [1e6, 0],
        [1, 1e5],
        [-1, 0],
      ]) {
        // prettier-ignore
        const move = (p) => p.map((x) => factor * x + shift);
        const renamed = faces.map(([a, b, c]) =>
          (factor < 0 ? [c, b, a] : [b, c, a]).map((v) => points.length - 1 - v),
        );
        const moved = createAPatchSurface(createPolygonMesh([...points].reverse().flatMap(move), renamed.reverse()));
        const gaps = samples.flatMap((p, v) => {
          if (v % 97 !== 96) return [];
          const hits = moved.intersectRay(
            move(p.map((x, k) => x + 0.1 * directions[v][k])),
            directions[v].map((x) => -factor * x) as never,
          );
          return hits.length > 0 ? Math.min(...hits.map((hit) => distance(hit.point, move(p)))) : [];
        });
        // Only a ray through a border or a crease may miss.
        expect(gaps.length).toBeGreaterThan((0.8 * samples.length) / 97);
        expect(gaps.sort((a, b) => a - b)[Math.floor(0.9 * gaps.length)] / Math.abs(factor)).toBeLessThan(1e-7);
      }
    }),
);
