const MOST_NAMED = 16;

/** "vertex 3", or "vertices 3, 4 and 9", for a message. */
export function nameVertices(vertices: Iterable<number>): string {
  const all = [...new Set(vertices)].sort((a, b) => a - b);
  if (all.length === 1) return `vertex ${all[0]}`;
  const named = all.slice(0, Math.min(MOST_NAMED, all.length - 1));
  const last = all.length - named.length > 1 ? `${all.length - named.length} more` : all[named.length];
  return `vertices ${named.join(", ")} and ${last}`;
}
