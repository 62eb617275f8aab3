import { elevate } from "../math/bernsteinAlgebra.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { domains } from "../math/domain.js";
import { GrowingArray } from "../math/growingArray.js";
import { cross, dot, norm, subtract, unit } from "../math/vec3.js";
import { ControlPoints } from "./curving/controlPoints.js";
import { type Filling, WEAK } from "./curving/curvedCells.js";
import { proveCell } from "./curving/proof.js";
import { Reconstruction } from "./curving/reconstruction.js";
import { type FillSettings, meshSurface } from "./fillBody.js";
import { type Homogeneous, mix, toPoint } from "./model/bezier.js";
import { extractCurve } from "./model/extraction.js";
import type { Motion } from "./model/splineModel.js";
import { pathOf } from "./model/sweeps.js";
import type { SurfaceRefiner } from "./surface/refineSurface.js";
import { exactDegreeOf } from "./surface/seedSurface.js";
import type { Triangle } from "./surface/surfaceMesh.js";
import { type Body, sewPart } from "./surface/watertight.js";

const MOST_ROUNDS = 8;

/** A body's profile, and its motion relative to the profile's origin. */
export interface Sweep {
  profile: Body;
  motion: Motion;
  /** Of the prisms: that of the profile's curves or of the motion, which is less than tetrahedra need. */
  exactDegree: number;
}

const velocityAt = (point: Vec3, motion: Motion): Vec3 =>
  "direction" in motion
    ? motion.direction
    : (cross(unit(motion.axis), subtract(point, motion.origin)).map((x) => x * motion.angle) as Vec3);

/** Nothing unless the body was made by a sweep, and its profile stays clear of any axis. */
export function sweepOf({ part: { sweep } }: Body): Sweep | undefined {
  if (!sweep) return undefined;
  const profile = sewPart({ faces: [sweep.profile] });
  const turns = "axis" in sweep.motion;
  const motion =
    "axis" in sweep.motion ? { ...sweep.motion, origin: subtract(sweep.motion.origin, profile.origin) } : sweep.motion;
  const [{ plane, sides }] = profile.facets;
  const speeds = sides
    .flat()
    .filter((point) => point[3] > 0)
    .map((point) => dot(velocityAt(toPoint(point), motion), plane!.normal));
  const clear = [1, -1].some((sign) => speeds.every((speed) => sign * speed > 1e-6 * profile.diagonal));
  return clear ? { profile, motion, exactDegree: Math.max(exactDegreeOf(profile), turns ? 2 : 1) } : undefined;
}

/** Layers of prisms: each is a Bézier triangle of the profile times a span of the motion. Nothing if one stays weak. */
export function fillSweep(sweep: Sweep, { size, degree }: FillSettings): (Filling & { origin: Vec3 }) | undefined {
  const { refiner, mostVertices } = meshSurface(sweep.profile, { size, exactDegree: exactDegreeOf(sweep.profile) });
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { filling, weak } = stackPrisms(sweep, refiner, size, degree);
    if (weak.length === 0) return { ...filling, origin: sweep.profile.origin };
    for (const edge of weak.flatMap((triangle) => refiner.mesh.edgesOf(triangle))) refiner.split({ edge });
    refiner.refine(mostVertices);
  }
  return undefined;
}

function stackPrisms(
  { motion }: Sweep,
  { mesh }: SurfaceRefiner,
  size: number,
  degree: number,
): { filling: Filling; weak: Triangle[] } {
  const flat = new ControlPoints(mesh.points.flat(), degree, new Reconstruction(mesh, degree, Infinity).bend);
  const triangles = [...mesh.triangles];
  const bases = triangles.map(({ corners }) => {
    const vertices = corners.map(({ vertex }) => vertex);
    return flat.nodesOf(
      dot(mesh.normalOf(corners), velocityAt(mesh.points[vertices[0]], motion)) > 0 ? vertices : vertices.reverse(),
    );
  });
  const length = mesh.points.reduce((most, point) => Math.max(most, norm(velocityAt(point, motion))), 0);
  const angle = "axis" in motion ? Math.abs(motion.angle) : 0;
  const layers = Math.max(1, Math.ceil(length / size - 0.2), Math.ceil(angle / (Math.PI / 3) - 1e-9));
  const levels = layers * degree + (angle > 2 * Math.PI - 1e-9 ? 0 : 1);
  const points = new Float64Array(4 * flat.count * levels);
  for (let node = 0; node < flat.count; node++) {
    const own = flat.values.data.subarray(4 * node, 4 * node + 4);
    const path = levelsOf(toPoint(own), motion, layers, degree);
    for (let level = 0; level < levels; level++) points.set(mix(own[3], path[level]), 4 * (level * flat.count + node));
  }
  const space = BernsteinSpace.of(domains.prism, degree);
  const nodes = new GrowingArray(Uint32Array);
  for (let layer = 0; layer < layers; layer++) {
    for (const base of bases) {
      for (let k = 0; k <= degree; k++)
        for (const node of base) nodes.push(((layer * degree + k) % levels) * flat.count + node);
    }
  }
  // The other layers are the first one, moved.
  let least = 1;
  const weak = triangles.filter((_, cell) => {
    const net = Float64Array.from(
      { length: 4 * space.size },
      (_, at) => points[4 * nodes.data[cell * space.size + (at >> 2)] + (at & 3)],
    );
    const scaled = proveCell(space, net, Math.max(least, WEAK));
    least = Math.min(least, scaled);
    return !(scaled >= WEAK);
  });
  return {
    filling: {
      points,
      blocks: [{ space, nodes: nodes.finish() }],
      distance: 0,
      minScaledJacobian: least,
      singularCells: 0,
    },
    weak,
  };
}

/** The control points of a point's path through all the layers. */
function levelsOf(point: Vec3, motion: Motion, layers: number, degree: number): Homogeneous[] {
  const steps = Array.from({ length: layers + 1 }, (_, layer) => layer / layers);
  const spans =
    "axis" in motion
      ? extractCurve(
          pathOf(
            point,
            motion,
            steps.map((s) => s * motion.angle),
          ),
          [0, 0, 0],
        )
      : steps
          .slice(1)
          .flatMap((end, i) => extractCurve({ ...pathOf(point, motion), range: [steps[i], end] }, [0, 0, 0]));
  const target = BernsteinSpace.of(domains.line, degree);
  return spans.flatMap((span, layer) => {
    const space = BernsteinSpace.of(domains.line, span.length - 1);
    const columns = [0, 1, 2, 3].map(
      (c) => elevate({ space, coefficients: Float64Array.from(span, (h) => h[c]) }, target).coefficients,
    );
    return Array.from({ length: degree + 1 }, (_, k) => columns.map((column) => column[k]) as Homogeneous).slice(
      layer ? 1 : 0,
    );
  });
}
