import { checkLimit } from "../limits.js";
import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import { crossOfTangents } from "../math/net.js";
import type { CellPart } from "../tessellation/cellPart.js";
import { borderOf, ON_BORDER, type PatternBorder } from "../tessellation/patternBorder.js";
import type { Pattern } from "../tessellation/tessellator.js";
import type { TriangleSurface } from "../tessellation/triangleSurface.js";
import type { CellPoints, Extraction, Tessellated } from "./extraction.js";

/**
 * Triangles that know their cells. Each face or cut cell has vertices of its own, which keeps sharp edges sharp and a
 * field's jumps; where two meet, their positions are equal to the last bit.
 */
export interface CellSurface extends TriangleSurface, CellPoints {
  /** For each vertex, which of its cell's faces it is on; -1 for a vertex of a cut through the cell. */
  faces: Int8Array;
}

/** A pattern's basis functions are tabulated once if that takes at most this many numbers. */
const LARGEST_TABLE = 1 << 18;
/** Where the tangents' cross product is below this part of their squares, the normal is taken from just inside. */
const SINGULAR = 1e-7;
const INWARD_STEPS = [1e-5, 1e-3, 1e-1, 1];

interface PreparedPattern {
  space: BernsteinSpace;
  border: PatternBorder;
  table: Float64Array | undefined;
}

const prepared = new WeakMap<Pattern, PreparedPattern>();

/** Evaluates the faces at their patterns' points. */
export function buildSurface(extraction: Extraction, faces: readonly Tessellated[], edgeCount: number): CellSurface {
  let [vertexCount, indexCount] = [0, 0];
  for (const { pattern } of faces) {
    vertexCount += pattern.points.length / 2;
    indexCount += pattern.indices.length;
  }
  checkLimit("triangles", indexCount / 3, "The skin's triangle count would be", "Give a larger tolerance");
  const surface: CellSurface = {
    ...extraction.allocatePoints(vertexCount),
    normals: new Float32Array(3 * vertexCount),
    indices: new Uint32Array(indexCount),
    faces: new Int8Array(vertexCount),
  };
  const seams = new Seams(surface.positions, extraction.maker.mesh.positions, edgeCount);
  [vertexCount, indexCount] = [0, 0];
  for (const { part, pattern } of faces) {
    const { border, table } = prepare(pattern, part.space);
    evaluateFace(surface, vertexCount, part, pattern, part.sampled ? undefined : table);
    seams.join(vertexCount, part, border);
    indexCount = addTriangles(surface, indexCount, vertexCount, pattern, part.sides.includes(-1));
    vertexCount += pattern.points.length / 2;
  }
  if (indexCount < surface.indices.length) surface.indices = surface.indices.slice(0, indexCount);
  return surface;
}

function prepare(pattern: Pattern, space: BernsteinSpace): PreparedPattern {
  let known = prepared.get(pattern);
  if (known?.space === space) return known;
  const { points } = pattern;
  const stride = 4 * space.size;
  const table =
    (points.length / 2) * stride <= LARGEST_TABLE ? new Float64Array((points.length / 2) * stride) : undefined;
  for (let i = 0; table && i < points.length; i += 2)
    space.tabulate(points[i], points[i + 1], 0, table.subarray((i / 2) * stride));
  prepared.set(pattern, (known = { space, border: borderOf(pattern, space.domain), table }));
  return known;
}

function evaluateFace(
  surface: CellSurface,
  first: number,
  part: CellPart,
  { points }: Pattern,
  table: Float64Array | undefined,
): void {
  const { positions, normals, parametric, pieces, cells, faces } = surface;
  const { origin, u, v } = part.embedding!;
  const { size } = part.space;
  const { cell, piece, face } = part;
  for (let i = 0; i < points.length / 2; i++) {
    const r = points[2 * i];
    const s = points[2 * i + 1];
    const j = table ? part.combineSurface(table, 4 * size * i) : part.evaluate(r, s, 0);
    const at = 3 * (first + i);
    positions[at] = part.x + j[0];
    positions[at + 1] = part.y + j[4];
    positions[at + 2] = part.z + j[8];
    parametric[at] = origin[0] + r * u[0] + s * v[0];
    parametric[at + 1] = origin[1] + r * u[1] + s * v[1];
    parametric[at + 2] = origin[2] + r * u[2] + s * v[2];
    pieces[first + i] = piece;
    cells[first + i] = cell;
    faces[first + i] = face;
    if (!writeNormal(j, normals, at)) writeNormalNear(part, r, s, normals, at);
  }
}

/** False where the tangents give no normal. */
export function writeNormal(j: Float64Array, normals: Float32Array, at: number): boolean {
  const x = j[5] * j[10] - j[9] * j[6];
  const y = j[9] * j[2] - j[1] * j[10];
  const z = j[1] * j[6] - j[5] * j[2];
  const length = Math.sqrt(x * x + y * y + z * z);
  const scale = 1 / length;
  normals[at] = x * scale;
  normals[at + 1] = y * scale;
  normals[at + 2] = z * scale;
  return (
    length > SINGULAR * (j[1] * j[1] + j[5] * j[5] + j[9] * j[9] + j[2] * j[2] + j[6] * j[6] + j[10] * j[10]) &&
    length > 1e-20 * (j[0] * j[0] + j[4] * j[4] + j[8] * j[8])
  );
}

/** The normal of a face at a point, or as near to it as the face has one: beside a pole or a quarter-point corner. */
export function writeNormalNear(part: CellPart, r: number, s: number, normals: Float32Array, at: number): void {
  const [centreR, centreS] = part.space.domain.centre;
  const lengthAt = (step: number): number =>
    Math.hypot(...crossOfTangents(part.evaluate(r + step * (centreR - r), s + step * (centreS - s), 0)));
  const typical = lengthAt(1);
  const step = [0, ...INWARD_STEPS].find((own) => lengthAt(own) > SINGULAR * typical);
  if (step === undefined) normals.set([0, 0, 1], at);
  else writeNormal(part.evaluate(r + step * (centreR - r), s + step * (centreS - s), 0), normals, at);
}

function addTriangles(
  { indices, positions }: CellSurface,
  start: number,
  first: number,
  pattern: Pattern,
  collapsed: boolean,
): number {
  const together = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => positions[3 * a + axis] === positions[3 * b + axis]);
  let at = start;
  for (let i = 0; i < pattern.indices.length; i += 3) {
    const a = (indices[at] = first + pattern.indices[i]);
    const b = (indices[at + 1] = first + pattern.indices[i + 1]);
    const c = (indices[at + 2] = first + pattern.indices[i + 2]);
    if (!collapsed || !(together(a, b) || together(b, c) || together(c, a))) at += 3;
  }
  return at;
}

/** Gives points that faces share the very same position, which their own evaluations miss by rounding. */
class Seams {
  /** For each edge, the side that first had it, and that face's first vertex. */
  private readonly firstSides: (PatternBorder["sides"][number] | undefined)[];
  private readonly firstVertices: Int32Array;
  private readonly firstReversed: Uint8Array;

  public constructor(
    private readonly positions: Float64Array,
    private readonly nodes: Float64Array,
    edgeCount: number,
  ) {
    this.firstSides = new Array<undefined>(edgeCount).fill(undefined);
    this.firstVertices = new Int32Array(edgeCount);
    this.firstReversed = new Uint8Array(edgeCount);
  }

  public join(first: number, part: CellPart, { cornerOf, sides }: PatternBorder): void {
    for (let point = 0; point < cornerOf.length; point++)
      if (cornerOf[point] >= 0) this.copy(this.nodes, part.corners[cornerOf[point]], first + point);
    for (let i = 0; i < sides.length; i++) {
      const edge = part.sides[i];
      const { points, along } = sides[i];
      const reversed = (part.reversedSides >> i) & 1;
      const other = edge < 0 ? undefined : this.firstSides[edge];
      if (edge < 0) for (const point of points) this.copy(this.nodes, part.corners[i], first + point);
      else if (!other) {
        this.firstSides[edge] = sides[i];
        this.firstVertices[edge] = first;
        this.firstReversed[edge] = reversed;
      } else if (other.points.length === points.length) {
        const against = reversed !== this.firstReversed[edge];
        for (let k = 0; k < points.length; k++) {
          const twin = against ? points.length - 1 - k : k;
          if (Math.abs((against ? 1 - along[k] : along[k]) - other.along[twin]) > ON_BORDER) continue;
          this.copy(this.positions, this.firstVertices[edge] + other.points[twin], first + points[k]);
        }
      }
    }
  }

  private copy(source: Float64Array, from: number, to: number): void {
    this.positions[3 * to] = source[3 * from];
    this.positions[3 * to + 1] = source[3 * from + 1];
    this.positions[3 * to + 2] = source[3 * from + 2];
  }
}
