import type { Vec3 } from "../math/bounds.js";
import { add, cross, dot, pointAt, scale, subtract } from "../math/vec3.js";
import { LeastSquares } from "./leastSquares.js";
import type { Scaffold } from "./scaffold.js";
import { directionOf, lengthOf } from "./vertexNormals.js";

/** How much the far corners of the neighbouring faces count, beside a face's own. */
const FAR_WEIGHT = 0.025;
/** Nothing on a flat face says how the quadric bends along its normal, so that is drawn this weakly towards a sphere's. */
const SPHERE_WEIGHT = 0.06;
const HIGHEST_CURVATURE = 20;
/** The monomials are 1, x, y, z, xx, xy, xz, yy, yz, zz. */
const TERMS = 10;
/** A record is the coefficients, then three axes, each divided by the face's size, and that size. */
const RECORD = TERMS + 10;

const problem = /* @__PURE__ */ new LeastSquares(TERMS);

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
    const sides = [3 * face, 3 * face + 1, 3 * face + 2];
    const longest = sides.map((h) => scaffold.chord(h)).reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
    const [size, u, w] = [lengthOf(longest), directionOf(longest), pointAt(scaffold.faceNormals, face)];
    const v = cross(w, u);
    if (sides.every((h) => dot(scaffold.guideNormal(h), w) > 1 - 1e-12)) records[RECORD * face + 3] = 1;
    else this.fitInFrame(face, [u, v, w], size);
    [u, v, w].forEach((axis, k) => records.set(scale(axis, 1 / size), RECORD * face + TERMS + 3 * k));
    records[RECORD * face + RECORD - 1] = size;
  }

  private fitInFrame(face: number, [u, v, w]: Vec3[], size: number): void {
    const { scaffold, records } = this;
    const { topology } = scaffold;
    const sides = [3 * face, 3 * face + 1, 3 * face + 2];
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
    let [squares, signed, unsigned] = [0, 0, 0];
    for (const h of sides) {
      addCorner(h, 1);
      const chord = scaffold.chord(h);
      const turn = subtract(scaffold.guideNormal(topology.next(h)), scaffold.guideNormal(h));
      const bend = dot(turn, chord) / size;
      [squares, signed, unsigned] = [squares + dot(turn, turn), signed + bend, unsigned + Math.abs(bend)];
      if (scaffold.sharp[h]) continue;
      const far = topology.prev(topology.twin[h]);
      const reach = lengthOf(subtract(scaffold.point(far), add(scaffold.point(h), chord, 0.5)));
      addCorner(far, FAR_WEIGHT * Math.min(1, (size / reach) ** 2));
    }
    // The curvature of the sphere or cylinder that turns the normals so.
    const curvature = unsigned > 1e-9 ? (squares * signed) / Math.max(unsigned, squares / HIGHEST_CURVATURE) ** 2 : 0;
    problem.add(SPHERE_WEIGHT, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, curvature / 2);
    problem.solve(records, RECORD * face);
  }
}

function axisAt(records: Float64Array, at: number, k: number): Vec3 {
  const first = at + TERMS + 3 * k;
  return [records[first], records[first + 1], records[first + 2]];
}

/** Asks for the value 0 and the given gradient at a point. */
function addPoint(x: number, y: number, z: number, gradient: Vec3, weight: number): void {
  problem.add(weight, 1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z, 0);
  problem.add(weight, 0, 1, 0, 0, 2 * x, y, z, 0, 0, 0, gradient[0]);
  problem.add(weight, 0, 0, 1, 0, 0, x, 0, 2 * y, z, 0, gradient[1]);
  problem.add(weight, 0, 0, 0, 1, 0, 0, x, 0, y, 2 * z, gradient[2]);
}
