import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { domains } from "../math/domain.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { assemble, type Piece } from "./assemble.js";
import { ControlPoints } from "./curving/controlPoints.js";
import { wedgeNet } from "./curving/polePrism.js";
import { UNIT_WEIGHT } from "./curving/proof.js";
import { Reconstruction } from "./curving/reconstruction.js";
import { meshSurface } from "./fillBody.js";
import { checkSplineModel, type SplineModel } from "./model/splineModel.js";
import type { Homogeneous } from "./model/bezier.js";
import { halveElement } from "./model/extraction.js";
import { chartArea } from "./surface/charts.js";
import { outwardSigns } from "./surface/orientation.js";
import { exactDegreeOf } from "./surface/seedSurface.js";
import { isWedge, type Triangle } from "./surface/surfaceMesh.js";
import { type Body, sewModel } from "./surface/watertight.js";

export interface SplineSurfaceOptions {
  /** Adds the borders of the Bézier elements and caps, as line cells. */
  borders?: boolean;
}

/**
 * A model's surface, open or closed, as exact rational Bézier triangles (and a quad at each pole) that share their
 * edges. Flipped patches are turned, so that closed shells face out of the solid.
 */
export function createSplineSurface(model: SplineModel, { borders = false }: SplineSurfaceOptions = {}): CellMesh {
  const bodies = sewModel(checkSplineModel(model)).filter(({ seams }) => seams.length > 0);
  if (bodies.length === 0) throw new CurvedError("invalid-mesh", "The model has no faces with any area.");
  return assemble(
    bodies.map((body) => surfaceOf(body, borders)),
    model.warnings ?? [],
  );
}

function surfaceOf(body: Body, borders: boolean): Piece {
  const degree = exactDegreeOf(body);
  checkLimit("order", degree, "The surface's triangles would have the degree");
  const { mesh } = meshSurface(body, { size: Infinity, exactDegree: degree }, isGoodToDraw).refiner;
  const signs = outwardSigns(mesh);
  const points = new ControlPoints(mesh.points.flat(), degree, new Reconstruction(mesh, degree, Infinity).bend);
  const [lines, triangles, quads] = [domains.line, domains.triangle, domains.quad].map((domain) => ({
    space: BernsteinSpace.of(domain, degree),
    nodes: [] as number[],
  }));
  for (const triangle of mesh.triangles) {
    const first = Math.max(
      0,
      triangle.corners.findIndex(({ pole }) => pole),
    );
    const steps = signs.get(triangle.facet)! > 0 ? [0, 1, 2] : [0, 2, 1];
    const vertices = steps.map((step) => triangle.corners[(first + step) % 3].vertex);
    if (isWedge(triangle)) quads.nodes.push(...poleQuad(points, vertices, triangle));
    else triangles.nodes.push(...points.nodesOf(vertices));
  }
  for (const { a, b, seam } of borders ? mesh.edges.values() : [])
    if (seam) lines.nodes.push(...halvesOf(points, points.nodesOf([a, b])));
  return {
    name: body.part.name,
    origin: body.origin,
    points: points.values.finish(),
    blocks: [triangles, quads, lines],
  };
}

/** The first parameter runs out from the pole, and the second from a to b. */
function poleQuad(points: ControlPoints, [pole, a, b]: number[], triangle: Triangle): number[] {
  const n = points.degree;
  const [toA, toB, rim] = [
    [pole, a],
    [pole, b],
    [a, b],
  ].map((edge) => points.nodesOf(edge));
  return wedgeNet(triangle, a, b, n, n).side.flatMap((curve, i) =>
    i === 0 ? toA : i === n ? toB : curve.map((point, k) => (k === n ? rim[i] : points.add(point))),
  );
}

/** A triangle in an element is exact at any size. Only uneven weights can make a large one lie badly in the chart. */
function isGoodToDraw({ facet: { element }, corners: [a, b, c] }: Triangle): boolean {
  if (!element) return false;
  return (
    chartArea(a, b, c) < 1 / 8 || element.every((row) => row.every((point) => Math.abs(point[3] - 1) < UNIT_WEIGHT))
  );
}

/** A line cell that is a whole edge of the skin would be drawn only with all the other edges. */
function halvesOf(points: ControlPoints, nodes: number[]): number[] {
  const curve = nodes.map((node) => [...points.netOf([node])] as Homogeneous);
  const [[first], [second]] = halveElement([curve]);
  const [head, tail] = [first.slice(1), second.slice(1, -1)].map((own) => own.map((point) => points.add(point)));
  return [nodes[0], ...head, head.at(-1)!, ...tail, nodes.at(-1)!];
}
