import type { CellType } from "../../cells/cellType.js";
import { checkLimit } from "../../limits.js";
import { componentOf, elevate, multiply, type Polynomial } from "../../math/bernsteinAlgebra.js";
import { CellFunction } from "../../mesh/cellFunction.js";
import { type CellMesh, type Field, typeOfCell } from "../../mesh/cellMesh.js";
import { valuesAtStep } from "../../mesh/field.js";
import { type CellRecipe, recipeFor } from "./cellRecipes.js";
import type { Grid, GridArray } from "./grid.js";
import { FIRST_LAGRANGE } from "./vtkCellTypes.js";

/**
 * One step of a mesh in VTK's terms. Nodes keep their order, and those that converted cells need come after them.
 * VTK has no fields that jump, so in a mesh with one, each cell gets points of its own.
 */
export function meshToGrid(mesh: CellMesh, step: number): Grid {
  const fields = [...mesh.fields.values()];
  const points = new GridPoints(mesh, recipesOf(mesh, fields), fields.some(isOnCellNodes));
  const arrayOf = (field: Field): GridArray => {
    const { name, components, componentNames } = field;
    const values = valuesAtStep(mesh, field, step);
    const written = field.association === "cell" ? values : points.field(field, values);
    return { name, components, componentNames: componentNames && [...componentNames], values: written };
  };
  const { recipes, offsets, connectivity } = points;
  const hasBezier = mesh.types.some(({ family }) => family === "bezier");
  return {
    positions: points.positions(),
    offsets,
    connectivity,
    types: Uint8Array.from(recipes, ({ number }) => number),
    faces: points.faces(),
    pointData: fields.filter(({ association }) => association !== "cell").map(arrayOf),
    cellData: fields.filter(({ association }) => association === "cell").map(arrayOf),
    weights: mesh.weights && hasBezier ? points.weights(mesh.weights) : undefined,
    degrees: degreesOf(recipes),
  };
}

const isOnCellNodes = ({ association }: Field): boolean => association === "cellNode";
const isRational = (mesh: CellMesh, type: CellType): boolean => mesh.weights !== undefined && type.family === "bezier";

function recipesOf(mesh: CellMesh, fields: Field[]): CellRecipe[] {
  const layouts = fields.flatMap(({ layout }) => layout ?? []);
  const known = new Map<string, CellRecipe>();
  return Array.from(mesh.cellTypes, (index, cell) => {
    let key = `${index}`;
    for (const { cellTypes } of layouts) key += ` ${cellTypes[cell]}`;
    if (!known.has(key)) {
      const type = mesh.types[index];
      const fieldTypes = layouts.map((layout) => typeOfCell(layout, cell));
      known.set(key, recipeFor(type, fieldTypes, isRational(mesh, type)));
    }
    return known.get(key)!;
  });
}

/** Needed only if some cell's degrees differ by axis. */
function degreesOf(recipes: CellRecipe[]): Int32Array | undefined {
  // VTK counts its cells with centre nodes as quadratic.
  const vtkDegrees = ({ family, space }: CellType): readonly number[] =>
    family === "nodal" ? [2, 2, 2] : space.degrees;
  const isUneven = ({ number, target }: CellRecipe): boolean =>
    number >= FIRST_LAGRANGE && new Set(vtkDegrees(target).slice(0, target.dimension)).size > 1;
  if (![...new Set(recipes)].some(isUneven)) return undefined;
  const degrees = new Int32Array(3 * recipes.length);
  recipes.forEach(({ target }, cell) => degrees.set(vtkDegrees(target), 3 * cell));
  return degrees;
}

/** The points of the written cells: first the mesh's nodes that stay, then those that belong to one cell each. */
class GridPoints {
  public readonly offsets: Uint32Array;
  public readonly connectivity: Uint32Array;
  /** The point that each of the mesh's nodes becomes, or -1. */
  private readonly pointOfNode: Int32Array;
  private readonly keptCount: number;
  private readonly count: number;
  private readonly geometry = new CellFunction();

  public constructor(
    private readonly mesh: CellMesh,
    public readonly recipes: CellRecipe[],
    private readonly apart: boolean,
  ) {
    const { cellOffsets, cellNodes } = mesh;
    const offsets = (this.offsets = new Uint32Array(mesh.cellCount + 1));
    recipes.forEach(({ target }, cell) => {
      offsets[cell + 1] = offsets[cell] + (target.nodeCount || cellOffsets[cell + 1] - cellOffsets[cell]);
    });

    // A converted cell's other nodes, such as Hermite derivatives, would be stray points.
    const stays = new Uint8Array(mesh.nodeCount).fill(1);
    recipes.forEach(({ converted }, cell) => {
      for (let i = cellOffsets[cell]; (apart || converted) && i < cellOffsets[cell + 1]; i++) stays[cellNodes[i]] = 0;
    });
    if (!apart) this.forEachPoint((_, entry) => entry >= 0 && (stays[cellNodes[entry]] = 1));
    let count = 0;
    this.pointOfNode = Int32Array.from(stays, (stay) => (stay ? count++ : -1));
    this.keptCount = count;
    this.connectivity = new Uint32Array(offsets[mesh.cellCount]);
    this.forEachPoint((at, entry) => {
      this.connectivity[at] = apart || entry < 0 ? count++ : this.pointOfNode[cellNodes[entry]];
    });
    checkLimit("nodes", (this.count = count), "The number of points to write is");
  }

  public positions(): Float64Array {
    const { mesh, geometry } = this;
    return this.gather(mesh.positions, 3, false, (cell, target) =>
      this.valuesFor(target, geometry.loadGeometry(mesh, cell)).map((x, i) => x + geometry.origin[i % 3]),
    );
  }

  public field(field: Field, values: Float64Array): Float64Array {
    const { mesh, geometry } = this;
    const loaded = new CellFunction();
    return this.gather(values, field.components, isOnCellNodes(field) && (field.layout ?? mesh), (cell, target) => {
      geometry.loadGeometry(mesh, cell);
      return this.valuesFor(target, loaded.loadField(mesh, field, values, cell));
    });
  }

  public weights(weights: Float64Array): Float64Array {
    return this.gather(weights, 1, false, (cell, target) =>
      this.geometry.loadGeometry(this.mesh, cell).rational
        ? controlValues(target, this.weight())
        : new Float64Array(target.nodeCount).fill(1),
    );
  }

  public faces(): Grid["faces"] {
    const { mesh, offsets, connectivity } = this;
    const faces: Grid["faces"] = new Map();
    for (const [cell, own] of mesh.polyhedra ?? []) {
      const nodes = mesh.cellNodes.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
      const points = new Map(Array.from(nodes, (node, n) => [node, connectivity[offsets[cell] + n]]));
      faces.set(
        cell,
        own.map((face) => face.map((node) => points.get(node) ?? this.pointOfNode[node])),
      );
    }
    return faces;
  }

  /** Visits each place in the written connectivity, with the place in the mesh's that it copies, or -1. */
  private forEachPoint(visit: (at: number, entry: number) => unknown): void {
    const { offsets, mesh } = this;
    this.recipes.forEach(({ sources }, cell) => {
      for (let at = offsets[cell], n = 0; at < offsets[cell + 1]; at++, n++) {
        const source = sources[n] ?? n;
        visit(at, source < 0 ? -1 : mesh.cellOffsets[cell] + source);
      }
    });
  }

  /** @param layout set if the values are each cell's own, and not the nodes' */
  private gather(
    values: Float64Array,
    width: number,
    layout: { cellOffsets: Uint32Array } | false,
    convert: (cell: number, target: CellType) => Float64Array,
  ): Float64Array {
    const { mesh, offsets, connectivity } = this;
    const out = new Float64Array(this.count * width).fill(NaN);
    const copy = (from: Float64Array, place: number, point: number): void => {
      for (let c = 0; c < width; c++) out[point * width + c] = from[place * width + c];
    };
    if (!layout) this.pointOfNode.forEach((point, node) => point >= 0 && copy(values, node, point));
    this.recipes.forEach(({ target, sources, converted }, cell) => {
      if (!converted && !this.apart) return;
      const made = converted ? convert(cell, target) : undefined;
      for (let at = offsets[cell], n = 0; at < offsets[cell + 1]; at++, n++) {
        const point = connectivity[at];
        const entry = (layout || mesh).cellOffsets[cell] + (sources[n] ?? n);
        if (point < this.keptCount) continue;
        if (made && (layout || sources[n] < 0)) copy(made, n, point);
        else copy(values, layout ? entry : mesh.cellNodes[entry], point);
      }
    });
    return out;
  }

  /** What the target's nodes must hold to give the loaded function, on the cell whose geometry is loaded. */
  private valuesFor(target: CellType, loaded: CellFunction): Float64Array {
    const { components, space, coefficients, width } = loaded;
    const out = new Float64Array(target.nodeCount * components);
    if (this.geometry.rational) {
      const weights = controlValues(target, this.weight());
      for (let c = 0; c < components; c++) {
        const part = componentOf(space, coefficients, width, c);
        const weighted = controlValues(target, loaded.rational ? part : multiply(part, this.weight()));
        weighted.forEach((value, n) => (out[n * components + c] = value / weights[n]));
      }
      return out;
    }
    for (let n = 0; n < target.nodeCount; n++) {
      const result = loaded.evaluate(target.nodes[3 * n], target.nodes[3 * n + 1], target.nodes[3 * n + 2]);
      for (let c = 0; c < components; c++) out[n * components + c] = result[4 * c];
    }
    return out;
  }

  private weight(): Polynomial {
    const { space, coefficients, width } = this.geometry;
    return componentOf(space, coefficients, width, 3);
  }
}

/** A polynomial's coefficients, in the numbering of a Bézier type of no lower degrees. */
function controlValues({ space, nodes, nodeCount }: CellType, polynomial: Polynomial): Float64Array {
  const { coefficients } = elevate(polynomial, space);
  const step = (node: number, axis: number): number => Math.round(nodes[3 * node + axis] * space.degrees[axis]);
  return Float64Array.from(
    { length: nodeCount },
    (_, n) => coefficients[space.indexOf(step(n, 0), step(n, 1), step(n, 2))],
  );
}
