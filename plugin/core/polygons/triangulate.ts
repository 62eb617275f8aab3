import { computeFaceNormals, distanceBetween } from "./faceNormals.js";
import { commonSides, type PolygonMesh, uniformOffsets } from "./polygonMesh.js";
import { rearrangeFaces } from "./rearrange.js";

/** How many corners are compared before the best ear among them is cut. It bounds the work on huge polygons. */
const EAR_CANDIDATES = 32;

/**
 * Cuts every polygon, convex or not, into triangles on its own vertices. A mesh of triangles is returned as it is.
 * Unlike earcut it keeps vertices that lie on a straight side, which the neighbouring faces need.
 */
export function triangulatePolygons(mesh: PolygonMesh): PolygonMesh {
  const { faceOffsets } = mesh;
  if (commonSides(faceOffsets) === 3) return mesh;
  const normals = computeFaceNormals(mesh, mesh.positions);
  const corners: number[] = [];
  const faces: number[] = [];
  for (let f = 0; f + 1 < faceOffsets.length; f++) {
    clipEars(mesh, faceOffsets[f], faceOffsets[f + 1], normals.subarray(3 * f, 3 * f + 3), corners);
    while (3 * faces.length < corners.length) faces.push(f);
  }
  return rearrangeFaces(mesh, { faceOffsets: uniformOffsets(faces.length, 3), corners, faces });
}

function clipEars(mesh: PolygonMesh, start: number, end: number, normal: Float64Array, triangles: number[]): void {
  const { positions, faceVertices } = mesh;
  const sizes = [Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2])];
  const axis = sizes.indexOf(Math.max(...sizes));
  const along = (a: number, b: number, k: number): number =>
    positions[3 * faceVertices[b] + ((axis + k) % 3)] - positions[3 * faceVertices[a] + ((axis + k) % 3)];
  // Twice the area of a triangle, as a part of the polygon's; `flat` keeps rounding from deciding.
  const turn = (a: number, b: number, c: number): number =>
    (along(a, b, 1) * along(a, c, 2) - along(a, b, 2) * along(a, c, 1)) / normal[axis];
  const flat = 1e-9 / (end - start) ** 2;

  const ring: number[] = [];
  for (let h = start; h < end; h++) ring.push(h);
  const at = (i: number): number => ring[(i + ring.length) % ring.length];
  const reflex = new Set(ring.filter((h, i) => turn(at(i - 1), h, at(i + 1)) <= flat));
  const isEar = (a: number, b: number, c: number): boolean => {
    if (!(turn(a, b, c) > flat)) return false;
    for (const p of reflex) {
      const v = faceVertices[p];
      if (v === faceVertices[a] || v === faceVertices[b] || v === faceVertices[c]) continue;
      if (turn(a, b, p) >= -flat && turn(b, c, p) >= -flat && turn(c, a, p) >= -flat) return false;
    }
    return true;
  };

  // A polygon that crosses itself may have no ear. It has no right answer either, so the search is not repeated.
  let simple = true;
  for (let best = 0; ring.length > 3; best++) {
    let shortest = Infinity;
    for (let n = 0, i = best; simple && n < ring.length && (n < EAR_CANDIDATES || shortest === Infinity); n++, i++) {
      const diagonal = distanceBetween(positions, faceVertices[at(i - 1)], faceVertices[at(i + 1)]);
      if (diagonal > 0 && diagonal < shortest * (1 - 1e-6) && isEar(at(i - 1), at(i), at(i + 1))) {
        shortest = diagonal;
        best = i;
      }
    }
    simple = shortest < Infinity;
    best %= ring.length;
    triangles.push(at(best - 1), at(best), at(best + 1));
    reflex.delete(ring.splice(best, 1)[0]);
    for (const i of [best - 1, best]) if (turn(at(i - 1), at(i), at(i + 1)) > flat) reflex.delete(at(i));
  }
  if (ring.length === 3) triangles.push(...ring);
}
