/*
 * Doubling followed by n averagings (Kiciak, "Shape optimization of smooth surfaces of arbitrary topology", section 2),
 * and Doo-Sabin, which is n = 2 with other weights in irregular faces.
 *
 * Each averaging swaps a mesh for its dual, so both are kept on one set of quads: after an odd number of averagings the
 * points belong to the quads' vertices, and after an even number to their faces. That way creases, borders and seams run
 * along edges in every scheme. A "dual" level stores its vertices' points and then its faces' points.
 */
import type { Faces } from "../polygons/halfEdges.js";
import type { Level } from "./level.js";
import { findSectors } from "./sectors.js";
import { createSharpStencils } from "./sharpRules.js";
import type { PointMap } from "./stencilTable.js";

/** Each new point in the middle of its edge or face. */
export function createLinearStep({ topology }: Level, sides: 3 | 4): PointMap {
  const { edgeHalfEdge, faceVertices, vertexCount, edgeCount } = topology;
  return (source, target) => {
    for (let i = 0; i < 3 * vertexCount; i++) target[i] = source[i];
    for (let e = 0; e < edgeCount; e++) {
      const h = edgeHalfEdge[e];
      writeMiddle(source, faceVertices[h], topology.head(h), target, vertexCount + e);
    }
    if (sides === 4) writeCentroids(topology, source, target, vertexCount + edgeCount);
  };
}

/** One level. `fromCage` says that the coarse points are the cage's, and so on vertices whatever n is. */
export function createAveragingStep(coarse: Level, fine: Level, averagings: number, fromCage: boolean): PointMap {
  const dual = averagings % 2 === 0;
  const split = dual && !fromCage ? createDualSplit(coarse) : createLinearStep(coarse, 4);
  const rounds = (averagings - 1) >> 1;
  const spread = rounds > 0 ? createSpread(fine) : undefined;
  const both = new Float64Array(rounds > 0 ? 3 * (fine.vertexCount + fine.faceVertices.length / 4) : 0);
  return (source, target) => {
    split(source, target);
    for (let round = 0; round < rounds; round++) {
      both.set(target);
      writeCentroids(fine, target, both, fine.vertexCount);
      spread!(both, target);
    }
    if (dual) writeCentroids(fine, target, target, fine.vertexCount);
  };
}

/** One level of Doo and Sabin, "Behaviour of recursive division surfaces near extraordinary points", 1978. */
export function createDooSabinStep(coarse: Level, fine: Level, fromCage: boolean): PointMap {
  const average = createAveragingStep(coarse, fine, 2, fromCage);
  const { topology } = coarse;
  // The faces of the mesh that is being refined, as corners of `coarse`: its own faces, or the rings round its vertices.
  const sectors = fromCage ? undefined : findSectors(topology, (h) => coarse.sharpnessAlong(h) > 0);
  const offsets = sectors?.offsets ?? topology.faceOffsets;
  const irregular: { sources: number[]; targets: number[] }[] = [];
  for (let f = 0; f + 1 < offsets.length; f++) {
    if (offsets[f + 1] - offsets[f] === 4) continue;
    if (sectors && (f < sectors.openCount || coarse.sharpnessAt(sectors.vertices[f]) > 0)) continue;
    const corners = [];
    for (let i = offsets[f]; i < offsets[f + 1]; i++) corners.push(sectors?.corners[i] ?? i);
    irregular.push({
      sources: corners.map((h) => 3 * (fromCage ? topology.faceVertices[h] : coarse.vertexCount + topology.face(h))),
      targets: corners.map((h) => 3 * (fine.vertexCount + h)),
    });
  }
  return (source, target) => {
    average(source, target);
    for (let i = 0; i < irregular.length; i++) shrinkFace(irregular[i].sources, irregular[i].targets, source, target);
  };
}

/** p_i' = p_i/4 + Σ_j (3 + 2 cos (i - j)θ) p_j / 4n with θ = 2π/n, the cosine expanded so that the work is linear in n. */
function shrinkFace(sources: number[], targets: number[], source: Float64Array, target: Float64Array): void {
  const n = sources.length;
  const theta = (2 * Math.PI) / n;
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    let cosines = 0;
    let sines = 0;
    for (let j = 0; j < n; j++) {
      const value = source[sources[j] + k];
      sum += value;
      cosines += value * Math.cos(j * theta);
      sines += value * Math.sin(j * theta);
    }
    for (let i = 0; i < n; i++) {
      const wave = cosines * Math.cos(i * theta) + sines * Math.sin(i * theta);
      target[targets[i] + k] = source[sources[i] + k] / 4 + (3 * sum + 2 * wave) / (4 * n);
    }
  }
}

/**
 * An averaging from a dual level's faces to its vertices. Along creases the curve is averaged by itself.
 * @param withEdges whether the target also has a point for each edge, which is then corrected where the edge is sharp
 */
export function createSpread(level: Level, withEdges = false): PointMap {
  const { faceVertices, vertexCount } = level;
  const valences = level.topology.countCorners();
  const sharp = createSharpStencils(level, 1 / 4, withEdges);
  return (source, target) => {
    for (let i = 0; i < 3 * vertexCount; i++) target[i] = valences[(i / 3) | 0] > 0 ? 0 : source[i];
    for (let h = 0; h < faceVertices.length; h++) {
      const v = faceVertices[h];
      const share = 1 / valences[v];
      for (let k = 0, f = 3 * (vertexCount + (h >> 2)); k < 3; k++) target[3 * v + k] += share * source[f + k];
    }
    sharp.apply(source, target);
  };
}

/** Doubling and one averaging of a mesh whose points are on the faces. */
export function createDualSplit(level: Level): PointMap {
  const { edgeHalfEdge, twin, vertexCount, edgeCount, faceCount } = level.topology;
  const spread = createSpread(level, true);
  return (source, target) => {
    for (let e = 0; e < edgeCount; e++) {
      const h = edgeHalfEdge[e];
      writeMiddle(source, vertexCount + (h >> 2), vertexCount + (Math.max(twin[h], 0) >> 2), target, vertexCount + e);
    }
    for (let i = 3 * vertexCount; i < 3 * (vertexCount + faceCount); i++) target[3 * edgeCount + i] = source[i];
    spread(source, target);
  };
}

function writeMiddle(source: Float64Array, a: number, b: number, target: Float64Array, at: number): void {
  for (let k = 0; k < 3; k++) target[3 * at + k] = (source[3 * a + k] + source[3 * b + k]) / 2;
}

/** Writes face f's centroid as point `first + f`. */
export function writeCentroids(faces: Faces, source: Float64Array, target: Float64Array, first: number): void {
  const { faceOffsets, faceVertices } = faces;
  for (let f = 0; f + 1 < faceOffsets.length; f++) {
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let h = faceOffsets[f]; h < faceOffsets[f + 1]; h++) sum += source[3 * faceVertices[h] + k];
      target[3 * (first + f) + k] = sum / (faceOffsets[f + 1] - faceOffsets[f]);
    }
  }
}
