import type { CellType } from "../cells/cellType.js";
import { BernsteinSpace } from "../math/bernsteinSpace.js";
import { Net } from "../math/net.js";
import { type CellMesh, type Field, typeOfCell } from "./cellMesh.js";

/**
 * One cell's geometry, or a field on it, in Bernstein form. Load one cell after another into the same object: it
 * allocates only when it meets a larger one. Cells of a `polyCellType` have no such form; see `piecesOf`.
 */
export class CellFunction extends Net {
  /** Geometry is held relative to the cell's first corner, so that far from the origin no digits are lost. */
  public readonly origin = new Float64Array(3);
  /** Set where the shape functions are not polynomials: `evaluate` is then true, and the net only near. */
  public sampled: CellType | undefined;

  private nodal = new Float64Array(0);

  /** @param linear whether to keep only the values at the corners, as if the mesh were linear */
  public constructor(private readonly linear = false) {
    super();
    this.coefficients = new Float64Array(0);
  }

  /** The geometry of the linear cell between a cell's corners. */
  public loadCorners(mesh: CellMesh, cell: number): this {
    const { corners, linearSpace } = typeOfCell(mesh, cell);
    const { positions, cellNodes } = mesh;
    const start = mesh.cellOffsets[cell];
    this.prepare(linearSpace, 0, 3, false);
    const { coefficients, origin } = this;
    for (let corner = 0; corner < corners.length; corner++) {
      const from = 3 * cellNodes[start + corners[corner]];
      const to = 3 * linearSpace.cornerIndices[corner];
      for (let axis = 0; axis < 3; axis++) {
        if (corner === 0) origin[axis] = positions[from + axis];
        coefficients[to + axis] = positions[from + axis] - origin[axis];
      }
    }
    return this;
  }

  public loadGeometry(mesh: CellMesh, cell: number): this {
    if (this.linear) return this.loadCorners(mesh, cell);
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

  public override evaluate(r: number, s: number, t: number): Float64Array {
    const { sampled } = this;
    return sampled
      ? this.combine(sampled.tabulate(r, s, t), 0, sampled.nodeCount, this.nodal, 0)
      : super.evaluate(r, s, t);
  }

  public override evaluateValues(r: number, s: number, t: number): Float64Array {
    return this.sampled ? this.evaluate(r, s, t) : super.evaluateValues(r, s, t);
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
  }

  private convert({ weights, cellNodes }: CellMesh, type: CellType, start: number): this {
    const { nodal, width, components } = this;
    for (let n = 0; this.rational && n < type.nodeCount; n++) {
      const weight = (nodal[n * width + components] = weights![cellNodes[start + n]]);
      for (let c = 0; c < components; c++) nodal[n * width + c] *= weight;
    }
    type.toBernstein(nodal, width, this.coefficients);
    if (this.linear) this.keepCorners();
    else if (type.nonPolynomial) this.sampled = type;
    return this;
  }

  private keepCorners(): void {
    const { components, space } = this;
    const linear = BernsteinSpace.of(space.domain, 1);
    const corners = Array.from(space.cornerIndices, (index) =>
      Array.from({ length: components }, (_, c) => this.controlPoint(index, c)),
    );
    this.prepare(linear, 0, components, false);
    corners.forEach((value, corner) => this.coefficients.set(value, linear.cornerIndices[corner] * components));
  }
}
