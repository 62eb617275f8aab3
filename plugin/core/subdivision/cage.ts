import { type CreaseSearch, findCreases } from "../polygons/creases.js";
import { createEdgeFinder } from "../polygons/halfEdges.js";
import {
  INFINITELY_SHARP,
  type PolygonMesh,
  type SharpFeatures,
  validateSharpFeatures,
} from "../polygons/polygonMesh.js";
import { gather } from "../polygons/rearrange.js";
import { repairPolygonMesh } from "../polygons/repair.js";
import { triangulatePolygons } from "../polygons/triangulate.js";
import { Level } from "./level.js";
import { checkRange } from "./schemes.js";

/** Creases and corners that add to the mesh's own. Where both name an edge or a vertex, these win. */
export interface CageOptions extends SharpFeatures, CreaseSearch {}

/** A mesh made ready to be refined. */
export interface Cage {
  mesh: PolygonMesh;
  level: Level;
  /** For each vertex, the input's; absent if they are the same. */
  vertexSources?: Uint32Array;
}

/**
 * Repairs a valid mesh and finds how sharp each edge and vertex is.
 * @param needs what the scheme asks for
 */
export function prepareCage(
  input: PolygonMesh,
  options: CageOptions,
  needs: { sides: 3 | 4; lateCreases?: boolean },
): Cage {
  validateSharpFeatures(options, input.positions.length / 3);
  checkRange("creaseAngle", options.creaseAngle ?? 0, 0, 180);
  checkRange("creaseSharpness", options.creaseSharpness ?? 0, 0, Infinity);
  let repaired = repairPolygonMesh({
    ...input,
    faceOffsets: input.faceOffsets.length > 0 ? toUint32(input.faceOffsets) : new Uint32Array(1),
    faceVertices: toUint32(input.faceVertices),
    positions: input.positions instanceof Float64Array ? input.positions : Float64Array.from(input.positions),
    ...(options.creases && { creases: [...(input.creases ?? []), ...options.creases] }),
    ...(options.corners && { corners: [...(input.corners ?? []), ...options.corners] }),
    ...(options.boundary && { boundary: options.boundary }),
  });
  let { vertexSources } = repaired;
  // Angles are measured before triangulating, so that the diagonal of a warped quad is not taken for a crease.
  const creases = [...findCreases(repaired.mesh, options, repaired.topology), ...(repaired.mesh.creases ?? [])];
  if (needs.sides === 3 && repaired.topology.sides !== 3) {
    repaired = repairPolygonMesh(triangulatePolygons(repaired.mesh));
    const copies = repaired.vertexSources;
    if (copies) vertexSources = vertexSources ? gather(vertexSources, copies) : copies;
  }
  const { mesh, topology, pinched } = repaired;
  const adjust = (sharpness: number): number =>
    needs.lateCreases && sharpness > 0 && sharpness < INFINITELY_SHARP
      ? Math.min(sharpness + 1, INFINITELY_SHARP - 1e-3)
      : Math.min(sharpness, INFINITELY_SHARP);

  const edgeSharpness = new Float32Array(creases.length > 0 ? topology.edgeCount : 0);
  const findEdge = creases.length > 0 ? createEdgeFinder(topology) : undefined;
  const strays = creases.filter(([a, b, sharpness]) => {
    const edge = findEdge!(a, b);
    if (edge >= 0) edgeSharpness[edge] = adjust(sharpness);
    return edge < 0;
  });
  const warning = `Creases between vertices that share no edge, left out: ${strays.length}, the first is [${strays[0]}].`;

  const pinsCorners = mesh.boundary === "edge-and-corner";
  const vertexSharpness = new Float32Array(
    pinsCorners || mesh.corners || pinched.length > 0 ? topology.vertexCount : 0,
  );
  for (const [v, sharpness] of mesh.corners ?? []) vertexSharpness[v] = adjust(sharpness);
  for (const v of pinched) vertexSharpness[v] = INFINITELY_SHARP;
  if (pinsCorners)
    topology.countCorners().forEach((faces, v) => faces === 1 && (vertexSharpness[v] = INFINITELY_SHARP));
  return {
    mesh: strays.length > 0 ? { ...mesh, warnings: [...(mesh.warnings ?? []), warning] } : mesh,
    level: Level.Of(topology, edgeSharpness, vertexSharpness),
    vertexSources,
  };
}

function toUint32(values: ArrayLike<number>): Uint32Array {
  return values instanceof Uint32Array ? values : Uint32Array.from(values);
}

/** A level's sharpness as a mesh lists it. Borders are left out, since they are sharp anyway. */
export function listSharpFeatures(level: Level, { lateCreases }: { lateCreases?: boolean } = {}): SharpFeatures {
  const listed = (s: number): number => (lateCreases && s < INFINITELY_SHARP ? s - 1 : s);
  const creases: [number, number, number][] = [];
  const corners: [number, number][] = [];
  level.edgeSharpness.forEach((sharpness, e) => {
    if (listed(sharpness) <= 0) return;
    const h = level.topology.edgeHalfEdge[e];
    creases.push([level.faceVertices[h], level.topology.head(h), listed(sharpness)]);
  });
  level.vertexSharpness.forEach((sharpness, v) => listed(sharpness) > 0 && corners.push([v, listed(sharpness)]));
  return { ...(creases.length > 0 && { creases }), ...(corners.length > 0 && { corners }) };
}
