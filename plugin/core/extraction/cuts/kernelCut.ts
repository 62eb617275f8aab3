import { checkLimit, limits } from "../../limits.js";
import type { BernsteinSpace } from "../../math/bernsteinSpace.js";
import { cutKernel } from "../../math/kernels/generated/cut.js";
import { type Kernel, kernelSettings, loadKernel } from "../../math/kernels/loadKernel.js";
import { CellFunction } from "../../mesh/cellFunction.js";
import { CellIndex, INSIDE_OUT, STRAIGHT } from "../../mesh/cellIndex.js";
import { typeOfCell } from "../../mesh/cellMesh.js";
import { cornerSimplices } from "../../tessellation/volumeChart.js";
import type { Extraction } from "../extraction.js";
import type { CutSurface } from "./cutBuilder.js";
import { FieldLevel, type PlaneLevel } from "./levels.js";
import { remainderOf } from "./remainder.js";

interface CutExports {
  refine(
    seeds: number,
    seedCount: number,
    pointCount: number,
    flat: boolean,
    free: number,
    room: number,
    most: number,
  ): number;
  march(out: number, room: number): void;
  forecast: WebAssembly.Global;
  vertexCount: WebAssembly.Global;
  indexCount: WebAssembly.Global;
}

/** Addresses and sizes in bytes, as `cut.as` has them. */
const SETTINGS = 768;
const CELLS = 2048;
const CELL = 96;
const SEED = 20;
const WORK_PER_SIMPLEX = 2 * 48 + 10 * 64 + 4 * 48 + 12 * 24;
const OUTPUT_PER_VERTEX = 24 + 24 + 12 + 4 + 6;
const MOST_SEEDS_PER_CELL = 6;
/** Its addresses are 31 bits. */
const MOST_BYTES = 2 ** 31 - 2 ** 16;

/** Memory that has been used once is much quicker to use again, so the kernel stays until the collector wants it. */
let spare: WeakRef<Kernel<CutExports>> | undefined;

/**
 * The cut of solid cells, from the WebAssembly kernel.
 * @returns nothing if there is none, or a cell or the level is rational, collapsed or no polynomial: use its twin then
 */
export function cutByKernel(
  extraction: Extraction,
  level: PlaneLevel | FieldLevel,
  cells: Uint32Array,
): CutSurface | undefined {
  const kernel = (kernelSettings.webAssembly && spare?.deref()) || loadKernel<CutExports>(cutKernel, CELLS);
  if (!kernel) return undefined;
  spare = new WeakRef(kernel);
  const input = new KernelInput(kernel.memory, extraction, level, cells.length);
  for (let i = 0; i < cells.length; i++) if (!input.add(cells[i])) return undefined;
  const { exports } = kernel;
  const { seeds, seedCount, pointCount, end } = input;
  const flat = !(level instanceof FieldLevel);
  for (let room = Math.max(2 ** 15, 4 * seedCount); ; room *= 4) {
    const out = end + room * WORK_PER_SIMPLEX;
    if (!reserve(kernel.memory, out)) return undefined;
    const count = exports.refine(seeds, seedCount, pointCount, flat, end, room, limits.triangles / 8);
    const needed = count < 0 ? Math.max(exports.forecast.value as number, room / 4) : 0;
    checkLimit("triangles", 8 * needed, "Refining needs the room of a triangle count of", "Give a larger tolerance");
    if (count < 0) continue;
    if (!reserve(kernel.memory, out + 4 * count * OUTPUT_PER_VERTEX)) return undefined;
    exports.march(out, 4 * count);
    return readSurface(kernel, out, 4 * count, cells, extraction.maker.topology.pieces.parents);
  }
}

function reserve(memory: WebAssembly.Memory, bytes: number): boolean {
  try {
    if (bytes > memory.buffer.byteLength && bytes <= MOST_BYTES)
      memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / 2 ** 16));
  } catch {
    // The device has no such memory in one piece.
  }
  return bytes <= memory.buffer.byteLength;
}

function readSurface(
  { exports, memory }: Kernel<CutExports>,
  out: number,
  room: number,
  cells: Uint32Array,
  parents?: Uint32Array,
): CutSurface {
  const { buffer } = memory;
  const count = exports.vertexCount.value as number;
  checkLimit("triangles", exports.indexCount.value / 3, "The cut's triangle count is", "Give a larger tolerance");
  const pieces = new Uint32Array(buffer, out + 60 * room, count).slice();
  for (let vertex = 0; vertex < count; vertex++) pieces[vertex] = cells[(pieces[vertex] - CELLS) / CELL];
  return {
    positions: new Float64Array(buffer, out, 3 * count).slice(),
    parametric: new Float64Array(buffer, out + 24 * room, 3 * count).slice(),
    normals: new Float32Array(buffer, out + 48 * room, 3 * count).slice(),
    indices: new Uint32Array(buffer, out + 64 * room, exports.indexCount.value as number).slice(),
    segments: new Uint32Array(0),
    cells: parents ? pieces.map((piece) => parents[piece]) : pieces,
    pieces,
    faces: new Int8Array(count).fill(-1),
  };
}

/** Writes the cells' records, then their seeds, then their terms. */
class KernelInput {
  public readonly seeds: number;
  public seedCount = 0;
  public pointCount = 0;
  public end: number;

  private record = CELLS;
  private words = new Uint32Array(0);
  private doubles = new Float64Array(0);
  private readonly geometry = new CellFunction();
  private readonly flags: Uint8Array;
  /** One more than each welded node's point. */
  private readonly points: Int32Array;
  private readonly corners: number[] = [];

  public constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly extraction: Extraction,
    private readonly level: PlaneLevel | FieldLevel,
    cellCount: number,
  ) {
    this.seeds = CELLS + CELL * cellCount;
    this.end = this.seeds + SEED * MOST_SEEDS_PER_CELL * cellCount;
    this.flags = CellIndex.of(extraction.mesh).flags;
    this.points = new Int32Array(extraction.maker.mesh.nodeCount);
    const normal = level instanceof FieldLevel ? [] : level.plane.normal;
    new Float64Array(memory.buffer, SETTINGS).set([extraction.tolerance, level.noise, level.continuity, ...normal]);
  }

  /** False if the kernel cannot take the cell. */
  public add(piece: number): boolean {
    const { geometry, level } = this;
    const { mesh, topology } = this.extraction.maker;
    const straight = (this.flags[piece] & STRAIGHT) !== 0;
    if (straight) geometry.loadCorners(mesh, piece);
    else geometry.loadGeometry(mesh, piece);
    const field = level instanceof FieldLevel ? level.polynomialOn(piece) : undefined;
    if (geometry.rational || geometry.sampled || (level instanceof FieldLevel && !field)) return false;
    const { space, coefficients, origin } = geometry;
    if (!this.makeRoom(8 * (3 * space.size + (field?.net.space.size ?? 0))) || !this.addSeeds(piece)) return false;
    const { words, doubles } = this;
    const word = this.record >> 2;
    const double = this.record >> 3;
    const insideOut = !topology.pieces.orientations?.[piece] && this.flags[piece] & INSIDE_OUT;
    words[word] = space.domain.simplexAxes;
    words[word + 1] = (straight ? 0 : 1) | (insideOut ? 2 : 0);
    let at = this.startNet(word + 2, space, straight ? 3 : space.size, 3);
    for (let axis = 0; axis < 3; axis++) {
      doubles[double + 9 + axis] = origin[axis];
      if (straight) {
        doubles[at++] = coefficients[3 + axis];
        doubles[at++] = coefficients[3 * space.indexOf(0, 1, 0) + axis];
        doubles[at++] = coefficients[3 * space.indexOf(0, 0, 1) + axis];
      } else for (let n = 0; n < space.size; n++) doubles[at++] = coefficients[3 * n + axis] * space.multinomials[n];
    }
    doubles[double + 6] = doubles[double + 7] = straight ? 0 : remainderOf(geometry, false).cubic;
    if (field) {
      const { net, value, factor } = field;
      const { size, multinomials } = net.space;
      at = this.startNet(word + 7, net.space, size, 1);
      for (let n = 0; n < size; n++) doubles[at + n] = factor * (net.coefficients[n] - value) * multinomials[n];
      doubles[double + 7] = field.cubic;
    } else doubles[double + 8] = (level as PlaneLevel).heightOf(origin[0], origin[1], origin[2]);
    this.record += CELL;
    return true;
  }

  private makeRoom(bytes: number): boolean {
    if (this.end + bytes <= 8 * this.doubles.length) return true;
    if (!reserve(this.memory, 2 * (this.end + bytes))) return false;
    this.words = new Uint32Array(this.memory.buffer);
    this.doubles = new Float64Array(this.memory.buffer);
    return true;
  }

  /** Writes a net's degrees, size and address, and returns where its first term goes. */
  private startNet(word: number, { degrees }: BernsteinSpace, size: number, components: number): number {
    const { words, end } = this;
    for (let axis = 0; axis < 3; axis++) words[word + axis] = degrees[axis];
    words[word + 3] = size;
    words[word + 4] = end;
    this.end += 8 * size * components;
    return end >> 3;
  }

  private addSeeds(piece: number): boolean {
    const { corners, points, words } = this;
    const { mesh, topology } = this.extraction.maker;
    const type = typeOfCell(mesh, piece);
    if (corners.length !== type.corners.length) corners.length = type.corners.length;
    for (let c = 0; c < corners.length; c++) {
      const node = topology.same[mesh.cellNodes[mesh.cellOffsets[piece] + type.corners[c]]];
      for (let other = 0; other < c; other++) if (corners[other] === node) return false;
      corners[c] = node;
    }
    const simplices = cornerSimplices(type.domain, corners);
    for (let i = 0; i < simplices.length; i++) {
      const at = (this.seeds + SEED * this.seedCount++) >> 2;
      words[at] = this.record;
      for (let k = 0; k < 4; k++) {
        const place = type.domain.corners[simplices[i][k]];
        const point = (points[corners[simplices[i][k]]] ||= ++this.pointCount) - 1;
        words[at + 1 + k] = 8 * point + place[0] + 2 * place[1] + 4 * place[2];
      }
    }
    return true;
  }
}
