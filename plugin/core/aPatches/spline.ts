import { dot, subtract } from "../math/vec3.js";
import { COEFFICIENT_COUNT } from "./cubic.js";
import {
  ABOVE,
  BELOW,
  type ControlField,
  EDGE_PIECE,
  FACE_PIECE,
  FRAME,
  HEIGHTS,
  Hull,
  pieceOf,
  WEIGHTS,
} from "./hull.js";
import type { Quadrics } from "./quadric.js";
import type { Failure } from "./repairReport.js";
import type { Scaffold } from "./scaffold.js";

// Where a piece [p,q,x,a] keeps its coefficients. Those at p and q themselves are zero.
const PPQ = 1, PPX = 2, PPA = 3, PQQ = 4, PQX = 5, PQA = 6, PXX = 7, PXA = 8, PAA = 9; // prettier-ignore
const QQX = 11, QQA = 12, QXX = 13, QXA = 14, QAA = 15, XXX = 16, XXA = 17, XAA = 18, AAA = 19; // prettier-ignore

/** The coefficients at an apex are at least this part of the layer under them, and at most this many heights. */
const LEAST_TOP = 0.5;
const HIGHEST_FITTED_TOP = 4;
/** A coefficient that is raised for its sign's sake ends at this part of its neighbours. */
const SIGN_MARGIN = 0.1;
/** Raising a coefficient by a larger factor would leave a dent. */
const HIGHEST_RAISE = 6;

// For one face and side, with the sign that makes them positive: f(p,p,a), f(p,q,a) and f(p,a,a) by corner; f(a,a,a).
const atVertex = /* @__PURE__ */ new Float64Array(3);
const atEdge = /* @__PURE__ */ new Float64Array(3);
const top = /* @__PURE__ */ new Float64Array(4);

/**
 * The Bézier coefficients of all pieces of a hull: a C1 function that is negative inside the surface and positive outside.
 *
 * Every coefficient with a or m among its corners has the sign of its side. So by Descartes' rule there is one root on each
 * ray from a face to its apex, or from an edge to the line a-m, that starts with the other sign: the surface has one sheet.
 */
export class Spline {
  public readonly hull: Hull;
  public readonly coefficients: Float64Array;
  public readonly failures: Failure[];
  /** The faces whose free coefficients were raised to keep one sheet. */
  public readonly raised = new Set<number>();

  public constructor(
    public readonly scaffold: Scaffold,
    quadrics: Quadrics,
    controls: ControlField = () => 0,
  ) {
    const { faceCount, twin } = scaffold.topology;
    const hull = (this.hull = new Hull(scaffold, controls));
    this.failures = [...hull.failures];
    this.coefficients = new Float64Array(12 * COEFFICIENT_COUNT * faceCount);
    for (let face = 0; face < faceCount; face++) {
      for (let side = ABOVE; side <= BELOW && hull.hasHull(3 * face); side++) {
        this.chooseTop(face, side, quadrics, controls);
        this.raiseTop(face, side);
        this.fillPieces(face, side);
        this.splitFace(face, side);
      }
    }
    for (let h = 0; h < twin.length; h++) {
      for (let side = ABOVE; side <= BELOW && h < twin[h]; side++) {
        if (hull.hasPiece(pieceOf(h, side, EDGE_PIECE))) this.joinHalves(h, side, controls);
      }
    }
  }

  /** The free coefficients are those of the face's quadric Q, raised to degree 3: A_aa(z) = Q(a) + ∇Q(a)·(z - a) / 3. */
  private chooseTop(face: number, side: number, quadrics: Quadrics, controls: ControlField): void {
    const { hull, scaffold } = this;
    const { functions } = hull;
    const height = hull.frames[FRAME * face + HEIGHTS + side];
    const sign = 1 - 2 * side;
    let [layer, control] = [0, 0];
    for (let k = 0, h = 3 * face; k < 3; k++, h++) {
      atVertex[k] = sign * (functions[6 * h + 2] + height * functions[6 * h + 4]);
      atEdge[k] = sign * (functions[6 * h + 3] + height * functions[6 * h + 5]);
      layer += (atVertex[k] + atEdge[k]) / 6;
      control += controls(scaffold.mesh.faceVertices[h], 1) / 3;
    }
    const apex = hull.apex(face, side);
    const { value, gradient } = quadrics.evaluate(face, apex);
    const [least, most] = [LEAST_TOP * Math.min(layer, (sign * height) / 3), HIGHEST_FITTED_TOP * sign * height];
    const factor = Math.exp(control);
    for (let k = 0; k < 4; k++) {
      const fitted = sign * (value + (k < 3 ? dot(gradient, subtract(scaffold.point(3 * face + k), apex)) / 3 : 0));
      top[k] = factor * (fitted > least ? Math.min(fitted, most) : least);
    }
  }

  /** f(p,m,a) and f(m,a,a) are extrapolated from the face tetrahedron, and grow with f(p,a,a) and f(a,a,a). */
  private raiseTop(face: number, side: number): void {
    const { hull } = this;
    const m = hull.thirdCorners;
    const most = HIGHEST_RAISE * Math.max(top[0], top[1], top[2], top[3]);
    const raise = (i: number, rest: number, wanted: number, lift: number, h: number): void => {
      if (rest + lift * top[i] > wanted / 2) return;
      top[i] = (wanted - rest) / lift;
      this.raised.add(face);
      if (top[i] > most) this.failures.push({ face, reason: "several-sheets", halfEdge: h });
    };
    for (let pass = 0; pass < 2; pass++) {
      for (let p = 0; p < 3; p++) {
        const [h, q, r] = [3 * face + p, (p + 1) % 3, (p + 2) % 3];
        const at = 4 * pieceOf(h, side, EDGE_PIECE);
        if (m[at + 2] === 0 || !hull.bulges(h, side)) continue;
        const [wp, wq, wr, lift] = [m[at], m[at + 1], m[at + 2], m[at + 3]];
        const wanted = SIGN_MARGIN * Math.min(lift, 1) * atEdge[p];
        if (pass === 1) raise(3, wp * top[p] + wq * top[q] + wr * top[r], wanted, lift, h);
        else {
          raise(p, wp * atVertex[p] + wq * atEdge[p] + wr * atEdge[r], wanted, lift, h);
          raise(q, wp * atEdge[p] + wq * atVertex[q] + wr * atEdge[q], wanted, lift, h);
        }
      }
    }
  }

  /** The coefficients that have the third corner x at most once: the values at x of the functions of p, q and a. */
  private fillPieces(face: number, side: number): void {
    const { hull, coefficients: c } = this;
    const { functions, thirdCorners: x } = hull;
    const sign = 1 - 2 * side;
    for (let p = 0; p < 3; p++) {
      const [q, r] = [(p + 1) % 3, (p + 2) % 3];
      const [pq, qr, rp] = [6 * (3 * face + p), 6 * (3 * face + q), 6 * (3 * face + r)];
      const weights = FRAME * face + WEIGHTS;
      const { frames } = hull;
      const [ppq, pqq] = [functions[pq], functions[pq + 1]];
      const pqr = (functions[pq + 3] - frames[weights + p] * ppq - frames[weights + q] * pqq) / frames[weights + r];
      for (let kind = FACE_PIECE; kind <= EDGE_PIECE; kind++) {
        const piece = pieceOf(3 * face + p, side, kind);
        if (!hull.hasPiece(piece)) continue;
        const at = COEFFICIENT_COUNT * piece;
        const [wp, wq, wr, wa] = [x[4 * piece], x[4 * piece + 1], x[4 * piece + 2], x[4 * piece + 3]];
        c[at + PPQ] = ppq;
        c[at + PQQ] = pqq;
        c[at + PPA] = sign * atVertex[p];
        c[at + PQA] = sign * atEdge[p];
        c[at + QQA] = sign * atVertex[q];
        c[at + PAA] = sign * top[p];
        c[at + QAA] = sign * top[q];
        c[at + AAA] = sign * top[3];
        c[at + PPX] = wq * ppq + wr * functions[rp + 1] + wa * c[at + PPA];
        c[at + PQX] = wp * ppq + wq * pqq + wr * pqr + wa * c[at + PQA];
        c[at + QQX] = wp * pqq + wr * functions[qr] + wa * c[at + QQA];
        c[at + PXA] = sign * (wp * atVertex[p] + wq * atEdge[p] + wr * atEdge[r] + wa * top[p]);
        c[at + QXA] = sign * (wp * atEdge[p] + wq * atVertex[q] + wr * atEdge[q] + wa * top[q]);
        c[at + XAA] = sign * (wp * top[p] + wq * top[q] + wr * top[r] + wa * top[3]);
      }
    }
  }

  /** The Clough-Tocher split: round c, each coefficient is the mean of three, weighted as c is. */
  private splitFace(face: number, side: number): void {
    const { coefficients: c } = this;
    const { frames } = this.hull;
    const weights = FRAME * face + WEIGHTS;
    const first = COEFFICIENT_COUNT * pieceOf(3 * face, side, FACE_PIECE);
    const step = 4 * COEFFICIENT_COUNT;
    let [ccc, cca] = [0, 0];
    for (let p = 0; p < 3; p++) {
      const [q, r] = [(p + 1) % 3, (p + 2) % 3];
      const [at, before, weight] = [first + step * p, first + step * r, frames[weights + p]];
      const pcc = weight * c[at + PPX] + frames[weights + q] * c[at + PQX] + frames[weights + r] * c[before + PQX];
      c[at + PXX] = c[before + QXX] = pcc;
      ccc += weight * pcc;
      cca += weight * c[at + PXA];
    }
    for (let at = first; at < first + 3 * step; at += step) [c[at + XXX], c[at + XXA]] = [ccc, cca];
  }

  /** The halves of an edge tetrahedron. Their free coefficients f(m,m,a) make the function one cubic from a to a'. */
  private joinHalves(h: number, side: number, controls: ControlField): void {
    const { coefficients: c, scaffold } = this;
    const own = COEFFICIENT_COUNT * pieceOf(h, side, EDGE_PIECE);
    const other = COEFFICIENT_COUNT * pieceOf(scaffold.topology.twin[h], side, EDGE_PIECE);
    const t = this.hull.middleShare(h);
    const s = 1 - t;
    const sign = 1 - 2 * side;
    const factor = Math.exp((controls(scaffold.mesh.faceVertices[h], 2) + controls(scaffold.topology.head(h), 2)) / 2);
    const least = 2 * SIGN_MARGIN * Math.min(Math.abs(c[own + XAA]), Math.abs(c[other + XAA]));
    const [aab, abb] = [(c[own + XAA] - s * c[own + AAA]) / t, (c[other + XAA] - t * c[other + AAA]) / s];
    c[own + XXA] = sign * factor * Math.max(sign * (s * c[own + XAA] + t * (s * aab + t * abb)), least);
    c[other + XXA] = sign * factor * Math.max(sign * (t * c[other + XAA] + s * (s * aab + t * abb)), least);
    c[own + PXX] = c[other + QXX] = s * c[own + PXA] + t * c[other + QXA];
    c[own + QXX] = c[other + PXX] = s * c[own + QXA] + t * c[other + PXA];
    c[own + XXX] = c[other + XXX] = s * c[own + XXA] + t * c[other + XXA];
  }
}
