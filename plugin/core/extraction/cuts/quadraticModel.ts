import { solve } from "../../math/inversion.js";

const FACES = [
  [0, 1, 2],
  [0, 1, 3],
  [0, 2, 3],
  [1, 2, 3],
];
const solution = /* @__PURE__ */ new Float64Array(3);

/** The least value of Σ b_ij λ_i λ_j on a simplex of `count` corners, with b_ij at 4 i + j. */
export function leastOfQuadratic(b: Float64Array, count: number): number {
  let least = Infinity;
  for (let i = 0; i < count; i++) {
    least = Math.min(least, b[5 * i]);
    for (let j = 0; j < i; j++) {
      const between = b[4 * i + j];
      if (between < b[5 * i] && between < b[5 * j])
        least = Math.min(least, (b[5 * i] * b[5 * j] - between * between) / (b[5 * i] + b[5 * j] - 2 * between));
    }
  }
  for (let f = 0; f < (count === 4 ? 4 : 1); f++)
    least = Math.min(least, stationaryValue(b, FACES[f][0], FACES[f][1], FACES[f][2], -1));
  return count === 4 ? Math.min(least, stationaryValue(b, 0, 1, 2, 3)) : least;
}

/** The value where the gradient along a face (l = -1) or in the solid vanishes, if that is inside it. */
function stationaryValue(b: Float64Array, i: number, j: number, k: number, l: number): number {
  const [gj, gk, gl] = [b[4 * i + j] - b[5 * i], b[4 * i + k] - b[5 * i], l < 0 ? 0 : b[4 * i + l] - b[5 * i]];
  const jk = bend(b, i, j, k);
  const [jl, kl, ll] = l < 0 ? [0, 0, 1] : [bend(b, i, j, l), bend(b, i, k, l), bend(b, i, l, l)];
  solve(bend(b, i, j, j), jk, jl, jk, bend(b, i, k, k), kl, jl, kl, ll, -gj, -gk, -gl, solution);
  const { 0: x, 1: y, 2: z } = solution;
  if (!(x >= 0 && y >= 0 && z >= 0 && x + y + z <= 1)) return Infinity;
  // Along a valley the solution is arbitrary, so the quadratic is evaluated in full.
  const squares = bend(b, i, j, j) * x * x + bend(b, i, k, k) * y * y + ll * z * z;
  return b[5 * i] + 2 * (gj * x + gk * y + gl * z + jk * x * y + jl * x * z + kl * y * z) + squares;
}

function bend(b: Float64Array, origin: number, p: number, q: number): number {
  return b[4 * p + q] - b[4 * origin + p] - b[4 * origin + q] + b[5 * origin];
}
