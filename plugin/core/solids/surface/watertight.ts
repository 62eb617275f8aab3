import { CurvedError } from "../../curvedError.js";
import type { Vec3 } from "../../math/bounds.js";
import { add } from "../../math/vec3.js";
import { distance } from "../model/bezier.js";
import { checkSplineModel, type SplineModel, type SplinePart } from "../model/splineModel.js";
import { type Extent, extentOf, facetsOf } from "./facets.js";
import { footOn, pointOfSeam, type Seam, sew, type Sewing } from "./seams.js";

/** Gaps that are closed, as parts of the model's size. The narrowest that closes the surface is used. */
const TOLERANCES = [1e-9, 1e-7, 1e-5];
/** No model's own tolerance is taken to be more than this part of its size. */
const WIDEST = 1e-3;
/** How many open edges are measured, to describe a gap. */
const MEASURED = 60;

/** A part whose facets have been sewn. */
export interface Body extends Sewing, Extent {
  part: SplinePart;
  closed: boolean;
}

export function describePlace(point: Vec3, { origin, diagonal }: Extent): string {
  const rounded = add(point, origin).map((x) => (Math.abs(x) < 1e-9 * diagonal ? 0 : +x.toPrecision(6)));
  return `(${rounded.join(", ")})`;
}

export function sewPart(part: SplinePart, modelTolerance = 0): Body {
  const extent = extentOf(part.faces);
  const tolerances = TOLERANCES.map((share) => Math.max(share * extent.diagonal, 4 * extent.noise));
  if (modelTolerance > tolerances.at(-1)!) tolerances.push(Math.min(modelTolerance, WIDEST * extent.diagonal));
  let tightest: Body | undefined;
  let fewest = Infinity;
  for (const tolerance of tolerances) {
    const sewing = sew(facetsOf(part.faces, extent, tolerance), tolerance);
    const faults = sewing.seams.filter(({ uses }) => uses.length !== 2).length;
    if (faults < fewest) [tightest, fewest] = [{ ...sewing, ...extent, part, closed: faults === 0 }, faults];
    if (faults === 0) break;
  }
  return tightest!;
}

/** Sews each part. Parts that are open by themselves are tried together, since some files list each face apart. */
export function sewModel({ parts, tolerance }: SplineModel): Body[] {
  const bodies = parts
    .filter(({ faces }) => faces.length > 0)
    .map((part) => sewPart(part, tolerance))
    .flatMap((body) => separateTouching(body, tolerance));
  const open = bodies.filter(({ closed }) => !closed);
  if (open.length < 2) return bodies;
  const [faces, sheet] = [open.flatMap(({ part }) => part.faces), open.every(({ part }) => part.sheet)];
  return [...bodies.filter(({ closed }) => closed), sewPart({ name: open[0].part.name, faces, sheet }, tolerance)];
}

/** The bodies that are meant to be filled, and a warning if loose surfaces beside them are left out. */
export interface Solids {
  bodies: Body[];
  warnings: string[];
}

export function solidsOf(model: SplineModel): Solids {
  const all = sewModel(checkSplineModel(model)).filter(({ facets }) => facets.length > 0);
  const loose = all.find(({ closed, part }) => !closed && part.sheet);
  if (!loose || all.length === 1) return { bodies: all, warnings: [] };
  const warning = `Surfaces that enclose nothing are left out, such as ${loose.facets[0].name}. createSplineSurface has them.`;
  return { bodies: all.filter((body) => body !== loose), warnings: [warning] };
}

/** Closed shells that share faces or edges, and are listed one after another, become bodies of their own. */
function separateTouching(body: Body, tolerance?: number): Body[] {
  if (body.closed || body.seams.some(({ uses }) => uses.length % 2 === 1)) return [body];
  const { faces, name } = body.part;
  // How many seams are left open by the faces up to each one.
  const changes = new Int32Array(faces.length);
  for (const { uses } of body.seams) {
    uses
      .map(({ facet }) => facet.face)
      .sort((a, b) => a - b)
      .forEach((face, i) => (changes[face] += i % 2 ? -1 : 1));
  }
  const bodies: Body[] = [];
  for (let face = 0, first = 0, open = 0; face < faces.length; face++) {
    if ((open += changes[face]) > 0) continue;
    bodies.push(sewPart({ name, faces: faces.slice(first, face + 1) }, tolerance));
    first = face + 1;
  }
  return bodies.every(({ closed }) => closed) ? bodies : [body];
}

/** Why a model cannot be filled, as `meshSolid` would say it, or nothing if it is watertight. */
export function findGap(model: SplineModel): string | undefined {
  return findGapIn(solidsOf(model));
}

export function findGapIn({ bodies }: Solids): string | undefined {
  const open = bodies.find(({ closed }) => !closed);
  return open && describeGap(open);
}

/** @throws CurvedError with the place and width of the widest gap, or the edge at which too many faces meet */
export function checkWatertight(body: Body): void {
  if (!body.closed) throw new CurvedError("invalid-mesh", describeGap(body));
}

function describeGap(body: Body): string {
  const open = body.seams.filter(({ uses }) => uses.length === 1);
  if (open.length === 0) {
    const seam = body.seams.find(({ uses }) => uses.length > 2)!;
    const names = [...new Set(seam.uses.map(({ facet }) => facet.name))].join(", ");
    return (
      `${seam.uses.length} faces meet along the edge through ${describePlace(pointOfSeam(seam, 0.5), body)}: ${names}. ` +
      "Remove inner or repeated faces, or give solids that touch as separate parts."
    );
  }
  const step = Math.ceil(open.length / MEASURED);
  const gaps = open.filter((_, i) => i % step === 0).flatMap((seam) => [0, 0.5, 1].map((s) => gapAt(seam, s, open)));
  const { seam, point, width, other } = gaps.reduce((a, b) => (b.width > a.width ? b : a));
  const [name, place] = [seam.uses[0].facet.name, describePlace(point, body)];
  const gap = other
    ? `there is a gap ${+width.toPrecision(3)} wide at ${place}, between ${name} and ${other.uses[0].facet.name}`
    : `no face meets the edge of ${name} at ${place}`;
  return (
    `The surface is not watertight: ${gap} (${open.length} open edges in all). ` +
    "Close it to fill it, or draw it as it is with createSplineSurface."
  );
}

/** The distance from a point of an open edge to the nearest open edge of another facet. */
function gapAt(seam: Seam, s: number, open: Seam[]): { seam: Seam; point: Vec3; width: number; other?: Seam } {
  const [point, middle] = [pointOfSeam(seam, s), pointOfSeam(seam, 0.5)];
  const [nearest] = open
    .filter((other) => other.uses[0].facet !== seam.uses[0].facet)
    .map((other) => ({ other, apart: distance(pointOfSeam(other, 0.5), middle) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 8)
    .map(({ other }) => ({ other, width: footOn(other.uses[0], point).gap }))
    .sort((a, b) => a.width - b.width);
  return { seam, point, width: nearest?.width ?? 0, other: nearest?.other };
}
