import { Matrix, solve } from "ml-matrix";
import { CurvedError } from "../curvedError.js";
import type { Vec3 } from "../math/bounds.js";
import { add, angleAbout, cross, dot, mean, norm, rotate, scale, subtract, unit } from "../math/vec3.js";
import { createPolygonMesh, type PolygonMesh } from "../polygons/polygonMesh.js";
import { type FairingOptions, isPoint } from "./fairingOptions.js";
import { type FairingResult, fairSurface } from "./fairSurface.js";
import { findSphericalCells } from "./sphericalCells.js";

/** Where a junction meets a round tube. */
export interface TubeEnd {
  /** The centre of the circle in which they meet. */
  position: Readonly<Vec3>;
  /** Along the tube, away from the junction. */
  direction: Readonly<Vec3>;
  radius: number;
}

export interface TubeJunctionOptions {
  /** About how many faces go round each tube, from 8 to 128. The default is 16. */
  segments?: number;
}

export const TUBE_SEGMENTS = { default: 16, least: 8, most: 128 };
const MOST_TUBES = 32;
/** The rings that fix an end: the surface's edge belongs to the middle one. */
const END_RINGS = [-1, 0, 1];
/** How strongly the hub is drawn to the middle of the ends, beside the tubes' axes. Parallel axes need it. */
const CENTRING = 0.05;

/**
 * A fair surface that joins three or more tubes, and meets each with its tangent plane and curvature.
 * @throws CurvedError as `createTubeJunctionCage` and `fairSurface` do
 */
export function fairTubeJunction(
  ends: readonly TubeEnd[],
  { segments, ...options }: TubeJunctionOptions & FairingOptions = {},
): FairingResult {
  return fairSurface(createTubeJunctionCage(ends, { segments }), options);
}

/**
 * A rough quad cage that joins three or more tubes, for `fairSurface` to finish. Each tube gets the part of a sphere
 * about the hub that is nearest to it, and rings of faces lead from that part's border to the tube's end.
 * @throws CurvedError for fewer than three ends, or an end that faces the hub or lies behind another
 */
export function createTubeJunctionCage(ends: readonly TubeEnd[], options: TubeJunctionOptions = {}): PolygonMesh {
  const { segments = TUBE_SEGMENTS.default } = options;
  checkEnds(ends, segments);
  const tubes = ends.map((end) => ({ ...end, direction: unit(end.direction) }));
  const hub = findHub(tubes);
  const reaches = tubes.map(({ position }) => subtract(position, hub));
  checkReaches(tubes, reaches);
  const sites = reaches.map(unit);
  const { points, loops } = findSphericalCells(sites, (2 * Math.PI) / segments);

  // A point between tubes lies about as far out as their walls do.
  const vertices = points.map((point, index) => {
    const distances = [...tubes.keys()]
      .filter((i) => loops[i].includes(index))
      .map((i) => {
        const sine = dot(point, sites[i]) > 0 ? norm(cross(point, sites[i])) : 1;
        return Math.min(tubes[i].radius / sine, Math.hypot(0.6 * norm(reaches[i]), tubes[i].radius));
      });
    return add(hub, point, distances.reduce((sum, distance) => sum + distance) / distances.length);
  });
  const faces = tubes.flatMap((tube, i) => extendTube(tube, sites[i], loops[i], points, vertices));
  return createPolygonMesh(vertices.flat(), faces);
}

/** The point nearest to all the axes, by least squares. */
function findHub(tubes: TubeEnd[]): Vec3 {
  const middle = mean(tubes.map(({ position }) => position));
  const matrix = Matrix.zeros(3, 3);
  const pull = Matrix.zeros(3, 1);
  for (const { position, direction } of tubes) {
    const axis = Matrix.columnVector(direction);
    const across = Matrix.eye(3, 3, 1 + CENTRING).sub(axis.mmul(axis.transpose()));
    matrix.add(across);
    pull.add(across.mmul(Matrix.columnVector(subtract(position, middle))));
  }
  const shift = solve(matrix, pull).getColumn(0) as Vec3;
  // Axes that nearly meet far away, or in front of an end, say little about where the junction is.
  const isBehindEnds = (hub: Vec3): boolean =>
    tubes.every(({ position, direction, radius }) => dot(subtract(position, hub), direction) > radius / 2);
  return [1, 0.5].map((part) => add(middle, shift, part)).find(isBehindEnds) ?? middle;
}

/** Adds the rings from a loop of the hub to a tube's end, and returns their faces. */
function extendTube(tube: TubeEnd, site: Vec3, loop: number[], points: Vec3[], vertices: Vec3[]): number[][] {
  const { position, direction, radius } = tube;
  const step = (2 * Math.PI) / loop.length;
  // The end's ring is turned to match the loop as well as it can, once the loop is swung onto the tube's axis.
  const halfway = unit(add(site, direction));
  const swung = loop.map((index) => rotate(rotate(points[index], site, Math.PI), halfway, Math.PI));
  const spokes = swung.map((point) => unit(add(point, direction, -dot(point, direction))));
  const turns = spokes.map((spoke, i) => angleAbout(direction, spokes[0], spoke) - i * step);
  const phase = Math.atan2(
    ...([Math.sin, Math.cos].map((f) => turns.reduce((sum, turn) => sum + f(turn), 0)) as [number, number]),
  );
  // A cubic B-spline lies inside its polygon by this factor.
  const shrinkage = (Math.sin(step / 2) / (step / 2)) ** 4;
  const rim = loop.map((_, i) => add(position, rotate(spokes[0], direction, phase + i * step), radius / shrinkage));

  const gaps = loop.map((index, i) => norm(subtract(rim[i], vertices[index])));
  const length = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
  const rows = Math.min(Math.max(4, Math.round(length / (radius * step))), 8 * loop.length);
  const spacing = length / rows;
  const blended = Array.from({ length: rows - 2 }, (_, row) => {
    const t = (row + 1) / (rows - 1);
    // A parabola from the loop that arrives along the tube.
    return loop.map((index, i) => {
      const end = add(rim[i], direction, -spacing);
      const control = add(end, direction, -norm(subtract(end, vertices[index])) / 2);
      return add(add(scale(vertices[index], (1 - t) ** 2), control, 2 * t * (1 - t)), end, t * t);
    });
  });
  const ending = END_RINGS.map((offset) => rim.map((point) => add(point, direction, offset * spacing)));
  const rings = [loop, ...[...blended, ...ending].map((ring) => ring.map((point) => vertices.push(point) - 1))];
  return rings.slice(1).flatMap((outer, row) =>
    outer.map((_, i) => {
      const next = (i + 1) % loop.length;
      return [rings[row][i], rings[row][next], outer[next], outer[i]];
    }),
  );
}

function refuse(message: string): never {
  throw new CurvedError("invalid-argument", message);
}

function checkEnds(ends: readonly TubeEnd[], segments: number): void {
  const { least, most } = TUBE_SEGMENTS;
  if (!Array.isArray(ends) || ends.length < 3 || ends.length > MOST_TUBES) {
    refuse(`A junction joins from 3 to ${MOST_TUBES} tubes. Give a list of { position, direction, radius }.`);
  }
  if (!(Number.isInteger(segments) && segments >= least && segments <= most)) {
    refuse(`The option "segments" is ${segments}. Give a whole number from ${least} to ${most}.`);
  }
  for (const [i, end] of ends.entries()) {
    if (!isPoint(end?.position)) refuse(`Tube end ${i} has no position. Give a finite [x, y, z].`);
    if (!isPoint(end.direction) || norm(end.direction) === 0) {
      refuse(`Tube end ${i} has no direction. Give a finite [x, y, z] that is not zero.`);
    }
    if (!(Number.isFinite(end.radius) && end.radius > 0)) {
      refuse(`The radius of tube end ${i} is ${end.radius}. Give a number above zero.`);
    }
  }
}

/** Seen from the hub, two ends must be at least this far apart, in radians. */
const LEAST_ANGLE = 0.05;
/** An end may lean back towards the hub until the cosine between its direction and its reach is this. */
const LEAST_COSINE = -0.2;

function checkReaches(tubes: TubeEnd[], reaches: Vec3[]): void {
  reaches.forEach((reach, i) => {
    if (!(norm(reach) > LEAST_ANGLE * tubes[i].radius)) {
      refuse(`Tube end ${i} lies in the middle of the junction. Move it out along its tube.`);
    }
    if (dot(unit(reach), tubes[i].direction) < LEAST_COSINE) {
      refuse(`Tube end ${i} faces the junction. Give the direction in which its tube leads away.`);
    }
    const other = reaches.findIndex((earlier, j) => j < i && norm(subtract(unit(earlier), unit(reach))) < LEAST_ANGLE);
    if (other >= 0) refuse(`Tube ends ${other} and ${i} lie one behind the other. Move them apart.`);
  });
}
