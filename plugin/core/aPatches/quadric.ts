import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import type { Scaffold } from "./scaffold.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** How much the far corners of the neighbouring faces count, beside a face's own. */
const FAR_WEIGHT = 0.05;
/** Nothing on a flat face says how the quadric bends along its normal, so that is drawn this weakly towards a sphere's. */
const SPHERE_WEIGHT = 0.02;
/** The monomials are 1, x, y, z, xx, xy, xz, yy, yz, zz. */
const TERMS = 10;
/** A record is the coefficients, then three axes, each divided by the face's size, and that size. */
const RECORD = TERMS + 10;

const matrix = /* @__PURE__ */ new Float64Array(TERMS * (TERMS + 1));
const row = /* @__PURE__ */ new Float64Array(TERMS + 1);

/** For each face, the least-squares quadric through its points and normals, and weakly through its neighbours'. */
export class Quadrics {
  private readonly records: Float64Array;

  public constructor(private readonly scaffold: Scaffold) {
    this.records = new Float64Array(RECORD * scaffold.topology.faceCount);
    for (let f = 0; f < scaffold.topology.faceCount; f++) if (!scaffold.isBare(f)) this.fit(f);
  }

  /** A face's quadric and its gradient at a point. */
  public evaluate(face: number, point: Vec3): { value: number; gradient: Vec3 } {
    const c = this.records;
    const at = RECORD * face;
    const [u, v, w] = [axisAt(c, at, 0), axisAt(c, at, 1), axisAt(c, at, 2)];
    const offset = subtract(point, this.scaffold.point(3 * face));
    const [x, y, z, size] = [dot(u, offset), dot(v, offset), dot(w, offset), c[at + RECORD - 1]];
    const dx = c[at + 1] + 2 * c[at + 4] * x + c[at + 5] * y + c[at + 6] * z;
    const dy = c[at + 2] + c[at + 5] * x + 2 * c[at + 7] * y + c[at + 8] * z;
    const dz = c[at + 3] + c[at + 6] * x + c[at + 8] * y + 2 * c[at + 9] * z;
    const value = c[at] + ((c[at + 1] + dx) * x + (c[at + 2] + dy) * y + (c[at + 3] + dz) * z) / 2;
    return { value: size * value, gradient: add(add(scale(u, size * dx), v, size * dy), w, size * dz) };
  }

  private fit(face: number): void {
    const { scaffold, records } = this;
    const { topology } = scaffold;
    const sides = [3 * face, 3 * face + 1, 3 * face + 2];
    const longest = sides.map((h) => scaffold.chord(h)).reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
    const [size, u, w] = [lengthOf(longest), directionOf(longest), pointAt(scaffold.faceNormals, face)];
    const v = cross(w, u);
    const origin = scaffold.point(3 * face);
    const addCorner = (h: number, weight: number): void => {
      const [offset, normal] = [scale(subtract(scaffold.point(h), origin), 1 / size), scaffold.guideNormal(h)];
      addPoint(
        dot(u, offset),
        dot(v, offset),
        dot(w, offset),
        [dot(u, normal), dot(v, normal), dot(w, normal)],
        weight,
      );
    };
    matrix.fill(0);
    let [cubes, squares] = [0, 1e-30];
    for (const h of sides) {
      addCorner(h, 1);
      const chord = scaffold.chord(h);
      const turn = subtract(scaffold.guideNormal(topology.next(h)), scaffold.guideNormal(h));
      const curvature = (size * dot(turn, chord)) / dot(chord, chord);
      [cubes, squares] = [cubes + curvature ** 3, squares + curvature ** 2];
      if (scaffold.sharp[h]) continue;
      const far = topology.prev(topology.twin[h]);
      addCorner(far, FAR_WEIGHT * Math.min(1, (size / lengthOf(scaffold.chord(far))) ** 2));
    }
    setRow(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, cubes / squares / 2);
    addRow(SPHERE_WEIGHT, 9);
    solve(records, RECORD * face);
    [u, v, w].forEach((axis, k) => records.set(scale(axis, 1 / size), RECORD * face + TERMS + 3 * k));
    records[RECORD * face + RECORD - 1] = size;
  }
}

function axisAt(records: Float64Array, at: number, k: number): Vec3 {
  const first = at + TERMS + 3 * k;
  return [records[first], records[first + 1], records[first + 2]];
}

/** Asks for the value 0 and the given gradient at a point. */
function addPoint(x: number, y: number, z: number, gradient: Vec3, weight: number): void {
  setRow(1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z, 0);
  addRow(weight, 0);
  setRow(0, 1, 0, 0, 2 * x, y, z, 0, 0, 0, gradient[0]);
  addRow(weight, 1);
  setRow(0, 0, 1, 0, 0, x, 0, 2 * y, z, 0, gradient[1]);
  addRow(weight, 2);
  setRow(0, 0, 0, 1, 0, 0, x, 0, y, 2 * z, gradient[2]);
  addRow(weight, 3);
}

function setRow(...values: number[]): void {
  for (let i = 0; i <= TERMS; i++) row[i] = values[i];
}

/** Adds the row to the upper triangle of the normal equations. */
function addRow(weight: number, first: number): void {
  for (let i = first; i < TERMS; i++) {
    const factor = weight * weight * row[i];
    if (factor !== 0) for (let j = i; j <= TERMS; j++) matrix[(TERMS + 1) * i + j] += factor * row[j];
  }
}

/** Symmetric elimination. An unknown whose pivot is lost to rounding, as across a sliver, is left at zero. */
function solve(target: Float64Array, at: number): void {
  const width = TERMS + 1;
  for (let i = 0; i < TERMS; i++) row[i] = 1e-13 * matrix[width * i + i];
  for (let i = 0; i < TERMS; i++) {
    if (!(matrix[width * i + i] > row[i])) matrix[width * i + i] = Infinity;
    for (let k = i + 1; k < TERMS; k++) {
      const factor = matrix[width * i + k] / matrix[width * i + i];
      for (let j = k; j <= TERMS; j++) matrix[width * k + j] -= factor * matrix[width * i + j];
    }
  }
  for (let i = TERMS - 1; i >= 0; i--) {
    let sum = matrix[width * i + TERMS];
    for (let j = i + 1; j < TERMS; j++) sum -= matrix[width * i + j] * target[at + j];
    target[at + i] = sum / matrix[width * i + i];
  }
}
