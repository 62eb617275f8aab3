import { CurvedError } from "../../../core/curvedError.js";
import type { FairingRequest } from "../../../core/fairing/fairingJob.js";
import { checkFairingOptions, type FairingPoint, isListOf, isPoint } from "../../../core/fairing/fairingOptions.js";
import type { Vec3 } from "../../../core/math/bounds.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";
import { recoverQuads } from "../../../core/polygons/recoverQuads.js";
import { type SourceShape, weldShape } from "../polygons/sourceShape.js";
import type { FairSurfaceOptions } from "./fairSurfaceOptions.js";

/**
 * Turns the source into a cage, and the options from the source's numbers and coordinates into that cage's.
 * @throws CurvedError for an option that does not suit the source
 */
export function requestFairing(shape: SourceShape, options: FairSurfaceOptions): Omit<FairingRequest, "previews"> {
  const { fixed = [], region, through, moved = [], scaling, faceWeights, optimize, tolerance } = options;
  const { regularization, refinements, maxIterations, solver, coarseToFine } = options;
  checkFairingOptions(shape.polygons, { fixed, region, through });
  checkMoves(shape, moved);
  const { mesh, weldedVertices } = weldShape(shape);
  const cage = { ...(shape.fromBabylon ? quadsOf(mesh) : mesh), positions: mesh.positions.slice() };

  const zSign = shape.fromBabylon && !shape.rightHanded ? -1 : 1;
  const toModel = ([x, y, z]: Readonly<Vec3>): Vec3 => [x, y, zSign * z];
  const toCage = (vertex: number): number => weldedVertices[vertex];
  for (const { vertex, point } of moved) cage.positions.set(toModel(point), 3 * toCage(vertex));
  if (!optimize) return { cage, tolerance };
  const constraints = {
    fixed: [...Array.from(fixed), ...moved.map(({ vertex }) => vertex)].map(toCage),
    region: region && Array.from(region, toCage),
    through: through?.map((entry) => {
      const { point, vertex }: FairingPoint = "point" in entry ? entry : { point: entry };
      return { point: toModel(point), vertex: vertex === undefined ? vertex : toCage(vertex) };
    }),
  };
  const settings = { scaling, faceWeights, regularization, refinements, maxIterations, solver, coarseToFine };
  checkFairingOptions(cage, settings);
  return { cage, tolerance, options: { ...constraints, ...settings } };
}

/** Babylon has only triangles. Their attributes are not carried over, so seams need not keep two of them apart. */
function quadsOf({ positions, faceOffsets, faceVertices }: PolygonMesh): PolygonMesh {
  return recoverQuads({ positions, faceOffsets, faceVertices });
}

function checkMoves({ polygons }: SourceShape, moved: unknown): void {
  const count = polygons.positions.length / 3;
  const isMove = (entry: unknown): boolean => {
    const { point, vertex = -1 } = (entry ?? {}) as FairingPoint;
    return isPoint(point) && Number.isInteger(vertex) && vertex >= 0 && vertex < count;
  };
  if (Array.isArray(moved) && isListOf(moved, isMove)) return;
  const message = `A move is not usable. Give { vertex, point }: a number from 0 to ${count - 1}, and a finite [x, y, z].`;
  throw new CurvedError("invalid-argument", message);
}
