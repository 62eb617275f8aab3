import { mean, norm, pointAt } from "../../math/vec3.js";
import { edgeKey, isWedge, type SurfaceMesh, type Triangle } from "../surface/surfaceMesh.js";
import { flipCell } from "./flips.js";
import { QuadraticCells } from "./quadraticCells.js";
import { smoothEdge, smoothVertex } from "./smoothing.js";
import { EDGES, squaredDistance, type TetMesh } from "./tetMesh.js";

/** Cells whose shape is under this are flipped and smoothed. */
const POOR_SHAPE = 0.2;
/** A long cell between long triangles can have no better shape, and is left alone if it is this full. */
const POOR_FULLNESS = 0.3;
/** Cells whose Jacobian is less even than this have their inner edges bent. */
const UNEVEN = 0.4;
/** Cells between surface vertices that stay less even, or flatter, than these are split. */
const SPLIT_UNEVEN = 0.2;
const SPLIT_FLAT = 0.01;
const PASSES = 3;
const MOST_SPLITTINGS = 6;

/** Raises the quality of the tetrahedra that fill a surface, as they will be once they are curved. The surface stays. */
export class Improver {
  public readonly cells: QuadraticCells;
  private readonly surfaceCount: number;

  public constructor(
    public readonly mesh: TetMesh,
    public readonly surface: SurfaceMesh,
    private readonly curved: boolean,
  ) {
    this.cells = new QuadraticCells(mesh);
    this.surfaceCount = surface.points.length;
    for (const edge of curved ? surface.edges.values() : []) {
      const { bulge } = surface.shapeOf(edge);
      if (norm(bulge) > 1e-9 * surface.lengthOf(edge)) this.cells.bend(edge.a, edge.b, bulge);
    }
  }

  public *improve(): Generator<void, void> {
    let touched = this.mesh.cells();
    for (let round = 0; round < MOST_SPLITTINGS && touched.length > 0; round++) {
      yield* this.reshape(touched);
      touched = this.mesh
        .cells()
        .flatMap((cell) => (this.mesh.isAlive(cell) && this.needsSplit(cell) ? this.split(cell) : []));
    }
    if (this.curved) yield* this.bendInnerEdges();
    // A flip may have given a wedge a cell with a second face on the surface.
    for (let cell = 0; cell < this.mesh.capacity; cell++)
      if (this.mesh.isAlive(cell) && this.crowdsWedge(cell)) this.splitAt([cell], this.mesh.cornersOf(cell));
  }

  /** The surface's triangle at a face of the boundary. */
  public triangleAt(slot: number): Triangle {
    const [a, b, c] = this.mesh.faceOf(slot);
    return this.surface.edge(a, b)!.triangles.find(({ corners }) => corners.some(({ vertex }) => vertex === c))!;
  }

  public evennessOf(cell: number): number {
    return this.cells.evenness(this.mesh.cornersOf(cell));
  }

  /** Gives a cell that has only surface vertices an inner one, or else does nothing. Returns the new cells. */
  public split(cell: number): number[] {
    const { mesh } = this;
    const corners = mesh.cornersOf(cell);
    const length = ([a, b]: number[]): number => squaredDistance(mesh.points.data, a, b);
    const [chord] = EDGES.map(([i, j]) => [corners[i], corners[j]])
      .filter(([a, b]) => Math.max(a, b) < this.surfaceCount && !this.isOnSurface(a, b))
      .sort((a, b) => length(b) - length(a));
    if (chord) return this.splitAt(mesh.cellsAt(chord[0], chord[1]), chord);
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
      const [other, face] = [mesh.across.data[slot] >> 2, mesh.faceOf(slot)];
      if (other >= 0 && Math.max(...face) < this.surfaceCount) return this.splitAt([cell, other], face);
    }
    return Math.max(...corners) < this.surfaceCount ? this.splitAt([cell], corners) : [];
  }

  private splitAt(cavity: number[], simplex: number[]): number[] {
    const { mesh, cells } = this;
    const middle = mean(simplex.map((vertex) => pointAt(mesh.points.data, vertex)));
    const vertex = mesh.addVertex(...middle);
    if (simplex.length === 2) cells.bend(simplex[0], simplex[1], undefined);
    const made = mesh.fillCavity(cavity, mesh.wallsOf(cavity), vertex);
    for (let step = 0; step < 4 && smoothVertex(cells, vertex);) step++;
    return made;
  }

  private isOnSurface(a: number, b: number): boolean {
    return a < this.surfaceCount && b < this.surfaceCount && this.surface.edge(a, b) !== undefined;
  }

  private needsSplit(cell: number): boolean {
    const corners = this.mesh.cornersOf(cell);
    if (corners.filter((vertex) => vertex < this.surfaceCount).length < 2) return false;
    return (
      this.cells.evenness(corners) < SPLIT_UNEVEN || this.cells.fullness(corners) < SPLIT_FLAT || this.crowdsWedge(cell)
    );
  }

  private crowdsWedge(cell: number): boolean {
    const across = this.mesh.across.data;
    const outer = [4 * cell, 4 * cell + 1, 4 * cell + 2, 4 * cell + 3].filter((slot) => across[slot] < 0);
    return outer.length > 1 && outer.some((slot) => isWedge(this.triangleAt(slot)));
  }

  private *reshape(first: number[]): Generator<void, void> {
    const { mesh, cells } = this;
    const isPoor = (cell: number): boolean => {
      if (!mesh.isAlive(cell)) return false;
      const corners = mesh.cornersOf(cell);
      return (
        cells.shape(corners) < POOR_SHAPE &&
        (cells.fullness(corners) < POOR_FULLNESS || cells.evenness(corners) < UNEVEN)
      );
    };
    let poor = first.filter(isPoor);
    for (let pass = 0; pass < PASSES && poor.length > 0; pass++) {
      const changed = poor.flatMap((cell) => (isPoor(cell) ? flipCell(cells, cell, this.surface) : []));
      yield;
      for (const vertex of new Set([...poor, ...changed].filter(isPoor).flatMap((cell) => mesh.cornersOf(cell)))) {
        if (vertex >= this.surfaceCount && smoothVertex(cells, vertex)) changed.push(...mesh.cellsAt(vertex));
      }
      poor = [...new Set(changed)].filter(isPoor);
      yield;
    }
  }

  private *bendInnerEdges(): Generator<void, void> {
    const { mesh, cells } = this;
    const isUneven = (cell: number): boolean => this.evennessOf(cell) < UNEVEN;
    let uneven = mesh.cells().filter(isUneven);
    for (let pass = 0; pass < 2 * PASSES && uneven.length > 0; pass++) {
      const changed = new Set<number>();
      const done = new Set<number>();
      for (const cell of uneven) {
        const corners = mesh.cornersOf(cell);
        for (const [i, j] of EDGES) {
          const [a, b] = [corners[i], corners[j]];
          if (this.isOnSurface(a, b) || done.has(edgeKey(a, b)) || !isUneven(cell)) continue;
          done.add(edgeKey(a, b));
          if (smoothEdge(cells, a, b)) for (const other of mesh.cellsAt(a, b)) changed.add(other);
        }
      }
      uneven = [...changed].filter(isUneven);
      yield;
    }
  }
}
