// Meshes whose true shapes are known.
import { createPolygonMesh } from "../../../plugin/core/polygons/polygonMesh.js";
import { cross, dot, minus, pointsOf } from "../../support/polygonMeshes.js";

export const withNormals = (mesh, values) => ({
  ...mesh,
  attributes: new Map([["normal", { size: 3, values: Float64Array.from(values) }]]),
});

export const mapPoints = (mesh, move) => ({
  ...mesh,
  positions: Float64Array.from(pointsOf(mesh.positions).flatMap(move)),
});

/** In the unit sphere. Its faces are the triples of mutual neighbours. */
export function icosahedron() {
  const golden = (1 + Math.sqrt(5)) / 2;
  const points = [0, 1, 2].flatMap(
    (turn) =>
    [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([a, b]) => [0, 1, 2].map((k) => [0, a, b * golden][(k + turn) % 3] / Math.hypot(1, golden))), // prettier-ignore
  );
  const faces = [];
  const touch = (a, b) => dot(points[a], points[b]) > 0.4;
  for (let a = 0; a < 12; a++) {
    for (let b = a + 1; b < 12; b++) {
      for (let c = a + 1; c < 12; c++) {
        const outward = dot(cross(minus(points[b], points[a]), minus(points[c], points[a])), points[a]) > 0;
        if (b !== c && touch(a, b) && touch(b, c) && touch(c, a) && outward) faces.push([a, b, c]);
      }
    }
  }
  return createPolygonMesh(points.flat(), faces);
}

/** Radii 1 and 0.4, in 4 n² triangles, with its exact normals. */
export function ring(n) {
  const [positions, normals, faces] = [[], [], []];
  const at = (i, j) => (i % (2 * n)) * n + (j % n);
  for (let i = 0; i < 2 * n; i++) {
    for (let j = 0; j < n; j++) {
      const [u, v] = [(Math.PI * i) / n, (2 * Math.PI * j) / n];
      const normal = [Math.cos(v) * Math.cos(u), Math.cos(v) * Math.sin(u), Math.sin(v)];
      normals.push(...normal);
      positions.push(Math.cos(u) + 0.4 * normal[0], Math.sin(u) + 0.4 * normal[1], 0.4 * normal[2]);
      faces.push([at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]);
    }
  }
  return withNormals(createPolygonMesh(positions, faces), normals);
}

export const gapToRing = ([x, y, z]) => Math.abs(Math.hypot(Math.hypot(x, y) - 1, z) - 0.4);

/** Quads from a list of [radius, z] turned about the z axis. */
export function lathe(profile, n, closed = false) {
  const positions = profile.flatMap(([r, z]) =>
    Array.from({ length: n }, (_, i) => [
      r * Math.cos((2 * Math.PI * i) / n),
      r * Math.sin((2 * Math.PI * i) / n),
      z,
    ]).flat(),
  );
  const at = (j, i) => (j % profile.length) * n + (i % n);
  const faces = [];
  for (let j = 0; j < profile.length - +!closed; j++) {
    for (let i = 0; i < n; i++) faces.push([at(j, i), at(j, i + 1), at(j + 1, i + 1), at(j + 1, i)]);
  }
  return createPolygonMesh(positions, faces);
}

/** A thick washer: radii 0.5 and 1, from z = 0 to 1. */
export const washer = (n = 12) => lathe([[1, 0], [1, 1], [0.5, 1], [0.5, 0]], n, true); // prettier-ignore
