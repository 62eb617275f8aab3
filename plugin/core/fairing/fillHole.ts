import { CurvedError } from "../curvedError.js";
import type { Vec3 } from "../math/bounds.js";
import { add, mean, pointAt, scale } from "../math/vec3.js";
import { buildHalfEdges, type HalfEdges } from "../polygons/halfEdges.js";
import { createPolygonMesh, type PolygonMesh, validatePolygonMesh } from "../polygons/polygonMesh.js";
import { repairPolygonMesh } from "../polygons/repair.js";
import { subdivide } from "../subdivision/subdivide.js";
import type { FairingOptions } from "./fairingOptions.js";
import { type FairingResult, fairSurface } from "./fairSurface.js";
import { MAX_FAIRING_VALENCE } from "./patchBasis.js";

/** A cage with one hole closed. The old vertices keep their numbers. */
export interface CappedCage {
  cage: PolygonMesh;
  /** The new vertices inside the hole. */
  region: number[];
}

/** Four sides of two edges each are the least that has a vertex inside. */
const LEAST_EDGES = 8;

/**
 * Closes a hole, or a tube's open end, with a fair surface. The rest of the cage stays where it is.
 * @param vertex any vertex on the hole's border
 * @throws CurvedError as `capHole` and `fairSurface` do
 */
export function fillHole(cage: PolygonMesh, vertex: number, options: FairingOptions = {}): FairingResult {
  const capped = capHole(cage, vertex);
  return fairSurface(capped.cage, { ...options, region: [...capped.region, ...Array.from(options.region ?? [])] });
}

/**
 * Closes a hole with rough quads, for `fairSurface` to finish: a grid, or as many grids about a centre as the hole has
 * corners. If the hole has an odd number of edges, or fewer than eight, the cage is refined first.
 * @param vertex any vertex on the hole's border
 * @throws CurvedError if the vertex is on no border
 */
export function capHole(given: PolygonMesh, vertex: number): CappedCage {
  validatePolygonMesh(given);
  const { positions, faceOffsets, faceVertices } = given;
  let { mesh: cage, topology } = repairPolygonMesh({ positions, faceOffsets, faceVertices });
  let loop = borderLoop(topology, vertex);
  while (loop.length % 2 === 1 || loop.length < LEAST_EDGES) {
    cage = subdivide(cage, { scheme: "catmull-clark", levels: 1 });
    topology = buildHalfEdges(cage, cage.positions.length / 3);
    loop = borderLoop(topology, vertex);
  }
  const faceCounts = topology.countCorners();
  const { start, spokes } = chooseCorners(loop.map((corner) => faceCounts[corner]));
  const vertices = Array.from({ length: topology.vertexCount }, (_, i) => pointAt(cage.positions, i));
  const faces = Array.from({ length: topology.faceCount }, (_, face) => [
    ...cage.faceVertices.subarray(cage.faceOffsets[face], cage.faceOffsets[face + 1]),
  ]);
  const cap = fillSectors([...loop.slice(start), ...loop.slice(0, start)], spokes, vertices);
  const region = [...vertices.keys()].slice(topology.vertexCount);
  return { cage: createPolygonMesh(vertices.flat(), faces.concat(cap)), region };
}

/** The vertices round the hole, in the order in which a face that filled it would list them. */
function borderLoop(topology: HalfEdges, vertex: number): number[] {
  const { twin, faceVertices } = topology;
  const first = faceVertices.findIndex((from, h) => from === vertex && twin[h] < 0);
  if (first < 0) {
    throw new CurvedError(
      "invalid-argument",
      `Vertex ${vertex} is on no border of the cage. Name one at the hole's edge.`,
    );
  }
  const loop: number[] = [];
  let h = first;
  do {
    loop.push(faceVertices[h]);
    for (h = topology.next(h); twin[h] >= 0;) h = topology.next(twin[h]);
  } while (h !== first);
  return loop.reverse();
}

/**
 * Where the first corner goes, and how many edges each spoke from the centre has. A corner gains one face and any other
 * border vertex two, so corners go where three faces meet already, to leave as few special vertices as can be.
 */
function chooseCorners(faceCounts: number[]): { start: number; spokes: number[] } {
  const count = faceCounts.length;
  const gainAt = (i: number): number => Math.sign(faceCounts[i % count] - 2) - Number(faceCounts[i % count] === 1);
  const corners = [...faceCounts.keys()].filter((i) => gainAt(i) > 0);
  const side = count / corners.length;
  const isRegular = side % 2 === 0 && corners.every((corner, i) => corner === corners[0] + i * side);
  if (isRegular && corners.length >= 3 && corners.length <= MAX_FAIRING_VALENCE) {
    return { start: corners[0], spokes: corners.map(() => side / 2) };
  }
  let best = { start: 0, width: 0, score: -Infinity };
  for (let start = 0; start < count / 2; start++) {
    for (let width = 2; width <= count / 4; width++) {
      const gain = [0, width, count / 2, count / 2 + width].reduce((sum, ahead) => sum + gainAt(start + ahead), 0);
      // Among equals, the squarest.
      const score = gain + width / count;
      if (score > best.score) best = { start, width, score };
    }
  }
  const [width, height] = [best.width, count / 2 - best.width];
  return { start: best.start, spokes: [width >> 1, height >> 1, (width + 1) >> 1, (height + 1) >> 1] };
}

/**
 * Sector s is a grid between spokes s and s + 1, whose far corner is a corner of the hole. The loop starts at the first
 * sector's. Adds the new vertices, and returns the faces.
 */
function fillSectors(loop: number[], spokes: number[], vertices: Vec3[]): number[][] {
  const addVertex = (point: Vec3): number => vertices.push(point) - 1;
  const at = (i: number): number => loop[(i + loop.length) % loop.length];
  const middle = mean(loop.map((vertex) => vertices[vertex]));
  const centre = addVertex(middle);
  const next = (s: number): number => (s + 1) % spokes.length;
  const corners = [0];
  for (let s = 0; s + 1 < spokes.length; s++) corners.push(corners[s] + spokes[s] + spokes[next(s + 1)]);
  const lines = spokes.map((length, s) => {
    const tip = at(corners[s] - spokes[next(s)]);
    const inner = Array.from({ length: length - 1 }, (_, i) => (i + 1) / length);
    return [centre, ...inner.map((t) => addVertex(add(scale(middle, 1 - t), vertices[tip], t))), tip];
  });
  return spokes.flatMap((width, s) => {
    const height = spokes[next(s)];
    const border = (a: number, b: number): number =>
      b === 0 ? lines[s][a] : a === 0 ? lines[next(s)][b] : at(corners[s] + (width - a) - (height - b));
    // Coons interpolation of the sector's four sides.
    const inside = (a: number, b: number): number => {
      const [u, v] = [a / width, b / height];
      // prettier-ignore
      const terms = [
        [a, 0, 1 - v], [a, height, v], [0, b, 1 - u], [width, b, u],
        [0, 0, -(1 - u) * (1 - v)], [width, 0, -u * (1 - v)], [0, height, -(1 - u) * v], [width, height, -u * v],
      ];
      return addVertex(
        terms.reduce<Vec3>((sum, [i, j, weight]) => add(sum, vertices[border(i, j)], weight), [0, 0, 0]),
      );
    };
    const grid = Array.from({ length: width + 1 }, (_, a) =>
      Array.from({ length: height + 1 }, (_, b) => (a % width === 0 || b % height === 0 ? border : inside)(a, b)),
    );
    return grid
      .slice(1)
      .flatMap((column, a) => column.slice(1).map((_, b) => [grid[a][b], column[b], column[b + 1], grid[a][b + 1]]));
  });
}
