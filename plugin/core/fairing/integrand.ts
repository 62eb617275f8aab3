import { JET_SIZE, U, UU, UUU, UUV, UV, UVV, V, VV, VVV } from "./jets.js";

/** A point of the surface is the jet of p: x, y and z for each slot. */
export const POINT_SIZE = 3 * JET_SIZE;
/** Where the normal is in a frame, after the two dual tangents. */
export const NORMAL = 6;

/**
 * The integrands of S and Q at one point, and their gradients by the point's jet.
 *
 * With n the normal, aᵈ the dual tangents, gᵃᵇ = aᵃ·aᵇ, b_ab = n·p_ab and Γᵈ_ab = aᵈ·p_ab, the covariant derivative of b is
 *
 *     C_abc = n·p_abc - b_ad Γᵈ_bc - b_bd Γᵈ_ac - b_cd Γᵈ_ab
 *
 * and r_c = gᵃᵇ C_abc is twice the slope of the mean curvature. So S integrates area gᶜᵈ r_c r_d / 4.
 */
export class Integrand {
  /** a¹, a² and n. */
  public readonly frame = new Float64Array(9);
  /** For each of p_uu, p_uv and p_vv, its coordinates Γ¹, Γ² and b. */
  private readonly second = new Float64Array(9);
  public area = 0.5;
  public g11 = 0.5;
  public g12 = 0.5;
  public g22 = 0.5;
  /** The derivatives of the integrand of S by r₁ and r₂. */
  public lambda1 = 0.5;
  public lambda2 = 0.5;
  /** The integrands of S and Q. */
  public shape = 0.5;
  public parametric = 0.5;

  public constructor(private readonly heap: Float64Array) {}

  /** Takes the point whose jet starts at `z` in the heap. */
  public load(z: number): void {
    const { heap, frame, second } = this;
    const ux = heap[z];
    const uy = heap[z + 1];
    const uz = heap[z + 2];
    const vx = heap[z + 3];
    const vy = heap[z + 4];
    const vz = heap[z + 5];
    let nx = uy * vz - uz * vy;
    let ny = uz * vx - ux * vz;
    let nz = ux * vy - uy * vx;
    const area = (this.area = Math.sqrt(nx * nx + ny * ny + nz * nz));
    const inverse = 1 / area;
    frame[NORMAL] = nx *= inverse;
    frame[NORMAL + 1] = ny *= inverse;
    frame[NORMAL + 2] = nz *= inverse;
    const g11 = (this.g11 = (vx * vx + vy * vy + vz * vz) * inverse * inverse);
    const g12 = (this.g12 = -(ux * vx + uy * vy + uz * vz) * inverse * inverse);
    const g22 = (this.g22 = (ux * ux + uy * uy + uz * uz) * inverse * inverse);
    const ax = (frame[0] = g11 * ux + g12 * vx);
    const ay = (frame[1] = g11 * uy + g12 * vy);
    const az = (frame[2] = g11 * uz + g12 * vz);
    const bx = (frame[3] = g12 * ux + g22 * vx);
    const by = (frame[4] = g12 * uy + g22 * vy);
    const bz = (frame[5] = g12 * uz + g22 * vz);
    for (let i = 0, at = z + 3 * UU; i < 9; i += 3, at += 3) {
      second[i] = ax * heap[at] + ay * heap[at + 1] + az * heap[at + 2];
      second[i + 1] = bx * heap[at] + by * heap[at + 1] + bz * heap[at + 2];
      second[i + 2] = nx * heap[at] + ny * heap[at + 1] + nz * heap[at + 2];
    }

    const b11 = second[2];
    const b12 = second[5];
    const b22 = second[8];
    const t0 = this.along(NORMAL, z + 3 * UUU);
    const t1 = this.along(NORMAL, z + 3 * UUV);
    const t2 = this.along(NORMAL, z + 3 * UVV);
    const t3 = this.along(NORMAL, z + 3 * VVV);
    const c0 = t0 - 3 * (b11 * second[0] + b12 * second[1]);
    const c1 = t1 - (b12 * second[0] + b22 * second[1]) - 2 * (b11 * second[3] + b12 * second[4]);
    const c2 = t2 - 2 * (b12 * second[3] + b22 * second[4]) - (b11 * second[6] + b12 * second[7]);
    const c3 = t3 - 3 * (b12 * second[6] + b22 * second[7]);
    const r1 = g11 * c0 + 2 * g12 * c1 + g22 * c2;
    const r2 = g11 * c1 + 2 * g12 * c2 + g22 * c3;
    this.lambda1 = (area / 2) * (g11 * r1 + g12 * r2);
    this.lambda2 = (area / 2) * (g12 * r1 + g22 * r2);
    this.shape = (this.lambda1 * r1 + this.lambda2 * r2) / 2;

    // Q integrates the squared tangential parts of p_uuu + p_uvv and p_uuv + p_vvv.
    let parametric = 0;
    for (let i = 0; i < 3; i++) {
      const first = heap[z + 3 * UUU + i] + heap[z + 3 * UVV + i] - (t0 + t2) * frame[NORMAL + i];
      const other = heap[z + 3 * UUV + i] + heap[z + 3 * VVV + i] - (t1 + t3) * frame[NORMAL + i];
      parametric += first * first + other * other;
    }
    this.parametric = parametric;
  }

  /** The product of a vector of the frame and one in the heap. */
  public along(axis: number, at: number): number {
    const { heap, frame } = this;
    return frame[axis] * heap[at] + frame[axis + 1] * heap[at + 1] + frame[axis + 2] * heap[at + 2];
  }

  /** Writes, at `g`, the gradient of λ¹ r₁ + λ² r₂ by the second and third derivatives. */
  public slopeGradient(lambda1: number, lambda2: number, g: number): void {
    const { heap, frame, second, g11, g12, g22 } = this;
    // The sum is t0 C_uuu + t1 C_uuv + t2 C_uvv + t3 C_vvv.
    const t0 = lambda1 * g11;
    const t1 = 2 * lambda1 * g12 + lambda2 * g11;
    const t2 = lambda1 * g22 + 2 * lambda2 * g12;
    const t3 = lambda2 * g22;
    const byB11 = 3 * t0 * second[0] + 2 * t1 * second[3] + t2 * second[6];
    const byB22 = t1 * second[1] + 2 * t2 * second[4] + 3 * t3 * second[7];
    const byB12 =
      3 * t0 * second[1] + t1 * (second[0] + 2 * second[4]) + t2 * (second[7] + 2 * second[3]) + 3 * t3 * second[6];
    for (let i = 0; i < 3; i++) {
      const n = frame[NORMAL + i];
      const w1 = second[2] * frame[i] + second[5] * frame[3 + i];
      const w2 = second[5] * frame[i] + second[8] * frame[3 + i];
      heap[g + 3 * UU + i] = -(3 * t0 * w1 + t1 * w2 + byB11 * n);
      heap[g + 3 * UV + i] = -(2 * t1 * w1 + 2 * t2 * w2 + byB12 * n);
      heap[g + 3 * VV + i] = -(t2 * w1 + 3 * t3 * w2 + byB22 * n);
      heap[g + 3 * UUU + i] = t0 * n;
      heap[g + 3 * UUV + i] = t1 * n;
      heap[g + 3 * UVV + i] = t2 * n;
      heap[g + 3 * VVV + i] = t3 * n;
    }
  }

  /**
   * Writes, at `g`, the gradient of `weight` times the integrand of S.
   *
   * The part for p_u and p_v follows from the rest, because tilting the surface changes nothing, and a linear change of
   * parameters only multiplies the integrand by its determinant.
   */
  public shapeGradient(z: number, weight: number, g: number): void {
    const { heap, frame } = this;
    this.slopeGradient(weight * this.lambda1, weight * this.lambda2, g);
    // m_ad is the change, through the higher derivatives, when the derivative by a gains that by d.
    let m11 = 0;
    let m12 = 0;
    let m21 = 0;
    let m22 = 0;
    let tilt1 = 0;
    let tilt2 = 0;
    for (let order = 2, slot = UU; order <= 3; order++) {
      for (let byV = 0; byV <= order; byV++, slot++) {
        const at = z + 3 * slot;
        const gx = heap[g + 3 * slot];
        const gy = heap[g + 3 * slot + 1];
        const gz = heap[g + 3 * slot + 2];
        const same = gx * heap[at] + gy * heap[at + 1] + gz * heap[at + 2];
        m11 += (order - byV) * same;
        m22 += byV * same;
        if (byV < order) m12 += (order - byV) * (gx * heap[at + 3] + gy * heap[at + 4] + gz * heap[at + 5]);
        if (byV > 0) m21 += byV * (gx * heap[at - 3] + gy * heap[at - 2] + gz * heap[at - 1]);
        const normalForce = gx * frame[NORMAL] + gy * frame[NORMAL + 1] + gz * frame[NORMAL + 2];
        const height = this.along(NORMAL, at);
        tilt1 += normalForce * this.along(0, at) - height * (gx * frame[0] + gy * frame[1] + gz * frame[2]);
        tilt2 += normalForce * this.along(3, at) - height * (gx * frame[3] + gy * frame[4] + gz * frame[5]);
      }
    }
    const value = weight * this.shape;
    for (let i = 0; i < 3; i++) {
      heap[g + 3 * U + i] = (value - m11) * frame[i] - m12 * frame[3 + i] - tilt1 * frame[NORMAL + i];
      heap[g + 3 * V + i] = (value - m22) * frame[3 + i] - m21 * frame[i] - tilt2 * frame[NORMAL + i];
    }
  }

  /** Adds, at `g`, the gradient of `weight` times the integrand of Q. */
  public addParametricGradient(z: number, weight: number, g: number): void {
    const { heap, frame } = this;
    for (let first = 3 * UUU; first <= 3 * UUV; first += 3) {
      const other = first + 3 * (UVV - UUU);
      const qx = heap[z + first] + heap[z + other];
      const qy = heap[z + first + 1] + heap[z + other + 1];
      const qz = heap[z + first + 2] + heap[z + other + 2];
      const height = 2 * weight * (frame[NORMAL] * qx + frame[NORMAL + 1] * qy + frame[NORMAL + 2] * qz);
      const alongU = frame[0] * qx + frame[1] * qy + frame[2] * qz;
      const alongV = frame[3] * qx + frame[4] * qy + frame[5] * qz;
      for (let i = 0; i < 3; i++) {
        const normal = height * frame[NORMAL + i];
        const tangential = 2 * weight * (heap[z + first + i] + heap[z + other + i]) - normal;
        heap[g + first + i] += tangential;
        heap[g + other + i] += tangential;
        heap[g + 3 * U + i] += alongU * normal;
        heap[g + 3 * V + i] += alongV * normal;
      }
    }
  }
}
