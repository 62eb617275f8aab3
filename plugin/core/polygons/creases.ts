import { angleBetween, computeFaceNormals } from "./faceNormals.js";
import { buildHalfEdges, type HalfEdges } from "./halfEdges.js";
import { type Crease, INFINITELY_SHARP, type PolygonMesh } from "./polygonMesh.js";

/** Normals that differ by less than this many degrees were meant to be the same, and only rounded apart. */
const SPLIT_NORMAL_ANGLE = 1;

/** Ways to find creases that nobody listed. */
export interface CreaseSearch {
  /** Edges whose faces' normals are more than this many degrees apart are creases. */
  creaseAngle?: number;
  /** Edges across which the "normal" attribute jumps are creases. */
  creasesFromNormals?: boolean;
  /** The sharpness that the edges found are given. The default, 10, never wears off. */
  creaseSharpness?: number;
}

/** The edges that are sharp by their angle or by the mesh's split normals. */
export function findCreases(
  mesh: PolygonMesh,
  { creaseAngle, creasesFromNormals, creaseSharpness = INFINITELY_SHARP }: CreaseSearch,
  topology: HalfEdges = buildHalfEdges(mesh, mesh.positions.length / 3),
): Crease[] {
  const faceNormals = creaseAngle === undefined ? undefined : computeFaceNormals(mesh, mesh.positions);
  const normals = creasesFromNormals ? mesh.attributes?.get("normal") : undefined;
  const isSplit = (g: number, h: number): boolean =>
    !!normals?.indices && angleBetween(normals.values, normals.indices[g], normals.indices[h]) > SPLIT_NORMAL_ANGLE;
  const creases: Crease[] = [];
  if (!faceNormals && !normals) return creases;
  for (const h of topology.edgeHalfEdge) {
    const twin = topology.twin[h];
    if (twin < 0) continue;
    // The margin keeps rounding from deciding on edges that have exactly the angle asked for.
    const bent = faceNormals && angleBetween(faceNormals, topology.face(h), topology.face(twin)) > creaseAngle! + 1e-4;
    if (bent || isSplit(h, topology.next(twin)) || isSplit(twin, topology.next(h))) {
      creases.push([mesh.faceVertices[h], topology.head(h), creaseSharpness]);
    }
  }
  return creases;
}
