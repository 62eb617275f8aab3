import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import { distanceBetween } from "../polygons/faceNormals.js";
import type { HalfEdges } from "../polygons/halfEdges.js";
import type { NormalChoice } from "./aPatchOptions.js";
import type { Facets } from "./facets.js";

/** Between these ratios of a vertex's longest edge to its shortest, "auto" goes over to the large faces' normal. */
const EVEN_RATIO = 2;
const BEVEL_RATIO = 5;
/** The cosine that such a normal keeps to the small faces'. */
const BEVEL_CLEARANCE = 0.65;
/** Beyond this ratio a fan is too uneven for its normal to be refined. */
const UNEVEN_RATIO = 8;
/** A refinement under this part of the square of the normals' turn may be no more than the terms that it leaves out. */
const DOUBT = 0.08;
const SEARCH_STEPS = 200;

export const lengthOf = (a: Vec3): number => Math.sqrt(dot(a, a));

/** The unit vector, or zero for zero. */
export const directionOf = (a: Vec3): Vec3 => scale(a, 1 / (lengthOf(a) || 1));

interface Corner {
  face: number;
  /** Twice the face's area, along its normal. */
  area: Vec3;
  angle: number;
  /** The product of the squares of its two sides. */
  squares: number;
}

function weighFaces(
  topology: HalfEdges,
  positions: Float64Array,
  fan: number[],
  weight: (corner: Corner) => number,
): Vec3 {
  const centre = pointAt(positions, topology.faceVertices[fan[0]]);
  let sum: Vec3 = [0, 0, 0];
  for (const h of fan) {
    const a = subtract(pointAt(positions, topology.head(h)), centre);
    const b = subtract(pointAt(positions, topology.faceVertices[topology.prev(h)]), centre);
    const area = cross(a, b);
    const angle = Math.atan2(lengthOf(area), dot(a, b));
    sum = add(sum, area, weight({ face: topology.face(h), area, angle, squares: dot(a, a) * dot(b, b) }));
  }
  return directionOf(sum);
}

const byAngle = ({ area, angle }: Corner): number => angle / (lengthOf(area) || 1);

/** The normal of a fan of corners, as a weighted mean of its faces'. */
export function estimateNormal(
  topology: HalfEdges,
  positions: Float64Array,
  fan: number[],
  choice: NormalChoice,
): Vec3 {
  if (choice === "area") return weighFaces(topology, positions, fan, () => 1);
  if (choice === "angle" || choice === "loop") return weighFaces(topology, positions, fan, byAngle);
  // Max, "Weights for computing vertex normals from facet normals" (1999).
  return weighFaces(topology, positions, fan, ({ squares }) => 1 / (squares || 1));
}

/**
 * A sphere's normal follows the small faces, so beside a bevel it would make the large ones bulge. There the large ones
 * decide. A bevel is told from a fine mesh of a round shape by its normals, which turn faster along the short edges.
 * @param normals for each corner
 */
export function followLargeFaces(
  topology: HalfEdges,
  positions: Float64Array,
  fan: number[],
  normals: Float64Array,
  { areas, flat }: Pick<Facets, "areas" | "flat">,
): Vec3 {
  if (fan.some((h) => flat[topology.face(h)]))
    return weighFaces(topology, positions, fan, (corner) => flat[corner.face] * byAngle(corner));
  const normal = pointAt(normals, fan[0]);
  const spokes = fan
    .flatMap((h) => [topology.next(h), topology.prev(h)])
    .map((far) => {
      const length = distanceBetween(positions, topology.faceVertices[fan[0]], topology.faceVertices[far]);
      return { length, rate: lengthOf(subtract(pointAt(normals, far), normal)) / length };
    });
  let ratio = 0;
  const long = spokes.reduce((a, b) => (b.length > a.length ? b : a));
  for (const { length, rate } of spokes) ratio = Math.max(ratio, Math.min(long.length / length, rate / long.rate) || 0);
  const share = Math.min((ratio - EVEN_RATIO) / (BEVEL_RATIO - EVEN_RATIO), 1);
  if (!(share > 0)) return normal;
  const large = weighFaces(topology, positions, fan, (corner) => byAngle(corner) * areas[corner.face] ** 2);
  let blend = directionOf(add(scale(normal, 1 - share), large, share));
  const faces = fan.map((h) => weighFaces(topology, positions, [h], () => 1));
  const least = Math.min(BEVEL_CLEARANCE, clearanceOf(normal, faces));
  for (let step = 0; step < 3 && clearanceOf(blend, faces) < least; step++) blend = directionOf(add(blend, normal));
  return blend;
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
    Math.max(...lengths) < UNEVEN_RATIO * Math.min(...lengths) && Math.min(...turns) > 1e-4 && Math.max(...turns) < 1;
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
