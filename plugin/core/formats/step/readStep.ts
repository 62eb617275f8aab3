import { scale } from "../../math/vec3.js";
import type { SplineFace, SplineModel, SplinePart } from "../../solids/model/splineModel.js";
import { mapFace } from "../../solids/model/sweeps.js";
import type { SourceFile } from "../reading/sourceFile.js";
import { contextOf, isRepresentation, occurrencesOf, type Transform } from "./assembly.js";
import { type Entity, ExchangeFile } from "./exchangeFile.js";
import { type FaceContext, readFace } from "./faces.js";
import { LENGTH_UNITS, type LengthUnit, nameOfUnit, unitsOf } from "./units.js";

const SOLIDS = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"];

/** The solids and surfaces of a STEP file, each at its places in the assembly. @param unit by default the file's own */
export function readStep(source: SourceFile, unit?: LengthUnit): SplineModel {
  const file = new ExchangeFile(source);
  const shapes = [...file.entities.values()].filter(
    (entity) => isRepresentation(entity) && entity.children(1).some(holdsFaces),
  );
  const own = shapes.map((shape) => unitsOf(contextOf(shape)).metres).find(Boolean);
  if (!own && shapes.length > 0) source.warn("it names no unit of length; millimetres are assumed.");
  const metres = unit ? LENGTH_UNITS[unit] : (own ?? LENGTH_UNITS.mm);
  const read = new Map<Entity, SplineFace[]>();
  const seen = new Map<Entity, Set<Transform>>();
  const parts: SplinePart[] = [];
  let tolerance = 0;
  for (const { representation, name, place } of occurrencesOf(file, own ?? LENGTH_UNITS.mm)) {
    const { metres: local = own ?? LENGTH_UNITS.mm, radians, uncertainty = 0 } = unitsOf(contextOf(representation));
    for (const item of representation.children(1)) {
      if (/TESSELLATED|CSG|SWEPT|_SOLID$/.test(item.type))
        source.warn(`#${item.id} is skipped: it is not made of faces.`);
      const places = seen.get(item) ?? seen.set(item, new Set()).get(item)!;
      if (!holdsFaces(item) || places.has(place)) continue;
      places.add(place);
      if (!read.has(item)) read.set(item, facesOf(item, { radians, uncertainty: uncertainty / local }));
      const faces = read.get(item)!;
      source.reserve(4 * faces.reduce((sum, face) => sum + coordinateCount(face), 0));
      const placed = faces.map((face) => mapFace(face, (point) => scale(place(scale(point, local)), 1 / metres)));
      if (faces.length > 0) parts.push({ name, faces: placed, sheet: !item.is(...SOLIDS) });
      tolerance = Math.max(tolerance, uncertainty / metres);
    }
  }
  return { parts, unit: nameOfUnit(metres), tolerance };
}

const holdsFaces = (item: Entity): boolean =>
  item.is(...SOLIDS, "SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL", "GEOMETRIC_SET", "ADVANCED_FACE");

const coordinateCount = (face: SplineFace): number =>
  face.kind === "cap" ? face.loops.flat().reduce((sum, { points }) => sum + points.length, 0) : face.points.length;

function facesOf(item: Entity, context: FaceContext): SplineFace[] {
  if (item.is("ADVANCED_FACE")) return readFace(item, context);
  const members = item.is("GEOMETRIC_SET")
    ? item.children(1).filter(({ type }) => /SURFACE/.test(type) && !/SURFACE_CURVE|ON_SURFACE/.test(type))
    : shellsOf(item).flatMap((shell) => (shell.type.startsWith("ORIENTED") ? shell.child(2) : shell).children(1));
  return members.flatMap((face) => readFace(face, context));
}

function shellsOf(item: Entity): Entity[] {
  if (!item.is(...SOLIDS)) return item.children(1);
  const outer = (item.records.get("MANIFOLD_SOLID_BREP") ?? item.values.slice(0, 2)).at(-1);
  const voids = item.records.get("BREP_WITH_VOIDS")?.at(-1) ?? [];
  return [outer, ...item.list(voids)].map((shell) => item.follow(shell));
}
