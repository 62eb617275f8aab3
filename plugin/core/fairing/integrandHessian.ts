import type { DenseWorkspace } from "../math/kernels/denseWorkspace.js";
import { type Integrand, NORMAL, POINT_SIZE } from "./integrand.js";
import { JET_ORDERS, JET_SIZE, UU, UUU, UUV, UVV } from "./jets.js";

const N = POINT_SIZE;
/** The first derivatives come first in a point's jet; the higher ones follow. */
const FIRST = 3 * UU;
const HIGHER = N - FIRST;

/** The exact Hessian of the integrand by a point's jet, as a 27 x 27 matrix at `result` in the heap. */
export class IntegrandHessian {
  /** How much of the heap it takes, from `result` on. */
  public static readonly SIZE = N * (N + 11);

  private readonly gradient: number;
  private readonly slopes: number;
  private readonly raisedSlopes: number;
  private readonly motions: number;
  private readonly mu = new Float64Array(6);

  public constructor(
    private readonly workspace: DenseWorkspace,
    private readonly point: Integrand,
    public readonly result: number,
  ) {
    this.gradient = result + N * N;
    this.slopes = this.gradient + N;
    this.raisedSlopes = this.slopes + 2 * N;
    this.motions = this.raisedSlopes + 2 * N;
  }

  public compute(z: number, shapeWeight: number, parametricWeight: number): void {
    this.point.load(z);
    this.setHigherBlock(shapeWeight);
    this.setFirstRows(z, shapeWeight);
    this.addParametric(z, parametricWeight);
  }

  /** S by the second and third derivatives: area gᶜᵈ ∇r_c ∇r_dᵀ / 2 + λᶜ ∇²r_c. */
  private setHigherBlock(weight: number): void {
    const { point, slopes, raisedSlopes, result, mu } = this;
    const { heap, multiply } = this.workspace;
    const { frame, g11, g12, g22 } = point;
    point.slopeGradient(1, 0, slopes);
    point.slopeGradient(0, 1, slopes + N);
    point.slopeGradient(g11, g12, raisedSlopes);
    point.slopeGradient(g12, g22, raisedSlopes + N);
    const block = result + FIRST * N + FIRST;
    const factor = (weight * point.area) / 2;
    multiply(HIGHER, HIGHER, 2, slopes + FIRST, 1, N, raisedSlopes + FIRST, N, block, N, factor, false);

    // λᶜ r_c is curved only through its term -b_ad μᵃ_τ Γᵈ_τ, where τ is uu, uv or vv.
    const lambda1 = weight * point.lambda1;
    const lambda2 = weight * point.lambda2;
    mu[0] = 3 * lambda1 * g11;
    mu[1] = 2 * lambda1 * g12 + lambda2 * g11;
    mu[2] = 2 * mu[1];
    mu[4] = lambda1 * g22 + 2 * lambda2 * g12;
    mu[3] = 2 * mu[4];
    mu[5] = 3 * lambda2 * g22;
    for (let column = 0; column < 9; column++) {
      const tau = 2 * ((column / 3) | 0);
      const a1 = frame[column % 3];
      const a2 = frame[3 + (column % 3)];
      for (let sigma = 0; sigma < 3; sigma++) {
        const w = sigma === 0 ? mu[tau] * a1 : sigma === 1 ? mu[tau] * a2 + mu[tau + 1] * a1 : mu[tau + 1] * a2;
        for (let i = 0, row = 3 * sigma; i < 3; i++, row++) {
          heap[block + row * N + column] -= frame[NORMAL + i] * w;
          heap[block + column * N + row] -= frame[NORMAL + i] * w;
        }
      }
    }
  }

  /**
   * S by the first derivatives, from its symmetries. A unit change of coordinate i of p_a is the first-derivative part
   * of a motion Y of the whole jet: a change of parameters along the tangents and a tilt along the normal. It multiplies
   * the integrand f by 1 + aᵃ_i, so ∇f·Y z = aᵃ_i f. The derivative of that is H Y z = aᵃ_i ∇f - Yᵀ ∇f.
   */
  private setFirstRows(z: number, weight: number): void {
    const { point, gradient, motions, result } = this;
    const { heap, multiply } = this.workspace;
    const { frame } = point;
    point.shapeGradient(z, weight, gradient);
    for (let a = 0; a < 2; a++) {
      const dual = 3 * a;
      // The neighbouring slot that has one derivative by a less, and one by the other parameter more.
      const exchanged = a === 0 ? 3 : -3;
      for (let slot = 0; slot < JET_SIZE; slot++) {
        const own = JET_ORDERS[slot][a];
        const others = JET_ORDERS[slot][1 - a];
        const zAlong = point.along(dual, z + 3 * slot);
        const zNormal = point.along(NORMAL, z + 3 * slot);
        const gAlong = point.along(dual, gradient + 3 * slot);
        const gNormal = point.along(NORMAL, gradient + 3 * slot);
        for (let j = 0, k = 3 * slot; j < 3; j++, k++) {
          const zTilted = frame[NORMAL + j] * zAlong - frame[dual + j] * zNormal;
          const gTilted = frame[NORMAL + j] * gAlong - frame[dual + j] * gNormal;
          const zStretched = own * heap[z + k];
          const gStretched = (1 - own) * heap[gradient + k];
          const zSheared = own > 0 ? own * heap[z + k + exchanged] : 0;
          const gSheared = others > 0 ? (own + 1) * heap[gradient + k - exchanged] : 0;
          for (let i = 0, at = dual * N + k; i < 3; i++, at += N) {
            const stretch = frame[dual + i];
            const shear = frame[3 - dual + i];
            heap[motions + at] = stretch * zStretched + shear * zSheared + frame[NORMAL + i] * zTilted;
            heap[result + at] = stretch * gStretched - shear * gSheared + frame[NORMAL + i] * gTilted;
          }
        }
      }
    }
    const below = result + FIRST * N;
    multiply(FIRST, HIGHER, HIGHER, motions + FIRST, N, 1, below + FIRST, N, result + FIRST, N, -1, true);
    for (let row = 0; row < FIRST; row++) {
      for (let k = FIRST; k < N; k++) heap[result + k * N + row] = heap[result + row * N + k];
    }
    multiply(FIRST, FIRST, HIGHER, motions + FIRST, N, 1, below, N, result, N, -1, true);
  }

  /** Q is a sum of two terms |q|² - h², with h = n·q. Below, κᵃ = aᵃ·q. */
  private addParametric(z: number, weight: number): void {
    const { point, result } = this;
    const { heap } = this.workspace;
    const { frame } = point;
    const twice = 2 * weight;
    const apart = 3 * (UVV - UUU);
    for (let q = 3 * UUU; q <= 3 * UUV; q += 3) {
      const h = point.along(NORMAL, z + q) + point.along(NORMAL, z + q + apart);
      const kappa1 = point.along(0, z + q) + point.along(0, z + q + apart);
      const kappa2 = point.along(3, z + q) + point.along(3, z + q + apart);
      for (let i = 0; i < 3; i++) {
        const ni = frame[NORMAL + i];
        for (let j = 0; j < 3; j++) {
          const nj = frame[NORMAL + j];
          const projection = twice * ((i === j ? 1 : 0) - ni * nj);
          const at = result + (q + i) * N + q + j;
          heap[at] += projection;
          heap[at + apart] += projection;
          heap[at + apart * N] += projection;
          heap[at + apart * N + apart] += projection;
          for (let a = 0; a <= 3; a += 3) {
            const kappaA = a === 0 ? kappa1 : kappa2;
            const mixed = twice * ni * (kappaA * nj + h * frame[a + j]);
            heap[result + (a + i) * N + q + j] += mixed;
            heap[result + (a + i) * N + q + apart + j] += mixed;
            heap[result + (q + j) * N + a + i] += mixed;
            heap[result + (q + apart + j) * N + a + i] += mixed;
            for (let b = 0; b <= 3; b += 3) {
              const kappaB = b === 0 ? kappa1 : kappa2;
              const metric = a !== b ? point.g12 : a === 0 ? point.g11 : point.g22;
              const normal = (h * h * metric - kappaA * kappaB) * ni * nj;
              const turning = h * (kappaB * ni * frame[a + j] + kappaA * frame[b + i] * nj);
              heap[result + (a + i) * N + b + j] += twice * (normal - turning);
            }
          }
        }
      }
    }
  }
}
