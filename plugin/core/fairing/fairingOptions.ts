import { CurvedError } from "../curvedError.js";
import type { Vec3 } from "../math/bounds.js";
import { type PolygonMesh, validatePolygonMesh } from "../polygons/polygonMesh.js";

/** A point that the surface must pass through. */
export interface FairingPoint {
  point: Readonly<Vec3>;
  /** The patch corner that belongs to this vertex goes there. Without it, the nearest place of the cage's surface does. */
  vertex?: number;
}

export interface FairingOptions {
  /** Vertices that stay where they are, beside those within two edges of the boundary. */
  fixed?: ArrayLike<number>;
  /** If given, only these vertices may move: the region to fair. */
  region?: ArrayLike<number>;
  /** Points that the surface passes through exactly. */
  through?: readonly (Readonly<Vec3> | FairingPoint)[];
  /** The surface is faired as if x, y and z were multiplied by these. Scale an axis down to straighten it along that axis. */
  scaling?: Readonly<Vec3>;
  /** C, the weight of Q. Less gives a fairer shape, and takes more iterations. The default is 0.01. */
  regularization?: number;
  /** For each face of the cage, a factor of that weight. */
  faceWeights?: ArrayLike<number>;
  /** Rounds of refinement beyond those that the cage needs. The surface's edge stays where it is. */
  refinements?: number;
  /** The cage of an earlier result, with the same faces and refinements, to start from. */
  start?: Pick<PolygonMesh, "positions">;
  /** The most Hessians to compute. The default is 100. */
  maxIterations?: number;
  /** One sparse Cholesky factor, or overlapping blocks with conjugate gradients. By default it is chosen by size. */
  solver?: "auto" | "direct" | "blocks";
  /** Whether to start from the coarser cage, where this one is a refinement. By default it is chosen by size. */
  coarseToFine?: boolean;
}

export const DEFAULT_REGULARIZATION = 0.01;
export const DEFAULT_FAIRING_ITERATIONS = 100;

const isPositive = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
const isWhole = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

export function isListOf(list: unknown, accepts: (item: unknown) => boolean, length?: number): boolean {
  const found = typeof list === "object" ? (list as ArrayLike<unknown> | null)?.length : undefined;
  return isWhole(found) && found === (length ?? found) && Array.prototype.findIndex.call(list, (x) => !accepts(x)) < 0;
}

export const isPoint = (value: unknown): boolean => isListOf(value, Number.isFinite, 3);

/** @throws CurvedError for a cage that is not valid, or an option that does not suit it */
export function checkFairingOptions(cage: PolygonMesh, options: FairingOptions): void {
  validatePolygonMesh(cage);
  const vertexCount = cage.positions.length / 3;
  const faceCount = cage.faceOffsets.length - 1;
  const isVertex = (value: unknown): boolean => isWhole(value) && (value as number) < vertexCount;
  const isThrough = (value: unknown): boolean => {
    const { point, vertex } = (value ?? {}) as FairingPoint;
    return isPoint(value) || (isPoint(point) && (vertex === undefined || isVertex(vertex)));
  };
  const vertices = `a list of vertex numbers from 0 to ${vertexCount - 1}`;
  type Demand = [wanted: string, accepts: (value: unknown) => boolean, acceptsItem?: (item: unknown) => boolean];
  const demands: Record<keyof FairingOptions, Demand> = {
    fixed: [vertices, (value) => isListOf(value, isVertex), isVertex],
    region: [vertices, (value) => isListOf(value, isVertex), isVertex],
    through: ["a list of finite [x, y, z], or of { point, vertex }", (value) => isListOf(value, isThrough), isThrough],
    scaling: ["three numbers above zero", (value) => isListOf(value, isPositive, 3), isPositive],
    regularization: ["a number above zero", isPositive],
    faceWeights: [`${faceCount} numbers above zero`, (value) => isListOf(value, isPositive, faceCount), isPositive],
    refinements: ["a whole number from 0", isWhole],
    start: ["an earlier result's cage", (value) => isListOf((value as PolygonMesh)?.positions, Number.isFinite)],
    maxIterations: ["a whole number from 0", isWhole],
    solver: ['"auto", "direct" or "blocks"', (value) => value === "auto" || value === "direct" || value === "blocks"],
    coarseToFine: ["true or false", (value) => typeof value === "boolean"],
  };
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(demands, name)) {
      const known = Object.keys(demands).join(", ");
      throw new CurvedError("invalid-argument", `There is no option "${name}". The options are: ${known}.`);
    }
    const [wanted, accepts, acceptsItem] = demands[name as keyof FairingOptions];
    if (value === undefined || accepts(value)) continue;
    const entry =
      acceptsItem && value instanceof Object ? Array.from(value).findIndex((item) => !acceptsItem(item)) : -1;
    const shown = (item: unknown): string => (item instanceof Object ? "not usable" : String(item));
    const fault =
      entry < 0 ? `The option "${name}" is ${shown(value)}` : `Entry ${entry} of "${name}" is ${shown(value[entry])}`;
    throw new CurvedError("invalid-argument", `${fault}. Give ${wanted}.`);
  }
}
