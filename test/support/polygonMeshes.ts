// Cages with known shapes, and slow, obvious measurements of polygon meshes.
import { createPolygonMesh } from "../../plugin/core/polygons/polygonMesh.js";

export const pointsOf = (values, size = 3) =>
  Array.from(
    { length: values.length / size },
    (_, i) => Array.from(values.slice(size * i, size * i + size)) as number[],
  );

export const facesOf = ({ faceOffsets, faceVertices }) =>
  Array.from({ length: faceOffsets.length - 1 }, (_, f) => [...faceVertices.slice(faceOffsets[f], faceOffsets[f + 1])]);

export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** The cube from -1 to 1. Bits 0, 1 and 2 of a vertex's number are its x, y and z. */
export function cube() {
  const positions = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((v) => [1, 2, 4].map((bit) => (v & bit ? 1 : -1)));
  const faces = ["0231", "4576", "0154", "2673", "0462", "1375"].map((face) => [...face].map(Number));
  return createPolygonMesh(positions, faces);
}

/** Quads over whole x and y from 0 to n, facing up z; or each as two triangles. */
export function grid(n, height = (_x, _y) => 0, triangles = false) {
  const positions = [];
  const faces = [];
  for (let y = 0; y <= n; y++) {
    for (let x = 0; x <= n; x++) {
      const v = positions.push(x, y, height(x, y)) / 3 - 1;
      if (x === n || y === n) continue;
      if (triangles) faces.push([v, v + 1, v + n + 2], [v, v + n + 2, v + n + 1]);
      else faces.push([v, v + 1, v + n + 2, v + n + 1]);
    }
  }
  return createPolygonMesh(positions, faces);
}

/** A bumpy torus of quads. `cut` says which to cut in two, and along which diagonal: 0 for none, 1 or 2. */
export function torus(around, across, cut = () => 0, bump = () => 0) {
  const positions = [];
  const faces = [];
  const at = (i, j) => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v, r] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across, 0.7 + bump()];
      positions.push((2 + r * Math.cos(v)) * Math.cos(u), (2 + r * Math.cos(v)) * Math.sin(u), r * Math.sin(v));
      const [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
      const diagonal = cut();
      if (diagonal === 0) faces.push([a, b, c, d]);
      else if (diagonal === 1) faces.push([a, b, c], [a, c, d]);
      else faces.push([a, b, d], [b, c, d]);
    }
  }
  return createPolygonMesh(positions, faces);
}

/** The edges that faces run along more often one way than the other, as pairs of names. */
export function openEdges(faces, nameOf = (v) => v) {
  const flow = new Map();
  for (const face of faces) {
    face.forEach((v, i) => {
      const [a, b] = [nameOf(v), nameOf(face[(i + 1) % face.length])];
      if (a === b) return;
      const key = a < b ? `${a}|${b}` : `${b}|${a}`;
      flow.set(key, (flow.get(key) ?? 0) + (a < b ? 1 : -1));
    });
  }
  return [...flow].filter(([, sum]) => sum !== 0).map(([key]) => key.split("|"));
}

/** The open edges of triangles that are joined only where their positions are exactly equal. */
export function cracksOf({ positions, indices }) {
  const names = pointsOf(positions).map(String);
  return openEdges(pointsOf(indices), (v) => names[v]);
}

export function volumeOf(positions, faces) {
  const p = pointsOf(positions);
  let volume = 0;
  for (const f of faces) for (let i = 2; i < f.length; i++) volume += dot(p[f[0]], cross(p[f[i - 1]], p[f[i]])) / 6;
  return volume;
}

/** For each point, the nearest of some others and how far it is. */
export const matchPoints = (points, others) =>
  points.map(([x, y, z]) => {
    let [index, square] = [-1, Infinity];
    others.forEach((q, i) => {
      const candidate = (x - q[0]) ** 2 + (y - q[1]) ** 2 + (z - q[2]) ** 2;
      if (candidate < square) [index, square] = [i, candidate];
    });
    return { index, gap: Math.sqrt(square) };
  });

/** How far the farthest of some points is from the nearest of the others. */
export const gapBetween = (points, others) => largest(matchPoints(points, others).map(({ gap }) => gap));
