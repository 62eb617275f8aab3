import type { Domain } from "../math/domain.js";
import type { CellPart } from "./cellPart.js";
import { COLLAPSED } from "../mesh/welding.js";

/**
 * Straight lines in a cell some of whose edges have collapsed: a pyramid, or a hexahedron that stands for a prism.
 *
 * Along a collapsed edge one coordinate means nothing. Weighting each coordinate by how far the cell is from collapsing
 * that way gives the straight lines of the pyramid or prism itself, which are those of its neighbours on shared faces.
 */
export class CollapsedChart {
  /** For each corner, the lowest one in the same place. */
  public readonly sameCorner: number[];
  /** For each axis and corner, 0 if the edge through the corner along that axis has collapsed, else 1. */
  private readonly open: number[][];

  /** Nothing for a cell that has no collapsed edge. */
  public static of(part: CellPart): CollapsedChart | undefined {
    const { domain } = part.space;
    let collapsed: (readonly number[])[] | undefined;
    for (const edge of domain.edges)
      if (part.corners[edge[0]] === part.corners[edge[1]] && isPoint(part, edge)) (collapsed ??= []).push(edge);
    return collapsed && new CollapsedChart(domain, sizeOf(part), collapsed);
  }

  private constructor(
    private readonly domain: Domain,
    /** About the cell's diameter. */
    public readonly size: number,
    collapsed: (readonly number[])[],
  ) {
    const { corners } = domain;
    this.sameCorner = corners.map((_, corner) => corner);
    this.open = [0, 1, 2].map(() => corners.map(() => 1));
    for (const [a, b] of collapsed) {
      const [low, high] = [this.sameCorner[a], this.sameCorner[b]].sort();
      this.sameCorner = this.sameCorner.map((corner) => (corner === high ? low : corner));
      const axis = corners[a].findIndex((x, other) => x !== corners[b][other]);
      if (axis >= domain.simplexAxes) this.open[axis][a] = this.open[axis][b] = 0;
    }
  }

  public interpolate(sites: Float64Array, from: number, to: number, part: number, at: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const a = (1 - part) * this.weightAt(sites, from, axis);
      const b = part * this.weightAt(sites, to, axis);
      const toward = a + b > 0 ? b / (a + b) : part;
      sites[at + axis] = (1 - toward) * sites[from + axis] + toward * sites[to + axis];
    }
  }

  private weightAt(sites: Float64Array, at: number, axis: number): number {
    const { corners, simplexAxes, dimension } = this.domain;
    let weight = 0;
    for (let c = 0; c < corners.length; c++) {
      let hat = this.open[axis][c];
      if (simplexAxes === 2)
        hat *= corners[c][0] ? sites[at] : corners[c][1] ? sites[at + 1] : 1 - sites[at] - sites[at + 1];
      for (let other = simplexAxes; other < dimension; other++)
        hat *= corners[c][other] ? sites[at + other] : 1 - sites[at + other];
      weight += hat;
    }
    return weight;
  }
}

function distanceBetween(part: CellPart, a: number, b: number): number {
  return Math.hypot(...[0, 1, 2].map((axis) => part.controlPoint(a, axis) - part.controlPoint(b, axis)));
}

function sizeOf(part: CellPart): number {
  return Math.max(...Array.from({ length: part.space.size }, (_, index) => distanceBetween(part, index, 0)));
}

/** An edge whose ends are one node may still be a loop. */
function isPoint(part: CellPart, edge: readonly number[]): boolean {
  const { indices } = part.space.restrict(edge);
  const near = Math.sqrt(COLLAPSED) * sizeOf(part);
  return indices.every((index) => distanceBetween(part, index, indices[0]) <= near);
}

const WHOLE = [[[0]], [[0, 1]], [[0, 1, 2]], [[0, 1, 2, 3]]];

/**
 * Cuts a cell into simplices between its corners. Every face is a fan from its corner of the lowest number, and a solid
 * is a cone from its own lowest corner, so cells that share a face cut it alike.
 */
export function cornerSimplices(
  domain: Domain,
  corners: readonly number[],
  chart?: CollapsedChart,
): readonly (readonly number[])[] {
  if (!chart && corners.length === domain.dimension + 1) return WHOLE[domain.dimension];
  const same = (corner: number): number => chart?.sameCorner[corner] ?? corner;
  const lowestOf = (list: number[]): number =>
    list.reduce((lowest, corner) =>
      corners[corner] < corners[lowest] || (corners[corner] === corners[lowest] && corner < lowest) ? corner : lowest,
    );
  const apex = domain.dimension === 3 ? [lowestOf(corners.map((_, corner) => same(corner)))] : [];
  return domain.faces.flatMap((face) => {
    const ring = face.map(same).filter((corner, i, all) => all.indexOf(corner) === i);
    if (ring.includes(apex[0])) return [];
    const first = ring.indexOf(lowestOf(ring));
    const at = (i: number): number => ring[(first + i) % ring.length];
    return ring.slice(2).map((_, i) => [...apex, at(0), at(i + 1), at(i + 2)]);
  });
}
