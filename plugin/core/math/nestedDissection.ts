import type { Lists } from "./blockMatrix.js";

/** An order of elimination that keeps a Cholesky factor sparse. */
export interface Dissection {
  /** The nodes, in the order in which they are eliminated. */
  order: Uint32Array;
  /** Where each separator or leaf starts in the order, ascending. Each is treated as dense. */
  groupStarts: number[];
}

const LEAF_SIZE = 12;
/** Searches from the far end of the one before. The later ones start from a whole side, and so cut straight. */
const SWEEPS = 4;

/**
 * George's nested dissection: a level of a breadth-first search splits the graph and is eliminated last, and the two
 * sides are ordered in the same way.
 */
export function dissect({ offsets, items }: Lists): Dissection {
  const count = offsets.length - 1;
  const order = Uint32Array.from({ length: count }, (_, node) => node);
  const groupStarts: number[] = [];
  const queue = new Uint32Array(count);
  const best = new Uint32Array(count);
  const waiting = new Uint8Array(count);

  /** Searches the part from the sources, which are first in the queue. Returns where each level ends in it. */
  function search(part: Uint32Array, sources: number): number[] {
    for (const node of part) waiting[node] = 1;
    for (let i = 0; i < sources; i++) waiting[queue[i]] = 0;
    const ends: number[] = [];
    for (let head = 0, tail = sources; head < tail;) {
      const end = tail;
      ends.push(end);
      for (; head < end; head++) {
        for (let at = offsets[queue[head]], last = offsets[queue[head] + 1]; at < last; at++) {
          if (!waiting[items[at]]) continue;
          waiting[items[at]] = 0;
          queue[tail++] = items[at];
        }
      }
    }
    return ends;
  }

  /** Rearranges the part as side, side, separator, and returns the sizes of the sides. */
  function split(part: Uint32Array): [number, number] | undefined {
    let cut: [number, number] | undefined;
    let lowest = Infinity;
    queue[0] = part[0];
    for (let sweep = 0, sources = 1; sweep < SWEEPS; sweep++) {
      const ends = search(part, sources);
      let reached = ends[ends.length - 1];
      if (reached < part.length) {
        const piece = reached;
        for (const node of part) if (waiting[node]) waiting[(queue[reached++] = node)] = 0;
        part.set(queue.subarray(0, reached));
        return [piece, reached - piece];
      }
      for (let level = 1; level + 1 < ends.length; level++) {
        const [before, after] = [ends[level - 1], reached - ends[level]];
        const cost = (reached - before - after) / (before * after);
        if (cost >= lowest) continue;
        lowest = cost;
        cut = [before, after];
        best.set(queue.subarray(0, before));
        best.set(queue.subarray(ends[level], reached), before);
        best.set(queue.subarray(before, ends[level]), before + after);
      }
      sources = sweep === 0 ? 1 : reached - (ends[ends.length - 2] ?? 0);
      queue.copyWithin(0, reached - sources, reached);
    }
    if (cut) part.set(best.subarray(0, part.length));
    return cut;
  }

  for (const parts = [[0, count]]; parts.length > 0;) {
    const [start, end] = parts.pop()!;
    const [first, second] = (end - start > LEAF_SIZE && split(order.subarray(start, end))) || [0, 0];
    if (start + first + second < end) groupStarts.push(start + first + second);
    if (first > 0) parts.push([start, start + first], [start + first, start + first + second]);
  }
  return { order, groupStarts: groupStarts.sort((a, b) => a - b) };
}
