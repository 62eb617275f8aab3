import { CurvedError } from "../../curvedError.js";
import { boundsOf, centreOf, diagonalOf, type Vec3 } from "../../math/bounds.js";
import { add, cross, dot, norm, subtract, unit } from "../../math/vec3.js";
import { type BezierCurve, type BezierElement, distance, elementPoint, quarterTurn } from "../model/bezier.js";
import { sampleCurve, sidesOf, toPoint, transpose } from "../model/bezier.js";
import { extractCurve, extractPatch, extractTSpline, halveElement } from "../model/extraction.js";
import { nameOfFace, type SplineFace } from "../model/splineModel.js";
import { hasSeparableWeights, lowestCurve, lowestElement, totalDegreeOf } from "../model/trueDegree.js";
import { type Ellipsoid, ellipsoidOf } from "./ellipsoid.js";

/** Distances under this part of the model's size are the rounding of a file's numbers. */
const NOISE = 1e-11;

/** Where faces are. All later steps work relative to `origin`. */
export interface Extent {
  origin: Vec3;
  diagonal: number;
  /** A distance that counts as rounding. */
  noise: number;
}

export interface Plane {
  origin: Vec3;
  x: Vec3;
  y: Vec3;
  normal: Vec3;
}

/** A piece of the surface with one chart: a curved Bézier element, or a flat region. No triangle lies in two. */
export interface Facet {
  /** Which of its part's faces it belongs to. */
  face: number;
  name: string;
  element?: BezierElement;
  plane?: Plane;
  /** An element's are those of `sidesOf`. */
  sides: BezierCurve[];
  /** The least degree of a triangle that holds a part of the element exactly. */
  degree: number;
  /** Whether the element's side at v = 0 is collapsed to a point. */
  pole?: boolean;
  /** Set where the element is a sector round the pole of a sphere or an ellipsoid. */
  ellipsoid?: Ellipsoid;
  /** Whether triangles are put in standard form along u and v apart; see `chartOf`. */
  separable?: boolean;
}

export function extentOf(faces: readonly SplineFace[]): Extent {
  const splines = faces.flatMap<{ points: readonly number[] }>((face) =>
    face.kind === "cap" ? face.loops.flat() : face,
  );
  const bounds = boundsOf(splines.flatMap(({ points }) => points));
  const [origin, diagonal] = [centreOf(bounds), diagonalOf(bounds)];
  return { origin, diagonal, noise: NOISE * diagonal + 16 * Number.EPSILON * norm(origin) };
}

function elementsOf(face: SplineFace, origin: Vec3, name: string): BezierElement[] {
  return face.kind === "cap"
    ? []
    : face.kind === "nurbs"
      ? extractPatch(face, origin)
      : extractTSpline(face, origin, name);
}

/** @param tolerance points nearer than this are one */
export function facetsOf(
  faces: readonly SplineFace[],
  { origin, noise, diagonal }: Extent,
  tolerance: number,
): Facet[] {
  const facets = faces.flatMap((face, index): Facet[] => {
    const name = nameOfFace(face, index);
    if (face.kind !== "cap")
      return elementsOf(face, origin, name).flatMap((element, n) => {
        const owner = { name: face.kind === "tspline" ? `element ${n} of ${name}` : name, face: index };
        return facetsOfElement(element, owner, noise, tolerance);
      });
    const sides = face.loops.flat().flatMap((curve) => extractCurve(curve, origin));
    const samples = sides.flatMap((side) => sampleCurve(side, 4));
    const { plane, height } = fitPlane(samples, tolerance);
    if (plane && height <= Math.max(4 * tolerance, 1e-5 * diagonal))
      return [{ name, face: index, plane, sides: sides.map((side) => lowestCurve(side, noise)), degree: 1 }];
    const cause = plane ? `leaves its plane by ${height.toPrecision(3)}` : "encloses no area";
    throw new CurvedError(
      "invalid-mesh",
      `The boundary of ${name} ${cause}. A cap must be flat; use patches otherwise.`,
    );
  });
  const separable = facets.every(({ element }) => !element || hasSeparableWeights(element));
  for (const facet of facets) {
    facet.separable = separable;
    if (separable && facet.pole) facet.ellipsoid = ellipsoidOf(facet.element!, 60 * noise);
  }
  return facets;
}

function facetsOfElement(
  given: BezierElement,
  owner: Pick<Facet, "name" | "face">,
  noise: number,
  tolerance: number,
  depth = 0,
): Facet[] {
  const { plane, height } = fitPlane(given.flat().map(toPoint), tolerance);
  if (!plane) return [];
  const sides = sidesOf(given);
  const collapsed = sides.map((side) => side.every((point) => distance(toPoint(point), toPoint(side[0])) <= tolerance));
  const closed = sides.map(
    (side, i) => !collapsed[i] && distance(toPoint(side[0]), toPoint(side.at(-1)!)) <= tolerance,
  );
  if (isCurve(given, tolerance)) return [];
  const flat = height <= noise;
  if (depth < 4 && (closed.includes(true) || (!flat && collapsed.filter(Boolean).length > 1))) {
    const alongU =
      closed[0] || closed[2] || (collapsed[1] && collapsed[3]) || (depth % 2 === 1 && !closed.includes(true));
    const halves = alongU ? halveElement(given) : halveElement(transpose(given)).map(transpose);
    return halves.flatMap((half) => facetsOfElement(half, owner, noise, tolerance, depth + 1));
  }
  if (flat) return [{ ...owner, plane, sides: sides.map((side) => lowestCurve(side, noise)), degree: 1 }];
  let element = lowestElement(given, noise);
  for (let turns = collapsed.indexOf(true); turns > 0; turns--) element = quarterTurn(element);
  const degree = totalDegreeOf(element, noise);
  return [{ ...owner, element, sides: sidesOf(element), degree, pole: collapsed.includes(true) }];
}

/** Whether an element has no width: all its rows, or all its columns, are one curve. */
function isCurve(element: BezierElement, tolerance: number): boolean {
  return [element, transpose(element)].some((rows) =>
    rows.every((row) => row.every((point, i) => distance(toPoint(point), toPoint(rows[0][i])) <= tolerance)),
  );
}

/** The plane of three far-flung points, and how far the rest leave it. There is none for points on a line. */
export function fitPlane(points: readonly Vec3[], tolerance: number): { plane?: Plane; height: number } {
  const farthest = (score: (point: Vec3) => number): Vec3 => points.reduce((a, b) => (score(b) > score(a) ? b : a));
  const origin = farthest((point) => distance(point, points[0]));
  const x = unit(
    subtract(
      farthest((point) => distance(point, origin)),
      origin,
    ),
  );
  const across = (point: Vec3): Vec3 => cross(x, subtract(point, origin));
  const widest = across(farthest((point) => norm(across(point))));
  if (!(norm(widest) > tolerance)) return { height: 0 };
  const normal = unit(widest);
  const height = points.reduce((most, point) => Math.max(most, Math.abs(dot(subtract(point, origin), normal))), 0);
  return { plane: { origin, x, y: cross(normal, x), normal }, height };
}

export function inPlane({ origin, x, y }: Plane, point: Vec3): [u: number, v: number] {
  const offset = subtract(point, origin);
  return [dot(offset, x), dot(offset, y)];
}

export function facetPoint({ element, plane }: Facet, u: number, v: number): Vec3 {
  return element ? elementPoint(element, u, v) : add(add(plane!.origin, plane!.x, u), plane!.y, v);
}
