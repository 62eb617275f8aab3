import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { boundsOf, centreOf, diagonalOf } from "../../math/bounds.js";

/**
 * The constrained Delaunay triangles, counter-clockwise, of what segments enclose an odd number of times.
 * Nothing if the segments cross, or run through a point.
 */
export function triangulateLoops(
  points: readonly (readonly [number, number])[],
  segments: readonly (readonly [number, number])[],
): number[][] | undefined {
  const bounds = boundsOf(points.flatMap(([x, y]) => [x, y, 0]));
  const [[centreX, centreY], size] = [centreOf(bounds), diagonalOf(bounds)];
  // A frame keeps the points of a straight side off the convex hull, where rounding would leave flat triangles.
  const frame = [-3, -3, 3, -3, 3, 3, -3, 3];
  const delaunay = new Delaunator([
    ...points.flatMap(([x, y]) => [(x - centreX) / size, (y - centreY) / size]),
    ...frame,
  ]);
  const constrained = new Constrainautor(delaunay);
  try {
    for (const [a, b] of segments) constrained.constrainOne(a, b);
  } catch {
    return undefined;
  }
  const { triangles, halfedges } = delaunay;
  const depths = new Int8Array(triangles.length / 3).fill(-1);
  const queue = [Math.floor(triangles.indexOf(points.length) / 3)];
  depths[queue[0]] = 0;
  for (const triangle of queue) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (halfedges[edge] < 0) continue;
      const [next, depth] = [Math.floor(halfedges[edge] / 3), depths[triangle] ^ +constrained.isConstrained(edge)];
      if (depths[next] < 0) queue.push(next);
      else if (depths[next] !== depth) return undefined;
      depths[next] = depth;
    }
  }
  return queue
    .filter((t) => depths[t] === 1)
    .map((t) => [triangles[3 * t], triangles[3 * t + 2], triangles[3 * t + 1]]);
}
