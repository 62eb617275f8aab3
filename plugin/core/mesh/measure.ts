import type { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { collapseCube } from "../math/domain.js";
import { crossOfTangents, determinantOf, Net } from "../math/net.js";
import { gaussLegendre } from "../math/quadrature.js";
import { CellFunction } from "./cellFunction.js";
import { type CellMesh, checkIsMesh } from "./cellMesh.js";
import { type CellSelection, selectHighestPieces } from "./cellSelection.js";
import { piecesOf } from "./pieces.js";

/** An integral that no rule gives exactly is done when two rules in turn agree to this part of it. */
const RELATIVE_ERROR = 1e-12;
/** The most Gauss points along an axis, by dimension. */
const MOST_POINTS = [1, 400, 100, 48];
/** A surface cell whose control points leave a plane by less than this part of its size lies in it. */
const FLAT = 1e-12;

/**
 * The length, area or volume of the cells of highest dimension: the sum over cells of |∫ det J|. It is exact for
 * polynomial solids and flat cells, and to about 1e-12 for the rest.
 */
export function measure(mesh: CellMesh, selection?: CellSelection): number {
  const { mesh: pieces, orientations } = piecesOf(checkIsMesh(mesh));
  const geometry = new CellFunction();
  let total = 0;
  for (const piece of selectHighestPieces(mesh, selection)) {
    const own = signedMeasureOf(geometry.loadGeometry(pieces, piece));
    total += orientations?.[piece] ? own : Math.abs(own);
  }
  return total;
}

/** Negative for a solid that is inside out. */
function signedMeasureOf(geometry: CellFunction): number {
  const { dimension } = geometry.space.domain;
  if (dimension === 0) return 0;
  if (dimension === 3 && !geometry.sampled && (geometry.rational || geometry.space.order > 2))
    return volumeWithinFaces(geometry);
  const normal = dimension === 2 ? planeOf(geometry) : undefined;
  const density = (j: Float64Array): number => {
    if (dimension === 3) return determinantOf(j);
    if (dimension === 1) return Math.sqrt(j[1] * j[1] + j[5] * j[5] + j[9] * j[9]);
    const [x, y, z] = crossOfTangents(j);
    return normal ? x * normal[0] + y * normal[1] + z * normal[2] : Math.sqrt(x * x + y * y + z * z);
  };
  const exact = !geometry.rational && !geometry.sampled && (dimension === 3 || normal !== undefined);
  const rule = (count: number): number => integrate(geometry, count, density);
  const count = exactPointCount(geometry.space);
  return exact ? rule(count) : converge(rule, count, MOST_POINTS[dimension]);
}

function converge(rule: (count: number) => number, count: number, most: number): number {
  let value = rule(count);
  while (count < most) {
    const coarse = value;
    count += Math.max(2, count >> 1);
    value = rule(count);
    if (Math.abs(value - coarse) <= RELATIVE_ERROR * Math.abs(value)) break;
  }
  return value;
}

/** Gauss's theorem: ∫ det J = ⅓ ∮ x · n. At a high degree the faces have far fewer terms and points than the solid. */
function volumeWithinFaces(geometry: CellFunction): number {
  const { space, coefficients, width, rational } = geometry;
  const faces = space.domain.faces.map((corners) => {
    const { space: own, indices } = space.restrict(corners);
    const face = Object.assign(new Net(), { space: own, components: 3, width, rational });
    face.coefficients = new Float64Array(own.size * width);
    for (let at = 0; at < own.size * width; at++)
      face.coefficients[at] = coefficients[indices[Math.floor(at / width)] * width + (at % width)];
    return face;
  });
  const flux = (j: Float64Array): number =>
    j[0] * (j[5] * j[10] - j[9] * j[6]) + j[4] * (j[9] * j[2] - j[1] * j[10]) + j[8] * (j[1] * j[6] - j[5] * j[2]);
  const rule = (count: number): number => faces.reduce((sum, face) => sum + integrate(face, count, flux), 0) / 3;
  const count = exactPointCount(space);
  const polynomial = !rational || geometry.view().every((x, at) => at % width < 3 || x === coefficients[3]);
  return polynomial ? rule(count) : converge(rule, count, MOST_POINTS[2]);
}

/** det J has at most degree d p - 1 along an axis, the collapsed cube's own Jacobian included. */
function exactPointCount({ order, domain }: BernsteinSpace): number {
  return Math.ceil((domain.dimension * order) / 2);
}

function integrate(geometry: Net, count: number, density: (j: Float64Array) => number): number {
  const { domain } = geometry.space;
  const { points, weights } = gaussLegendre(count);
  const point: Vec3 = [0, 0, 0];
  let sum = 0;
  for (let n = 0; n < count ** domain.dimension; n++) {
    let weight = 1;
    for (let axis = 0, rest = n; axis < domain.dimension; axis++, rest = Math.floor(rest / count)) {
      point[axis] = points[rest % count];
      weight *= weights[rest % count];
    }
    weight *= collapseCube(domain, point);
    sum += weight * density(geometry.evaluate(point[0], point[1], point[2]));
  }
  return sum;
}

/** Whether a solid's corners are numbered the other way round from its domain's. A fold in it does not count. */
export function isInsideOut(geometry: CellFunction): boolean {
  const { order, domain } = geometry.space;
  const atCentre = determinantOf(geometry.evaluate(domain.centre[0], domain.centre[1], domain.centre[2]));
  if (order <= 2 || atCentre * cornerDeterminantOf(geometry) > 0) return atCentre < 0;
  return integrate(geometry, Math.min(order >> 1, 3) + 1, determinantOf) < 0;
}

const chords = /* @__PURE__ */ new Float64Array(12);

/** Of the straight edges from the first corner. */
function cornerDeterminantOf(geometry: CellFunction): number {
  const { space } = geometry;
  const { 0: p, 1: q, 2: r } = space.degrees;
  for (let edge = 0; edge < 3; edge++) {
    const end = space.indexOf(edge === 0 ? p : 0, edge === 1 ? q : 0, edge === 2 ? r : 0);
    for (let axis = 0; axis < 3; axis++)
      chords[4 * axis + 1 + edge] = geometry.controlPoint(end, axis) - geometry.controlPoint(0, axis);
  }
  return determinantOf(chords);
}

/** The unit normal of a surface cell that lies in a plane. */
function planeOf(geometry: CellFunction): Vec3 | undefined {
  const normal = crossOfTangents(geometry.evaluate(...geometry.space.domain.centre));
  const length = Math.hypot(...normal);
  const { coefficients, width, space } = geometry;
  if (length === 0 || geometry.sampled) return undefined;
  for (let at = 0; at < space.size * width; at += width) {
    const height = coefficients[at] * normal[0] + coefficients[at + 1] * normal[1] + coefficients[at + 2] * normal[2];
    if (Math.abs(height) > FLAT * length ** 1.5) return undefined;
  }
  return normal.map((x) => x / length) as Vec3;
}
