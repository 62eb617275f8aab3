import type { Vec3 } from "../../math/bounds.js";
import { dot, subtract } from "../../math/vec3.js";
import { distance, elementPoint, type Homogeneous, nearestOnSurface, toPoint, weighted } from "../model/bezier.js";
import { type Chart, chartOf, type Corner, sphericalSector } from "../surface/charts.js";
import type { Facet } from "../surface/facets.js";
import { type Edge, isSector, isWedge, type SurfaceMesh, type Triangle } from "../surface/surfaceMesh.js";
import type { QuadraticCells } from "../volume/quadraticCells.js";
import type { Bend } from "./controlPoints.js";
import { Projection } from "./projection.js";
import { SimplexLattice } from "./simplexLattice.js";

/** How often a face that cannot be exact is fitted again to the points of the surface that are nearest to it. */
const REFITS = 2;

/** The chart of a triangle at a pole, from s along its far edge and r out from the pole. */
export function wedgeChart(
  facet: Facet,
  a: Corner,
  b: Corner,
  degree: number,
): { chart: Chart; shares(s: number, r: number): number[] } {
  return {
    chart: chartOf(facet, [{ u: a.u, v: 0 }, { u: b.u, v: 0 }, a, b], degree),
    shares: (s, r) => [(1 - r) * (1 - s), (1 - r) * s, r * (1 - s), r * s],
  };
}

/** The paper's surface reconstruction: gives the edges and faces of the linear mesh the shape of the CAD surface. */
export class Reconstruction {
  /** The largest distance from the surface that is more than rounding. */
  public distance = 0;

  private readonly ontoEdge: Projection;
  private readonly ontoFace: Projection;

  /** @param inner how the edges inside the solid are bent */
  public constructor(
    private readonly surface: SurfaceMesh,
    private readonly degree: number,
    private readonly noise: number,
    private readonly inner?: Pick<QuadraticCells, "bulgeOf">,
  ) {
    [this.ontoEdge, this.ontoFace] = [2, 3].map((count) =>
      Projection.of(SimplexLattice.of(count, degree), surface.exactDegree),
    );
  }

  /** Whether a triangle's cell has to become a prism. Below the exact degree it is fitted like any other. */
  public needsPrism(triangle: Triangle): boolean {
    return isWedge(triangle) && this.degree >= this.surface.exactDegree;
  }

  public note(miss: number): void {
    if (!(miss <= this.noise)) this.distance = Math.max(this.distance, miss);
  }

  public readonly bend: Bend = (vertices, net) => {
    const { 0: a, 1: b, 2: c } = vertices;
    const edge = b < this.surface.points.length ? this.surface.edge(a, b) : undefined;
    if (c === undefined) return edge ? this.fitEdge(edge, net) : this.bendInnerEdge(a, b, net);
    const triangle = edge?.triangles.find(({ corners }) => corners.some(({ vertex }) => vertex === c));
    return !!triangle && this.fitFace(triangle, vertices, net);
  };

  private bendInnerEdge(a: number, b: number, net: Float64Array): boolean {
    const [bulge, n] = [this.inner?.bulgeOf(a, b), this.degree];
    for (let i = 1; bulge && i < n; i++) {
      for (let c = 0; c < 3; c++) net[4 * i + c] += (4 * i * (n - i) * bulge[c]) / (n * (n - 1));
    }
    return !!bulge;
  }

  private fitEdge(edge: Edge, net: Float64Array): boolean {
    const owner = this.surface.ownerOf(edge);
    if (!edge.arc && !owner) return false;
    const curve = this.surface.curveOf(edge);
    const samples = this.ontoEdge.places.map(([, s]) => curve(s));
    this.ontoEdge.fit(net, samples);
    const fitted = this.ontoEdge.evaluate(net).map(toPoint);
    if (edge.arc) this.note(Math.max(...fitted.map((point, n) => distance(point, toPoint(samples[n])))));
    return true;
  }

  private fitFace(triangle: Triangle, vertices: readonly number[], net: Float64Array): boolean {
    const { facet } = triangle;
    const { ontoFace } = this;
    if (facet.plane) {
      const { origin, normal } = facet.plane;
      for (let n = 0; n < net.length; n += 4)
        this.note(Math.abs(dot(subtract(toPoint(net.subarray(n)), origin), normal)));
      return false;
    }
    if (this.needsPrism(triangle)) return true;
    const corners = vertices.map((vertex) => triangle.corners.find((corner) => corner.vertex === vertex)!);
    const chart = this.chartOver(triangle, corners);
    const samples = ontoFace.places.map(chart.point);
    ontoFace.fit(net, samples);
    let fitted = ontoFace.evaluate(net);
    if (fitted.every((point, n) => distance(toPoint(point), toPoint(samples[n])) <= this.noise)) return true;
    const footOf = (point: Homogeneous, shares: number[]): Vec3 => {
      const surface = (u: number, v: number): Vec3 => elementPoint(facet.element!, u, v);
      return surface(...nearestOnSurface(surface, toPoint(point), chart.parameters(shares), 0.25));
    };
    // At a lower degree the result is the projection itself; at the exact one, a neighbour's edge has spoiled it.
    for (let refit = 0; refit < REFITS && this.degree >= this.surface.exactDegree; refit++) {
      ontoFace.fit(
        net,
        fitted.map((point, n) => weighted(footOf(point, ontoFace.places[n]), point[3])),
      );
      fitted = ontoFace.evaluate(net);
    }
    fitted.forEach((point, n) => {
      if (distance(toPoint(point), toPoint(samples[n])) <= this.distance) return;
      this.note(distance(toPoint(point), footOf(point, ontoFace.places[n])));
    });
    return true;
  }

  private chartOver(triangle: Triangle, corners: Corner[]): Chart {
    const { facet } = triangle;
    const pole = corners.findIndex((corner) => corner.pole);
    if (pole < 0) return chartOf(facet, corners, this.surface.exactDegree);
    const [i, j] = [(pole + 1) % 3, (pole + 2) % 3];
    const { chart, shares } = wedgeChart(facet, corners[i], corners[j], this.surface.exactDegree);
    const bilinear = (b: readonly number[]): number[] => shares(b[j] / (b[i] + b[j]), b[i] + b[j]);
    return {
      parameters: (b) => chart.parameters(bilinear(b)),
      point: isSector(triangle) ? sphericalSector(facet, corners) : (b) => chart.point(bilinear(b)),
    };
  }
}
