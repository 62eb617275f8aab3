import type { Vec3 } from "./bounds.js";

// Arithmetic on single vectors, for code that is written to be read: each result is a new array.

type Vector = Readonly<Vec3>;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.hypot(a[0], a[1], a[2]);
export const scale = (a: Vector, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const unit = (a: Vector): Vec3 => scale(a, 1 / norm(a));
export const subtract = (a: Vector, b: Vector): Vec3 => add(a, b, -1);

/** a + factor b */
export function add(a: Vector, b: Vector, factor = 1): Vec3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function cross(a: Vector, b: Vector): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function mean(vectors: readonly Vector[]): Vec3 {
  return vectors.reduce<Vec3>((sum, vector) => add(sum, vector, 1 / vectors.length), [0, 0, 0]);
}

/** Turns a vector counter-clockwise about a unit axis. */
export function rotate(a: Vector, axis: Vector, angle: number): Vec3 {
  const turned = add(scale(a, Math.cos(angle)), cross(axis, a), Math.sin(angle));
  return add(turned, axis, dot(axis, a) * (1 - Math.cos(angle)));
}

/** The angle from a to b, counter-clockwise about a unit axis, in (-π, π]. */
export function angleAbout(axis: Vector, a: Vector, b: Vector): number {
  return Math.atan2(dot(axis, cross(a, b)), dot(a, b) - dot(axis, a) * dot(axis, b));
}

export function pointAt(positions: ArrayLike<number>, index: number): Vec3 {
  return [positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]];
}
