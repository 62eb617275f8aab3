import { CurvedError } from "../curvedError.js";
import type { SharpFeatures } from "../polygons/polygonMesh.js";

export const NORMAL_CHOICES = ["auto", "source", "sphere", "angle", "area", "loop"] as const;

/**
 * Where the vertex normals come from. "sphere" is Max's weighting of the faces, which is exact on a sphere; "angle" and
 * "area" weight them so; "loop" takes the normals of Loop's limit surface. "auto" takes the source's unless it has none or
 * is shaded flat, and otherwise "sphere", giving way to the large faces beside a bevel.
 */
export type NormalChoice = (typeof NORMAL_CHOICES)[number];

/** Chan's four sliders. Each scales its coefficients by e to its value, from -2 to 2; the default is 0. */
export interface ShapeControls {
  /** The slope across each edge, which sets the coefficients in the faces. */
  base?: number;
  /** The four coefficients at each apex. Raising them presses the surface towards the faces. */
  faceTop?: number;
  /** The free coefficients of the edge tetrahedra. Lowering them lifts the surface over the edges. */
  edge?: number;
  /** The length of the vertex normals. Short ones keep the surface close to the mesh. */
  vertexNormal?: number;
}

/** `creases` and `corners` add to the mesh's own. Any sharpness above zero is fully sharp. */
export interface APatchOptions extends ShapeControls, SharpFeatures {
  normals?: NormalChoice;
  /**
   * Edges that bend by more than this many degrees stay sharp. Without it the source's normals decide, if they are used;
   * otherwise edges over 80 degrees stay sharp, but for loose ends of such creases in curved regions.
   */
  creaseAngle?: number;
  /** How often repair may subdivide one face before it keeps a corner or crease. From 0 to 8; the default is 4. */
  repairDepth?: number;
}

export const CONTROL_NAMES = ["base", "faceTop", "edge", "vertexNormal"] as const;
export const CONTROL_RANGE = 2;
export const DEFAULT_CREASE_ANGLE = 80;
export const DEFAULT_REPAIR_DEPTH = 4;
export const HIGHEST_REPAIR_DEPTH = 8;

/** @throws CurvedError if an option is out of range */
export function validateAPatchOptions(options: APatchOptions): void {
  const check = (name: keyof APatchOptions, low: number, high: number): void => {
    const value = options[name];
    if (value === undefined || (typeof value === "number" && value >= low && value <= high)) return;
    throw new CurvedError("invalid-argument", `${name} is ${String(value)}. Give a number from ${low} to ${high}.`);
  };
  for (const name of CONTROL_NAMES) check(name, -CONTROL_RANGE, CONTROL_RANGE);
  check("creaseAngle", 0, 180);
  check("repairDepth", 0, HIGHEST_REPAIR_DEPTH);
  if (options.normals !== undefined && !NORMAL_CHOICES.includes(options.normals)) {
    const message = `normals is "${String(options.normals)}". Give one of: ${NORMAL_CHOICES.join(", ")}.`;
    throw new CurvedError("invalid-argument", message);
  }
}
