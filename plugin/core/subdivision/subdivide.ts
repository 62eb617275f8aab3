import { CurvedError } from "../curvedError.js";
import { createEdgeFinder } from "../polygons/halfEdges.js";
import type { PolygonAttribute, PolygonMesh } from "../polygons/polygonMesh.js";
import { type Chart, mapValues } from "./attributes.js";
import { listSharpFeatures } from "./cage.js";
import { DualFaces } from "./dualMesh.js";
import { SubdivisionPlan, type SubdivisionOptions } from "./plan.js";
import type { Refiner } from "./refiner.js";

export interface SubdivideOptions extends SubdivisionOptions {
  /**
   * Moves the vertices of Loop and Catmull-Clark onto the limit surface, and adds its normals as the attribute "normal".
   * Doo-Sabin gives the quads between its faces' centres, which are on it. It is on when `tolerance` picks the level.
   */
  limit?: boolean;
}

/**
 * Refines a cage. Attributes, materials and what is left of the creases carry over, and except in the dual schemes
 * (Doo-Sabin, and an even number of averagings) the cage's vertices keep their numbers. Polygons are triangulated for
 * Loop and Butterfly. Faults in the cage are mended and listed in the result's `warnings`.
 * @throws CurvedError if the cage or an option is not valid, or the result would pass `limits.triangles`
 */
export function subdivide(cage: PolygonMesh, options: SubdivideOptions = {}): PolygonMesh {
  return new Subdivider(cage, options).mesh;
}

/** `subdivide`, kept ready for a cage that moves. */
export class Subdivider {
  public readonly mesh: PolygonMesh;
  private readonly plan: SubdivisionPlan;
  private readonly finish: (controlPoints: Float64Array) => Float64Array;

  public constructor(cage: PolygonMesh, options: SubdivideOptions = {}) {
    const plan = (this.plan = new SubdivisionPlan(cage, options, false));
    const { refiner } = plan;
    const { finest, depth, scheme } = refiner;
    const { boundary, warnings, materialNames, faceMaterials } = plan.cage.mesh;
    const onLimit = depth > 0 && (options.limit ?? options.tolerance !== undefined);
    const charts = plan.findCharts();
    const materialOf = (face: number): number => faceMaterials?.[plan.cageFaceOf(face)] ?? 0;
    const dual = scheme.dual && depth > 0 && !onLimit ? cutDualFaces(refiner, charts, materialOf) : undefined;
    const layOut = (of: Refiner) =>
      dual?.pointsOf(of.finest) ?? {
        faceVertices: depth > 0 ? of.finest.faceVertices : of.finest.faceVertices.slice(),
        count: of.finest.vertexCount,
        numbers: undefined,
        map: (points: Float64Array) => (onLimit ? of.project(points) : points),
      };

    const attributes = new Map<string, PolygonAttribute>();
    for (const [name, chart] of charts) {
      const { faceVertices, count, map } = layOut(chart.refiner);
      const refined = mapValues(chart.attribute, count, (points) => map(chart.refiner.refine(points)));
      attributes.set(name, chart.hasSeams ? { ...refined, indices: faceVertices } : refined);
    }
    const { faceVertices, map, numbers } = layOut(refiner);
    this.finish = map;
    if (onLimit) {
      const { limit } = refiner;
      const values = new Float64Array(3 * limit.sectors.count);
      attributes.set("normal", { size: 3, values, indices: limit.sectors.ofCorner });
      this.finish = (points) => {
        const positions = map(points);
        limit.evaluate(scheme.hasLimit ? points : positions, undefined, values);
        return positions;
      };
    }

    const points = this.finish(plan.refine(new Float64Array(cage.positions)));
    // A view of a kernel's memory would keep all of it alive, and could not be sent to a worker.
    const positions = points.byteLength === points.buffer.byteLength ? points : points.slice();
    const faceOffsets = dual?.faceOffsets ?? (depth > 0 ? finest.faceOffsets : finest.faceOffsets.slice());
    this.mesh = {
      positions,
      faceOffsets,
      faceVertices,
      ...(numbers ? listDualCreases(refiner, numbers) : listSharpFeatures(finest, scheme)),
      ...(boundary && { boundary }),
      ...(attributes.size > 0 && { attributes }),
      ...(faceMaterials && { faceMaterials: faceOffsets.slice(1).map((_, f) => materialOf(dual?.quads[f] ?? f)) }),
      ...(materialNames && { materialNames: [...materialNames] }),
      ...(warnings && { warnings: [...warnings] }),
    };
  }

  /**
   * Rewrites `mesh.positions` for new positions of the cage's vertices. It allocates nothing.
   * @throws CurvedError if their number is wrong or one is not finite
   */
  public update(cagePositions: Float64Array): void {
    const points = this.finish(this.plan.refine(cagePositions));
    if (points !== this.mesh.positions) this.mesh.positions.set(points);
  }
}

function cutDualFaces(
  { finest }: Refiner,
  charts: Map<string, Chart>,
  materialOf: (face: number) => number,
): DualFaces {
  const { twin } = finest.topology;
  const seams = [...charts.values()].map(({ refiner }) => refiner.finest.topology.twin);
  return new DualFaces(
    finest,
    (h) =>
      finest.sharpnessAlong(h) > 0 ||
      seams.some((twins) => twins[h] < 0) ||
      materialOf(h >> 2) !== materialOf(twin[h] >> 2),
  );
}

/** In the dual mesh a sharp edge of the quads is two edges, which meet at its middle. */
function listDualCreases({ finest, scheme }: Refiner, numbers: Int32Array): Pick<PolygonMesh, "creases" | "corners"> {
  const { creases, corners } = listSharpFeatures(finest, scheme);
  const findEdge = creases && createEdgeFinder(finest.topology);
  const halves = creases?.flatMap(([a, b, sharpness]) =>
    [a, b].map((end) => [numbers[end], numbers[finest.vertexCount + findEdge!(a, b)], sharpness] as const),
  );
  const kept = corners?.flatMap(([v, sharpness]) => (numbers[v] < 0 ? [] : [[numbers[v], sharpness] as const]));
  return { ...(halves && { creases: halves }), ...(kept && { corners: kept }) };
}

export interface LimitPoints {
  positions: Float64Array;
  /** Unit normals. On a crease or corner, the mean of its sides'; zero for a vertex that no face uses. */
  normals: Float64Array;
}

/**
 * Where each of a cage's vertices ends up on the Loop or Catmull-Clark surface, and the normal there.
 * @throws CurvedError if the cage or an option is not valid, or for another scheme
 */
export function evaluateLimit(
  cage: PolygonMesh,
  options: Omit<SubdivisionOptions, "levels" | "tolerance"> = {},
): LimitPoints {
  const plan = new SubdivisionPlan(cage, { ...options, levels: 0, tolerance: undefined }, false);
  const { refiner } = plan;
  if (!refiner.scheme.hasLimit) {
    throw new CurvedError(
      "invalid-argument",
      `"${plan.schemeName}" has no limit masks. Give "loop" or "catmull-clark".`,
    );
  }
  if (refiner.finest.topology.sides !== refiner.scheme.sides) refiner.deepen();
  const points = plan.refine(Float64Array.from(cage.positions));
  const { limit } = refiner;
  const positions = points.slice();
  const sides = new Float64Array(3 * limit.sectors.count);
  limit.evaluate(points, positions, sides);
  const normals = new Float64Array(cage.positions.length);
  limit.sectors.vertices.forEach((v, s) => {
    if (3 * v >= normals.length) return;
    const sum = [0, 1, 2].map((k) => normals[3 * v + k] + sides[3 * s + k]);
    // Sides that face opposite ways cancel, and then the last one stands.
    normals.set(Math.hypot(...sum) > 1e-6 ? sum : sides.subarray(3 * s, 3 * s + 3), 3 * v);
  });
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.hypot(normals[i], normals[i + 1], normals[i + 2]) || 1;
    for (let k = i; k < i + 3; k++) normals[k] /= length;
  }
  return { positions: positions.slice(0, normals.length), normals };
}
