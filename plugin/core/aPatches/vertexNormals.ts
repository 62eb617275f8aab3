import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import type { NormalChoice } from "./aPatchOptions.js";

/** Between these ratios of a vertex's longest edge to its shortest, "auto" goes over to the large faces' normal. */
const EVEN_RATIO = 3;
const BEVEL_RATIO = 8;
/** A refinement under this part of the square of the normals' turn may be no more than the terms that it leaves out. */
const DOUBT = 0.08;
const SEARCH_STEPS = 200;

export const lengthOf = (a: Vec3): number => Math.sqrt(dot(a, a));

/** The unit vector, or zero for zero. */
export const directionOf = (a: Vec3): Vec3 => scale(a, 1 / (lengthOf(a) || 1));

/** The normal of a fan of corners, as a weighted mean of its faces'. */
export function estimateNormal(
  topology: HalfEdges,
  positions: Float64Array,
  fan: number[],
  choice: NormalChoice,
): Vec3 {
  const centre = pointAt(positions, topology.faceVertices[fan[0]]);
  const corners = fan.map((h) => {
    const a = subtract(pointAt(positions, topology.head(h)), centre);
    const b = subtract(pointAt(positions, topology.faceVertices[topology.prev(h)]), centre);
    const area = cross(a, b);
    return { area, angle: Math.atan2(lengthOf(area), dot(a, b)), squares: [dot(a, a), dot(b, b)] };
  });
  const weigh = (weight: (corner: (typeof corners)[number]) => number): Vec3 =>
    directionOf(corners.reduce<Vec3>((sum, corner) => add(sum, corner.area, weight(corner)), [0, 0, 0]));
  if (choice === "area") return weigh(() => 1);
  if (choice === "angle" || choice === "loop") return weigh(({ area, angle }) => angle / (lengthOf(area) || 1));
  // Max, "Weights for computing vertex normals from facet normals" (1999).
  const spherical = weigh(({ squares }) => 1 / (squares[0] * squares[1] || 1));
  if (choice === "sphere") return spherical;
  let [shortest, longest] = [Infinity, 0];
  for (const { squares } of corners)
    [shortest, longest] = [Math.min(shortest, ...squares), Math.max(longest, ...squares)];
  const share = Math.min((Math.sqrt(longest / shortest) - EVEN_RATIO) / (BEVEL_RATIO - EVEN_RATIO), 1);
  if (!(share > 0)) return spherical;
  return directionOf(
    add(
      scale(spherical, 1 - share),
      weigh(({ angle }) => angle),
      share,
    ),
  );
}

/**
 * One step towards the normal that a spline through the vertices would have. The estimate from a fan is right where the
 * surface is a quadric, so it is made again with the cubic term, which the present normals tell, taken out of each edge.
 * Fans beside a flat face or a bevel are left alone, as a spline would ring there.
 * @param normals for each corner
 */
export function refineNormal(topology: HalfEdges, positions: Float64Array, fan: number[], normals: Float64Array): Vec3 {
  const [centre, normal] = [pointAt(positions, topology.faceVertices[fan[0]]), pointAt(normals, fan[0])];
  const spokes = fan.map((h) => subtract(pointAt(positions, topology.head(h)), centre));
  const others = fan.map((h) => pointAt(normals, topology.next(h)));
  const turns = others.map((other) => lengthOf(subtract(other, normal)));
  const lengths = spokes.map(lengthOf);
  const isEven =
    Math.max(...lengths) < BEVEL_RATIO * Math.min(...lengths) && Math.min(...turns) > 1e-4 && Math.max(...turns) < 1;
  if (!isEven) return normal;
  const inverted = spokes.map((spoke, i) => {
    const lifted = add(spoke, normal, dot(add(normal, others[i]), spoke));
    return scale(lifted, 1 / dot(spoke, spoke));
  });
  const area = inverted.reduce<Vec3>(
    (sum, spoke, i) => add(sum, cross(spoke, inverted[(i + 1) % fan.length])),
    [0, 0, 0],
  );
  const change = subtract(directionOf(area), normal);
  const trust = 1 - ((DOUBT * Math.max(...turns) ** 2) / lengthOf(change)) ** 2;
  return trust > 0 ? directionOf(add(normal, change, trust / 3)) : normal;
}

/** The cosine of the largest angle between a normal and some faces' normals. */
export function clearanceOf(normal: Vec3, faceNormals: Vec3[]): number {
  return faceNormals.reduce((least, face) => Math.min(least, dot(normal, face)), 1);
}

/** The direction that is most squarely in front of all the faces: the nearest point of their normals' hull (Gilbert, 1966). */
export function findClearestNormal(faceNormals: Vec3[]): Vec3 {
  let nearest = faceNormals[0];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const from = nearest;
    const worst = faceNormals.reduce((a, b) => (dot(b, from) < dot(a, from) ? b : a));
    const way = subtract(worst, nearest);
    const share = Math.min(-dot(nearest, way) / dot(way, way), 1);
    if (!(share > 1e-9)) break;
    nearest = add(nearest, way, share);
  }
  return directionOf(nearest);
}
