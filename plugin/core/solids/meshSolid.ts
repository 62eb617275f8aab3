import { CurvedError } from "../curvedError.js";
import { finishSteps, type Steps } from "../job.js";
import { checkLimit } from "../limits.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { assemble, type Piece } from "./assemble.js";
import type { Filling } from "./curving/curvedCells.js";
import { checkCounts } from "./estimate.js";
import { fillBody } from "./fillBody.js";
import type { SplineModel } from "./model/splineModel.js";
import { checkApart } from "./overlap.js";
import { exactDegreeOf } from "./surface/seedSurface.js";
import { type Body, checkWatertight, type Solids, solidsOf } from "./surface/watertight.js";
import { fillSweep, sweepOf } from "./sweptCells.js";

/** The default size is the diagonal of the largest part's box over this. */
const DEFAULT_DIVISIONS = 5;
/** A mesh is exact if it is within this many times the rounding of the model's numbers: 1e-9 of its size. */
const EXACT = 100;

export interface MeshSolidOptions {
  /** The length of an edge, roughly. Edges are shorter where the shape needs it. By default a fifth of the diagonal. */
  size?: number;
  /** By default the lowest at which the mesh is exact. At a lower one, `report.distance` says how far off it is. */
  degree?: number;
  /** Fills what `createExtrusion` and `createRevolution` made with prisms, where it can. Off by default. */
  mixed?: boolean;
  /** Fills each part by itself even where parts overlap. Off by default. */
  allowOverlap?: boolean;
}

export interface SolidReport {
  size: number;
  degree: number;
  /** The lowest degree that can be exact for this model. */
  exactDegree: number;
  /** Whether the boundary is the CAD surface, to 1e-9 of the model's size. */
  exact: boolean;
  /** The largest distance found from the boundary to the CAD surface; 0 if it is exact. */
  distance: number;
  /** A proved bound of the least Jacobian over the largest, in the worst cell that is not singular. */
  minScaledJacobian: number;
  /** Cells at a cone's tip or a pole, where the surface itself makes the Jacobian touch zero. */
  singularCells: number;
}

/** A mesh of rational Bézier cells, each proved valid. */
export interface SolidMesh extends CellMesh {
  readonly report: SolidReport;
}

/**
 * Fills a watertight spline model with rational Bézier tetrahedra whose outer faces are its surface (Engvall and Evans,
 * 2016). Each named part becomes a group of cells.
 * @throws CurvedError, with the place, if the surface has a gap or crosses itself, or if no valid mesh is found
 */
export function meshSolid(model: SplineModel, options?: MeshSolidOptions): SolidMesh {
  return finishSteps(meshSolidInSteps(model, options));
}

/** @param sewn the model's solids, if the caller has them already */
export function* meshSolidInSteps(model: SplineModel, options: MeshSolidOptions = {}, sewn?: Solids): Steps<SolidMesh> {
  checkOptions(options);
  yield { stage: "Sewing the faces", fraction: 0 };
  const { bodies, warnings } = sewn ?? solidsOf(model);
  if (bodies.length === 0)
    throw new CurvedError("invalid-mesh", "The model has no faces with any area. There is nothing to fill.");
  bodies.forEach(checkWatertight);
  const sweeps = bodies.map((body) => (options.mixed ? sweepOf(body) : undefined));
  const exactDegree = bodies.reduce(
    (most, body, i) => Math.max(most, sweeps[i]?.exactDegree ?? exactDegreeOf(body)),
    1,
  );
  const { degree = exactDegree } = options;
  const size = options.size ?? bodies.reduce((most, { diagonal }) => Math.max(most, diagonal), 0) / DEFAULT_DIVISIONS;
  checkLimit("order", degree, "The cells' degree would be", "Ask for a lower `degree`");
  checkCounts(bodies, size, degree);
  const pieces: (Filling & Piece)[] = [];
  for (const [index, body] of bodies.entries()) {
    const [sweep, rounding] = [sweeps[index], EXACT * body.noise];
    const settings = { size, degree, exactDegree: exactDegreeOf(body), rounding };
    const prisms = sweep && degree >= sweep.exactDegree ? fillSweep(sweep, settings) : undefined;
    const filling = prisms ?? (yield* shareOf(index, bodies.length, fillBody(body, settings)));
    pieces.push({ origin: body.origin, name: body.part.name, ...filling });
  }
  const distance = pieces.reduce((most, piece, i) => Math.max(most, piece.distance, gapOf(bodies[i], model)), 0);
  // Below the exact degree, parts that touch do overlap a little.
  if (!options.allowOverlap && degree >= exactDegree) checkApart(pieces);
  const report: SolidReport = {
    size,
    degree,
    exactDegree,
    exact: distance === 0,
    distance,
    minScaledJacobian: pieces.reduce((least, piece) => Math.min(least, piece.minScaledJacobian), 1),
    singularCells: pieces.reduce((sum, piece) => sum + piece.singularCells, 0),
  };
  return { ...assemble(pieces, [...(model.warnings ?? []), ...warnings, ...warningsOf(report)]), report };
}

/**
 * The closed gap that makes a mesh inexact, or 0. In a CAD file, which states a tolerance, a cap's outline only
 * approximates the curve in which its plane meets the wall, and the mesh follows that curve itself.
 */
function gapOf({ gap, trimGap, noise }: Body, { tolerance }: SplineModel): number {
  const widest = tolerance === undefined ? Math.max(gap, trimGap) : gap;
  return widest > Math.max(EXACT * noise, tolerance ?? 0) ? widest : 0;
}

/** Reports some steps as one of several equal shares of the work. */
function* shareOf<T>(index: number, count: number, steps: Steps<T>): Steps<T> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield { ...step.value, fraction: (index + step.value.fraction) / count };
  }
}

function checkOptions({ size, degree }: MeshSolidOptions): void {
  const refuse = (message: string): never => {
    throw new CurvedError("invalid-argument", message);
  };
  if (size !== undefined && !(typeof size === "number" && size > 0))
    refuse(`\`size\` is ${size}. Give a length above 0.`);
  if (degree !== undefined && !(Number.isInteger(degree) && degree >= 1))
    refuse(`\`degree\` is ${degree}. Give a whole number from 1 up.`);
}

function warningsOf({ exact, distance, degree, exactDegree }: SolidReport): string[] {
  const cause =
    degree < exactDegree
      ? `Degree ${degree} is below the exact degree, ${exactDegree}.`
      : "The model's faces do not meet exactly, or run along a shared edge at different speeds.";
  return exact
    ? []
    : [`The mesh is not exact: its distance from the surface is up to ${distance.toPrecision(2)}. ${cause}`];
}
