import { GrowingArray } from "../../math/growingArray.js";

/** The corners of the face opposite each corner, counter-clockwise from outside. */
// prettier-ignore
export const FACES: readonly (readonly number[])[] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
// prettier-ignore
export const EDGES: readonly (readonly number[])[] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/** Right-handed tetrahedra that know their neighbours. Slot 4 t + i is corner i of cell t, and the face opposite it. */
export class TetMesh {
  /** x, y, z of each vertex. */
  public readonly points = new GrowingArray(Float64Array);
  /** The vertex in each slot. A cell whose first is -1 has been removed. */
  public readonly corners = new GrowingArray(Int32Array);
  /** The slot on the other side of each face, or -1 at the boundary. */
  public readonly across = new GrowingArray(Int32Array);
  /** One cell at each vertex. */
  public readonly cellAt = new GrowingArray(Int32Array);
  /** A cell is in the set that is being gathered if its mark equals `stamp`. */
  public readonly marks = new GrowingArray(Int32Array);
  public stamp = 0;

  private readonly free: number[] = [];
  private table = new Int32Array(3 * 1024);

  public get vertexCount(): number {
    return this.cellAt.length;
  }

  /** Removed cells included. */
  public get capacity(): number {
    return this.marks.length;
  }

  public isAlive(cell: number): boolean {
    return this.corners.data[4 * cell] >= 0;
  }

  public cells(): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < this.capacity; cell++) if (this.isAlive(cell)) cells.push(cell);
    return cells;
  }

  public cornersOf(cell: number): number[] {
    const { data } = this.corners;
    return [data[4 * cell], data[4 * cell + 1], data[4 * cell + 2], data[4 * cell + 3]];
  }

  public touchesBoundary(cell: number): boolean {
    const { data } = this.across;
    return (data[4 * cell] | data[4 * cell + 1] | data[4 * cell + 2] | data[4 * cell + 3]) < 0;
  }

  public faceOf(slot: number): number[] {
    return FACES[slot & 3].map((i) => this.corners.data[(slot & ~3) + i]);
  }

  public addVertex(x: number, y: number, z: number): number {
    this.points.push3(x, y, z);
    this.cellAt.push(-1);
    return this.vertexCount - 1;
  }

  public addCell(a: number, b: number, c: number, d: number): number {
    let cell = this.free.pop();
    if (cell === undefined) {
      cell = this.marks.extend(1);
      this.corners.extend(4);
      this.across.extend(4);
    }
    const [corners, across, cellAt] = [this.corners.data, this.across.data, this.cellAt.data];
    corners[4 * cell] = a;
    corners[4 * cell + 1] = b;
    corners[4 * cell + 2] = c;
    corners[4 * cell + 3] = d;
    across[4 * cell] = across[4 * cell + 1] = across[4 * cell + 2] = across[4 * cell + 3] = -1;
    cellAt[a] = cellAt[b] = cellAt[c] = cellAt[d] = cell;
    return cell;
  }

  public removeCell(cell: number): void {
    this.corners.data[4 * cell] = -1;
    this.free.push(cell);
  }

  public link(slot: number, other: number): void {
    this.across.data[slot] = other;
    if (other >= 0) this.across.data[other] = slot;
  }

  /** The cells at a vertex, or with `other` those round the edge to it. */
  public cellsAt(vertex: number, other = -1): number[] {
    const [corners, across, marks] = [this.corners.data, this.across.data, this.marks.data];
    const stamp = ++this.stamp;
    const cells = [this.cellAt.data[vertex]];
    marks[cells[0]] = stamp;
    for (let n = 0; n < cells.length; n++) {
      for (let slot = 4 * cells[n]; slot < 4 * cells[n] + 4; slot++) {
        const next = across[slot] >> 2;
        if (next < 0 || corners[slot] === vertex || marks[next] === stamp) continue;
        marks[next] = stamp;
        cells.push(next);
      }
    }
    return other < 0 ? cells : cells.filter((cell) => this.slotOf(cell, other) >= 0);
  }

  /** The cells round an inner edge of a cell, in turn, and the vertices round it. */
  public ringAround(first: number, a: number, b: number): { ring: number[]; rim: number[] } {
    const [corners, across] = [this.corners.data, this.across.data];
    const [ring, rim]: number[][] = [[], []];
    let entered = -1;
    do {
      const cell = entered < 0 ? first : entered >> 2;
      let slot = 4 * cell;
      while (slot === entered || corners[slot] === a || corners[slot] === b) slot++;
      ring.push(cell);
      rim.push(corners[slot]);
      entered = across[slot];
    } while (entered >> 2 !== first);
    return { ring, rim };
  }

  public slotOf(cell: number, vertex: number): number {
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) if (this.corners.data[slot] === vertex) return slot;
    return -1;
  }

  /** The faces that bound a set of cells. */
  public wallsOf(cells: readonly number[]): number[] {
    const [across, marks] = [this.across.data, this.marks.data];
    const stamp = ++this.stamp;
    const walls: number[] = [];
    for (const cell of cells) marks[cell] = stamp;
    for (const cell of cells) {
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
        if (across[slot] < 0 || marks[across[slot] >> 2] !== stamp) walls.push(slot);
      }
    }
    return walls;
  }

  /** Replaces a cavity by the cells from each of its walls to a vertex that sees them all. Returns those. */
  public fillCavity(cavity: readonly number[], walls: readonly number[], vertex: number): number[] {
    let size = 64;
    while (size < 6 * walls.length) size *= 2;
    if (this.table.length < 3 * size) this.table = new Int32Array(3 * size);
    const table = this.table.fill(-1, 0, 3 * size);
    const made: number[] = [];
    for (const wall of walls) {
      const face = FACES[wall & 3];
      const old = this.corners.data;
      const base = wall & ~3;
      const cell = this.addCell(vertex, old[base + face[0]], old[base + face[1]], old[base + face[2]]);
      const corners = this.corners.data;
      this.link(4 * cell, this.across.data[wall]);
      made.push(cell);
      // Two new cells meet where their walls share an edge.
      for (let i = 1; i < 4; i++) {
        const a = corners[4 * cell + 1 + (i % 3)];
        const b = corners[4 * cell + 1 + ((i + 1) % 3)];
        const low = a < b ? a : b;
        const high = a + b - low;
        let at = (Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 12;
        for (at &= size - 1; table[3 * at] >= 0 && (table[3 * at] !== low || table[3 * at + 1] !== high);)
          at = (at + 1) & (size - 1);
        if (table[3 * at] >= 0) this.link(4 * cell + i, table[3 * at + 2]);
        table[3 * at] = low;
        table[3 * at + 1] = high;
        table[3 * at + 2] = 4 * cell + i;
      }
    }
    for (const cell of cavity) this.removeCell(cell);
    return made;
  }

  /** Replaces a few cells by others with the same outer faces. Returns those. */
  public replace(cells: readonly number[], others: readonly (readonly number[])[]): number[] {
    const keyOf = (slot: number): string =>
      this.faceOf(slot)
        .sort((a, b) => a - b)
        .join();
    const open = new Map(this.wallsOf(cells).map((wall) => [keyOf(wall), this.across.data[wall]]));
    for (const cell of cells) this.removeCell(cell);
    return others.map(([a, b, c, d]) => {
      const cell = this.addCell(a, b, c, d);
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
        const key = keyOf(slot);
        if (open.has(key)) this.link(slot, open.get(key)!);
        else open.set(key, slot);
      }
      return cell;
    });
  }
}

/** Six times the volume, in floating point. */
export function volumeOf(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const x = points[3 * a];
  const y = points[3 * a + 1];
  const z = points[3 * a + 2];
  const bx = points[3 * b] - x;
  const by = points[3 * b + 1] - y;
  const bz = points[3 * b + 2] - z;
  const cx = points[3 * c] - x;
  const cy = points[3 * c + 1] - y;
  const cz = points[3 * c + 2] - z;
  return (
    (by * cz - bz * cy) * (points[3 * d] - x) +
    (bz * cx - bx * cz) * (points[3 * d + 1] - y) +
    (bx * cy - by * cx) * (points[3 * d + 2] - z)
  );
}

export function squaredDistance(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return x * x + y * y + z * z;
}
