import { CurvedError } from "./curvedError.js";

/** Caps that turn a runaway job into a quick error. Assign to one to change it for all later calls. */
export const limits = {
  /** Bytes of one file, once decompressed. */
  fileBytes: 2 ** 31,
  /** How many times a file may grow when unpacked. Meshes grow 2 to 30 times, and a run of equal bytes 1,000 times. */
  expansion: 200,
  nodes: 100_000_000,
  cells: 50_000_000,
  /** Polynomial degree of a cell or patch, along one axis. */
  order: 20,
  /** Depth of nested elements, includes and references in a file. */
  nesting: 64,
  /** Triangles, faces or segments in one result. */
  triangles: 20_000_000,
  /** Vertices that fairing moves. Each takes about 30 kB. */
  fairedVertices: 150_000,
};

export type Limits = typeof limits;

/**
 * Refuses a count that is over its limit. Call it before allocating.
 * @param what a phrase that the count completes, such as "Level 9 would make"
 * @param wayOut what the user can do instead of raising the limit
 */
export function checkLimit(limit: keyof Limits, count: number, what: string, wayOut?: string): void {
  if (count <= limits[limit]) return;
  const figure = (n: number): string => (n < 1e15 ? Math.ceil(n).toLocaleString("en-US") : n.toExponential(1));
  throw new CurvedError(
    "limit-exceeded",
    `${what} ${figure(count)}, over the limit of ${figure(limits[limit])} (limits.${limit}). ` +
      (wayOut ? `${wayOut}, or raise the limit.` : "Raise the limit if that is intended."),
  );
}
