import { GrowingArray } from "../../math/growingArray.js";
import { applyMap } from "../../math/sparseMap.js";
import { SimplexLattice } from "./simplexLattice.js";

/** Moves the inner points of an edge or face whose vertices are given in rising order. Returns whether it did. */
export type Bend = (vertices: readonly number[], net: Float64Array) => boolean;

/** Degree elevation of a mesh: the homogeneous control points of its simplices, each made once and shared. */
export class ControlPoints {
  /** w x, w y, w z, w of each. The mesh's vertices come first, with weight 1. */
  public readonly values = new GrowingArray(Float64Array);
  /** Whether the simplex last asked for is curved. */
  public curved = false;

  /** For each vertex, three numbers for each edge or face of which it is the lowest: the others, and its `entry`. */
  private readonly known: number[][];
  private readonly lattices: SimplexLattice[];
  private readonly nets: Float64Array[];
  private readonly blended: Float64Array;

  public constructor(
    positions: ArrayLike<number>,
    public readonly degree: number,
    private readonly bend: Bend,
  ) {
    for (let i = 0; i < positions.length; i += 3) this.add([positions[i], positions[i + 1], positions[i + 2], 1]);
    this.known = Array.from({ length: positions.length / 3 }, () => []);
    this.lattices = [1, 2, 3, 4].map((count) => SimplexLattice.of(count, degree));
    this.nets = this.lattices.map(({ space }) => new Float64Array(4 * space.size));
    this.blended = new Float64Array(this.nets[3].length);
  }

  public get count(): number {
    return this.values.length / 4;
  }

  public add(values: ArrayLike<number>, from = 0): number {
    const at = this.values.extend(4);
    for (let c = 0; c < 4; c++) this.values.data[at + c] = values[from + c];
    return at / 4;
  }

  /** The control points of a triangle or tetrahedron, in Bernstein order. Ask for each only once. */
  public nodesOf(vertices: readonly number[]): number[] {
    const lattice = this.lattices[vertices.length - 1];
    const placing = lattice.placing(vertices);
    const whole = 2 ** vertices.length - 1;
    const entries: number[] = [];
    for (let bits = 1; bits <= whole; bits++) entries[bits] = this.entry(subset(vertices, bits), entries, bits);
    this.curved = entries[whole] % 2 === 1;
    return lattice.powers.map((_, n) => Math.floor(entries[placing[2 * n]] / 2) + placing[2 * n + 1]);
  }

  public netOf(nodes: readonly number[], net: Float64Array = new Float64Array(4 * nodes.length)): Float64Array {
    const { data } = this.values;
    for (let n = 0; n < nodes.length; n++) for (let c = 0; c < 4; c++) net[4 * n + c] = data[4 * nodes[n] + c];
    return net;
  }

  /** Twice the number of a simplex's first inner point, plus 1 if it is curved. `entries` has those of its parts. */
  private entry({ vertices, corners }: Subset, entries: number[], bits: number): number {
    const { 0: lowest, 1: second, 2: third = -1, length } = vertices;
    if (length === 1) return 2 * lowest;
    const known = this.known[lowest];
    for (let at = 0; length < 4 && at < known.length; at += 3) {
      if (known[at] === second && known[at + 1] === third) return known[at + 2];
    }
    const [lattice, net, { data }] = [this.lattices[length - 1], this.nets[length - 1], this.values];
    const placing = lattice.placing(vertices);
    let curved = 0;
    for (let n = 0; n < lattice.space.size; n++) {
      let part = 0;
      for (let i = 0; i < length; i++) part |= ((placing[2 * n] >> i) & 1) << corners[i];
      if (part === bits) continue;
      curved |= entries[part] % 2;
      const from = 4 * (Math.floor(entries[part] / 2) + placing[2 * n + 1]);
      for (let c = 0; c < 4; c++) net[4 * n + c] = data[from + c];
    }
    const { inner } = lattice;
    applyMap(lattice.blending, net, 4, this.blended);
    for (let n = 0; n < inner.length; n++) for (let c = 0; c < 4; c++) net[4 * inner[n] + c] = this.blended[4 * n + c];
    if (length < 4 && this.bend(vertices, net)) curved = 1;
    const entry = 2 * this.count + curved;
    for (const n of inner) this.add(net, 4 * n);
    if (length < 4) known.push(second, third, entry);
    return entry;
  }
}

interface Subset {
  /** In rising order. */
  vertices: number[];
  /** Where each is in the whole simplex. */
  corners: number[];
}

function subset(all: readonly number[], bits: number): Subset {
  const corners: number[] = [];
  for (let i = 0; i < all.length; i++) {
    if (!((bits >> i) & 1)) continue;
    let at = corners.length;
    for (; at > 0 && all[corners[at - 1]] > all[i]; at--) corners[at] = corners[at - 1];
    corners[at] = i;
  }
  return { vertices: corners.map((i) => all[i]), corners };
}
