import type { Level } from "./level.js";
import { StencilTable } from "./stencilTable.js";

/** A sharp edge, seen from one of its ends. */
export interface Spoke {
  edge: number;
  /** The vertex at its other end. */
  end: number;
  sharpness: number;
}

/** The vertices that are sharp or lie on a sharp edge, each with its sharp edges. */
export function findSharpSpokes(level: Level): Map<number, Spoke[]> {
  const { topology, edgeSharpness, vertexSharpness } = level;
  const { edgeHalfEdge, twin, faceVertices } = topology;
  const spokes = new Map<number, Spoke[]>();
  const add = (v: number, spoke: Spoke): unknown => spokes.get(v)?.push(spoke) ?? spokes.set(v, [spoke]);
  for (let v = 0; v < vertexSharpness.length; v++) if (vertexSharpness[v] > 0) spokes.set(v, []);
  for (let edge = 0; edge < edgeHalfEdge.length; edge++) {
    const h = edgeHalfEdge[edge];
    if (twin[h] >= 0 && !(edge < edgeSharpness.length && edgeSharpness[edge] > 0)) continue;
    const sharpness = level.sharpnessAlong(h);
    add(faceVertices[h], { edge, end: topology.head(h), sharpness });
    add(topology.head(h), { edge, end: faceVertices[h], sharpness });
  }
  return spokes;
}

/** The parts that the three rules have in a vertex's next position. They sum to 1. */
export interface VertexRule {
  smooth: number;
  crease: number;
  corner: number;
  /** The two neighbours along the crease, if it has a part. */
  ends: number[];
}

/**
 * With under two sharp edges a vertex is smooth, with two it is on a crease, and with more it is a corner. Where sharpness
 * runs out within this level, the rules before and after are blended (DeRose, Kass and Truong, "Subdivision Surfaces in
 * Character Animation", 1998), by the mean of what ran out.
 */
export function chooseVertexRule(sharpness: number, spokes: Pick<Spoke, "end" | "sharpness">[]): VertexRule {
  const rule: VertexRule = { smooth: 0, crease: 0, corner: 0, ends: [] };
  const fading = [sharpness, ...spokes.map((spoke) => spoke.sharpness)].filter((s) => s > 0 && s <= 1);
  const before = fading.length > 0 ? fading.reduce((a, b) => a + b) / fading.length : 1;
  const blendIn = (part: number, worn: number): void => {
    const sharp = spokes.filter((spoke) => spoke.sharpness > worn);
    const kind = sharpness > worn || sharp.length > 2 ? "corner" : sharp.length === 2 ? "crease" : "smooth";
    rule[kind] += part;
    if (kind === "crease") rule.ends = sharp.map(({ end }) => end);
  };
  blendIn(before, 0);
  if (before < 1) blendIn(1 - before, 1);
  return rule;
}

/**
 * Stencils that correct a smooth step at creases, corners and borders.
 * @param side a crease vertex's weight for each of its two neighbours: 1/8 gives a cubic B-spline
 * @param withEdges whether the step also makes a point on each edge
 */
export function createSharpStencils(level: Level, side: number, withEdges = true): StencilTable {
  const table = new StencilTable();
  for (const [v, spokes] of findSharpSpokes(level)) {
    const { smooth, crease, corner, ends } = chooseVertexRule(level.sharpnessAt(v), spokes);
    table.add(v, corner + crease * (1 - 2 * side));
    for (const end of ends) table.add(end, crease * side);
    table.finish(v, smooth);
    for (const { edge, end, sharpness } of spokes) {
      if (!withEdges || end < v) continue;
      const sharp = Math.min(sharpness, 1);
      table.add(v, sharp / 2);
      table.add(end, sharp / 2);
      table.finish(level.vertexCount + edge, 1 - sharp);
    }
  }
  return table;
}
