import { checkLimit } from "../../limits.js";
import { checkCurve, createSplineModel, type NurbsCurve, type NurbsPatch } from "../../solids/model/splineModel.js";
import type { Entity, Value } from "./exchangeFile.js";
import { coordinatesOf } from "./placements.js";

const FORMS = ["B_SPLINE_#_WITH_KNOTS", "BEZIER_#", "UNIFORM_#", "QUASI_UNIFORM_#"];

const formOf = (entity: Entity, kind: string): string | undefined =>
  FORMS.find((form) => entity.is(form.replace("#", kind)));

export const isBSpline = (entity: Entity, kind: "CURVE" | "SURFACE"): boolean => formOf(entity, kind) !== undefined;

/** The attributes of the B-spline itself, of its knots, and its weights, whether the instance is simple or complex. */
function attributesOf(entity: Entity, kind: string, count: number): { own: Value[]; knots: Value[]; weights: Value } {
  const own = entity.records.get(`B_SPLINE_${kind}`);
  return {
    own: own ?? entity.values.slice(1),
    knots: (own ? entity.records.get(`B_SPLINE_${kind}_WITH_KNOTS`) : entity.values.slice(1 + count)) ?? [],
    weights: entity.records.get(`RATIONAL_B_SPLINE_${kind}`)?.[0],
  };
}

function knotsOf(entity: Entity, form: string, degree: number, count: number, repeats: Value, values: Value): number[] {
  checkLimit("order", degree, `The degree of #${entity.id} is`);
  const length = count + degree + 1;
  if (!Number.isInteger(degree) || degree < 1) entity.fail(`has the degree ${degree}.`);
  if (form === FORMS[0]) {
    const times = entity.list(repeats).map((value) => entity.number(value));
    if (times.some((n) => !Number.isInteger(n) || n < 0) || times.reduce((a, b) => a + b, 0) !== length)
      entity.fail(`needs ${length} knots for its ${count} control points.`);
    return times.flatMap((n, i) => Array<number>(n).fill(entity.number(entity.list(values)[i])));
  }
  return Array.from({ length }, (_, i) => {
    const clamped = Math.min(count - degree, Math.max(0, i - degree));
    return form === "UNIFORM_#" ? i - degree : form === "BEZIER_#" ? Math.ceil(clamped / degree) : clamped;
  });
}

export function readBSplineCurve(entity: Entity): NurbsCurve {
  const { own, knots, weights } = attributesOf(entity, "CURVE", 5);
  const degree = entity.number(own[0]);
  const points = entity.list(own[1]).flatMap((point) => coordinatesOf(entity.follow(point)));
  return checkCurve(
    {
      degree,
      points,
      knots: knotsOf(entity, formOf(entity, "CURVE")!, degree, points.length / 3, knots[0], knots[1]),
      weights: weights ? entity.list(weights).map((weight) => entity.number(weight)) : undefined,
    },
    `curve #${entity.id}`,
  );
}

export function readBSplineSurface(entity: Entity): NurbsPatch {
  const { own, knots, weights } = attributesOf(entity, "SURFACE", 7);
  const [width, height] = [entity.list(own[2]).length, entity.list(entity.list(own[2])[0]).length];
  /** The file lists v fastest. */
  const byRows = (table: Value): Value[] => {
    const columns = entity.list(table).map((column) => entity.list(column));
    if (columns.length !== width || columns.some(({ length }) => length !== height))
      entity.fail("has rows of unequal length.");
    return Array.from({ length: width * height }, (_, n) => columns[n % width][Math.floor(n / width)]);
  };
  const [p, q] = [entity.number(own[0]), entity.number(own[1])];
  const form = formOf(entity, "SURFACE")!;
  const patch: NurbsPatch = {
    kind: "nurbs",
    name: `surface #${entity.id}`,
    degrees: [p, q],
    knots: [knotsOf(entity, form, p, width, knots[0], knots[2]), knotsOf(entity, form, q, height, knots[1], knots[3])],
    points: byRows(own[2]).flatMap((point) => coordinatesOf(entity.follow(point))),
    weights: weights ? byRows(weights).map((weight) => entity.number(weight)) : undefined,
  };
  createSplineModel([patch]);
  return patch;
}
