import type { GrowingArray } from "./growingArray.js";

const LEAF_SIZE = 4;
/** The most nodes of a region: a subtree that is likely to hold the next of a run of nearby points. */
const REGION_NODES = 128;
const BITS = 10;
const MASK = (1 << BITS) - 1;

/** A bounding-volume hierarchy over boxes, built along their Morton curve (Lauterbach and others, 2009). */
export class BoxTree {
  /** The items in the order of the leaves, and their boxes in that order. */
  private readonly items: Uint32Array;
  private readonly itemBoxes: Float32Array;
  /** Nodes in depth-first order. Each has a box, the node after its subtree, and its first item. */
  private readonly boxes: Float32Array;
  private readonly links: Int32Array;
  private count = 0;

  /** @param boxes six numbers each: the least x, y and z, then the greatest */
  public constructor(boxes: Float32Array) {
    const { order, codes } = sortAlongCurve(boxes);
    this.items = order;
    this.itemBoxes = new Float32Array(boxes.length);
    for (let i = 0; i < order.length; i++)
      for (let k = 0; k < 6; k++) this.itemBoxes[6 * i + k] = boxes[6 * order[i] + k];
    this.boxes = new Float32Array(12 * order.length);
    this.links = new Int32Array(4 * order.length + 2);
    if (order.length > 0) this.build(codes, 0, order.length);
    this.links[2 * this.count + 1] = order.length;
    this.boxes = this.boxes.slice(0, 6 * this.count);
    this.links = this.links.slice(0, 2 * this.count + 2);
  }

  /**
   * Offers the items whose boxes hold a point, until one is taken.
   * @param point x, y, z, and the reach by which boxes are widened
   * @param region a part of the tree that an earlier search gave, or zero for all of it
   * @returns the region round the item that was taken, or -1
   */
  public searchAtPoint(point: Float64Array, region: number, search: { takes(item: number): boolean }): number {
    const { boxes, links, itemBoxes, items } = this;
    const { 0: x, 1: y, 2: z, 3: reach } = point;
    let entered = region;
    let leaving = region;
    for (let node = region, last = links[2 * region]; node < last;) {
      const after = links[2 * node];
      if (!holds(boxes, 6 * node, x, y, z, reach)) {
        node = after;
        continue;
      }
      if (node >= leaving && after - node <= REGION_NODES) {
        entered = node;
        leaving = after;
      }
      if (after !== ++node) continue;
      for (let i = links[2 * node - 1], end = links[2 * node + 1]; i < end; i++)
        if (holds(itemBoxes, 6 * i, x, y, z, reach) && search.takes(items[i])) return entered;
    }
    return -1;
  }

  /** Appends the items whose boxes pass a test that every box round them passes too. */
  public collect(test: (boxes: Float32Array, at: number) => boolean, found: GrowingArray<Uint32Array>): void {
    const { boxes, links, itemBoxes, items, count } = this;
    for (let node = 0; node < count;) {
      const after = links[2 * node];
      if (!test(boxes, 6 * node)) node = after;
      else if (after === ++node) {
        for (let i = links[2 * node - 1], end = links[2 * node + 1]; i < end; i++)
          if (test(itemBoxes, 6 * i)) found.push(items[i]);
      }
    }
  }

  private build(codes: Uint32Array, start: number, end: number): number {
    const { boxes, itemBoxes } = this;
    const node = this.count++;
    const at = 6 * node;
    this.links[2 * node + 1] = start;
    for (let k = 0; k < 6; k++) boxes[at + k] = itemBoxes[6 * start + k];
    if (end - start <= LEAF_SIZE) for (let i = start + 1; i < end; i++) widen(boxes, at, itemBoxes, 6 * i);
    else {
      const middle = splitOf(codes, start, end);
      widen(boxes, at, boxes, 6 * this.build(codes, start, middle));
      widen(boxes, at, boxes, 6 * this.build(codes, middle, end));
    }
    this.links[2 * node] = this.count;
    return node;
  }
}

function holds(boxes: Float32Array, at: number, x: number, y: number, z: number, reach: number): boolean {
  // Without short-circuits there is one branch to mispredict, not six.
  return (
    (+(x + reach >= boxes[at]) &
      +(x - reach <= boxes[at + 3]) &
      +(y + reach >= boxes[at + 1]) &
      +(y - reach <= boxes[at + 4]) &
      +(z + reach >= boxes[at + 2]) &
      +(z - reach <= boxes[at + 5])) !==
    0
  );
}

function widen(boxes: Float32Array, at: number, other: Float32Array, from: number): void {
  for (let k = 0; k < 3; k++) {
    if (other[from + k] < boxes[at + k]) boxes[at + k] = other[from + k];
    if (other[from + k + 3] > boxes[at + k + 3]) boxes[at + k + 3] = other[from + k + 3];
  }
}

/** Where the highest bit that differs changes; the middle if none does. */
function splitOf(codes: Uint32Array, start: number, end: number): number {
  if (codes[start] === codes[end - 1]) return (start + end) >> 1;
  const bit = 1 << (31 - Math.clz32(codes[start] ^ codes[end - 1]));
  let low = start;
  let high = end - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (codes[middle] & bit) high = middle;
    else low = middle;
  }
  return high;
}

/** Puts two zero bits after each of ten. */
function spread(bits: number): number {
  let x = (bits | (bits << 16)) & 0x030000ff;
  x = (x | (x << 8)) & 0x0300f00f;
  x = (x | (x << 4)) & 0x030c30c3;
  return (x | (x << 2)) & 0x09249249;
}

/** The order of boxes, or of points if `stride` is 3, along the Morton curve, and their sorted codes. */
export function sortAlongCurve(
  boxes: Float32Array | Float64Array,
  stride = 6,
): { order: Uint32Array; codes: Uint32Array } {
  const count = boxes.length / stride;
  const far = stride - 3;
  const least = [Infinity, Infinity, Infinity];
  let span = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < boxes.length; at += stride) {
      const centre = boxes[at] + boxes[at + far];
      if (centre < low) low = centre;
      if (centre > high) high = centre;
    }
    least[axis] = low;
    span = Math.max(span, high - low);
  }
  const scale = MASK / (span || 1);
  let codes = new Uint32Array(count);
  let order = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    order[i] = i;
    for (let axis = 0, at = stride * i; axis < 3; axis++, at++)
      codes[i] |= spread(((boxes[at] + boxes[at + far] - least[axis]) * scale) & MASK) << axis;
  }
  let [otherCodes, otherOrder] = [new Uint32Array(count), new Uint32Array(count)];
  for (let shift = 0; shift < 3 * BITS; shift += BITS) {
    const starts = new Uint32Array(MASK + 2);
    for (let i = 0; i < count; i++) starts[((codes[i] >> shift) & MASK) + 1]++;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) {
      const to = starts[(codes[i] >> shift) & MASK]++;
      otherCodes[to] = codes[i];
      otherOrder[to] = order[i];
    }
    [codes, otherCodes, order, otherOrder] = [otherCodes, codes, otherOrder, order];
  }
  return { order, codes };
}
