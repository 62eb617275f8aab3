import { checkLimit } from "../limits.js";
import { buildHalfEdges, type HalfEdges } from "../polygons/halfEdges.js";
import { type PolygonMesh, validatePolygonMesh } from "../polygons/polygonMesh.js";
import { gather } from "../polygons/rearrange.js";
import { repairPolygonMesh } from "../polygons/repair.js";
import { createLinearStep, writeCentroids } from "./averaging.js";
import { Level } from "./level.js";
import { checkRange, DEFAULT_AVERAGINGS, MOST_AVERAGINGS } from "./schemes.js";
import { findSectors } from "./sectors.js";

/**
 * One doubling and n averagings, just as in Kiciak, "Shape optimization of smooth surfaces of arbitrary topology", section 2.
 * It is knot insertion for a uniform B-spline net of degree n: an open net draws back from its border towards the surface
 * that it describes. Only positions and faces carry over. The scheme "averaging" agrees with it away from borders.
 * @throws CurvedError if the mesh is not valid or the result would pass `limits.triangles`
 */
export function doubleAndAverage(net: PolygonMesh, averagings: number = DEFAULT_AVERAGINGS): PolygonMesh {
  validatePolygonMesh(net);
  checkRange("averagings", averagings, 1, MOST_AVERAGINGS, true);
  checkLimit("triangles", net.faceVertices.length, "The refined net's faces would number");
  const { mesh, topology } = repairPolygonMesh(net);
  // Doubling and the first averaging put a point on each vertex, edge and face, and a quad at each corner.
  const coarse = Level.Of(topology, new Float32Array(), new Float32Array());
  const { vertexCount, faceOffsets, faceVertices } = coarse.split(4);
  let result: PolygonMesh = { positions: new Float64Array(3 * vertexCount), faceOffsets, faceVertices };
  createLinearStep(coarse, 4)(mesh.positions, result.positions);
  for (let i = 1; i < averagings; i++) result = average(result, buildHalfEdges(result, result.positions.length / 3));
  return result;
}

/** A vertex at the centroid of each face, and a face round each inner vertex. */
function average({ positions }: PolygonMesh, topology: HalfEdges): PolygonMesh {
  const centroids = new Float64Array(3 * topology.faceCount);
  writeCentroids(topology, positions, centroids, 0);
  const { openCount, offsets, corners } = findSectors(topology, (h) => topology.twin[h] < 0);
  const start = offsets[openCount];
  const numbers = new Map<number, number>();
  const faceVertices = corners.slice(start).map((h) => {
    const face = topology.face(h);
    if (!numbers.has(face)) numbers.set(face, numbers.size);
    return numbers.get(face)!;
  });
  const faceOffsets = offsets.slice(openCount).map((offset) => offset - start);
  return { positions: gather(centroids, [...numbers.keys()], 3), faceOffsets, faceVertices };
}
