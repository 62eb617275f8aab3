import type { Entity } from "./exchangeFile.js";

/** Metres in each unit of length that has a name. */
export const LENGTH_UNITS = { nm: 1e-9, µm: 1e-6, mm: 1e-3, cm: 1e-2, dm: 0.1, m: 1, km: 1e3, in: 0.0254, ft: 0.3048 };
export type LengthUnit = keyof typeof LENGTH_UNITS;

const PREFIXES = /* @__PURE__ */ new Map([
  [".NANO.", 1e-9],
  [".MICRO.", 1e-6],
  [".MILLI.", 1e-3],
  [".CENTI.", 1e-2],
  [".DECI.", 0.1],
  [".DECA.", 10],
  [".HECTO.", 100],
  [".KILO.", 1e3],
]);
/** A unit is defined by another at most so many times over. */
const MOST_CONVERSIONS = 8;

export interface Units {
  /** Metres in a unit of length, if the file says. */
  metres?: number;
  /** Radians in a unit of angle. */
  radians: number;
  /** The distance under which points are meant to be one, in metres. */
  uncertainty?: number;
}

export function unitsOf(context: Entity | undefined): Units {
  const listed = (type: string): Entity[] => {
    const values = context?.records.get(type)?.at(-1);
    return Array.isArray(values) ? values.map((value) => context!.follow(value)) : [];
  };
  const units = listed("GLOBAL_UNIT_ASSIGNED_CONTEXT");
  const [length, angle] = ["LENGTH_UNIT", "PLANE_ANGLE_UNIT"].map((type) => units.find((unit) => unit.is(type)));
  const [uncertainty] = listed("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT");
  const radians = angle ? sizeOfUnit(angle, 0) : 1;
  return {
    metres: length && sizeOfUnit(length, 0),
    // Files give a degree to as few as eight digits.
    radians: Math.abs(radians - Math.PI / 180) < 1e-7 ? Math.PI / 180 : radians,
    uncertainty: uncertainty && sizeOfMeasure(uncertainty, 0),
  };
}

function sizeOfUnit(unit: Entity, depth: number): number {
  const conversion = unit.records.get("CONVERSION_BASED_UNIT");
  if (!conversion) return PREFIXES.get(unit.records.get("SI_UNIT")?.at(-2) as string) ?? 1;
  const size = depth < MOST_CONVERSIONS ? sizeOfMeasure(unit.follow(conversion.at(-1)), depth + 1) : NaN;
  return size > 0 && size < Infinity ? size : unit.fail("is a unit that has no size.");
}

function sizeOfMeasure(measure: Entity, depth: number): number {
  const [value, unit] = measure.records.get("MEASURE_WITH_UNIT") ?? measure.values;
  return measure.number(value) * sizeOfUnit(measure.follow(unit), depth);
}

export function nameOfUnit(metres: number): string {
  const [name] = Object.entries(LENGTH_UNITS).find(([, size]) => Math.abs(size - metres) < 1e-9 * size) ?? [
    `${metres} m`,
  ];
  return name;
}
