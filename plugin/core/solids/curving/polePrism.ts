import { elevate } from "../../math/bernsteinAlgebra.js";
import { BernsteinSpace } from "../../math/bernsteinSpace.js";
import { domains } from "../../math/domain.js";
import { applyMap } from "../../math/sparseMap.js";
import { distance, evaluateCurve, type Homogeneous, toPoint } from "../model/bezier.js";
import type { Triangle } from "../surface/surfaceMesh.js";
import type { ControlPoints } from "./controlPoints.js";
import { Projection } from "./projection.js";
import { wedgeChart } from "./reconstruction.js";
import { SimplexLattice } from "./simplexLattice.js";

/**
 * The cell at a pole or a cone's tip. No Bézier triangle covers a collapsed side of an element, but a quad does. So the
 * tetrahedron is written as a prism whose bottom is collapsed to the pole, and one of its sides is made exact. Its other
 * faces keep their shape, and still fit the tetrahedra next to them.
 *
 *          a-----b
 *           \ c /      layer k is the tetrahedron's k-th plane of control points from the pole, elevated
 *            \|/
 *            pole
 *
 * @param corners right-handed: the pole, the rest of the triangle, and the vertex inside
 * @returns the prism's nodes, and how far its side is from the surface
 */
export function polePrism(
  points: ControlPoints,
  corners: number[],
  triangle: Triangle,
  exactDegree: number,
): { nodes: number[]; miss: number } {
  const n = points.degree;
  const [solid, face] = [SimplexLattice.of(4, n), SimplexLattice.of(3, n)];
  const own = points.nodesOf(corners);
  const { side, miss } = wedgeNet(triangle, corners[1], corners[2], n, exactDegree);
  const blended = new Float64Array(4 * face.inner.length);
  const nodes: number[] = [];
  let mismatch = 0;
  for (let k = 0; k <= n; k++) {
    const { powers } = SimplexLattice.of(3, k);
    const layer = elevated(points.netOf(powers.map((rest) => own[solid.indexOf([n - k, ...rest])])), k, face.space);
    const change = new Float64Array(layer.length);
    for (let i = 0; i <= n; i++) {
      const held = k === n || i === 0 || i === n;
      if (held) mismatch = Math.max(mismatch, distance(toPoint(side[i][k]), toPoint(layer.subarray(4 * i))));
      else for (let c = 0; c < 4; c++) change[4 * i + c] = side[i][k][c] - layer[4 * i + c];
    }
    applyMap(face.blending, change, 4, blended);
    face.inner.forEach((index, row) => change.set(blended.subarray(4 * row, 4 * row + 4), 4 * index));
    const moved = layer.map((value, at) => value + change[at]);
    face.powers.forEach((rest, index) => {
      const shared = k === n ? rest : rest.includes(n) ? rest.map((power) => power && k) : undefined;
      nodes.push(shared ? own[solid.indexOf([n - k, ...shared])] : points.add(moved, 4 * index));
    });
  }
  return { nodes, miss: miss + mismatch };
}

function elevated(net: Float64Array, degree: number, target: BernsteinSpace): Float64Array {
  const space = BernsteinSpace.of(domains.triangle, degree);
  const columns = [0, 1, 2, 3].map((c) =>
    elevate({ space, coefficients: net.filter((_, at) => at % 4 === c) }, target),
  );
  return Float64Array.from({ length: 4 * target.size }, (_, at) => columns[at % 4].coefficients[at >> 2]);
}

/** The net of the wedge: for each step along its far edge, a curve out from the pole. */
export function wedgeNet(
  { facet, corners }: Triangle,
  from: number,
  to: number,
  degree: number,
  exactDegree: number,
): { side: Homogeneous[][]; miss: number } {
  const [a, b] = [from, to].map((end) => corners.find(({ vertex }) => vertex === end)!);
  const { chart, shares } = wedgeChart(facet, a, b, exactDegree);
  const projection = Projection.of(SimplexLattice.of(2, degree), exactDegree);
  const fit = (curve: (t: number) => Homogeneous): Homogeneous[] => {
    const net = new Float64Array(4 * degree + 4);
    net.set(curve(0));
    net.set(curve(1), 4 * degree);
    projection.fit(
      net,
      projection.places.map(([, t]) => curve(t)),
    );
    return Array.from({ length: degree + 1 }, (_, i) => [...net.subarray(4 * i, 4 * i + 4)] as Homogeneous);
  };
  const rings = new Map(
    [0, 1, ...projection.places.map(([, r]) => r)].map((r) => [r, fit((s) => chart.point(shares(s, r)))]),
  );
  const side = Array.from({ length: degree + 1 }, (_, i) => fit((r) => rings.get(r)![i]));
  const middle = evaluateCurve(
    side.map((curve) => evaluateCurve(curve, 0.4)),
    0.4,
  );
  return { side, miss: distance(toPoint(middle), toPoint(chart.point(shares(0.4, 0.4)))) };
}
