import type { CellType } from "../cells/cellType.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { domains } from "../math/domain.js";
import { type CellMesh, type Field, typeOfCell } from "./cellMesh.js";

/**
 * One cell's geometry, or a field on it, in Bernstein form. Load one cell after another into the same object: it
 * allocates only when it meets a larger one. Cells of a `polyCellType` have no such form; see `piecesOf`.
 */
export class CellFunction {
  public space = BernsteinSpace.of(domains.point, 0);
  public components = 0;
  /** Whether each coefficient ends in a weight, by which its components are multiplied. */
  public rational = false;
  /** Numbers in each coefficient. */
  public width = 0;
  public coefficients = new Float64Array(0);
  /** Geometry is held relative to the cell's first corner, so that far from the origin no digits are lost. */
  public readonly origin = new Float64Array(3);
  /** What `evaluate` found: for each component, its value and its derivatives by r, s and t. */
  public result = new Float64Array(0);
  /** Set where the shape functions are not polynomials: `evaluate` is then true, and `coefficients` only near. */
  public sampled: CellType | undefined;

  private nodal = new Float64Array(0);
  private basis: Float64Array = new Float64Array(0);

  public loadGeometry(mesh: CellMesh, cell: number): this {
    const type = typeOfCell(mesh, cell);
    const { positions, cellNodes } = mesh;
    const start = mesh.cellOffsets[cell];
    this.prepare(type.space, type.nodeCount, 3, mesh.weights !== undefined && type.family === "bezier");
    const { nodal, width, origin } = this;
    const first = 3 * cellNodes[start + type.corners[0]];
    const x = (origin[0] = positions[first]);
    const y = (origin[1] = positions[first + 1]);
    const z = (origin[2] = positions[first + 2]);
    const hermite = type.family === "hermite";
    for (let n = 0; n < type.nodeCount; n++) {
      const at = 3 * cellNodes[start + n];
      const moves = hermite && type.isDerivative(n) ? 0 : 1;
      nodal[n * width] = positions[at] - moves * x;
      nodal[n * width + 1] = positions[at + 1] - moves * y;
      nodal[n * width + 2] = positions[at + 2] - moves * z;
    }
    return this.convert(mesh, type, start);
  }

  /** @param values one of the field's steps */
  public loadField(
    mesh: CellMesh,
    { association, components, layout }: Field,
    values: Float64Array,
    cell: number,
  ): this {
    const type = typeOfCell(layout ?? mesh, cell);
    if (association === "cell") {
      this.prepare(
        this.space.size === 1 && this.space.domain === type.domain ? this.space : BernsteinSpace.of(type.domain, 0),
        1,
        components,
        false,
      );
      for (let c = 0; c < components; c++) this.coefficients[c] = values[cell * components + c];
      return this;
    }
    const start = (layout ?? mesh).cellOffsets[cell];
    this.prepare(
      type.space,
      type.nodeCount,
      components,
      !layout && mesh.weights !== undefined && type.family === "bezier",
    );
    const { nodal, width } = this;
    for (let n = 0; n < type.nodeCount; n++) {
      const at = components * (association === "node" ? mesh.cellNodes[start + n] : start + n);
      for (let c = 0; c < components; c++) nodal[n * width + c] = values[at + c];
    }
    return this.convert(mesh, type, start);
  }

  /** Fills `result`, and returns it. */
  public evaluate(r: number, s: number, t: number): Float64Array {
    const { width, result, sampled } = this;
    const basis = sampled ? sampled.tabulate(r, s, t) : this.basis;
    if (!sampled) this.space.tabulate(r, s, t, basis);
    const values = sampled ? this.nodal : this.coefficients;
    const end = 4 * (sampled ? sampled.nodeCount : this.space.size);
    for (let c = 0; c < width; c++) {
      let value = 0;
      let byR = 0;
      let byS = 0;
      let byT = 0;
      for (let b = 0, at = c; b < end; b += 4, at += width) {
        const coefficient = values[at];
        value += basis[b] * coefficient;
        byR += basis[b + 1] * coefficient;
        byS += basis[b + 2] * coefficient;
        byT += basis[b + 3] * coefficient;
      }
      result[4 * c] = value;
      result[4 * c + 1] = byR;
      result[4 * c + 2] = byS;
      result[4 * c + 3] = byT;
    }
    if (this.rational) divideByWeight(result, this.components);
    return result;
  }

  private prepare(space: BernsteinSpace, nodeCount: number, components: number, rational: boolean): void {
    const width = components + (rational ? 1 : 0);
    this.space = space;
    this.components = components;
    this.rational = rational;
    this.width = width;
    this.sampled = undefined;
    if (this.coefficients.length < space.size * width) this.coefficients = new Float64Array(space.size * width);
    if (this.nodal.length < nodeCount * width) this.nodal = new Float64Array(nodeCount * width);
    if (this.basis.length < 4 * space.size) this.basis = new Float64Array(4 * space.size);
    if (this.result.length < 4 * width) this.result = new Float64Array(4 * width);
  }

  private convert({ weights, cellNodes }: CellMesh, type: CellType, start: number): this {
    const { nodal, width, components } = this;
    for (let n = 0; this.rational && n < type.nodeCount; n++) {
      const weight = (nodal[n * width + components] = weights![cellNodes[start + n]]);
      for (let c = 0; c < components; c++) nodal[n * width + c] *= weight;
    }
    type.toBernstein(nodal, width, this.coefficients);
    if (type.nonPolynomial) this.sampled = type;
    return this;
  }
}

/** The quotient rule, on values and derivatives laid out as `CellFunction.result` with the weight's after them. */
export function divideByWeight(result: Float64Array, components: number): void {
  const weight = 4 * components;
  for (let at = 0; at < weight; at += 4) {
    const value = (result[at] /= result[weight]);
    for (let axis = 1; axis < 4; axis++)
      result[at + axis] = (result[at + axis] - value * result[weight + axis]) / result[weight];
  }
}

/** The Jacobian determinant of a solid's geometry, from `CellFunction.result`. */
export function determinantOf(j: Float64Array): number {
  return (
    j[1] * (j[6] * j[11] - j[7] * j[10]) - j[2] * (j[5] * j[11] - j[7] * j[9]) + j[3] * (j[5] * j[10] - j[6] * j[9])
  );
}
