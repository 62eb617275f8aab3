import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { distanceBetween } from "../polygons/faceNormals.js";
import { createEdgeFinder, type HalfEdges } from "../polygons/halfEdges.js";
import {
  checkIndices,
  type Crease,
  type PolygonAttribute,
  type PolygonMesh,
  uniformOffsets,
  validatePolygonMesh,
} from "../polygons/polygonMesh.js";
import { gather, mapAttributes } from "../polygons/rearrange.js";
import { mapValues } from "./attributes.js";
import { ButterflyRules, DEFAULT_TENSION } from "./butterfly.js";
import { type CageOptions, listSharpFeatures, prepareCage } from "./cage.js";
import { wear } from "./level.js";
import { checkRange, HIGHEST_TENSION } from "./schemes.js";

/** Where to refine. The three add up. */
export interface LocalButterflyOptions extends CageOptions {
  /** All sides of these faces are split. */
  faces?: ArrayLike<number>;
  edges?: readonly (readonly [from: number, to: number])[];
  /** All edges at these vertices are split. */
  vertices?: ArrayLike<number>;
  /** From 0, which splits edges at their middles, to 1/8. The default is 1/16. */
  tension?: number;
}

export interface LocalRefinement {
  /** Triangles. The old vertices keep their numbers and places. */
  mesh: PolygonMesh;
  /** For each triangle, the face of the input that it lies in. */
  faceParents: Uint32Array;
  /** For each new vertex, the two ends of the edge that it splits. */
  splitEdges: Uint32Array;
}

/**
 * Splits chosen edges at their Butterfly points, and cuts every face beside them to match, so that no T-junction is left
 * (Chan, "Cubic A-patches", section 3.1). Attributes, normals included, are interpolated linearly along the edges.
 * @throws CurvedError if the mesh is not valid, or a choice names something that it does not have
 */
export function subdivideLocally(input: PolygonMesh, options: LocalButterflyOptions): LocalRefinement {
  validatePolygonMesh(input);
  const { tension = DEFAULT_TENSION } = options;
  checkRange("tension", tension, 0, HIGHEST_TENSION);
  // Faces' numbers ride through repair and triangulation as their materials.
  const faceNumbers = Uint32Array.from(input.faceOffsets.slice(1), (_, f) => f);
  const { mesh, level } = prepareCage({ ...input, faceMaterials: faceNumbers }, options, { sides: 3 });
  const { topology, vertexCount } = level;
  const isChosen = chooseEdges(input, mesh.faceMaterials!, topology, options);

  const rules = new ButterflyRules(level, tension);
  const middles = new Int32Array(topology.edgeCount).fill(-1);
  const splitEdges: number[] = [];
  topology.edgeHalfEdge.forEach((h, e) => {
    if (!isChosen[e]) return;
    rules.addStencil(h, (middles[e] = vertexCount + splitEdges.length / 2));
    splitEdges.push(topology.faceVertices[h], topology.head(h));
  });
  checkLimit("triangles", topology.faceCount + splitEdges.length, "The refined triangles would number");
  const positions = new Float64Array(3 * vertexCount + 1.5 * splitEdges.length);
  positions.set(mesh.positions);
  rules.table.apply(mesh.positions, positions);

  const { places, faces } = cutTriangles(topology, middles, positions);
  const faceVertices = Uint32Array.from(places, (p) => (p < 0 ? middles[topology.edge[~p]] : topology.faceVertices[p]));
  const faceParents = gather(mesh.faceMaterials!, faces);
  const { creases, corners } = listSharpFeatures(level);
  const findEdge = creases && createEdgeFinder(topology);
  const halves = creases?.flatMap(([a, b, sharpness]): Crease[] => {
    const middle = middles[findEdge!(a, b)];
    return middle < 0 ? [[a, b, sharpness]] : [a, b].map((end) => [end, middle, wear(sharpness)]);
  });
  const result: PolygonMesh = {
    ...mesh,
    positions,
    faceOffsets: uniformOffsets(faces.length, 3),
    faceVertices,
    creases: halves,
    corners,
    faceMaterials: input.faceMaterials && gather(input.faceMaterials, faceParents),
    ...mapAttributes(mesh, (attribute) => interpolate(attribute, topology, places, splitEdges)),
  };
  return { mesh: result, faceParents, splitEdges: Uint32Array.from(splitEdges) };
}

function chooseEdges(input: PolygonMesh, parents: Uint32Array, topology: HalfEdges, options: LocalButterflyOptions) {
  const { faces = [], edges = [], vertices = [] } = options;
  checkIndices(faces, input.faceOffsets.length - 1, "faces");
  checkIndices(vertices, input.positions.length / 3, "vertices");
  checkIndices(edges.flat(), input.positions.length / 3, "edges");
  const chosenFaces = new Set(Array.from(faces));
  const chosenVertices = new Set(Array.from(vertices));
  const isChosen = new Uint8Array(topology.edgeCount);
  topology.edge.forEach((e, h) => {
    const atVertex = chosenVertices.has(topology.faceVertices[h]) || chosenVertices.has(topology.head(h));
    if (atVertex || chosenFaces.has(parents[topology.face(h)])) isChosen[e] = 1;
  });
  const findEdge = edges.length > 0 ? createEdgeFinder(topology) : undefined;
  for (const [a, b] of edges) {
    const e = findEdge!(a, b);
    if (e < 0) throw new CurvedError("invalid-argument", `No edge joins vertices ${a} and ${b}. Name two neighbours.`);
    isChosen[e] = 1;
  }
  return isChosen;
}

/** The new triangles' corners, each an old corner h or the middle ~h of a half-edge, and the triangle that each lies in. */
function cutTriangles(topology: HalfEdges, middles: Int32Array, positions: Float64Array) {
  const { faceVertices, edge } = topology;
  const places: number[] = [];
  const faces: number[] = [];
  const isSplit = (h: number): boolean => middles[edge[h]] >= 0;
  for (let f = 0; f < topology.faceCount; f++) {
    const sides = [3 * f, 3 * f + 1, 3 * f + 2];
    const count = sides.filter(isSplit).length;
    // Side a is split, and unless all are, the side c before it is not.
    const a = sides.find((h) => isSplit(h) && !isSplit(topology.prev(h))) ?? 3 * f;
    const [b, c] = [topology.next(a), topology.prev(a)];
    const reach = (corner: number, side: number): number =>
      distanceBetween(positions, faceVertices[corner], middles[edge[side]]);
    if (count === 0) places.push(a, b, c);
    else if (count === 1) places.push(a, ~a, c, ~a, b, c);
    else if (count === 3) places.push(a, ~a, ~c, b, ~b, ~a, c, ~c, ~b, ~a, ~b, ~c);
    else if (reach(a, b) < reach(c, a)) places.push(b, ~b, ~a, a, ~a, ~b, a, ~b, c);
    else places.push(b, ~b, ~a, a, ~a, c, ~a, ~b, c);
    while (3 * faces.length < places.length) faces.push(f);
  }
  return { places, faces };
}

function interpolate(
  old: PolygonAttribute,
  topology: HalfEdges,
  places: number[],
  splitEdges: number[],
): PolygonAttribute {
  const count = old.values.length / old.size;
  const pairs = old.indices ? [] : splitEdges;
  const known = new Map<number, number>();
  const indices =
    old.indices &&
    Uint32Array.from(places, (place) => {
      if (place >= 0) return old.indices![place];
      const [a, b] = [old.indices![~place], old.indices![topology.next(~place)]];
      const key = Math.min(a, b) * count + Math.max(a, b);
      if (!known.has(key)) known.set(key, count + pairs.push(a, b) / 2 - 1);
      return known.get(key)!;
    });
  const target = new Float64Array(3 * count + 1.5 * pairs.length);
  const values = mapValues(old, target.length / 3, (points) => {
    target.set(points);
    for (let i = 0; i < pairs.length; i += 2) {
      for (let k = 0; k < 3; k++) {
        target[points.length + 1.5 * i + k] = (points[3 * pairs[i] + k] + points[3 * pairs[i + 1] + k]) / 2;
      }
    }
    return target;
  });
  return indices ? { ...values, indices } : values;
}
