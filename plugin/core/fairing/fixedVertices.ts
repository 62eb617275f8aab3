import { CurvedError } from "../curvedError.js";
import { checkLimit } from "../limits.js";
import { boundsOf, centreOf } from "../math/bounds.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import type { FairingOptions } from "./fairingOptions.js";
import type { FitCage } from "./fitCage.js";
import { nameVertices } from "./nameVertices.js";
import { markNearBoundary, RIM_RINGS } from "./patchLayout.js";

/** The vertices of the given cage that the options hold. */
export function listHeldVertices(vertexCount: number, { fixed = [], region }: FairingOptions): number[] {
  const inside = new Set(Array.from(region ?? []));
  const outside = region ? [...Array(vertexCount).keys()].filter((vertex) => !inside.has(vertex)) : [];
  return outside.concat(Array.from(fixed));
}

/**
 * The rim, the marked vertices, and those of no face, which have nothing to move them.
 * @throws CurvedError if nothing is free, or a part of the cage has nothing fixed
 */
export function findFixedVertices({ topology, marked }: FitCage): Uint8Array {
  if (topology.faceCount === 0)
    throw new CurvedError("invalid-mesh", "The cage has no faces, so nothing is free. Give a cage.");
  const valences = topology.countCorners();
  const isFixed = markNearBoundary(topology, RIM_RINGS).map((near, v) => near | marked[v] | Number(valences[v] === 0));
  if (!isFixed.includes(0)) {
    throw new CurvedError(
      "invalid-mesh",
      `Nothing is free: ${nameVertices(isFixed.keys())} are all fixed, or within two edges of the boundary. ` +
        'Fix fewer vertices, or refine the cage with "refinements".',
    );
  }
  const free = isFixed.reduce((count, held) => count + 1 - held, 0);
  checkLimit("fairedVertices", free, "The cage's free vertices number", 'Fair one "region" at a time');
  const loose = findLooseVertices(topology, isFixed);
  if (loose.length > 0) {
    throw new CurvedError(
      "invalid-mesh",
      `Nothing is fixed in the closed cage of ${nameVertices(loose)}, so it could drift and swell without end. ` +
        'List some of them in "fixed", or call createCageSurface for the surface as it is.',
    );
  }
  return isFixed;
}

/** The vertices from which no path of edges leads to a fixed one. */
function findLooseVertices(topology: HalfEdges, isFixed: Uint8Array): number[] {
  const leaving = topology.findVertexHalfEdges();
  const held = isFixed.slice();
  const queue = [...held.keys()].filter((vertex) => held[vertex]);
  for (const vertex of queue) {
    for (let h = leaving[vertex]; h >= 0;) {
      const neighbour = topology.head(h);
      if (!held[neighbour]) queue.push(neighbour);
      held[neighbour] = 1;
      if ((h = topology.swing(h)) === leaving[vertex]) break;
    }
  }
  return [...held.keys()].filter((vertex) => !held[vertex]);
}

/** The largest distance between two points. Pairs that lie too near the middle to beat the best are skipped. */
export function diameterOf(points: Float64Array): number {
  const [x, y, z] = centreOf(boundsOf(points));
  const sorted = Array.from({ length: points.length / 3 }, (_, i) => {
    const at = 3 * i;
    return { at, radius: Math.hypot(points[at] - x, points[at + 1] - y, points[at + 2] - z) };
  }).sort((a, b) => b.radius - a.radius);
  let diameter = 0;
  sorted.forEach(({ at: a, radius }, i) => {
    for (let j = i + 1; j < sorted.length && radius + sorted[j].radius > diameter; j++) {
      const b = sorted[j].at;
      const squared =
        (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2;
      diameter = Math.max(diameter, Math.sqrt(squared));
    }
  });
  return diameter;
}
