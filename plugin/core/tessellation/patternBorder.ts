import type { Domain } from "../math/domain.js";
import type { Pattern } from "./tessellator.js";

/** Which of a surface pattern's points are on the border of its face. */
export interface PatternBorder {
  /** The corner that each point is at, or -1. */
  cornerOf: Int8Array;
  /** The side that each other point is on, or -1. */
  sideOf: Int8Array;
  /** For each side, its points between the corners in order, and how far along it each is. */
  sides: { points: number[]; along: number[] }[];
}

/** Parametric coordinates that differ by less are the same but for rounding. */
export const ON_BORDER = 1e-12;

const borders = new WeakMap<Pattern, [Domain, PatternBorder]>();

export function borderOf(pattern: Pattern, domain: Domain): PatternBorder {
  const known = borders.get(pattern);
  if (known?.[0] === domain) return known[1];
  const count = pattern.points.length / 2;
  const border: PatternBorder = {
    cornerOf: new Int8Array(count).fill(-1),
    sideOf: new Int8Array(count).fill(-1),
    sides: [],
  };
  for (const [side, [from, to]] of domain.edges.entries()) {
    const [[au, av], [bu, bv]] = [domain.corners[from], domain.corners[to]];
    const found: [point: number, along: number][] = [];
    for (let point = 0; point < count; point++) {
      const [u, v] = [pattern.points[2 * point] - au, pattern.points[2 * point + 1] - av];
      if (Math.abs(u * (bv - av) - v * (bu - au)) > ON_BORDER) continue;
      const along = Math.max(Math.abs(u), Math.abs(v));
      if (along < ON_BORDER) border.cornerOf[point] = from;
      else if (along < 1 - ON_BORDER) found.push([point, along]);
    }
    found.sort((a, b) => a[1] - b[1]);
    for (const [point] of found) border.sideOf[point] = side;
    border.sides.push({ points: found.map(([point]) => point), along: found.map(([, along]) => along) });
  }
  borders.set(pattern, [domain, border]);
  return border;
}
