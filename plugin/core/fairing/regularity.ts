import type { PatchBasis } from "./patchBasis.js";
import { combineNet, netOf, type PatchLayout } from "./patchLayout.js";

/** Samples along each side of a patch, its edges included. */
const SIDE = 5;
/** A patch is degenerate where its area element falls below this part of its longest tangent, squared. */
const FLAT = 1e-9;
/** A patch is degenerate, too, if no tangent is longer than this part of the fixed vertices' diameter. */
const TINY = 1e-11;

const tangentTables = new WeakMap<PatchBasis, number[][][]>();

function tangentsOf(basis: PatchBasis): number[][][] {
  if (!tangentTables.has(basis)) {
    const places = Array.from({ length: SIDE ** 2 }, (_, i) =>
      [i % SIDE, Math.floor(i / SIDE)].map((k) => k / (SIDE - 1)),
    );
    tangentTables.set(
      basis,
      places.map(([u, v]) => [basis.evaluate(u, v, 1, 0), basis.evaluate(u, v, 0, 1)]),
    );
  }
  return tangentTables.get(basis)!;
}

/** The patches that lack a tangent plane at some sample, and those whose normal turns over between two samples. */
export function findIrregularPatches(
  layout: PatchLayout,
  patches: readonly number[],
  positions: Float64Array,
): { degenerate: number[]; folded: number[] } {
  const degenerate: number[] = [];
  const folded: number[] = [];
  const t = new Float64Array(6);
  const n = new Float64Array(3 * SIDE ** 2);
  const agreement = (a: number, b: number): number => n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2];
  for (const patch of patches) {
    const net = netOf(layout, patch);
    const tangents = tangentsOf(layout.bases[patch]);
    let longest = 0;
    let leastArea = Infinity;
    let turnsOver = false;
    for (let sample = 0, at = 0; sample < tangents.length; sample++, at += 3) {
      combineNet(net, positions, tangents[sample][0], t, 0);
      combineNet(net, positions, tangents[sample][1], t, 3);
      n[at] = t[1] * t[5] - t[2] * t[4];
      n[at + 1] = t[2] * t[3] - t[0] * t[5];
      n[at + 2] = t[0] * t[4] - t[1] * t[3];
      longest = Math.max(longest, t[0] ** 2 + t[1] ** 2 + t[2] ** 2, t[3] ** 2 + t[4] ** 2 + t[5] ** 2);
      leastArea = Math.min(leastArea, Math.sqrt(agreement(at, at)));
      turnsOver ||= sample % SIDE > 0 && agreement(at, at - 3) < 0;
      turnsOver ||= sample >= SIDE && agreement(at, at - 3 * SIDE) < 0;
    }
    if (!(leastArea > FLAT * longest && longest > TINY ** 2)) degenerate.push(patch);
    else if (turnsOver) folded.push(patch);
  }
  return { degenerate, folded };
}
