import { CurvedError } from "../curvedError.js";
import { createAveragingStep, createDooSabinStep, createLinearStep } from "./averaging.js";
import { createButterflyStep, DEFAULT_TENSION } from "./butterfly.js";
import { createCatmullClarkStep } from "./catmullClark.js";
import type { Level } from "./level.js";
import { createLoopStep } from "./loop.js";
import type { PointMap } from "./stencilTable.js";

export const SUBDIVISION_SCHEMES = ["catmull-clark", "loop", "butterfly", "doo-sabin", "averaging"] as const;
export type SubdivisionScheme = (typeof SUBDIVISION_SCHEMES)[number];

export const DEFAULT_AVERAGINGS = 3;
export const MOST_AVERAGINGS = 20;
export const HIGHEST_TENSION = 1 / 8;

export interface SchemeOptions {
  /** The default is "loop" for a cage of triangles and "catmull-clark" for any other. */
  scheme?: SubdivisionScheme;
  /** Butterfly's tension, from 0, which keeps the cage's shape, to 1/8. The default, 1/16, is the smoothest. */
  tension?: number;
  /** How many averagings follow each doubling in the "averaging" scheme: the degree of its B-splines. The default is 3. */
  averagings?: number;
}

/** What sets a scheme apart. */
export interface Scheme {
  /** The faces that it makes. A scheme for triangles needs a cage of triangles. */
  sides: 3 | 4;
  /** The points of its meshes are those of these quads' faces; see averaging.ts. */
  dual?: boolean;
  /** Its limit is the one that `LimitSurface` knows. */
  hasLimit?: boolean;
  /** It first feels a crease one level late, so sharpness starts one higher. */
  lateCreases?: boolean;
  createStep(coarse: Level, fine: Level, fromCage: boolean): PointMap;
}

/** @throws CurvedError if an option is out of range */
export function createScheme(name: SubdivisionScheme, options: SchemeOptions): Scheme {
  const { tension = DEFAULT_TENSION, averagings = DEFAULT_AVERAGINGS } = options;
  checkRange("tension", tension, 0, HIGHEST_TENSION);
  checkRange("averagings", averagings, 1, MOST_AVERAGINGS, true);
  switch (name) {
    case "catmull-clark":
      return { sides: 4, hasLimit: true, createStep: createCatmullClarkStep };
    case "loop":
      return { sides: 3, hasLimit: true, createStep: createLoopStep };
    case "butterfly":
      return { sides: 3, createStep: (coarse) => createButterflyStep(coarse, tension) };
    case "doo-sabin":
      return { sides: 4, dual: true, lateCreases: true, createStep: createDooSabinStep };
    case "averaging":
      return {
        sides: 4,
        dual: averagings % 2 === 0,
        lateCreases: true,
        createStep: (coarse, fine, fromCage) => createAveragingStep(coarse, fine, averagings, fromCage),
      };
  }
  const known = SUBDIVISION_SCHEMES.join(", ");
  throw new CurvedError("invalid-argument", `There is no scheme "${String(name)}". Give one of: ${known}.`);
}

/** The scheme that splits faces as another does, and only interpolates linearly. */
export function linearTwinOf({ sides, dual }: Scheme): Scheme {
  return dual
    ? { sides, dual, createStep: createLinearDualStep }
    : { sides, createStep: (l) => createLinearStep(l, sides) };
}

function createLinearDualStep(coarse: Level, fine: Level): PointMap {
  return createAveragingStep(coarse, fine, 2, true);
}

export function checkRange(name: string, value: number, min: number, max: number, whole = false): void {
  if (typeof value === "number" && value >= min && value <= max && (!whole || Number.isInteger(value))) return;
  const wanted = `a ${whole ? "whole " : ""}number from ${min}${max < Infinity ? ` up to ${max}` : ""}`;
  throw new CurvedError("invalid-argument", `The option "${name}" is ${String(value)}. Give ${wanted}.`);
}
