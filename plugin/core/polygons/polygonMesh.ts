import { CurvedError } from "../curvedError.js";

/** An edge by its two vertices, and the number of levels for which it stays sharp. From 10 up it always does. */
export type Crease = readonly [from: number, to: number, sharpness: number];
export type Corner = readonly [vertex: number, sharpness: number];

/** Open borders are smooth curves. "edge-and-corner" also pins the vertices that have only one face. */
export type BoundaryRule = "edge-only" | "edge-and-corner";

export const INFINITELY_SHARP = 10;

/** Values that ride on a mesh: texture coordinates, colours, skin weights. */
export interface PolygonAttribute {
  /** Numbers in one value. */
  size: number;
  values: Float64Array;
  /** The value at each entry of `faceVertices`, so that values may jump at seams. Without it, one value a vertex. */
  indices?: Uint32Array;
  /** Makes the values skin weights: the joint that each number belongs to. */
  joints?: Uint32Array;
}

export interface SharpFeatures {
  creases?: readonly Crease[];
  corners?: readonly Corner[];
  /** The default is "edge-only". */
  boundary?: BoundaryRule;
}

/** Faces of any number of sides, counter-clockwise from outside. */
export interface PolygonMesh extends SharpFeatures {
  positions: Float64Array;
  /** Where each face starts in `faceVertices`, and then where the last one ends. */
  faceOffsets: Uint32Array;
  faceVertices: Uint32Array;
  /** By name. "uv", "color" and "normal" mean what they do in Babylon. */
  attributes?: Map<string, PolygonAttribute>;
  /** A material's number for each face. */
  faceMaterials?: Uint32Array;
  materialNames?: string[];
  /** What was skipped or mended on the way here. */
  warnings?: string[];
}

/**
 * Makes a mesh from lists of vertex numbers, one list a face.
 * @throws CurvedError as `validatePolygonMesh` does
 */
export function createPolygonMesh(positions: ArrayLike<number>, faces: readonly (readonly number[])[]): PolygonMesh {
  const faceOffsets = new Uint32Array(faces.length + 1);
  faces.forEach((face, f) => (faceOffsets[f + 1] = faceOffsets[f] + face.length));
  const corners = faces.flat();
  checkIndices(corners, positions.length / 3, "faceVertices");
  const mesh = { positions: Float64Array.from(positions), faceOffsets, faceVertices: Uint32Array.from(corners) };
  validatePolygonMesh(mesh);
  return mesh;
}

/** The offsets of faces that all have the same number of sides. */
export function uniformOffsets(faceCount: number, sides: number): Uint32Array {
  const offsets = new Uint32Array(faceCount + 1);
  for (let f = 0; f <= faceCount; f++) offsets[f] = sides * f;
  return offsets;
}

/** The number of sides that all faces have, or 0 if they differ. */
export function commonSides(faceOffsets: Uint32Array): number {
  const sides = faceOffsets[1] ?? 3;
  for (let f = 2; f < faceOffsets.length; f++) if (faceOffsets[f] !== sides * f) return 0;
  return sides;
}

/**
 * Checks that the arrays fit together and that the numbers are finite. Faces may be degenerate or non-manifold.
 * @throws CurvedError with the code "invalid-mesh"
 */
export function validatePolygonMesh(mesh: PolygonMesh): void {
  for (const name of ["positions", "faceOffsets", "faceVertices"] as const) {
    if (typeof mesh?.[name]?.length !== "number") refuse(`The mesh has no ${name}. Give a PolygonMesh.`);
  }
  const { positions, faceOffsets, faceVertices, faceMaterials } = mesh;
  checkValues(positions, 3, "Vertex");
  const vertexCount = positions.length / 3;
  const faceCount = Math.max(faceOffsets.length - 1, 0);
  if ((faceOffsets[0] ?? 0) !== 0 || (faceOffsets[faceCount] ?? 0) !== faceVertices.length) {
    refuse(`faceOffsets must start at 0 and end at ${faceVertices.length}, the length of faceVertices.`);
  }
  for (let f = 0; f < faceCount; f++) {
    if (!(faceOffsets[f + 1] >= faceOffsets[f])) refuse(`Face ${f} ends before it starts. Give rising faceOffsets.`);
  }
  checkIndices(faceVertices, vertexCount, "faceVertices");
  if (faceMaterials && faceMaterials.length !== faceCount) refuse(`Give ${faceCount} faceMaterials, one a face.`);
  for (const [name, { size, values, indices, joints }] of mesh.attributes ?? []) {
    checkValues(values, size, `In the attribute "${name}", value`);
    if (indices) checkIndices(indices, values.length / size, `the indices of "${name}"`);
    const fits = indices ? indices.length === faceVertices.length : values.length === size * vertexCount;
    if (!fits || (joints && joints.length !== values.length)) {
      refuse(
        `The attribute "${name}" does not fit the mesh. Give a value for each vertex or an index for each corner.`,
      );
    }
  }
  validateSharpFeatures(mesh, vertexCount);
}

export function validateSharpFeatures({ creases, corners, boundary }: SharpFeatures, vertexCount: number): void {
  const check = (list: unknown, name: string, ends: number, form: string): void => {
    if (!Array.isArray(list)) refuse(`The ${name} are not a list. Give a list of ${form}.`);
    list.forEach((entry, i) => {
      if (!Array.isArray(entry) || !(entry[ends] >= 0)) refuse(`${name}[${i}] is not ${form} with sharpness from 0.`);
      checkIndices(entry.slice(0, ends), vertexCount, `${name}[${i}]`);
    });
  };
  check(creases ?? [], "creases", 2, "[from, to, sharpness]");
  check(corners ?? [], "corners", 1, "[vertex, sharpness]");
  if (boundary !== undefined && boundary !== "edge-only" && boundary !== "edge-and-corner") {
    refuse(`The boundary rule is "${boundary}". Give "edge-only" or "edge-and-corner".`);
  }
}

export function checkValues(values: ArrayLike<number>, size: number, what: string): void {
  if (values.length % size !== 0) refuse(`${what} ${Math.floor(values.length / size)} needs ${size} numbers.`);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) refuse(`${what} ${Math.floor(i / size)} holds ${values[i]}. Give finite numbers.`);
  }
}

export function checkIndices(indices: ArrayLike<number>, count: number, where: string): void {
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >>> 0 !== index || index >= count) {
      refuse(`Entry ${i} of ${where} is ${index}. Give a whole number from 0 and below ${count}.`);
    }
  }
}

function refuse(message: string): never {
  throw new CurvedError("invalid-mesh", message);
}
