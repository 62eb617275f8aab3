import { CurvedError } from "../../curvedError.js";
import type { Vec3 } from "../../math/bounds.js";
import { add, norm } from "../../math/vec3.js";
import { conicThrough, createArc, createPolyline, quarterSteps } from "./curves.js";
import { checkSplineModel, createSplineModel } from "./splineModel.js";
import type { Motion, NurbsCurve, PlanarCap, SplineFace, SplineModel } from "./splineModel.js";
import { endOfPath, mapFace, sweepCurve } from "./sweeps.js";

/** The loops of a flat profile: its outline and any holes. A loop is one closed curve, or curves end to end. */
export type Profile = readonly (NurbsCurve | readonly NurbsCurve[])[];

const ORIGIN: Vec3 = [0, 0, 0];
const FULL_TURN = 2 * Math.PI;

export function createCap(profile: Profile, name?: string): PlanarCap {
  const cap: PlanarCap = { kind: "cap", name, loops: profile?.map((loop) => [loop].flat()) };
  createSplineModel([cap]);
  return cap;
}

/** The solid that a flat profile sweeps out along a vector, which need not be normal to it. */
export function createExtrusion(profile: Profile, direction: Vec3): SplineModel {
  checkPositive({ "length of the direction": norm(direction) });
  return sweep(createCap(profile, "the first cap"), { direction }, false);
}

export interface RevolutionOptions {
  /** A point of the axis; the origin by default. */
  origin?: Vec3;
  /** The z axis by default. */
  axis?: Vec3;
  /** In radians; a full turn by default. */
  angle?: number;
}

/** The solid that a flat profile sweeps out about an axis in its plane. It may touch the axis, but not cross it. */
export function createRevolution(profile: Profile, options: RevolutionOptions = {}): SplineModel {
  const { origin = ORIGIN, axis = [0, 0, 1], angle = FULL_TURN } = options;
  checkPositive({ "length of the axis": norm(axis) });
  return sweep(createCap(profile, "the first cap"), { origin, axis, angle }, Math.abs(angle) > FULL_TURN - 1e-9);
}

function sweep(profile: PlanarCap, motion: Motion, closed: boolean): SplineModel {
  const faces: SplineFace[] = profile.loops
    .flat()
    .map((curve, i) => ({ ...sweepCurve(curve, motion), name: `wall ${i}` }));
  if (!closed) faces.push(profile, { ...mapFace(profile, (point) => endOfPath(point, motion)), name: "the last cap" });
  return checkSplineModel({ parts: [{ faces, sweep: { profile, motion } }] });
}

/** A capped cylinder that stands on `base` along the z axis; with an `innerRadius`, a pipe. */
export function createCylinder(options: {
  radius: number;
  height: number;
  innerRadius?: number;
  base?: Vec3;
}): SplineModel {
  const { radius, height, innerRadius = 0, base = ORIGIN } = options;
  checkPositive({ radius, height, "wall's thickness": radius - innerRadius });
  const circles = (innerRadius ? [radius, innerRadius] : [radius]).map((r) => createArc({ radius: r, centre: base }));
  return createExtrusion(circles, [0, 0, height]);
}

/** A cone that stands on `base` along the z axis; with a `topRadius`, a frustum. */
export function createCone(options: { radius: number; height: number; topRadius?: number; base?: Vec3 }): SplineModel {
  const { radius, height, topRadius = 0, base = ORIGIN } = options;
  checkPositive(topRadius ? { radius, height, topRadius } : { radius, height });
  const top = add(base, [0, 0, height]);
  const side = createPolyline([add(base, [radius, 0, 0]), add(top, [topRadius, 0, 0])]);
  const caps = [createCap([createArc({ radius, centre: base })], "the base")];
  if (topRadius) caps.push(createCap([createArc({ radius: topRadius, centre: top })], "the top"));
  return createSplineModel([sweepCurve(side, { origin: base, axis: [0, 0, 1], angle: FULL_TURN }), ...caps]);
}

/** One biquadratic patch, with its poles on the z axis. */
export function createSphere({ radius, centre = ORIGIN }: { radius: number; centre?: Vec3 }): SplineModel {
  checkPositive({ radius });
  const meridian = conicThrough(centre, [0, 0, -radius], [radius, 0, 0], quarterSteps(0, Math.PI));
  return createSplineModel([sweepCurve(meridian, { origin: centre, axis: [0, 0, 1], angle: FULL_TURN })]);
}

/** A ring about the z axis. `radius` reaches to the middle of the tube. */
export function createTorus(options: { radius: number; tubeRadius: number; centre?: Vec3 }): SplineModel {
  const { radius, tubeRadius, centre = ORIGIN } = options;
  checkPositive({ tubeRadius, "hole's radius": radius - tubeRadius });
  const section = createArc({ radius: tubeRadius, centre: add(centre, [radius, 0, 0]), normal: [0, -1, 0] });
  return createRevolution([section], { origin: centre });
}

/** One part with the shells of all the models. A shell that lies inside another becomes a void. */
export function joinShells(...models: SplineModel[]): SplineModel {
  const faces = models.flatMap((model, index) =>
    checkSplineModel(model)
      .parts.flatMap((part) => part.faces)
      .map((face, i) => ({ ...face, name: `${face.name ?? `face ${i}`} of model ${index}` })),
  );
  return { ...models[0], parts: [{ faces }] };
}

function checkPositive(lengths: Record<string, number>): void {
  for (const [name, value] of Object.entries(lengths)) {
    if (!(value > 0 && value < Infinity))
      throw new CurvedError("invalid-argument", `The ${name} is ${value}. It must be above 0.`);
  }
}
