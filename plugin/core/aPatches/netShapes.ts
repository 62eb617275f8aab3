import { NORMAL, VERTEX } from "./triangleNet.js";

// Measures of a net's edges and triangles. They take its vertex data and the numbers of vertices.

export function isPointed(v: Float64Array, vertex: number): boolean {
  const at = VERTEX * vertex + NORMAL;
  return v[at] === 0 && v[at + 1] === 0 && v[at + 2] === 0;
}

export function distance(v: Float64Array, from: number, to: number): number {
  const x = v[VERTEX * to] - v[VERTEX * from];
  const y = v[VERTEX * to + 1] - v[VERTEX * from + 1];
  const z = v[VERTEX * to + 2] - v[VERTEX * from + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The height of one vertex over another's tangent plane. */
function rise(v: Float64Array, from: number, to: number): number {
  const a = VERTEX * from;
  const b = VERTEX * to;
  return (
    (v[b] - v[a]) * v[a + NORMAL] +
    (v[b + 1] - v[a + 1]) * v[a + NORMAL + 1] +
    (v[b + 2] - v[a + 2]) * v[a + NORMAL + 2]
  );
}

/** The height of the cubic that leaves two vertices in their tangent planes. Its even part peaks at 1/8, its odd at 0.048. */
export function estimateGap(v: Float64Array, a: number, b: number): number {
  const start = rise(v, a, b);
  const end = rise(v, b, a);
  const even = Math.abs(start + end) / 8;
  const odd = 0.048 * Math.abs(start - end);
  return even + (odd * odd) / (odd + 0.6 * even || 1);
}

/** A point of that cubic. */
export function guessBetween(v: Float64Array, from: number, to: number, t: number, result: Float64Array): void {
  const start = t * (1 - t) * (1 - t) * rise(v, from, to);
  const end = t * t * (1 - t) * rise(v, to, from);
  for (let k = 0, a = VERTEX * from, b = VERTEX * to; k < 3; k++, a++, b++) {
    result[k] = v[a] + t * (v[b] - v[a]) - start * v[a + NORMAL] - end * v[b + NORMAL];
  }
}

/** The cosine of a triangle's angle at its first vertex, times its own size: it keeps the order and needs no root. */
export function signedSquareCosine(v: Float64Array, first: number, second: number, third: number): number {
  const a = VERTEX * first;
  const b = VERTEX * second;
  const c = VERTEX * third;
  const ux = v[b] - v[a], uy = v[b + 1] - v[a + 1], uz = v[b + 2] - v[a + 2]; // prettier-ignore
  const wx = v[c] - v[a], wy = v[c + 1] - v[a + 1], wz = v[c + 2] - v[a + 2]; // prettier-ignore
  const product = ux * wx + uy * wy + uz * wz;
  return (product * Math.abs(product)) / ((ux * ux + uy * uy + uz * uz) * (wx * wx + wy * wy + wz * wz));
}

/**
 * The least cosine between a triangle's normal and its vertices'. A triangle that is nearly a line gets a low one, since
 * rounding its corners may turn it over.
 * @param faceNormals with `face`, the normal to go by if all three vertices are pointed
 */
export function uprightness(
  v: Float64Array,
  first: number,
  second: number,
  third: number,
  faceNormals: Float64Array,
  face: number,
): number {
  const a = VERTEX * first;
  const b = VERTEX * second;
  const c = VERTEX * third;
  const ux = v[b] - v[a], uy = v[b + 1] - v[a + 1], uz = v[b + 2] - v[a + 2]; // prettier-ignore
  const wx = v[c] - v[a], wy = v[c + 1] - v[a + 1], wz = v[c + 2] - v[a + 2]; // prettier-ignore
  const x = uy * wz - uz * wy, y = uz * wx - ux * wz, z = ux * wy - uy * wx; // prettier-ignore
  let least = Infinity;
  for (let i = 0; i < 3; i++) {
    const at = (i === 0 ? a : i === 1 ? b : c) + NORMAL;
    const along = x * v[at] + y * v[at + 1] + z * v[at + 2];
    if (along < least && (along !== 0 || !isPointed(v, (at - NORMAL) / VERTEX))) least = along;
  }
  if (least === Infinity)
    least = x * faceNormals[3 * face] + y * faceNormals[3 * face + 1] + z * faceNormals[3 * face + 2];
  const size = ux * ux + uy * uy + uz * uz + wx * wx + wy * wy + wz * wz;
  return least / (Math.sqrt(x * x + y * y + z * z) + 1e-6 * size) || 0;
}
