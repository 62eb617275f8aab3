import { type Domain, embeddingOf } from "../math/domain.js";
import { GrowingArray } from "../math/growingArray.js";
import { Net, NetPool } from "../math/net.js";
import type { CellPoints } from "../extraction/extraction.js";
import { CellFunction } from "../mesh/cellFunction.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import type { Range } from "../mesh/fieldRange.js";
import { piecesOf } from "../mesh/pieces.js";
import { quantityFrom, type ReducedField } from "../mesh/quantity.js";

/** The highest order that the shaders evaluate. Past it, values are interpolated between the vertices. */
export const MAX_SHADER_ORDER = 12;
export const TEXTURE_WIDTH = 2048;
/** Every device with WebGL2 or WebGPU that matters has textures this high. */
const MOST_ROWS = 4096;
/** Control points this near to an affine map's, as a part of the patch, are on it as far as 32 bits can tell. */
const AFFINE = 1e-7;

/** How a patch's value is found. */
export const MISSING = 0;
export const AT_VERTICES = 1;
export const MODES = { value: 2, norm: 3, principal: 4 };

/**
 * What the shaders need to evaluate a quantity on some vertices. A patch is a face, a cut cell or a line cell. Its record
 * is a run of texels, with nets in the order of their `BernsteinSpace` and multiplied by its multinomials:
 *
 *     simplex axes, dimension, mode (+ rank), groups
 *     geometry degrees, geometry size (0 if affine)
 *     field degrees, field size (negative if rational)
 *     geometry: (w x, w y, w z, w), from its first corner and in units of its size
 *     field: one net for each group of four components, and then one of its weights
 */
export interface PatchRecords {
  texels: Float32Array;
  /** For each vertex: its parametric point in its patch, and the column at which the record starts. */
  points: Float32Array;
  /** For each vertex: its position as the record has it (or its value), and the row at which the record starts. */
  offsets: Float32Array;
  /** The quantity at each vertex. */
  values: Float64Array;
}

/** The records hold (value - shift) / unit, so that 32 bits resolve a narrow range far from zero. */
export interface Normalisation {
  shift: number;
  unit: number;
}

export function normalisationOf({ kind }: ReducedField, [min, max]: Readonly<Range>): Normalisation {
  const shift = kind === "value" && max - min < Math.abs(min) ? min : 0;
  return { shift, unit: Math.max(Math.abs(min - shift), Math.abs(max - shift)) || 1 };
}

/** @param vertices those of one patch follow each other */
export function buildPatchRecords(
  mesh: CellMesh,
  vertices: CellPoints & { faces?: Int8Array },
  quantity: ReducedField,
  normalisation: Normalisation,
  linear: boolean,
): PatchRecords {
  const writer = new RecordWriter(piecesOf(mesh).mesh, vertices, quantity, normalisation, linear);
  const { pieces, faces } = vertices;
  for (let start = 0, end = 0; start < pieces.length; start = end) {
    while (end < pieces.length && pieces[end] === pieces[start] && faces?.[end] === faces?.[start]) end++;
    writer.addPatch(start, end, faces?.[start] ?? -1);
  }
  return writer.finish();
}

class RecordWriter {
  private readonly texels = new GrowingArray(Float32Array, 4 * TEXTURE_WIDTH);
  private readonly points: Float32Array;
  private readonly offsets: Float32Array;
  private readonly values: Float64Array;
  private readonly geometry: CellFunction;
  private readonly field: CellFunction;
  private readonly pool = new NetPool();
  private readonly parts = [new Net(), new Net()];
  private readonly projections = new Map<readonly number[], Float64Array>();

  public constructor(
    private readonly mesh: CellMesh,
    private readonly vertices: CellPoints,
    private readonly quantity: ReducedField,
    private readonly normalisation: Normalisation,
    linear: boolean,
  ) {
    const count = vertices.pieces.length;
    [this.points, this.offsets] = [new Float32Array(4 * count), new Float32Array(4 * count)];
    this.values = new Float64Array(count);
    [this.geometry, this.field] = [new CellFunction(linear), new CellFunction(linear)];
    // Two records that patches share: texel 0 and texel 1.
    this.texels.data.set([0, 0, MISSING, 0, 0, 0, AT_VERTICES, 0], this.texels.extend(8));
  }

  public addPatch(start: number, end: number, face: number): void {
    const { mesh, quantity, points, offsets, values } = this;
    const { positions, parametric, pieces } = this.vertices;
    const { domain } = this.geometry.loadGeometry(mesh, pieces[start]).space;
    this.field.loadField(mesh, quantity.field, quantity.field.steps[0], pieces[start]);
    const part = domain.dimension === 3 && face >= 0 ? domain.faces[face] : undefined;
    const geometry = part ? this.pool.keep(this.geometry, this.parts[0], part) : this.geometry;
    const field = part ? this.pool.keep(this.field, this.parts[1], part) : this.field;
    const sampled = Boolean(this.geometry.sampled ?? this.field.sampled);
    const room = 4 * TEXTURE_WIDTH * MOST_ROWS - this.texels.length;
    const fits = 4 * (3 + geometry.space.size + field.space.size * (2 + field.width / 4)) < room;
    const exact = !sampled && fits && field.space.order <= MAX_SHADER_ORDER;
    const scale = 1 / (sizeOf(geometry) || 1);
    const record = !isFinite(field) ? MISSING : exact ? this.addRecord(geometry, field, scale) : AT_VERTICES;
    const projection = part && this.projectionOf(domain, part);
    for (let vertex = start; vertex < end; vertex++) {
      let r = parametric[3 * vertex];
      let s = parametric[3 * vertex + 1];
      let t = parametric[3 * vertex + 2];
      if (sampled) values[vertex] = quantityFrom(quantity, this.field.evaluateValues(r, s, t), 4);
      if (projection) {
        const u = projection[0] + projection[1] * r + projection[2] * s + projection[3] * t;
        s = projection[4] + projection[5] * r + projection[6] * s + projection[7] * t;
        r = u;
        t = 0;
      }
      if (!sampled) values[vertex] = quantityFrom(quantity, field.evaluateValues(r, s, t), 4);
      points[4 * vertex] = r;
      points[4 * vertex + 1] = s;
      points[4 * vertex + 2] = t;
      points[4 * vertex + 3] = record % TEXTURE_WIDTH;
      for (let axis = 0; axis < 3; axis++)
        offsets[4 * vertex + axis] =
          (positions[3 * vertex + axis] - this.geometry.origin[axis] - geometry.controlPoint(0, axis)) * scale;
      if (record === AT_VERTICES)
        offsets[4 * vertex] = (values[vertex] - this.normalisation.shift) / this.normalisation.unit;
      offsets[4 * vertex + 3] = Math.floor(record / TEXTURE_WIDTH);
    }
  }

  public finish(): PatchRecords {
    const { texels, points, offsets, values } = this;
    texels.extend(4 * TEXTURE_WIDTH - 1 - ((texels.length - 1) % (4 * TEXTURE_WIDTH)));
    return { texels: texels.finish(), points, offsets, values };
  }

  /** The rows that take a cell's (1, r, s, t) to a face's u and v. */
  private projectionOf(domain: Domain, face: readonly number[]): Float64Array {
    let rows = this.projections.get(face);
    if (rows) return rows;
    const { origin, u, v } = embeddingOf(domain, face);
    const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const dual = (own: readonly number[], other: readonly number[]): number[] => {
      const across = own.map((x, axis) => x - (other[axis] * dot(own, other)) / dot(other, other));
      const row = across.map((x) => x / dot(across, own));
      return [-dot(row, origin), ...row];
    };
    this.projections.set(face, (rows = Float64Array.of(...dual(u, v), ...dual(v, u))));
    return rows;
  }

  private addRecord(geometry: Net, field: Net, scale: number): number {
    const { shift, unit } = this.normalisation;
    const { domain, degrees, multinomials } = geometry.space;
    const size = isAffine(geometry, scale) ? 0 : geometry.space.size;
    const groups = Math.ceil(field.components / 4);
    const count = field.space.size;
    const first = this.texels.extend(4 * (3 + size + count * (groups + Number(field.rational))));
    const out = this.texels.data;
    out[first] = domain.simplexAxes;
    out[first + 1] = domain.dimension;
    out[first + 2] = MODES[this.quantity.kind] + this.quantity.rank;
    out[first + 3] = groups;
    for (let axis = 0; axis < 3; axis++) {
      out[first + 4 + axis] = degrees[axis];
      out[first + 8 + axis] = field.space.degrees[axis];
    }
    out[first + 7] = size;
    out[first + 11] = field.rational ? -count : count;
    for (let n = 0, at = first + 12; n < size; n++, at += 4) {
      const weight = (out[at + 3] = multinomials[n] * weightOf(geometry, n));
      for (let axis = 0; axis < 3; axis++)
        out[at + axis] = (geometry.controlPoint(n, axis) - geometry.controlPoint(0, axis)) * scale * weight;
    }
    for (let n = 0, at = first + 12 + 4 * size; n < count; n++, at += 4) {
      const weight = field.space.multinomials[n] * weightOf(field, n);
      for (let c = 0; c < field.components; c++)
        out[at + 4 * count * (c >> 2) + (c & 3)] = ((field.controlPoint(n, c) - shift) / unit) * weight;
      if (field.rational) out[at + 4 * count * groups] = weight;
    }
    return first / 4;
  }
}

/** A control point's weight, as a part of the first one's. */
function weightOf({ rational, coefficients, start, width }: Net, index: number): number {
  return rational ? coefficients[start + (index + 1) * width - 1] / coefficients[start + width - 1] : 1;
}

function isFinite({ coefficients, start, width, space }: Net): boolean {
  for (let at = start; at < start + space.size * width; at++) if (!Number.isFinite(coefficients[at])) return false;
  return true;
}

function sizeOf(net: Net): number {
  let size = 0;
  for (let n = 1; n < net.space.size; n++)
    for (let axis = 0; axis < 3; axis++)
      size = Math.max(size, Math.abs(net.controlPoint(n, axis) - net.controlPoint(0, axis)));
  return size;
}

function isAffine(net: Net, scale: number): boolean {
  const { space } = net;
  const { degrees, lattice } = space;
  const ends = [space.indexOf(1, 0, 0), space.indexOf(0, 1, 0), space.indexOf(0, 0, 1)];
  for (let n = 0; n < space.size; n++) {
    if (Math.abs(weightOf(net, n) - 1) > AFFINE) return false;
    for (let axis = 0; axis < 3; axis++) {
      const origin = net.controlPoint(0, axis);
      let off = net.controlPoint(n, axis) - origin;
      for (let along = 0; along < 3 && degrees[along] > 0; along++)
        off -= lattice[3 * n + along] * (net.controlPoint(ends[along], axis) - origin);
      if (Math.abs(off) * scale > AFFINE) return false;
    }
  }
  return true;
}
