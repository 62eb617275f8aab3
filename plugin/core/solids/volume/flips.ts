import type { SurfaceMesh } from "../surface/surfaceMesh.js";
import type { QuadraticCells } from "./quadraticCells.js";
import { EDGES, FACES, volumeOf } from "./tetMesh.js";

const MOST_AROUND = 7;
/** A cell no fuller than this may be flat but for rounding. */
const FLAT = 1e-6;
/** Only a cell of no better shape than this is worth a vertex. */
const STUCK = 0.01;

/**
 * Replaces a cell and some neighbours by better ones between the same vertices, if there are any: by removing one of
 * its inner edges (flips 3-2, 4-4 and so on) or one of its inner faces (2-3); failing that, by merging an inner vertex
 * of it into another corner. Returns the new cells.
 */
export function flipCell(cells: QuadraticCells, cell: number, surface: SurfaceMesh): number[] {
  const { mesh } = cells;
  const corners = mesh.cornersOf(cell);
  const own = cells.shape(corners);
  let least = Math.max(0, 1.02 * own);
  let best: { old: number[]; made: number[][]; edge?: number[] } | undefined;
  /** The cones from one vertex over the walls of the old cells that do not hold it. */
  const consider = (old: number[], walls: number[], apex: number, edge?: number[]): void => {
    const [points, all] = [mesh.points.data, mesh.corners.data];
    const made: number[][] = [];
    for (const wall of walls) {
      const face = FACES[wall & 3];
      const a = all[(wall & ~3) + face[0]];
      const b = all[(wall & ~3) + face[1]];
      const c = all[(wall & ~3) + face[2]];
      if (a === apex || b === apex || c === apex) continue;
      if (!(volumeOf(points, apex, a, b, c) > 0)) return;
      made.push([apex, a, b, c]);
    }
    let worst = Infinity;
    for (let n = 0; n < made.length && worst > least; n++) worst = Math.min(worst, cells.shape(made[n]));
    if (worst > least && made.every((one) => cells.fullness(one) > FLAT)) [least, best] = [worst, { old, made, edge }];
  };
  for (const { 0: i, 1: j } of EDGES) {
    const edge = [corners[i], corners[j]];
    if (Math.max(edge[0], edge[1]) < surface.points.length && surface.edge(edge[0], edge[1])) continue;
    const { ring, rim } = mesh.ringAround(cell, edge[0], edge[1]);
    if (ring.length > MOST_AROUND) continue;
    const walls = mesh.wallsOf(ring);
    // Rings of three and four have one and two triangulations.
    for (let n = 0; n < (ring.length < 5 ? ring.length - 2 : ring.length); n++) consider(ring, walls, rim[n], edge);
  }
  for (let i = 0; i < 4; i++) {
    const pair = [cell, mesh.across.data[4 * cell + i] >> 2];
    if (pair[1] >= 0) consider(pair, mesh.wallsOf(pair), corners[i]);
  }
  for (const vertex of best || own > STUCK ? [] : corners.filter((corner) => corner >= surface.points.length)) {
    const ball = mesh.cellsAt(vertex);
    const walls = mesh.wallsOf(ball);
    for (const apex of corners) if (apex !== vertex) consider(ball, walls, apex);
  }
  if (!best) return [];
  if (best.edge) cells.bend(best.edge[0], best.edge[1], undefined);
  return mesh.replace(best.old, best.made);
}
