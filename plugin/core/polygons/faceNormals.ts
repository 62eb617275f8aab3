import type { Faces } from "./halfEdges.js";

/** Writes each face's normal, as long as twice its area. */
export function computeFaceNormals(
  { faceOffsets, faceVertices }: Faces,
  positions: Float64Array,
  normals: Float64Array = new Float64Array(3 * Math.max(faceOffsets.length - 1, 0)),
): Float64Array {
  for (let f = 0; f + 1 < faceOffsets.length; f++) {
    const o = 3 * faceVertices[faceOffsets[f]];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let h = faceOffsets[f] + 2; h < faceOffsets[f + 1]; h++) {
      const a = 3 * faceVertices[h - 1];
      const b = 3 * faceVertices[h];
      const ax = positions[a] - positions[o];
      const ay = positions[a + 1] - positions[o + 1];
      const az = positions[a + 2] - positions[o + 2];
      const bx = positions[b] - positions[o];
      const by = positions[b + 1] - positions[o + 1];
      const bz = positions[b + 2] - positions[o + 2];
      x += ay * bz - az * by;
      y += az * bx - ax * bz;
      z += ax * by - ay * bx;
    }
    normals[3 * f] = x;
    normals[3 * f + 1] = y;
    normals[3 * f + 2] = z;
  }
  return normals;
}

/** The angle in degrees between two vectors of a list; 0 if either is zero. */
export function angleBetween(vectors: ArrayLike<number>, i: number, j: number): number {
  const ax = vectors[3 * i];
  const ay = vectors[3 * i + 1];
  const az = vectors[3 * i + 2];
  const bx = vectors[3 * j];
  const by = vectors[3 * j + 1];
  const bz = vectors[3 * j + 2];
  const sine = Math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx);
  return (Math.atan2(sine, ax * bx + ay * by + az * bz + 0) * 180) / Math.PI;
}

export function distanceBetween(points: ArrayLike<number>, i: number, j: number): number {
  const x = points[3 * i] - points[3 * j];
  const y = points[3 * i + 1] - points[3 * j + 1];
  const z = points[3 * i + 2] - points[3 * j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
