import { CurvedError } from "../curvedError.js";
import { extractClip, extractIsosurface, extractSlice } from "../extraction/cuts/cuts.js";
import type { CutSurface } from "../extraction/cuts/cutBuilder.js";
import { extractLines } from "../extraction/edges.js";
import type { CellPoints, ExtractionOptions } from "../extraction/extraction.js";
import { extractSkin } from "../extraction/skin.js";
import type { CellSurface } from "../extraction/surfaceBuilder.js";
import { CellFunction } from "../mesh/cellFunction.js";
import { type CellMesh, typeOfCell } from "../mesh/cellMesh.js";
import { selectPieces } from "../mesh/cellSelection.js";
import { shrinkCells, warpMesh } from "../mesh/deform.js";
import { getField, timesOf } from "../mesh/field.js";
import { fieldRange } from "../mesh/fieldRange.js";
import { boundsOfMesh } from "../mesh/meshBounds.js";
import { piecesOf } from "../mesh/pieces.js";
import { AdaptiveTessellator } from "../tessellation/adaptiveTessellator.js";
import { createFieldMetric } from "../tessellation/edgeMetrics.js";
import { ReplayingTessellator } from "../tessellation/replayingTessellator.js";
import type { EdgeErrorMetric, Tessellator } from "../tessellation/tessellator.js";
import { resolveTolerance } from "../tessellation/tolerance.js";
import { COLOR_STEPS } from "./colorMaps.js";
import { MAX_SHADER_ORDER } from "./patchRecords.js";
import { isLinear, planeOf, type ViewOptions } from "./viewOptions.js";

/** Segments, or for a mesh of nothing but points the points themselves. */
export interface ViewCurves extends CellPoints {
  indices: Uint32Array;
}

export interface ViewShape {
  surface: CellSurface;
  /** Free line cells, or the curves that a cut makes in surface cells. */
  curves: ViewCurves;
  /** Whether the backs of its triangles can be seen. */
  open: boolean;
}

/** A warped mesh is tessellated for at most this many of its steps, spread evenly. */
const MOST_POSES = 16;

/** The mesh as it is shown: warped, and its cells shrunk. */
export function poseOf(mesh: CellMesh, { warp, warpScale, step, shrink = 1 }: ViewOptions): CellMesh {
  const warped = warp === undefined ? mesh : warpMesh(mesh, { field: warp, scale: warpScale, step });
  return shrink < 1 ? shrinkCells(warped, shrink) : warped;
}

/** Whether the shaders cannot evaluate the field, so that the triangles must follow it. */
export function needsFieldMetric(mesh: CellMesh, options: ViewOptions): boolean {
  const field = options.field === undefined ? undefined : mesh.fields.get(options.field);
  if (!field || field.association === "cell" || isLinear(options)) return false;
  const { types } = field.layout ?? mesh;
  return (
    types.some(({ space }) => space.order > MAX_SHADER_ORDER) ||
    [...types, ...mesh.types].some((type) => type.nonPolynomial)
  );
}

/** For a mesh that is warped through its steps: one tessellation that suits them all. */
export function tessellatorForSteps(mesh: CellMesh, options: ViewOptions): Tessellator | undefined {
  const { warp, tessellator, metric, cut = "none" } = options;
  const moves = warp !== undefined && getField(mesh, warp).steps.length > 1;
  if (!moves || cut !== "none" || isLinear(options) || needsFieldMetric(mesh, options)) return undefined;
  const last = timesOf(mesh).length - 1;
  const count = Math.min(MOST_POSES - 1, last);
  const poses = Array.from({ length: count + 1 }, (_, i) =>
    poseOf(mesh, { ...options, step: Math.round((i * last) / count) }),
  );
  return new ReplayingTessellator(tessellator ?? new AdaptiveTessellator({ metric, poses }));
}

export function extractionOptionsOf(mesh: CellMesh, options: ViewOptions): ExtractionOptions {
  const { cells, group, tessellator, shrink = 1 } = options;
  const tolerance = resolveTolerance(options.tolerance, boundsOfMesh(mesh));
  return {
    cells,
    group,
    tolerance,
    tessellator: isLinear(options) ? null : tessellator,
    ...(shrink < 1 && { weld: false }),
  };
}

/** Where no skin is shown for it to lie on, a coarse tolerance for a cut does not make the outline angular. */
export function outlineOptionsOf(mesh: CellMesh, options: ViewOptions): ExtractionOptions {
  const given = extractionOptionsOf(mesh, options);
  if (options.cut !== "slice" && options.cut !== "isosurface") return given;
  return { ...given, tolerance: Math.min(given.tolerance!, resolveTolerance(undefined, boundsOfMesh(mesh))) };
}

/** @param pose `poseOf(mesh, options)` */
export function buildViewShape(mesh: CellMesh, pose: CellMesh, options: ViewOptions, steady?: Tessellator): ViewShape {
  const { cut = "none" } = options;
  const metric = options.metric ?? (needsFieldMetric(mesh, options) ? metricOfField(mesh, options) : undefined);
  const own = { ...extractionOptionsOf(mesh, options), metric, ...(steady && { tessellator: steady }) };
  if (cut === "slice") return openCut(extractSlice(pose, { ...own, ...planeOf(mesh, options) }));
  if (cut === "isosurface") return openCut(extractIsosurface(pose, { ...own, ...isoLevelOf(mesh, options) }));
  if (cut === "cells") own.cells = cellsBehind(mesh, pose, options);
  const surface = cut === "clip" ? extractClip(pose, { ...own, ...planeOf(mesh, options) }) : extractSkin(pose, own);
  const { mesh: pieces } = piecesOf(pose);
  const open = surface.pieces.some((piece) => typeOfCell(pieces, piece).dimension === 2);
  const lineCells = cut === "clip" ? cellsBehind(mesh, pose, options) : own.cells;
  const curves =
    mesh.dimension === 0 ? pointsOf(pose, own) : extractLines(pose, { ...own, cells: lineCells, free: true });
  return { surface, curves, open };
}

function openCut(surface: CutSurface): ViewShape {
  const { positions, parametric, cells, pieces, segments } = surface;
  if (segments.length === 0) return { surface, curves: noCurves(), open: true };
  const none = { ...noCurves(), normals: new Float32Array(0), faces: new Int8Array(0) };
  return { surface: none, curves: { positions, parametric, cells, pieces, indices: segments }, open: true };
}

function noCurves(): ViewCurves {
  const [doubles, integers] = [new Float64Array(0), new Uint32Array(0)];
  return { positions: doubles, parametric: doubles, cells: integers, pieces: integers, indices: integers };
}

function pointsOf(whole: CellMesh, options: ExtractionOptions): ViewCurves {
  const { mesh, parents } = piecesOf(whole);
  const [pieces] = selectPieces(whole, options);
  const coordinateOf = (i: number): number =>
    mesh.positions[3 * mesh.cellNodes[mesh.cellOffsets[pieces[Math.floor(i / 3)]]] + (i % 3)];
  return {
    positions: Float64Array.from({ length: 3 * pieces.length }, (_, i) => coordinateOf(i)),
    parametric: new Float64Array(3 * pieces.length),
    cells: pieces.map((piece) => parents?.[piece] ?? piece),
    pieces,
    indices: pieces.map((_, i) => i),
  };
}

/** Keeps the interpolated colours within one step of the colour map. */
function metricOfField(mesh: CellMesh, { field, component, step }: ViewOptions): EdgeErrorMetric | undefined {
  const [min, max] = fieldRange(mesh, { field: field!, component, step });
  return max > min ? createFieldMetric(field!, (max - min) / COLOR_STEPS, step) : undefined;
}

export function isoLevelOf(
  mesh: CellMesh,
  options: ViewOptions,
): { field: string; component?: string | number; step?: number; value: number } {
  const { isoField, step } = options;
  const field = isoField ?? options.field ?? [...mesh.fields.keys()][0];
  if (field === undefined)
    throw new CurvedError("unknown-field", "An isosurface needs a field, and the mesh has none. Choose another cut.");
  const choice = {
    field,
    step,
    component: options.isoComponent ?? (field === options.field ? options.component : undefined),
  };
  return { ...choice, value: options.isoValue ?? (fieldRange(mesh, choice).reduce((a, b) => a + b) / 2 || 0) };
}

/** The selected cells whose centres are behind the plane. */
function cellsBehind(mesh: CellMesh, pose: CellMesh, options: ViewOptions): Uint32Array {
  const { origin, normal } = planeOf(mesh, options);
  const { mesh: pieces, parents } = piecesOf(pose);
  const heights = new Float64Array(mesh.cellCount).fill(NaN);
  const corners = new CellFunction();
  for (const list of selectPieces(pose, options)) {
    for (const piece of list) {
      const { centre } = corners.loadCorners(pieces, piece).space.domain;
      const point = corners.evaluateValues(centre[0], centre[1], centre[2]);
      const cell = parents?.[piece] ?? piece;
      heights[cell] ||= 0;
      for (let axis = 0; axis < 3; axis++)
        heights[cell] += normal[axis] * (corners.origin[axis] + point[4 * axis] - origin[axis]);
    }
  }
  return Uint32Array.from(heights.keys()).filter((cell) => heights[cell] <= 0);
}
