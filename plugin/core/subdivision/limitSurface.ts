import { GrowingArray } from "../math/growingArray.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import { INFINITELY_SHARP } from "../polygons/polygonMesh.js";
import type { Level } from "./level.js";
import { createLimitMasks, type Ring } from "./limitMasks.js";
import { findSectors, type Sectors } from "./sectors.js";
import { findSharpSpokes, type Spoke } from "./sharpRules.js";

/** Tangents that span less than this sine are taken to be parallel. */
const PARALLEL = 1e-9;

/** Positions and normals at the vertices of a level of triangles or quads. */
export class LimitSurface {
  public readonly sectors: Sectors;
  private readonly topology: HalfEdges;
  /** The points round each sector, as places in a list of coordinates; see `Ring`. */
  private readonly points: Int32Array;
  private readonly pointOffsets: Int32Array;
  /** For each point of each kind of ring, its weight in the position and the two tangents. */
  private readonly masks = new GrowingArray(Float64Array);
  private readonly maskOffsets: Int32Array;

  /**
   * @param exact whether the scheme is Loop or Catmull-Clark, whose limits are known. Otherwise the vertices stay where they
   *   are and their normals are their faces', weighted by area.
   * @param cutFrom the sharpness from which an edge has a normal on either side
   */
  public constructor(level: Level, exact: boolean, cutFrom: number = INFINITELY_SHARP) {
    const { topology, faceVertices } = level;
    this.topology = topology;
    const sides = topology.sides === 4 ? 4 : 3;
    const sectors = (this.sectors = findSectors(topology, (h) => level.sharpnessAlong(h) >= cutFrom));
    const { count, openCount, offsets, corners, vertices } = sectors;
    const points = (this.points = new Int32Array((sides - 2) * corners.length + openCount));
    const pointOffsets = (this.pointOffsets = new Int32Array(count + 1));
    const maskOffsets = (this.maskOffsets = new Int32Array(count));
    const sharpSpokes = exact ? findSharpSpokes(level) : new Map<number, Spoke[]>();
    const isSharp = new Uint8Array(level.vertexCount);
    for (const v of sharpSpokes.keys()) isSharp[v] = 1;
    const known = new Map<string, number>();
    const smooth: number[] = [];
    for (let s = 0, length = 0; s < count; s++) {
      const first = offsets[s];
      const end = offsets[s + 1];
      for (let i = first; i < end; i++) {
        const next = topology.next(corners[i]);
        points[length++] = 3 * faceVertices[next];
        if (sides === 4) points[length++] = 3 * faceVertices[topology.next(next)];
      }
      const closed = s >= openCount || topology.swing(corners[end - 1]) === corners[first];
      if (s < openCount) points[length++] = 3 * faceVertices[topology.prev(corners[end - 1])];
      pointOffsets[s + 1] = length;
      const plain = closed && !isSharp[vertices[s]];
      if (!exact) maskOffsets[s] = -1;
      else if (plain && smooth[end - first] !== undefined) maskOffsets[s] = smooth[end - first];
      else {
        const around = [...corners.subarray(first, end)];
        if (!closed) around.push(topology.prev(corners[end - 1]));
        const ring = describeRing(level, around, closed, sharpSpokes.get(vertices[s]) ?? [], cutFrom);
        const key = `${closed} ${ring.sharpness} ${ring.spokes} ${ring.others}`;
        if (!known.has(key)) known.set(key, this.addMasks(ring));
        maskOffsets[s] = known.get(key)!;
        if (plain) smooth[end - first] = maskOffsets[s];
      }
    }
  }

  /** Writes a position for each vertex that a face uses, and a unit normal for each sector. It allocates nothing. */
  public evaluate(
    source: Float64Array,
    positions: Float64Array | undefined,
    normals?: Float32Array | Float64Array,
  ): void {
    const { points, pointOffsets, maskOffsets } = this;
    const { vertices } = this.sectors;
    const masks = this.masks.data;
    for (let s = 0; s < vertices.length; s++) {
      const v = 3 * vertices[s];
      const cx = source[v];
      const cy = source[v + 1];
      const cz = source[v + 2];
      // prettier-ignore
      let px = 0, py = 0, pz = 0, ux = 0, uy = 0, uz = 0, wx = 0, wy = 0, wz = 0;
      for (let i = pointOffsets[s], m = maskOffsets[s], end = m < 0 ? 0 : pointOffsets[s + 1]; i < end; i++, m += 3) {
        const at = points[i];
        const x = source[at] - cx;
        const y = source[at + 1] - cy;
        const z = source[at + 2] - cz;
        const p = masks[m];
        const u = masks[m + 1];
        const w = masks[m + 2];
        px += p * x;
        py += p * y;
        pz += p * z;
        ux += u * x;
        uy += u * y;
        uz += u * z;
        wx += w * x;
        wy += w * y;
        wz += w * z;
      }
      if (positions) {
        positions[v] = cx + px;
        positions[v + 1] = cy + py;
        positions[v + 2] = cz + pz;
      }
      if (!normals) continue;
      const nx = uy * wz - uz * wy;
      const ny = uz * wx - ux * wz;
      const nz = ux * wy - uy * wx;
      const square = nx * nx + ny * ny + nz * nz;
      if (square > PARALLEL ** 2 * (ux * ux + uy * uy + uz * uz) * (wx * wx + wy * wy + wz * wz)) {
        const scale = 1 / Math.sqrt(square);
        normals[3 * s] = scale * nx;
        normals[3 * s + 1] = scale * ny;
        normals[3 * s + 2] = scale * nz;
      } else this.estimateNormal(source, s, normals);
    }
  }

  /**
   * Writes the limit of an attribute's chart: the same faces, cut open along seams. Its values are linear along a seam, and
   * so at their limit already; everywhere else its rings and masks are the surface's.
   */
  public evaluateChart(chart: Level, source: Float64Array, target: Float64Array): void {
    const { topology, maskOffsets } = this;
    const { count, openCount, offsets, corners } = this.sectors;
    const { faceVertices } = chart;
    const masks = this.masks.data;
    const stride = topology.sides - 2;
    target.set(source);
    for (let s = 0; s < count; s++) {
      const centre = faceVertices[corners[offsets[s]]];
      const end = offsets[s + 1];
      const v = 3 * centre;
      let m = maskOffsets[s];
      let onSeam = chart.sharpnessAt(centre) >= INFINITELY_SHARP;
      // prettier-ignore
      let x = 0, y = 0, z = 0;
      for (let i = offsets[s]; i < end && !onSeam; i++) {
        onSeam = faceVertices[corners[i]] !== centre;
        // The last face of an open sector also brings the end of the last spoke.
        for (let h = corners[i], left = stride + +(s < openCount && i === end - 1); left > 0; left--, m += 3) {
          const at = 3 * faceVertices[(h = topology.next(h))];
          x += masks[m] * (source[at] - source[v]);
          y += masks[m] * (source[at + 1] - source[v + 1]);
          z += masks[m] * (source[at + 2] - source[v + 2]);
        }
      }
      if (onSeam) continue;
      target[v] = source[v] + x;
      target[v + 1] = source[v + 1] + y;
      target[v + 2] = source[v + 2] + z;
    }
  }

  /** The normal of the fan of triangles from the vertex to its ring. Where even that has no area, any direction will do. */
  private estimateNormal(source: Float64Array, s: number, normals: Float32Array | Float64Array): void {
    const { points, pointOffsets } = this;
    const v = 3 * this.sectors.vertices[s];
    const end = pointOffsets[s + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = pointOffsets[s], a = points[s < this.sectors.openCount ? i : end - 1]; i < end; a = points[i++]) {
      const b = points[i];
      const ax = source[a] - source[v];
      const ay = source[a + 1] - source[v + 1];
      const az = source[a + 2] - source[v + 2];
      x += ay * (source[b + 2] - source[v + 2]) - az * (source[b + 1] - source[v + 1]);
      y += az * (source[b] - source[v]) - ax * (source[b + 2] - source[v + 2]);
      z += ax * (source[b + 1] - source[v + 1]) - ay * (source[b] - source[v]);
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[3 * s] = length > 0 ? x / length : 0;
    normals[3 * s + 1] = length > 0 ? y / length : 1;
    normals[3 * s + 2] = length > 0 ? z / length : 0;
  }

  private addMasks(ring: Ring): number {
    const [position, tangent, bitangent] = createLimitMasks(ring);
    const start = this.masks.length;
    // Points are taken relative to the centre, so it needs no weight. A ring cut once repeats its first point there.
    for (let i = 0; i + 1 < position.length; i++) this.masks.push3(position[i], tangent[i], bitangent[i]);
    this.masks.push3(0, 0, 0);
    return start;
  }
}

/** @param around a half-edge along each spoke; the first leaves the centre */
function describeRing(level: Level, around: number[], closed: boolean, sharpSpokes: Spoke[], cutFrom: number): Ring {
  const { topology } = level;
  const harden = (sharpness: number): number => (sharpness >= cutFrom ? INFINITELY_SHARP : sharpness);
  const edges = new Set(around.map((h) => topology.edge[h]));
  return {
    sides: topology.sides === 4 ? 4 : 3,
    spokes: around.map((h) => harden(level.sharpnessAlong(h))),
    closed,
    sharpness: level.sharpnessAt(level.faceVertices[around[0]]),
    others: sharpSpokes.filter(({ edge }) => !edges.has(edge)).map(({ sharpness }) => harden(sharpness)),
  };
}
