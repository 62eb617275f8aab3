import type { DenseWorkspace } from "../math/kernels/denseWorkspace.js";
import { fairingKernel } from "../math/kernels/generated/fairing.js";
import { loadKernel } from "../math/kernels/loadKernel.js";
import { Integrand, POINT_SIZE } from "./integrand.js";
import { IntegrandHessian } from "./integrandHessian.js";

/** The integrand of S + factor Q at Gauss points, two at a time. Arrays are given by their places in the heap. */
export interface PointKernel {
  /** Writes each point's weighted gradient by its jet to `forces`, and S and Q to `sums`. `count` is even. */
  gradients(count: number, jets: number, weights: number, factor: number, forces: number, sums: number): void;
  /** Writes the weighted Hessians of two points to `result`, with their entries interleaved. */
  hessians(jets: number, weights: number, factor: number, result: number): void;
}

/** The start of the heap is the kernel's own, up to here. */
export const POINT_SCRATCH = IntegrandHessian.SIZE;

export function createPointKernel(workspace: DenseWorkspace): PointKernel {
  const compiled = workspace.memory && loadKernel<PointKernel>(fairingKernel, workspace.memory);
  return compiled?.exports ?? plainPointKernel(workspace);
}

function plainPointKernel(workspace: DenseWorkspace): PointKernel {
  const { heap } = workspace;
  const point = new Integrand(heap);
  const hessian = new IntegrandHessian(workspace, point, 0);
  return {
    gradients(count, jets, weights, factor, forces, sums) {
      heap[sums] = heap[sums + 1] = 0;
      for (let q = 0; q < count; q++, jets += POINT_SIZE, forces += POINT_SIZE) {
        const weight = heap[weights + q];
        point.load(jets);
        heap[sums] += weight * point.shape;
        heap[sums + 1] += weight * point.parametric;
        point.shapeGradient(jets, weight, forces);
        point.addParametricGradient(jets, weight * factor, forces);
      }
    },
    hessians(jets, weights, factor, result) {
      for (let q = 0; q < 2; q++) {
        hessian.compute(jets + q * POINT_SIZE, heap[weights + q], heap[weights + q] * factor);
        for (let i = 0; i < POINT_SIZE ** 2; i++) heap[result + 2 * i + q] = heap[hessian.result + i];
      }
    },
  };
}
