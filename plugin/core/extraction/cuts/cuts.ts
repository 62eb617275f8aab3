import { CurvedError } from "../../curvedError.js";
import { CellIndex, INSIDE_OUT, STRAIGHT } from "../../mesh/cellIndex.js";
import type { CellMesh } from "../../mesh/cellMesh.js";
import { type QuantityChoice, reduceField } from "../../mesh/quantity.js";
import type { CellPart } from "../../tessellation/cellPart.js";
import { seedCorners, seedPattern } from "../../tessellation/metricRefinement.js";
import { SimplexRefiner } from "../../tessellation/simplexRefiner.js";
import type { Pattern } from "../../tessellation/tessellator.js";
import { CollapsedChart } from "../../tessellation/volumeChart.js";
import { Extraction, type ExtractionOptions } from "../extraction.js";
import { extractSkin } from "../skin.js";
import { skinPartsOf } from "../skinParts.js";
import { CutBuilder, type CutSurface } from "./cutBuilder.js";
import { CutRules } from "./cutRules.js";
import { cutByKernel } from "./kernelCut.js";
import { checkedPlane, FieldLevel, type Plane, PlaneLevel } from "./levels.js";
import { NO_REMAINDER, remainderOf } from "./remainder.js";

export type SliceOptions = ExtractionOptions & Plane;

export interface IsosurfaceOptions extends ExtractionOptions, QuantityChoice {
  value: number;
}

/**
 * Where a plane meets the true cells, facing along its normal. A plane that lies on faces gives each of them once, and
 * one that misses gives no triangles. In a mesh of surface cells the result is curves, in `segments`.
 * @throws CurvedError for a bad option, or a tolerance that needs more than `limits.triangles`
 */
export function extractSlice(mesh: CellMesh, options: SliceOptions): CutSurface {
  const extraction = new Extraction(mesh, options ?? {});
  const { origin, normal } = checkedPlane(options ?? {});
  const index = CellIndex.of(mesh);
  const slice = fromEitherSide((sign) =>
    cut(extraction, new PlaneLevel(index, { origin, normal: [sign * normal[0], sign * normal[1], sign * normal[2]] })),
  );
  if (slice.positions.length > 0 || extraction.maker.topology.selected[3].length > 0) return slice;
  return cellsInPlane(extraction, new PlaneLevel(index, { origin, normal }), options);
}

/**
 * Where a field has a value in the true cells, facing towards higher values. In a mesh of surface cells the result is
 * curves, in `segments`. Where the field jumps across the value, the surface ends.
 * @throws CurvedError for an unknown field, a bad option, or a tolerance that needs more than `limits.triangles`
 */
export function extractIsosurface(mesh: CellMesh, options: IsosurfaceOptions): CutSurface {
  const extraction = new Extraction(mesh, options ?? {});
  const quantity = reduceField(mesh, options ?? {});
  if (!Number.isFinite(options.value))
    throw new CurvedError("invalid-argument", `The isosurface's value is ${options.value}. Give a finite number.`);
  return fromEitherSide((sign) =>
    cut(extraction, new FieldLevel(extraction.maker.mesh, quantity, options.value, sign)),
  );
}

/**
 * What is left of a mesh when the side that a plane's normal points to is cut away: the rest of its skin and the cut
 * face, which together are closed.
 */
export function extractClip(mesh: CellMesh, options: SliceOptions): CutSurface {
  const extraction = new Extraction(mesh, options ?? {});
  const level = new PlaneLevel(CellIndex.of(mesh), checkedPlane(options ?? {}));
  return cut(extraction, level, skinPartsOf(extraction.maker).parts);
}

/** Zero counts as positive, so zeros on the outer faces are found only with the solid on the negative side. */
function fromEitherSide(cutWith: (sign: number) => CutSurface): CutSurface {
  const surface = cutWith(1);
  if (surface.indices.length > 0 || surface.segments.length > 0) return surface;
  const other = cutWith(-1);
  const turned = other.segments.length > 0 ? other.normals : other.normals.map((x) => 0 - x);
  const found = other.indices.length > 0 || other.segments.length > 0;
  return found ? { ...other, indices: other.indices.reverse(), normals: turned } : emptied(other);
}

/** Without the vertices of a cut that only touches corners or edges. */
function emptied(surface: CutSurface): CutSurface {
  return Object.fromEntries(Object.entries(surface).map(([name, array]) => [name, array.slice(0, 0)])) as CutSurface;
}

/** The slice of a flat mesh by its own plane is the mesh. */
function cellsInPlane({ mesh, maker }: Extraction, level: PlaneLevel, options: ExtractionOptions): CutSurface {
  const inPlane = maker.topology.selected[2].filter((piece) => {
    const part = maker.make(piece);
    const heightAt = (n: number): number =>
      level.heightOf(
        part.x + part.controlPoint(n, 0),
        part.y + part.controlPoint(n, 1),
        part.z + part.controlPoint(n, 2),
      );
    for (let n = 0; n < part.space.size; n++) if (Math.abs(heightAt(n)) > level.noise) return false;
    return true;
  });
  const cells = inPlane.map((piece) => maker.topology.pieces.parents?.[piece] ?? piece);
  return { ...extractSkin(mesh, { ...options, cells }), segments: new Uint32Array(0) };
}

function cut(extraction: Extraction, level: PlaneLevel | FieldLevel, skin?: CellPart[]): CutSurface {
  const { maker, custom, tolerance } = extraction;
  const { selected, pieces } = maker.topology;
  const { flags } = CellIndex.of(extraction.mesh);
  const dimension = skin || selected[3].length > 0 ? 3 : 2;
  const crossed = level.candidates();
  const wanted = selected[dimension].length === maker.mesh.cellCount ? crossed : common(crossed, selected[dimension]);
  const quick = !skin && !custom && !maker.linear && dimension === 3 && cutByKernel(extraction, level, wanted);
  if (quick) return quick;
  const rules = new CutRules(level, custom || maker.linear ? Infinity : tolerance, level instanceof PlaneLevel);
  const refiner = new SimplexRefiner(rules);
  const add = (part: CellPart, trimmed: boolean, pattern?: Pattern): void => {
    const straight = flags[part.piece] & STRAIGHT;
    const bending = straight ? undefined : remainderOf(part, Boolean(part.sampled));
    const chart = straight || pattern ? undefined : CollapsedChart.of(part);
    const insideOut = !pieces.orientations?.[part.piece] && (flags[part.piece] & INSIDE_OUT) !== 0;
    const owner =
      rules.owners.push({ part, level: level.on(part, bending ?? NO_REMAINDER), bending, chart, insideOut, trimmed }) -
      1;
    if (pattern) seedPattern(refiner, owner, part, pattern);
    else seedCorners(refiner, owner, part, chart);
  };
  const addAll = (parts: CellPart[], trimmed: boolean): void => {
    const kind = parts[0]?.space.domain.dimension === 3 ? "Volume" : "Surface";
    if (!custom) for (const part of parts) add(part, trimmed);
    else for (const { part, pattern } of extraction.tessellate(kind, parts)) add(part, trimmed, pattern);
  };
  const cells = Array.from(wanted, (piece) => maker.make(piece, undefined, (flags[piece] & STRAIGHT) !== 0));
  addAll(custom && dimension === 2 ? skinPartsOf(maker).parts : cells, false);
  if (skin) addAll(skin, true);
  refiner.refine();
  return new CutBuilder(refiner, rules).build(pieces.parents);
}

/** What two rising lists share. */
function common(a: Uint32Array, b: Uint32Array): Uint32Array {
  let at = 0;
  return a.filter((piece) => {
    while (b[at] < piece) at++;
    return b[at] === piece;
  });
}
