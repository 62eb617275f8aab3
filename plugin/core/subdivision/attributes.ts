import { buildHalfEdges } from "../polygons/halfEdges.js";
import { INFINITELY_SHARP, type PolygonAttribute } from "../polygons/polygonMesh.js";
import { gatherValues, splitIntoWedges, type Wedges } from "../polygons/rearrange.js";
import { Level } from "./level.js";
import { Refiner } from "./refiner.js";
import { linearTwinOf } from "./schemes.js";

/** An attribute with one value for each vertex of the cage cut open along its seams, and that cage's refiner. */
export interface Chart {
  attribute: PolygonAttribute;
  refiner: Refiner;
  hasSeams: boolean;
}

/**
 * Finds each attribute's chart. Attributes are refined by the surface's own rules, so that a texture does not slide over it.
 * Along a seam they are interpolated linearly: both sides then reach each point of the seam at the same part of the edge,
 * and no texture coordinate leaves its island. Attributes with the same seams share a refiner.
 */
export function createChartFinder(surface: Refiner): (attribute: PolygonAttribute, linear: boolean) => Chart {
  const cage = surface.levels[0];
  const known = [{ faceVertices: cage.faceVertices, linear: false, refiner: surface }];
  return (attribute, linear) => {
    const { indices } = attribute;
    const wedges = indices && splitIntoWedges(cage.faceVertices, cage.vertexCount, [indices]);
    const faceVertices = wedges?.ofCorner ?? cage.faceVertices;
    const hasSeams = !!wedges && wedges.corner.length > cage.vertexCount;
    let chart = known.find((k) => k.linear === linear && k.faceVertices.every((v, h) => v === faceVertices[h]));
    if (!chart) {
      const scheme = linear ? linearTwinOf(surface.scheme) : surface.scheme;
      const refiner = new Refiner(hasSeams ? cutOpen(cage, wedges) : cage, scheme, surface.depth, surface);
      known.push((chart = { faceVertices, linear, refiner }));
    }
    const picks = wedges?.corner.map((h) => indices![Math.max(h, 0)]);
    return { attribute: picks ? gatherValues(attribute, picks) : attribute, refiner: chart.refiner, hasSeams };
  };
}

function cutOpen(cage: Level, { ofCorner, corner }: Wedges): Level {
  const topology = buildHalfEdges({ faceOffsets: cage.faceOffsets, faceVertices: ofCorner }, corner.length);
  const edgeSharpness = new Float32Array(cage.edgeSharpness.length > 0 ? topology.edgeCount : 0);
  const vertexSharpness = new Float32Array(corner.length).fill(INFINITELY_SHARP, cage.vertexCount);
  vertexSharpness.set(cage.vertexSharpness);
  for (let h = 0; h < ofCorner.length; h++) {
    // Cutting may leave a non-manifold edge with just two faces, and it has to stay as sharp as it is on the surface.
    if (topology.twin[h] >= 0 && cage.topology.twin[h] < 0) topology.twin[h] = -1;
    if (edgeSharpness.length > 0) edgeSharpness[topology.edge[h]] = cage.sharpnessAlong(h);
    if (topology.twin[h] >= 0 || cage.topology.twin[h] < 0) continue;
    vertexSharpness[ofCorner[h]] = vertexSharpness[topology.head(h)] = INFINITELY_SHARP;
  }
  for (let wedge = cage.vertexCount; wedge < corner.length; wedge++) {
    vertexSharpness[cage.faceVertices[corner[wedge]]] = INFINITELY_SHARP;
  }
  return Level.Of(topology, edgeSharpness, vertexSharpness);
}

/**
 * Passes an attribute's values through a linear map that takes three numbers at a time.
 * @param count how many values the map makes
 */
export function mapValues(
  attribute: PolygonAttribute,
  count: number,
  map: (points: Float64Array) => Float64Array,
): PolygonAttribute {
  if (attribute.joints) return mapSkinWeights(attribute, count, map);
  const { size, values } = attribute;
  const points = new Float64Array((3 * values.length) / size);
  const result = new Float64Array(size * count);
  for (let first = 0; first < size; first += 3) {
    const width = Math.min(3, size - first);
    for (let v = 0; 3 * v < points.length; v++) {
      for (let k = 0; k < width; k++) points[3 * v + k] = values[size * v + first + k];
    }
    const mapped = map(points);
    for (let v = 0; v < count; v++) for (let k = 0; k < width; k++) result[size * v + first + k] = mapped[3 * v + k];
  }
  return { size, values: result };
}

/** Maps each joint's weight by itself. Each vertex keeps as many of the heaviest as it had room for, summing to 1. */
function mapSkinWeights(
  { size, values, joints }: PolygonAttribute,
  count: number,
  map: (points: Float64Array) => Float64Array,
): PolygonAttribute {
  const used = [...new Set(joints!.filter((_, i) => values[i] > 0))];
  const points = new Float64Array((3 * values.length) / size);
  const weights = new Float64Array(size * count);
  const owners = new Uint32Array(size * count);
  for (let first = 0; first < used.length; first += 3) {
    const three = used.slice(first, first + 3);
    points.fill(0);
    for (let i = 0; i < values.length; i++) {
      const k = values[i] > 0 ? three.indexOf(joints![i]) : -1;
      if (k >= 0) points[3 * Math.floor(i / size) + k] += values[i];
    }
    const mapped = map(points);
    for (let v = 0; v < count; v++) {
      for (let k = 0; k < three.length; k++) {
        const weight = mapped[3 * v + k];
        let at = size * v + size - 1;
        if (!(weight > weights[at])) continue;
        for (; at > size * v && weight > weights[at - 1]; at--) {
          weights[at] = weights[at - 1];
          owners[at] = owners[at - 1];
        }
        weights[at] = weight;
        owners[at] = three[k];
      }
    }
  }
  normaliseWeights(weights, size);
  return { size, values: weights, joints: owners };
}

/** Scales each vertex's weights to a sum of 1. */
export function normaliseWeights(weights: Float64Array, size: number): void {
  for (let start = 0; start < weights.length; start += size) {
    let sum = 0;
    for (let i = start; i < start + size; i++) sum += weights[i];
    for (let i = start; i < start + size && sum > 0; i++) weights[i] /= sum;
  }
}
