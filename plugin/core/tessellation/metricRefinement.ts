import type { CellMesh } from "../mesh/cellMesh.js";
import { getField, valuesAtStep } from "../mesh/field.js";
import type { CellPart, PartNet } from "./cellPart.js";
import { borderOf } from "./patternBorder.js";
import {
  CORNERS,
  EDGE_BETWEEN,
  EDGE_COUNTS,
  EDGE_FROM,
  EDGE_TO,
  EXTRA,
  KEEP,
  MIDDLES,
  OWNER,
  POSITION,
  type RefinementRules,
  SIMPLEX,
  SimplexRefiner,
} from "./simplexRefiner.js";
import type { EdgeErrorMetric, Pattern } from "./tessellator.js";
import { CollapsedChart, cornerSimplices } from "./volumeChart.js";

export interface MetricRules {
  /** The metrics that a part must satisfy. */
  metricsOf(part: CellPart): readonly EdgeErrorMetric[];
  /** The metric whose field the points carry, if one names a field. */
  source?: EdgeErrorMetric;
  /** Edges are not split below 2^-maxDepth of a cell. */
  maxDepth: number;
}

/**
 * Bisects until the metrics call every edge linear. They are asked about the halves of each edge too, which finds an S,
 * and about the medians of each triangle, which finds a bulge.
 * @param seeds a pattern to start from for each line or surface; volumes start from their corners
 */
export function refineByMetrics(
  mesh: CellMesh,
  parts: readonly CellPart[],
  seeds: readonly Pattern[] | undefined,
  rules: MetricRules,
): Pattern[] {
  const judge = new MetricJudge(mesh, parts, rules, !seeds);
  const refiner = new SimplexRefiner(judge);
  for (const [owner, part] of parts.entries()) {
    if (seeds) seedPattern(refiner, owner, part, seeds[owner]);
    else seedCorners(refiner, owner, part, judge.charts[owner]);
  }
  refiner.refine();
  return collectPatterns(refiner, parts, judge.stride);
}

/** Starts a part as the simplices between its corners. */
export function seedCorners(
  refiner: SimplexRefiner,
  owner: number,
  part: CellPart,
  chart: CollapsedChart | undefined,
): void {
  const sites = part.space.domain.corners.map((point, corner) =>
    refiner.makeCorner(refiner.addSite(owner, point[0], point[1], point[2]), part.corners[corner]),
  );
  for (const simplex of cornerSimplices(part.space.domain, part.corners, chart))
    refiner.addSimplex(
      owner,
      simplex.map((corner) => sites[corner]),
    );
}

/** Points on sides are keyed by the side's number, set apart from those of corners by this bit, and their place on it. */
const SIDE_KEY = 1 << 30;

/** Starts a part as a pattern. Surfaces share the points on their borders. */
export function seedPattern(refiner: SimplexRefiner, owner: number, part: CellPart, pattern: Pattern): void {
  const { domain } = part.space;
  const { dimension } = domain;
  const at = (point: number, axis: number): number => (axis < dimension ? pattern.points[dimension * point + axis] : 0);
  const sites = Array.from({ length: pattern.points.length / dimension }, (_, point) =>
    refiner.addSite(owner, at(point, 0), at(point, 1), at(point, 2)),
  );
  if (dimension === 2) {
    const { cornerOf, sides } = borderOf(pattern, domain);
    cornerOf.forEach((corner, point) => corner >= 0 && refiner.makeCorner(sites[point], part.corners[corner]));
    for (const [side, { points }] of sides.entries()) {
      for (const [i, point] of points.entries()) {
        if (part.sides[side] < 0) refiner.makeCorner(sites[point], part.corners[side]);
        else
          refiner.makeCorner(
            sites[point],
            SIDE_KEY | part.sides[side],
            (part.reversedSides >> side) & 1 ? points.length - 1 - i : i,
          );
      }
    }
  }
  for (const site of sites) if (refiner.pointOf.data[site] < 0) refiner.makeCorner(site);
  const corners = Array.from(pattern.indices, (point) => sites[point]);
  for (let i = 0; i < corners.length; i += dimension + 1)
    refiner.addSimplex(owner, corners.slice(i, i + dimension + 1));
}

function collectPatterns({ simplices, sites }: SimplexRefiner, parts: readonly CellPart[], stride: number): Pattern[] {
  const patterns = parts.map(() => ({ points: [] as number[], indices: [] as number[] }));
  const numbers = new Map<string, number>();
  for (let at = 0, last = -1; at < simplices.length; at += SIMPLEX) {
    const owner = simplices.data[at + OWNER];
    const count = simplices.data[at + CORNERS];
    if (owner !== last) numbers.clear();
    last = owner;
    for (const site of simplices.data.subarray(at, at + count)) {
      const point = sites.data.subarray(site * stride, site * stride + count - 1);
      const key = point.join();
      if (!numbers.has(key)) numbers.set(key, patterns[owner].points.push(...point) / (count - 1) - 1);
      patterns[owner].indices.push(numbers.get(key)!);
    }
  }
  return patterns;
}

class MetricJudge implements RefinementRules {
  public readonly stride: number;
  public readonly charts: (CollapsedChart | undefined)[];
  private readonly fields: PartNet[] | undefined;

  public constructor(
    mesh: CellMesh,
    private readonly parts: readonly CellPart[],
    private readonly rules: MetricRules,
    fromCorners: boolean,
  ) {
    const field = rules.source?.field === undefined ? undefined : getField(mesh, rules.source.field);
    const carried =
      field && parts[0]?.maker.topology.pieces.carry(field, valuesAtStep(mesh, field, rules.source?.step));
    this.fields = carried && parts.map((part) => part.maker.makeField(part, carried));
    this.stride = EXTRA + (field?.components ?? 0);
    this.charts = parts.map((part) => (fromCorners ? CollapsedChart.of(part) : undefined));
  }

  public sample(owner: number, sites: Float64Array, at: number): void {
    sites.set(this.parts[owner].positionAt(sites[at], sites[at + 1], sites[at + 2]), at + POSITION);
    const values = this.fields?.[owner].evaluate(sites[at], sites[at + 1], sites[at + 2]);
    for (let c = 0; values && EXTRA + c < this.stride; c++) sites[at + EXTRA + c] = values[4 * c];
  }

  public interpolate(owner: number, sites: Float64Array, from: number, to: number, part: number, at: number): void {
    const chart = this.charts[owner];
    if (chart) chart.interpolate(sites, from, to, part, at);
    else
      for (let axis = 0; axis < 3; axis++) sites[at + axis] = (1 - part) * sites[from + axis] + part * sites[to + axis];
  }

  public judge(refiner: SimplexRefiner, at: number): number {
    const simplex = refiner.simplices.data.subarray(at, at + SIMPLEX);
    const owner = simplex[OWNER];
    const metrics = this.rules.metricsOf(this.parts[owner]);
    if (metrics.length === 0) return KEEP;
    const { stride } = this;
    const pointAt = (site: number): Float64Array =>
      refiner.sites.data.slice(site * stride + POSITION, (site + 1) * stride);
    const isLinear = (a: number, b: number, middle = -1): boolean => {
      const [p0, p1, pM] = [a, b, middle < 0 ? refiner.addSiteBetween(owner, a, b) : middle].map(pointAt);
      if (middle < 0) refiner.sites.length = stride * --refiner.pointOf.length;
      return metrics.every((metric) => metric.isEdgeLinear(p0, p1, pM));
    };
    const lengthOf = (edge: number): number => {
      const [a, b] = [simplex[EDGE_FROM[edge]], simplex[MIDDLES + edge]];
      return (
        2 *
        Math.hypot(
          ...[0, 1, 2].map((axis) => refiner.sites.data[a * stride + axis] - refiner.sites.data[b * stride + axis]),
        )
      );
    };
    const lengths = EDGE_FROM.slice(0, EDGE_COUNTS[simplex[CORNERS]]).map((_, edge) => lengthOf(edge));
    const edges = lengths.map((_, edge) => edge).sort((a, b) => lengths[b] - lengths[a]);
    const splittable = edges.filter((edge) => lengths[edge] > 1.5 * 2 ** -this.rules.maxDepth);
    for (const edge of splittable) {
      const [a, b, middle] = [simplex[EDGE_FROM[edge]], simplex[EDGE_TO[edge]], simplex[MIDDLES + edge]];
      if (!isLinear(a, b, middle) || !isLinear(a, middle) || !isLinear(middle, b)) return edge;
    }
    for (const edge of splittable) {
      for (let corner = 0; corner < simplex[CORNERS]; corner++) {
        const across = EDGE_BETWEEN[4 * corner + EDGE_FROM[edge]] >= 0 && EDGE_BETWEEN[4 * corner + EDGE_TO[edge]] >= 0;
        if (across && !isLinear(simplex[corner], simplex[MIDDLES + edge])) return splittable[0];
      }
    }
    return KEEP;
  }
}
