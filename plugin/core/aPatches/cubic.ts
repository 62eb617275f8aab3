/** The corners of each Bézier coefficient of a cubic on a tetrahedron, in the order in which they are stored. */
export const COEFFICIENT_CORNERS = "000 001 002 003 011 012 013 022 023 033 111 112 113 122 123 133 222 223 233 333";
export const COEFFICIENT_COUNT = 20;

const ROOT_STEPS = 64;

/**
 * De Casteljau's algorithm stopped one step short: the blossom at (x, x, corner i) for the four corners. These are a third
 * of the partial derivatives, and their sum weighted by x is the value.
 */
export function blossomTwice(c: Float64Array, at: number, x: Float64Array, result: Float64Array): void {
  const p = x[0], q = x[1], r = x[2], s = x[3]; // prettier-ignore
  const pp = p * p, qq = q * q, rr = r * r, ss = s * s; // prettier-ignore
  const pq = 2 * p * q, pr = 2 * p * r, ps = 2 * p * s, qr = 2 * q * r, qs = 2 * q * s, rs = 2 * r * s; // prettier-ignore
  // prettier-ignore
  {
    result[0] = pp * c[at] + pq * c[at + 1] + pr * c[at + 2] + ps * c[at + 3] + qq * c[at + 4]
      + qr * c[at + 5] + qs * c[at + 6] + rr * c[at + 7] + rs * c[at + 8] + ss * c[at + 9];
    result[1] = pp * c[at + 1] + pq * c[at + 4] + pr * c[at + 5] + ps * c[at + 6] + qq * c[at + 10]
      + qr * c[at + 11] + qs * c[at + 12] + rr * c[at + 13] + rs * c[at + 14] + ss * c[at + 15];
    result[2] = pp * c[at + 2] + pq * c[at + 5] + pr * c[at + 7] + ps * c[at + 8] + qq * c[at + 11]
      + qr * c[at + 13] + qs * c[at + 14] + rr * c[at + 16] + rs * c[at + 17] + ss * c[at + 18];
    result[3] = pp * c[at + 3] + pq * c[at + 6] + pr * c[at + 8] + ps * c[at + 9] + qq * c[at + 12]
      + qr * c[at + 14] + qs * c[at + 15] + rr * c[at + 17] + rs * c[at + 18] + ss * c[at + 19];
  }
}

export function dot4(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/**
 * The root of a cubic in Bernstein form between two places where its signs differ. It takes Newton's steps while they
 * stay in the bracket and halves it otherwise, so it always ends.
 * @param below where the cubic is negative
 * @param above where it is positive
 */
export function findRoot(b: Float64Array, below: number, above: number, start: number): number {
  const c0 = b[0];
  const c1 = 3 * (b[1] - c0);
  const c2 = 3 * (b[2] - 2 * b[1] + c0);
  const c3 = b[3] - 3 * (b[2] - b[1]) - c0;
  let t = start;
  for (let step = 0; step < ROOT_STEPS; step++) {
    const value = c0 + t * (c1 + t * (c2 + t * c3));
    if (value === 0) break;
    if (value < 0) below = t;
    else above = t;
    const change = value / (c1 + t * (2 * c2 + 3 * t * c3));
    if (Math.abs(change) < 1e-9 * Math.abs(t) + 1e-16) return t - change;
    t -= change;
    if (!((t - below) * (t - above) <= 0)) t = (below + above) / 2;
  }
  return t;
}

/** The places from 0 to 1 where a cubic in Bernstein form changes sign. */
export function findRoots(b: Float64Array): number[] {
  const valueAt = (t: number, s = 1 - t): number =>
    s * s * (s * b[0] + 3 * t * b[1]) + t * t * (3 * s * b[2] + t * b[3]);
  // Between the roots of its derivative, u t² + 2 v t + w, it is monotonic.
  const u = b[3] - 3 * (b[2] - b[1]) - b[0], v = b[2] - 2 * b[1] + b[0], w = b[1] - b[0]; // prettier-ignore
  const q = -(v + (v < 0 ? -1 : 1) * Math.sqrt(v * v - u * w));
  const stops = [0, ...[q / u, w / q].filter((t) => t > 0 && t < 1).sort((s, t) => s - t), 1];
  const roots = [];
  for (let i = 1; i < stops.length; i++) {
    const from = stops[i - 1], to = stops[i]; // prettier-ignore
    const rises = valueAt(from) < 0;
    if (rises !== valueAt(to) < 0) roots.push(findRoot(b, rises ? from : to, rises ? to : from, (from + to) / 2));
  }
  return roots;
}
