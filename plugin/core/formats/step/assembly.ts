import { checkLimit } from "../../limits.js";
import type { Vec3 } from "../../math/bounds.js";
import { dot, scale } from "../../math/vec3.js";
import type { Entity, ExchangeFile } from "./exchangeFile.js";
import { directionOf, type Frame, frameFrom, frameOf, intoFrame, outOfFrame } from "./placements.js";
import { unitsOf } from "./units.js";

export type Transform = (point: Vec3) => Vec3;

/** A shape representation at one of its places in the model. */
export interface Occurrence {
  representation: Entity;
  name?: string;
  /** From its own coordinates to those of the top of the assembly, both in metres. */
  place: Transform;
}

export const isRepresentation = (entity: Entity): boolean =>
  /SHAPE_REPRESENTATION$/.test(entity.type) && Array.isArray(entity.values[1]);

export const contextOf = (representation: Entity): Entity | undefined =>
  representation.values[2] ? representation.child(2) : undefined;

interface Link {
  parent: Entity;
  child: Entity;
  place: Transform;
}

/** Every representation, once for each path to it from the top of an assembly. @param metres where a context has no unit */
export function occurrencesOf(file: ExchangeFile, metres: number): Occurrence[] {
  const representations = [...file.entities.values()].filter(isRepresentation);
  const unitOf = (representation: Entity): number => unitsOf(contextOf(representation)).metres ?? metres;
  const relations = file.ofType("SHAPE_REPRESENTATION_RELATIONSHIP").map((entity) => {
    const [, , first, second] = entity.records.get("REPRESENTATION_RELATIONSHIP") ?? entity.values;
    const operator = entity.records.get("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")?.[0];
    return {
      entity,
      pair: [entity.follow(first), entity.follow(second)],
      operator: operator && entity.follow(operator),
    };
  });
  // Representations that are related without a transformation are one shape.
  const shapes = new Map<Entity, Entity[]>();
  const shapeOf = (one: Entity): Entity[] => shapes.get(one) ?? shapes.set(one, [one]).get(one)!;
  for (const { pair, operator } of relations) {
    const [kept, joined] = pair.map(shapeOf).sort((a, b) => b.length - a.length);
    if (operator || kept === joined) continue;
    for (const member of joined) {
      kept.push(member);
      shapes.set(member, kept);
    }
  }
  const products = new Map<Entity[], Entity>();
  for (const entity of file.ofType("SHAPE_DEFINITION_REPRESENTATION")) {
    const property = entity.child(0);
    const definition = property.is("PRODUCT_DEFINITION_SHAPE") && property.child(2);
    if (definition && /^PRODUCT_DEFINITION(_WITH|$)/.test(definition.type))
      products.set(shapeOf(entity.child(1)), definition);
  }
  const usages = new Map(
    file.ofType("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION").map((entity) => [entity.child(0), entity.child(1).child(2)]),
  );
  const links = relations.flatMap(({ entity, pair, operator }): Link[] => {
    if (!operator) return [];
    // The part should come first, but some systems put the assembly there.
    const swapped = usages.has(entity) && products.get(shapeOf(pair[0])) === usages.get(entity)!.child(3);
    const [child, parent] = swapped ? pair.toReversed() : pair;
    if (!operator.is("ITEM_DEFINED_TRANSFORMATION"))
      return [{ parent, child, place: operatorOf(operator, unitOf(parent)) }];
    const [from, to] = (swapped ? [3, 2] : [2, 3]).map((index) => operator.child(index));
    return [
      { parent, child, place: between(inMetres(frameOf(from), unitOf(child)), inMetres(frameOf(to), unitOf(parent))) },
    ];
  });
  for (const parent of representations) {
    for (const item of parent.children(1).filter((entity) => entity.is("MAPPED_ITEM"))) {
      const [child, target] = [item.child(1).child(1), item.child(2)];
      const from = inMetres(frameOf(item.child(1).child(0)), unitOf(child));
      const place: Transform = target.is("AXIS2_PLACEMENT_3D")
        ? between(from, inMetres(frameOf(target), unitOf(parent)))
        : (point) => operatorOf(target, unitOf(parent))(intoFrame(from, point));
      links.push({ parent, child, place });
    }
  }
  const children = new Map<Entity[], Link[]>();
  for (const link of links)
    (children.get(shapeOf(link.parent)) ?? children.set(shapeOf(link.parent), []).get(shapeOf(link.parent))!).push(
      link,
    );
  const occurrences: Occurrence[] = [];
  const visit = (shape: Entity[], place: Transform, depth: number): void => {
    checkLimit(
      "nesting",
      depth,
      `${file.source.name} has assemblies within assemblies, or within themselves, to a depth of`,
    );
    file.source.reserve(1024 * shape.length);
    const name = products
      .get(shape)
      ?.child(2)
      .child(2)
      .values.slice(0, 2)
      .findLast((text) => text && typeof text === "string");
    for (const representation of shape.filter(isRepresentation))
      occurrences.push({ representation, name: name as string | undefined, place });
    for (const link of children.get(shape) ?? [])
      visit(shapeOf(link.child), (point) => place(link.place(point)), depth + 1);
  };
  const placed = new Set(links.map(({ child }) => shapeOf(child)));
  // A property, such as a stated volume or a datum, has a representation that names the solid or its faces again.
  const properties = new Set(
    file
      .ofType("SHAPE_DEFINITION_REPRESENTATION", "PROPERTY_DEFINITION_REPRESENTATION")
      .map((entity) => shapeOf(entity.child(1))),
  );
  const isModel = (shape: Entity[]): boolean =>
    products.size === 0 || products.has(shape) || children.has(shape) || !properties.has(shape);
  const tops = [...new Set(representations.map(shapeOf))].filter((shape) => !placed.has(shape) && isModel(shape));
  if (tops.length === 0 && links.length > 0) links[0].child.fail("is an assembly that contains itself.");
  const inPlace: Transform = (point) => point;
  for (const shape of tops) visit(shape, inPlace, 0);
  return occurrences;
}

const inMetres = (frame: Frame, metres: number): Frame => ({ ...frame, origin: scale(frame.origin, metres) });

const between =
  (from: Frame, to: Frame): Transform =>
  (point) =>
    outOfFrame(to, intoFrame(from, point));

/** A CARTESIAN_TRANSFORMATION_OPERATOR_3D, which may scale and mirror. */
function operatorOf(operator: Entity, metres: number): Transform {
  if (!operator.is("CARTESIAN_TRANSFORMATION_OPERATOR_3D"))
    operator.fail("is a kind of placement that is not read.", true);
  const [x, y, origin, factor = 1, z] = operator.values.slice(-5);
  const frame = inMetres(frameFrom(operator, origin, z, x), metres);
  if (y && dot(frame.y, directionOf(operator.follow(y))) < 0) frame.y = scale(frame.y, -1);
  return (point) => outOfFrame(frame, scale(point, operator.number(factor)));
}
