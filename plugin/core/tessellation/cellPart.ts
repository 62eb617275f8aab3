import type { Vec3 } from "../math/bounds.js";
import { type Domain, type DomainName, type Embedding, embeddingOf } from "../math/domain.js";
import { Net, NetPool } from "../math/net.js";
import { CellFunction } from "../mesh/cellFunction.js";
import { type CellMesh, type Field, typeOfCell } from "../mesh/cellMesh.js";
import type { Topology } from "../mesh/topology.js";
import type { TessellationCell } from "./tessellator.js";

const NONE: number[] = [];
const embeddings = new Map<readonly number[], Embedding>();

function knownEmbedding(domain: Domain, part: readonly number[]): Embedding {
  let embedding = embeddings.get(part);
  if (!embedding) embeddings.set(part, (embedding = embeddingOf(domain, part)));
  return embedding;
}

/** A cell's geometry or field, or the part of it on an edge or face, kept while other cells are loaded. */
export class PartNet extends Net {
  /** Where the part lies in its cell; not set for a whole cell. */
  public embedding: Embedding | undefined;
  /** The whole cell's function, where the net is only near it. */
  public sampled: CellFunction | undefined;

  public override evaluate(r: number, s: number, t: number): Float64Array {
    if (!this.sampled) return super.evaluate(r, s, t);
    if (!this.embedding) return this.sampled.evaluate(r, s, t);
    const { u, v } = this.embedding;
    const result = this.sampled.evaluate(...this.inCell(r, s, t));
    for (let at = 1; at < 4 * this.components; at += 4) {
      const along = (direction: Readonly<Vec3>): number =>
        direction.reduce((sum, x, axis) => sum + x * result[at + axis], 0);
      result.set([along(u), along(v), 0], at);
    }
    return result;
  }

  public override evaluateValues(r: number, s: number, t: number): Float64Array {
    return this.sampled ? this.evaluate(r, s, t) : super.evaluateValues(r, s, t);
  }

  /** A point of the part in the parametric coordinates of its cell. */
  public inCell(r: number, s: number, t: number): Vec3 {
    if (!this.embedding) return [r, s, t];
    const { origin, u, v } = this.embedding;
    return [origin[0] + r * u[0] + s * v[0], origin[1] + r * u[1] + s * v[1], origin[2] + r * u[2] + s * v[2]];
  }
}

/** The geometry of a `TessellationCell`. Its net is relative to (x, y, z). */
export class CellPart extends PartNet implements TessellationCell {
  public x = 0.5;
  public y = 0.5;
  public z = 0.5;
  public corners: number[] = NONE;
  public sides: number[] = NONE;
  /** Bit i is set if side i runs against the first surface that had it. */
  public reversedSides = 0;
  /** Which of its cell's `faces` it is; -1 for a volume or a line. */
  public face = -1;

  /** @param part corners of the piece's domain, or nothing for all of it */
  public constructor(
    public readonly maker: PartMaker,
    public readonly piece: number,
    public readonly part: readonly number[] | undefined,
  ) {
    super();
  }

  public get cell(): number {
    return this.maker.topology.pieces.parents?.[this.piece] ?? this.piece;
  }

  public get shape(): DomainName {
    return this.space.domain.name;
  }

  public positionAt(r: number, s = 0, t = 0): Vec3 {
    const point = this.evaluateValues(r, s, t);
    return [this.x + point[0], this.y + point[4], this.z + point[8]];
  }
}

/** Makes the parts of one extraction. */
export class PartMaker {
  public readonly mesh: CellMesh;
  private readonly pool = new NetPool();
  private readonly corners = new CellFunction();
  private geometry: CellFunction;
  private values: CellFunction;
  private loaded = -1;

  /** @param linear whether to treat the mesh as linear */
  public constructor(
    public readonly topology: Topology,
    public readonly linear = false,
  ) {
    this.mesh = topology.pieces.mesh;
    this.geometry = new CellFunction(linear);
    this.values = new CellFunction(linear);
  }

  /** A piece's whole geometry, until another is loaded. */
  public load(piece: number): CellFunction {
    if (piece === this.loaded) return this.geometry;
    if (this.geometry.sampled) this.geometry = new CellFunction();
    this.loaded = piece;
    return this.geometry.loadGeometry(this.mesh, piece);
  }

  /** @param straight whether the piece is known to be the linear cell between its corners */
  public make(piece: number, part?: readonly number[], straight = false): CellPart {
    const geometry = straight ? this.corners.loadCorners(this.mesh, piece) : this.load(piece);
    const made = this.keep(geometry, new CellPart(this, piece, part), part);
    made.x = geometry.origin[0];
    made.y = geometry.origin[1];
    made.z = geometry.origin[2];
    made.corners = [];
    for (let i = 0; i < made.space.cornerIndices.length; i++)
      made.corners.push(this.topology.same[this.nodeAt(piece, part ? part[i] : i)]);
    return made;
  }

  /** @param field a field of the pieces, with one step */
  public makeField({ piece, part }: CellPart, field: Field): PartNet {
    if (this.values.sampled) this.values = new CellFunction();
    return this.keep(this.values.loadField(this.mesh, field, field.steps[0], piece), new PartNet(), part);
  }

  /** The node, not welded, at a corner of a piece's domain. */
  public nodeAt(piece: number, corner: number): number {
    const { mesh } = this;
    return mesh.cellNodes[mesh.cellOffsets[piece] + typeOfCell(mesh, piece).corners[corner]];
  }

  private keep<Target extends PartNet>(source: CellFunction, target: Target, part?: readonly number[]): Target {
    target.embedding = part && knownEmbedding(source.space.domain, part);
    target.sampled = source.sampled && source;
    return this.pool.keep(source, target, part);
  }
}
