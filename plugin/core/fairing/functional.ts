import { type BlockMatrix, createBlockMatrix, type Lists, locateRow, patternOfElements } from "../math/blockMatrix.js";
import { kernelSettings } from "../math/kernels/loadKernel.js";
import type { PatchBasis } from "./patchBasis.js";
import { type GaussOrder, PatchIntegrator } from "./patchIntegrator.js";
import { netOf, type PatchLayout } from "./patchLayout.js";

/** F is defined by this many Gauss points along each side of a patch. */
export const GAUSS_ORDER = 8;

/** The functional at one cage. */
export interface FairingEnergy {
  positions: Float64Array;
  /** F: the sum over the patches of S and their weight times Q. */
  energy: number;
  /** S: the integral of the squared slope of the mean curvature. */
  shape: number;
  /** Q, unweighted: how much the lines of constant parameter undulate within the surface. */
  parametric: number;
  /** The gradient of F: x, y and z for each free vertex. */
  gradient: Float64Array;
}

const integrators = new WeakMap<PatchBasis, Map<string, PatchIntegrator>>();

function integratorOf(basis: PatchBasis, order: GaussOrder): PatchIntegrator {
  const known = integrators.get(basis) ?? new Map<string, PatchIntegrator>();
  const key = `${order} ${kernelSettings.webAssembly}`;
  if (!known.has(key)) integrators.set(basis, known.set(key, new PatchIntegrator(basis, order)));
  return known.get(key)!;
}

/** The patches that some vertex moves. The others are left out of the functional. */
export function findMovablePatches(layout: PatchLayout, isFixed: Uint8Array): number[] {
  return [...layout.bases.keys()].filter((patch) => netOf(layout, patch).some((vertex) => !isFixed[vertex]));
}

/** Kiciak's functional F = S + c Q of a cage's surface, as a function of the free vertices. */
export class FairingFunctional {
  /** The vertices that F is differentiated by, ascending. */
  public readonly free: Uint32Array;
  /** Each vertex's place in `free`, or -1. */
  public readonly rowOf: Int32Array;
  public readonly patches: number[];
  private coupling: Lists | undefined;

  /** @param weights the factor of Q on each patch */
  public constructor(
    public readonly layout: PatchLayout,
    public readonly isFixed: Uint8Array,
    public readonly weights: Float64Array,
  ) {
    this.free = Uint32Array.from([...isFixed.keys()].filter((vertex) => !isFixed[vertex]));
    this.rowOf = new Int32Array(isFixed.length).fill(-1);
    this.free.forEach((vertex, row) => (this.rowOf[vertex] = row));
    this.patches = findMovablePatches(layout, isFixed);
  }

  /** Which free vertices share a patch. Each row starts with its diagonal. */
  public get pattern(): Lists {
    return (this.coupling ??= patternOfElements(this.layout.nets, this.free, this.rowOf));
  }

  /** @param positions all of the cage's vertices */
  public evaluate(positions: Float64Array): FairingEnergy {
    const { rowOf, weights } = this;
    const { offsets, items } = this.layout.nets;
    const gradient = new Float64Array(3 * this.free.length);
    const total = { positions, energy: 0, shape: 0, parametric: 0, gradient };
    this.forEachPatch(positions, GAUSS_ORDER, (patch, integrator) => {
      integrator.integrate(weights[patch]);
      total.shape += integrator.shape;
      total.parametric += integrator.parametric;
      total.energy += integrator.shape + weights[patch] * integrator.parametric;
      for (let at = offsets[patch], i = 0; at < offsets[patch + 1]; at++, i += 3) {
        const row = rowOf[items[at]];
        if (row >= 0) for (let axis = 0; axis < 3; axis++) gradient[3 * row + axis] += integrator.gradient[i + axis];
      }
    });
    return total;
  }

  /**
   * The Hessian of F, in blocks of 3 x 3.
   * @param ordinaryOrder Gauss points along a side of a bicubic patch; by default the Hessian is exact
   */
  public hessian(
    positions: Float64Array,
    ordinaryOrder: GaussOrder = GAUSS_ORDER,
    matrix: BlockMatrix = createBlockMatrix(this.pattern, 3),
  ): BlockMatrix {
    matrix.values.fill(0);
    const places = new Uint32Array(this.free.length);
    this.forEachPatch(positions, ordinaryOrder, (patch, integrator) => {
      integrator.integrateHessian(this.weights[patch]);
      const rows = this.rowsOf(patch);
      for (let i = 0; i < rows.length; i++) {
        if (rows[i] < 0) continue;
        locateRow(matrix.pattern, rows[i], places);
        for (let j = 0; j < rows.length; j++) {
          if (rows[j] >= 0) integrator.addHessianBlock(i, j, matrix.values, 9 * places[rows[j]]);
        }
      }
    });
    return matrix;
  }

  /** The patches on which F is not finite. */
  public findSingularPatches(positions: Float64Array): number[] {
    const singular: number[] = [];
    this.forEachPatch(positions, GAUSS_ORDER, (patch, integrator) => {
      integrator.integrate(0);
      if (!Number.isFinite(integrator.shape + this.weights[patch] * integrator.parametric)) singular.push(patch);
    });
    return singular;
  }

  /** The row of each vertex of a patch's net, or -1. */
  public rowsOf(patch: number): Int32Array {
    const net = netOf(this.layout, patch);
    const rows = new Int32Array(net.length);
    for (let i = 0; i < net.length; i++) rows[i] = this.rowOf[net[i]];
    return rows;
  }

  /** New positions, with the free vertices moved by `length` times the step. */
  public move(positions: Float64Array, step: Float64Array, length = 1): Float64Array {
    const moved = positions.slice();
    this.free.forEach((vertex, row) => {
      for (let axis = 0; axis < 3; axis++) moved[3 * vertex + axis] += length * step[3 * row + axis];
    });
    return moved;
  }

  private forEachPatch(
    positions: Float64Array,
    ordinaryOrder: GaussOrder,
    visit: (patch: number, integrator: PatchIntegrator) => void,
  ): void {
    const { bases, nets } = this.layout;
    let basis: PatchBasis | undefined;
    let integrator!: PatchIntegrator;
    for (const patch of this.patches) {
      if (bases[patch] !== basis) {
        basis = bases[patch];
        integrator = integratorOf(basis, basis.domain ? GAUSS_ORDER : ordinaryOrder);
      }
      integrator.load(positions, nets.items, nets.offsets[patch]);
      visit(patch, integrator);
    }
  }
}
