import { add, dot, scale, unit } from "../../math/vec3.js";
import { type BezierCurve, elementPoint, evaluateCurve, evaluateElement } from "../model/bezier.js";
import { type Homogeneous, mix, weighted } from "../model/bezier.js";
import { fromUnitSphere, ontoUnitSphere } from "./ellipsoid.js";
import type { Facet } from "./facets.js";

/** A vertex of the mesh, as one facet sees it. */
export interface Corner {
  vertex: number;
  u: number;
  v: number;
  /** A pole is the whole side v = 0; each edge reaches it along its own meridian. */
  pole?: boolean;
}

/** A corner with the factors that give it the weight 1. */
interface ScaledCorner {
  u: number;
  v: number;
  byU: number;
  byV: number;
}

/** The surface over some corners, as a function of their shares: barycentric coordinates, or bilinear ones. */
export interface Chart {
  parameters(shares: readonly number[]): [u: number, v: number];
  /** A polynomial in the shares, with weight 1 at each corner. */
  point(shares: readonly number[]): Homogeneous;
}

/**
 * The paper's map φ from a triangle into an element, made projective so that each edge is in standard form, with end
 * weights of 1. Two patches then agree on an edge even if they weight it, or cut a circle into arcs, differently:
 *
 *     u = Σ bᵢ λᵢ uᵢ / U,  U = Σ bᵢ λᵢ       v = Σ bᵢ μᵢ vᵢ / V,  V = Σ bᵢ μᵢ       point = S(u, v) Uᵖ Vᑫ
 *
 * With separable weights λ depends on u alone and μ on v alone. Otherwise λ = μ, and the power is the mesh's degree.
 */
export function chartOf(facet: Facet, corners: readonly { u: number; v: number }[], degree: number): Chart {
  const element = facet.element!;
  const [p, q] = facet.separable ? [element[0].length - 1, element.length - 1] : [degree, 0];
  const scaled = corners.map(({ u, v }): ScaledCorner => {
    const weight = evaluateElement(element, u, v)[3];
    const alongU = facet.separable ? evaluateCurve(element[0], u)[3] : weight;
    const byU = alongU ** (-1 / p);
    return { u, v, byU, byV: q ? (weight / alongU) ** (-1 / q) : byU };
  });
  const locate = (shares: readonly number[]): [number, number, number] => {
    let [u, v, overU, overV] = [0, 0, 0, 0];
    for (let i = 0; i < scaled.length; i++) {
      const corner = scaled[i];
      overU += shares[i] * corner.byU;
      overV += shares[i] * corner.byV;
      u += shares[i] * corner.byU * corner.u;
      v += shares[i] * corner.byV * corner.v;
    }
    return [u / overU, v / overV, overU ** p * overV ** q];
  };
  return {
    parameters: (shares) => locate(shares).slice(0, 2) as [number, number],
    point(shares) {
      const { 0: u, 1: v, 2: factor } = locate(shares);
      return mix(factor, evaluateElement(element, u, v));
    },
  };
}

/** The ends of an edge in the parameter square. */
export function endsOf(a: Corner, b: Corner): { u: number; v: number }[] {
  return [a.pole ? { u: b.u, v: 0 } : a, b.pole ? { u: a.u, v: 0 } : b];
}

/** Twice the area of a triangle in its chart. One at a pole reaches down to the side v = 0. */
export function chartArea(a: Corner, b: Corner, c: Corner): number {
  if (b.pole) return chartArea(b, c, a);
  if (c.pole) return chartArea(c, a, b);
  return a.pole ? (b.u - c.u) * (b.v + c.v) : (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
}

/** A stretch of a curve. */
export interface Arc {
  curve: BezierCurve;
  from: number;
  to: number;
}

/** A point of an arc in standard form, and the curve's parameter there. */
export function arcPoint({ curve, from, to }: Arc, s: number): { t: number; point: Homogeneous } {
  const degree = curve.length - 1;
  const a = (1 - s) * evaluateCurve(curve, from)[3] ** (-1 / degree);
  const b = s * evaluateCurve(curve, to)[3] ** (-1 / degree);
  const t = (a * from + b * to) / (a + b);
  return { t, point: mix((a + b) ** degree, evaluateCurve(curve, t)) };
}

/**
 * A triangle at the pole of a sphere, as a quartic with no singular point. A sphere is the image of pairs of complex
 * numbers under (α, β) → (2 β ᾱ, |α|² - |β|², |α|² + |β|²) (Dietz, Hoschek and Jüttler, 1993), and here they are
 * quadratic. Two edges come out as plain arcs. The third takes up the phase that is left over, so it must be shared with
 * the triangle's mirror image: each element has just two triangles at its pole, which meet on the middle meridian.
 */
export function sphericalSector(facet: Facet, corners: readonly Corner[]): Chart["point"] {
  const [element, ellipsoid] = [facet.element!, facet.ellipsoid!];
  const pole = corners.findIndex((corner) => corner.pole);
  const outer = corners.findIndex(({ u, pole }) => !pole && (u === 0 || u === 1));
  const middle = 3 - pole - outer;
  const [first, second] = [outer, middle].map((i) =>
    ontoUnitSphere(ellipsoid, elementPoint(element, corners[i].u, corners[i].v)),
  );
  const x = unit([first[0], first[1], 0]);
  const y = unit(add([second[0], second[1], 0], x, -dot(second, x)));
  const turn = Math.atan2(dot(second, y), dot(second, x));
  const halfPolar = Math.atan2(Math.hypot(first[0], first[1]), first[2]) / 2;
  const [k, s] = [Math.cos(halfPolar), Math.sin(halfPolar)];
  const [cos, sin] = [Math.cos(turn / 2), Math.sin(turn / 2)];
  return (shares) => {
    const [a, b, c] = [shares[pole], shares[outer], shares[middle]];
    const [toOuter, toMiddle] = [b * (a + b + c), c * (b + c)];
    const alpha = [a * (a + b) + k * toOuter + k * cos * toMiddle + a * c * (cos + k), -sin * (k * toMiddle + a * c)];
    const beta = [
      s * (toOuter + cos * toMiddle + a * c * Math.cos(turn)),
      s * (sin * toMiddle + a * c * Math.sin(turn)),
    ];
    const [near, far] = [alpha[0] ** 2 + alpha[1] ** 2, beta[0] ** 2 + beta[1] ** 2];
    const alongX = 2 * (beta[0] * alpha[0] + beta[1] * alpha[1]);
    const alongY = 2 * (beta[1] * alpha[0] - beta[0] * alpha[1]);
    const offset = add(add([0, 0, near - far], x, alongX), y, alongY);
    return weighted(fromUnitSphere(ellipsoid, scale(offset, 1 / (near + far))), near + far);
  };
}
