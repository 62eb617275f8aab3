import type { Vec3 } from "../../math/bounds.js";
import { add, cross, dot, norm, scale, subtract, unit } from "../../math/vec3.js";
import { perpendicularTo } from "../../solids/model/curves.js";
import type { Entity, Value } from "./exchangeFile.js";

export interface Frame {
  origin: Vec3;
  x: Vec3;
  y: Vec3;
  z: Vec3;
}

/** The coordinates of a CARTESIAN_POINT or a DIRECTION. */
export function coordinatesOf(entity: Entity): Vec3 {
  const [x, y, z = 0] = entity.list(entity.values[1]);
  return [entity.number(x), entity.number(y), entity.number(z)];
}

export function directionOf(entity: Entity): Vec3 {
  const direction = coordinatesOf(entity);
  return norm(direction) > 0 ? unit(direction) : entity.fail("has no length.");
}

export const vectorOf = (entity: Entity): Vec3 => scale(directionOf(entity.child(1)), entity.numberAt(2));

/** An AXIS1_PLACEMENT or an AXIS2_PLACEMENT_3D. */
export function frameOf(entity: Entity): Frame {
  return frameFrom(entity, entity.values[1], entity.values[2], entity.values[3]);
}

export function frameFrom(owner: Entity, origin: Value, axis: Value, reference: Value): Frame {
  const z: Vec3 = axis ? directionOf(owner.follow(axis)) : [0, 0, 1];
  const hint: Vec3 = reference ? directionOf(owner.follow(reference)) : [1, 0, 0];
  const x = norm(cross(z, hint)) > 1e-12 ? unit(add(hint, z, -dot(hint, z))) : perpendicularTo(z);
  return { origin: coordinatesOf(owner.follow(origin)), x, y: cross(z, x), z };
}

export function intoFrame({ origin, x, y, z }: Frame, point: Vec3): Vec3 {
  const offset = subtract(point, origin);
  return [dot(offset, x), dot(offset, y), dot(offset, z)];
}

export function outOfFrame({ origin, x, y, z }: Frame, point: Vec3): Vec3 {
  return add(add(add(origin, x, point[0]), y, point[1]), z, point[2]);
}
