import fc from "fast-check";
import { createBlockMatrix, multiplyBlockMatrix, patternOfElements } from "../../../plugin/core/math/blockMatrix.js";
import { planCholesky } from "../../../plugin/core/math/choleskyPlan.js";
import { kernelSettings } from "../../../plugin/core/math/kernels/loadKernel.js";
import { SparseCholesky } from "../../../plugin/core/math/sparseCholesky.js";
import { seededRandom } from "../../support/random.js";

afterEach(() => (kernelSettings.webAssembly = true));

function patternOf(count, elements) {
  const offsets = Uint32Array.from({ length: elements.length + 1 }, (_, i) => i * (elements[0]?.length ?? 0));
  const nodes = Uint32Array.from({ length: count }, (_, i) => i);
  return patternOfElements({ offsets, items: Uint32Array.from(elements.flat()) }, nodes, Int32Array.from(nodes));
}

function gridPattern(side) {
  const corners = Array.from({ length: side * (side - 1) }, (_, i) => i).filter((i) => i % side < side - 1);
  return patternOf(
    side * side,
    corners.map((i) => [i, i + 1, i + side, i + side + 1]),
  );
}

/** Symmetric, and positive definite because its diagonal dominates. */
function dominantMatrix(pattern, size) {
  const matrix = createBlockMatrix(pattern, size);
  for (let row = 0; row + 1 < pattern.offsets.length; row++) {
    const [start, end] = pattern.offsets.subarray(row);
    for (let at = start * size * size; at < end * size * size; at++) {
      const i = row * size + (Math.floor(at / size) % size);
      const j = pattern.items[Math.floor(at / size / size)] * size + (at % size);
      matrix.values[at] = i === j ? (end - start) * size : Math.sin(i * j + i + j);
    }
  }
  return matrix;
}

function solutionError(matrix) {
  const x = Float64Array.from({ length: (matrix.pattern.offsets.length - 1) * matrix.blockSize }, seededRandom(3));
  const b = new Float64Array(x.length);
  multiplyBlockMatrix(matrix, x, b);
  const cholesky = new SparseCholesky(planCholesky(matrix.pattern, matrix.blockSize));
  expect(cholesky.factor(matrix.values)).toBe(true);
  cholesky.solve(b);
  return b.reduce((worst, value, i) => Math.max(worst, Math.abs(value - x[i])), 0);
}

test.each([true, false])("solves on a grid (WebAssembly: %s)", (on) => {
  kernelSettings.webAssembly = on;
  expect(solutionError(dominantMatrix(gridPattern(40), 3))).toBeLessThan(1e-13);
});

test("solves on any graph, connected or not", () => {
  const count = fc.integer({ min: 1, max: 150 });
  const property = fc.property(count, fc.nat(200), fc.integer({ min: 1, max: 4 }), (nodes, elements, blockSize) => {
    const random = seededRandom(elements);
    const triples = Array.from({ length: elements }, () => [0, 1, 2].map(() => Math.floor(random() * nodes)));
    expect(solutionError(dominantMatrix(patternOf(nodes, triples), blockSize))).toBeLessThan(1e-13);
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

test.each([-1, NaN])("refuses a matrix with %d on its diagonal", (value) => {
  const { pattern, values } = dominantMatrix(gridPattern(9), 1);
  values[pattern.offsets[40]] = value;
  expect(new SparseCholesky(planCholesky(pattern, 1)).factor(values)).toBe(false);
});

test("the order fills in less than half of what a band would", () => {
  expect(planCholesky(gridPattern(150), 1).entries).toBeLessThan(150 ** 3 / 2);
});
