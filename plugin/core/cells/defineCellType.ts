import { BernsteinSpace } from "../math/bernsteinSpace.js";
import type { Vec3 } from "../math/bounds.js";
import { collapseCube, type Domain } from "../math/domain.js";
import { type CellShape, CellType, type CellTypeData, type ShapeFunctions } from "./cellType.js";
import { conversionFromSamples } from "./nodalCellType.js";
import { checkedDomain, findCorners, invalidType, type NodeList, toPoints } from "./referenceNodes.js";

export interface CellTypeDefinition {
  name?: string;
  shape: CellShape;
  /** The nodes' parametric points, in any numbering. An axis may run over [-1, 1], or any other interval. */
  nodes: NodeList;
  /** One value for each node, in the same numbering and the same coordinates. */
  shapeFunctions: ShapeFunctions;
}

/** Shape functions may miss their defining properties by this much. */
const PROPERTY_ERROR = 1e-8;
/** Functions that a polynomial matches this closely are that polynomial. */
const POLYNOMIAL_ERROR = 1e-10;
const HIGHEST_DEGREE_TRIED = 10;
/** The degree of the stand-in that gives bounds for functions that are not polynomials. */
const STAND_IN_DEGREE = 4;
const TRIAL_POINTS = 24;

/**
 * A type from nodes and shape functions of your own. Polynomials are recognised, and are then as exact and as fast as
 * the built-in types. Other functions are sampled.
 * @throws CurvedError, naming the node, if a function is not 1 at its node and 0 at the others, or their sum is not 1
 */
export function defineCellType({
  shape,
  nodes,
  shapeFunctions,
  name = `${shape} of ${nodes.length} nodes`,
}: CellTypeDefinition): CellType {
  const domain = checkedDomain(shape);
  const given = toPoints(name, domain, nodes);
  const low = [0, 1, 2].map((axis) => Math.min(...given.map((point) => point[axis])));
  const extent = [0, 1, 2].map((axis) => Math.max(...given.map((point) => point[axis])) - low[axis] || 1);
  const toGiven = (point: Vec3): Vec3 => point.map((x, axis) => low[axis] + x * extent[axis]) as Vec3;
  const functions: ShapeFunctions = (...point) => shapeFunctions(...toGiven(point));
  const points = given.map((point) => point.map((x, axis) => (x - low[axis]) / extent[axis]) as Vec3);
  const corners = findCorners(name, shape, points);
  const trials = trialPoints(domain);

  checkNodalValues(name, given, shapeFunctions);
  for (const point of trials) checkSum(name, toGiven(point), given, shapeFunctions);

  const dataOf = (degree: number): CellTypeData => {
    const space = BernsteinSpace.of(domain, degree);
    const conversion = conversionFromSamples(space, points.length, (index) => functions(...space.pointOf(index)));
    return {
      name,
      shape,
      family: "nodal",
      degrees: space.degrees,
      nodes: Float64Array.from(points.flat()),
      corners,
      conversion,
    };
  };
  for (let degree = 1; degree <= HIGHEST_DEGREE_TRIED; degree++) {
    if (BernsteinSpace.of(domain, degree).size < points.length) continue;
    const type = new CellType(dataOf(degree));
    const matches = (point: Vec3): boolean => {
      const table = type.tabulate(...point);
      return Array.from(functions(...point)).every(
        (value, node) => Math.abs(value - table[4 * node]) < POLYNOMIAL_ERROR,
      );
    };
    if (trials.every(matches)) return type;
  }
  return new CellType(dataOf(STAND_IN_DEGREE), functions);
}

/** Well-spread points that lie on no lattice: multiples of irrational steps. */
function trialPoints(domain: Domain): Vec3[] {
  return Array.from({ length: TRIAL_POINTS }, (_, n) => {
    const point = [2, 3, 5].map((prime) => ((n + 1) * Math.sqrt(prime)) % 1) as Vec3;
    collapseCube(domain, point);
    return point;
  });
}

function checkNodalValues(name: string, nodes: Vec3[], functions: ShapeFunctions): void {
  for (const [node, point] of nodes.entries()) {
    const values = Array.from(functions(...point));
    if (values.length !== nodes.length)
      throw invalidType(
        name,
        `it has ${nodes.length} nodes but ${values.length} shape functions. Give one for each node.`,
      );
    const wrong = values.findIndex((value, other) => !(Math.abs(value - Number(other === node)) < PROPERTY_ERROR));
    if (wrong < 0) continue;
    throw invalidType(
      name,
      `the shape function of node ${wrong} is ${values[wrong]} at node ${node}, and must be ${Number(wrong === node)} there. ` +
        "Check that the nodes and the functions have the same numbering.",
    );
  }
}

function checkSum(name: string, point: Vec3, nodes: Vec3[], functions: ShapeFunctions): void {
  const sum = Array.from(functions(...point)).reduce((a, b) => a + b, 0);
  if (Math.abs(sum - 1) < PROPERTY_ERROR) return;
  const distances = nodes.map((node) => Math.hypot(...node.map((x, axis) => x - point[axis])));
  throw invalidType(
    name,
    `the shape functions sum to ${sum} at (${point.map((x) => x.toFixed(3)).join(", ")}), near node ` +
      `${distances.indexOf(Math.min(...distances))}. They must sum to 1 everywhere.`,
  );
}
