import type { CellSurface } from "../extraction/surfaceBuilder.js";
import type { Domain } from "../math/domain.js";
import { GrowingArray } from "../math/growingArray.js";
import { type CellMesh, typeOfCell } from "../mesh/cellMesh.js";
import { piecesOf } from "../mesh/pieces.js";

const ON_WALL = 1e-9;

/** A domain's faces, or a surface domain's edges: the corners of each, and a linear function that vanishes on it. */
interface Wall {
  corners: readonly number[];
  row: number[];
}

const known = new Map<Domain, Wall[]>();

function wallsOf(domain: Domain): Wall[] {
  let walls = known.get(domain);
  if (walls) return walls;
  walls = (domain.dimension === 3 ? domain.faces : domain.edges).map((corners) => {
    const [origin, ...others] = corners.map((corner) => domain.corners[corner]);
    const [u, v = [0, 0, 1]] = others.map((point) => point.map((x, axis) => x - origin[axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    return { corners, row: [...normal, -normal.reduce((sum, x, axis) => sum + x * origin[axis], 0)] };
  });
  known.set(domain, walls);
  return walls;
}

/**
 * The sides of a surface's triangles that lie along true cell edges, or on a cut along the cells' faces, as pairs of
 * its vertices. Lines through them lie exactly on the surface.
 */
export function cellEdgesOf(whole: CellMesh, { indices, parametric, pieces, faces }: CellSurface): Uint32Array {
  const cut = piecesOf(whole);
  const { mesh } = cut;
  const masks = new Uint8Array(pieces.length);
  for (let vertex = 0; vertex < pieces.length; vertex++) {
    const { domain, shape } = typeOfCell(mesh, pieces[vertex]);
    const walls = wallsOf(domain);
    const at = 3 * vertex;
    for (let w = 0; w < walls.length; w++) {
      const { row } = walls[w];
      const height = row[0] * parametric[at] + row[1] * parametric[at + 1] + row[2] * parametric[at + 2] + row[3];
      if (Math.abs(height) < ON_WALL) masks[vertex] |= 1 << w;
    }
    // A pyramid's apex is on all four of its sides.
    if (shape === "pyramid" && masks[vertex] & 2) masks[vertex] = 0b111100;
    if (domain.dimension === 3 && faces[vertex] >= 0) masks[vertex] &= ~(1 << faces[vertex]);
  }
  const isTrueEdge = (vertex: number, mask: number): boolean => {
    const piece = pieces[vertex];
    const { domain, corners } = typeOfCell(mesh, piece);
    if (domain.dimension === 3 && faces[vertex] < 0) return !cut.orientations![piece] || (mask & 1) === 1;
    const wall = wallsOf(domain)[31 - Math.clz32(mask)];
    const ends = wall.corners.filter((corner) => domain.faces[faces[vertex]]?.includes(corner) ?? true);
    const [a, b] = ends.map((corner) => mesh.cellNodes[mesh.cellOffsets[piece] + corners[corner]]);
    return cut.isCellEdge(piece, a, b);
  };
  const edges = new GrowingArray(Uint32Array);
  for (let i = 0; i < indices.length; i++) {
    const a = indices[i];
    const b = indices[i % 3 === 2 ? i - 2 : i + 1];
    // A cut that lies in a face has all three corners on it.
    const mask = masks[a] & masks[b] & ~masks[indices[i % 3 === 0 ? i + 2 : i - 1]];
    if (mask === 0 || (cut.parents && !isTrueEdge(a, mask))) continue;
    edges.push(a);
    edges.push(b);
  }
  return edges.finish();
}
