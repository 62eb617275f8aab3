import { CurvedError } from "../curvedError.js";
import type { Steps } from "../job.js";
import { norm, pointAt } from "../math/vec3.js";
import { curveCells, type CurvedCells, type Filling } from "./curving/curvedCells.js";
import { SurfaceRefiner } from "./surface/refineSurface.js";
import { seedSurface } from "./surface/seedSurface.js";
import type { Edge, Triangle } from "./surface/surfaceMesh.js";
import { type Body, describePlace } from "./surface/watertight.js";
import { fillSurface } from "./volume/conform.js";
import { Improver } from "./volume/improve.js";
import { addInteriorPoints } from "./volume/interiorPoints.js";

/** No edge is split that is shorter than this part of the body's size. */
const SHORTEST = 1e-6;
const MOST_ROUNDS = 14;
/** While the quadratic stand-in has cells less even than this, the exact cells are not worth building. */
const PROMISING = 0.08;
const ROUNDS_ON_STAND_IN = 4;
/** Once every cell is valid, so many more rounds may try to make the worst one better. */
const ROUNDS_TO_POLISH = 2;

export interface FillSettings {
  size: number;
  degree: number;
  exactDegree: number;
  /** A distance from the surface that counts as rounding. */
  rounding: number;
}

/** Names what some work is doing, each time that it pauses. */
export function* during<T>(stage: string, fraction: number, work: Generator<void, T>): Steps<T> {
  for (;;) {
    yield { stage, fraction };
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The compatible surface mesh of a body, and how many vertices refinement may give it before it counts as lost. */
export function meshSurface(
  body: Body,
  { size, exactDegree }: Pick<FillSettings, "size" | "exactDegree">,
  isFinal?: (triangle: Triangle) => boolean,
): { refiner: SurfaceRefiner; mostVertices: number } {
  const refiner = new SurfaceRefiner(seedSurface(body, size, exactDegree), size, SHORTEST * body.diagonal, isFinal);
  const budget = (): number => 20_000 + 10 * refiner.mesh.points.length;
  refiner.refine(budget() + 20 * (body.diagonal / size) ** 2);
  return { refiner, mostVertices: budget() };
}

/**
 * Fills one closed body: a linear mesh, improved, then curved and proved. Where a cell stays weak the surface is
 * refined next to it, and all is done again.
 */
export function* fillBody(body: Body, settings: FillSettings): Steps<Filling> {
  const { size, degree, rounding } = settings;
  yield { stage: "Meshing the surface", fraction: 0 };
  const { refiner, mostVertices } = meshSurface(body, settings);
  let best: CurvedCells | undefined;
  for (let round = 0, polished = 0; ; round++) {
    const fraction = 0.5 - 0.4 / (1 + round);
    const mesh = yield* during("Filling it with tetrahedra", fraction, fillSurface(refiner, body, mostVertices));
    yield* during("Filling it with tetrahedra", fraction, addInteriorPoints(mesh, refiner.mesh, size));
    const improver = new Improver(mesh, refiner.mesh, degree > 1);
    yield* during("Improving the cells", fraction, improver.improve());
    let weak =
      round < ROUNDS_ON_STAND_IN ? mesh.cells().filter((cell) => !(improver.evennessOf(cell) >= PROMISING)) : [];
    if (weak.length > 0 && refineNear(weak, improver, refiner, mostVertices)) continue;
    const cells = yield* during("Curving and proving the cells", fraction, curveCells(improver, degree, rounding));
    weak = cells.weak;
    if (cells.minScaledJacobian >= 0 && (!best || cells.minScaledJacobian > best.minScaledJacobian)) best = cells;
    const enough = weak.length === 0 || round === MOST_ROUNDS || (best && polished++ === ROUNDS_TO_POLISH);
    if (!enough && refineNear(weak, improver, refiner, mostVertices)) continue;
    if (best) return best;
    const place = describePlace(pointAt(mesh.points.data, mesh.cornersOf(weak[0])[0]), body);
    throw new CurvedError(
      "no-solution",
      `No valid cells were found near ${place}. The surface folds there, has no normal, or meets another at an angle ` +
        "of zero. Mend it at that place, or try another size or degree.",
    );
  }
}

/** Splits the most curved surface edge of each cell, or else at its corners. Returns whether any could be split. */
function refineNear(cells: number[], { mesh }: Improver, refiner: SurfaceRefiner, mostVertices: number): boolean {
  const surface = refiner.mesh;
  if (surface.points.length > mostVertices) return false;
  const atVertex = surface.points.map((): Edge[] => []);
  for (const edge of surface.edges.values()) for (const end of [edge.a, edge.b]) atVertex[end].push(edge);
  const urgency = (edge: Edge): number => norm(surface.shapeOf(edge).bulge) + 1e-4 * surface.lengthOf(edge);
  const choices = cells.map((cell) => {
    const corners = mesh.cornersOf(cell);
    const touching = corners.flatMap((vertex) => atVertex[vertex] ?? []);
    const own = touching.filter(({ a, b }) => corners.includes(a) && corners.includes(b));
    return (own.length > 0 ? own : touching).sort((a, b) => urgency(b) - urgency(a));
  });
  const changed =
    choices.filter((edges) => edges.some((edge) => !surface.has(edge) || refiner.split({ edge }))).length > 0;
  refiner.refine(mostVertices);
  return changed;
}
