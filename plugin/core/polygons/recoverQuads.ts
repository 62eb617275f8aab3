import { angleBetween, computeFaceNormals } from "./faceNormals.js";
import { createEdgeFinder, type HalfEdges } from "./halfEdges.js";
import { type PolygonMesh, validatePolygonMesh } from "./polygonMesh.js";
import { rearrangeFaces } from "./rearrange.js";
import { repairPolygonMesh } from "./repair.js";

/** The largest fold, in degrees, along a diagonal between triangles that are not stored one after the other. */
const LARGEST_FOLD = 40;
/** Exporters write a quad's triangles one after the other, so such a pair is trusted further. */
const LARGEST_FOLD_IN_ORDER = 90;
/** If the order of the faces pairs this part of the triangles, it is taken to be the exporter's. */
const PAIRED_IN_ORDER = 0.85;

/**
 * Joins pairs of triangles into the quads that they were cut from. It never joins across a seam, a crease or a change
 * of material, and triangles that find no partner stay.
 * @throws CurvedError if the mesh is not valid
 */
export function recoverQuads(triangles: PolygonMesh): PolygonMesh {
  validatePolygonMesh(triangles);
  const { mesh, topology } = repairPolygonMesh(triangles);
  const { twin, faceCount, faceOffsets } = topology;
  const diagonals = chooseDiagonals(mesh, topology);
  const joined = { faceOffsets: [0], corners: [] as number[], faces: [] as number[] };
  for (let f = 0; f < faceCount; f++) {
    const h = diagonals[f];
    if (h > twin[h]) continue;
    if (h >= 0) joined.corners.push(...quadAround(topology, h));
    else for (let corner = faceOffsets[f]; corner < faceOffsets[f + 1]; corner++) joined.corners.push(corner);
    joined.faceOffsets.push(joined.corners.length);
    joined.faces.push(f);
  }
  return rearrangeFaces(mesh, joined);
}

function quadAround(topology: HalfEdges, h: number): number[] {
  return [h, topology.prev(topology.twin[h]), topology.next(h), topology.prev(h)];
}

/** For each face, its half-edge that is a quad's diagonal, or -1. */
function chooseDiagonals(mesh: PolygonMesh, topology: HalfEdges): Int32Array {
  const { twin, faceOffsets, faceCount } = topology;
  const { faceMaterials, creases = [] } = mesh;
  const normals = computeFaceNormals(mesh, mesh.positions);
  const findEdge = creases.length > 0 ? createEdgeFinder(topology) : undefined;
  const creased = new Set(creases.filter((crease) => crease[2] > 0).map(([a, b]) => findEdge!(a, b)));
  // Flat shading splits normals and tangents along diagonals too, so they do not count as seams.
  const seams = [...(mesh.attributes ?? [])].flatMap(([name, { indices }]) =>
    indices && name !== "normal" && name !== "tangent" ? [indices] : [],
  );
  const candidates = [];
  for (const h of topology.edgeHalfEdge) {
    const t = twin[h];
    if (t < 0 || creased.has(topology.edge[h])) continue;
    const [f, g] = [topology.face(h), topology.face(t)];
    if (faceOffsets[f + 1] - faceOffsets[f] !== 3 || faceOffsets[g + 1] - faceOffsets[g] !== 3) continue;
    if (faceMaterials?.[f] !== faceMaterials?.[g]) continue;
    if (seams.some((at) => at[h] !== at[topology.next(t)] || at[t] !== at[topology.next(h)])) continue;
    const fold = angleBetween(normals, f, g);
    candidates.push({ h, f, g, fold, cost: fold + skewOf(mesh, quadAround(topology, h)) });
  }

  const diagonals = new Int32Array(faceCount).fill(-1);
  let paired = 0;
  const join = ({ h, f, g }: { h: number; f: number; g: number }): void => {
    if (diagonals[f] >= 0 || diagonals[g] >= 0) return;
    diagonals[f] = h;
    diagonals[g] = twin[h];
    paired += 2;
  };
  const inOrder = candidates.filter(({ f, g, fold }) => Math.abs(f - g) === 1 && fold < LARGEST_FOLD_IN_ORDER - 1);
  inOrder.sort((a, b) => a.f - b.f).forEach(join);
  if (paired < PAIRED_IN_ORDER * faceCount) diagonals.fill(-1);
  const likely = candidates.filter(({ fold, cost }) => fold < LARGEST_FOLD && cost < 4 * LARGEST_FOLD);
  likely.sort((a, b) => a.cost - b.cost).forEach(join);
  return diagonals;
}

/** How far a quad's angles are from right angles, summed, in degrees. */
function skewOf({ positions, faceVertices }: PolygonMesh, corners: number[]): number {
  const sides: number[] = [];
  corners.forEach((h, i) => {
    const [from, to] = [3 * faceVertices[h], 3 * faceVertices[corners[(i + 1) % 4]]];
    for (let k = 0; k < 3; k++) sides.push(positions[to + k] - positions[from + k]);
  });
  return corners.reduce((sum, _, i) => sum + Math.abs(angleBetween(sides, i, (i + 1) % 4) - 90), 0);
}
