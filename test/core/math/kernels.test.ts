import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { createDenseWorkspace } from "../../../plugin/core/math/kernels/denseWorkspace.js";
import { denseKernel } from "../../../plugin/core/math/kernels/generated/dense.js";
import { kernelSettings, loadKernel } from "../../../plugin/core/math/kernels/loadKernel.js";
import { seededRandom } from "../../support/random.js";

afterEach(() => (kernelSettings.webAssembly = true));

test("the generated modules are those of the sources", () => {
  const { status, stderr } = spawnSync(process.execPath, [".ci/buildKernels.mjs", "--check"], { encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("a module loads, unless it cannot compile, its memory is refused or WebAssembly is turned off", () => {
  expect(loadKernel(denseKernel, 100_000).memory.buffer.byteLength).toBeGreaterThanOrEqual(100_000);
  expect(loadKernel(btoa("not a module"), 8)).toBeUndefined();
  expect(loadKernel(denseKernel, 2 ** 40)).toBeUndefined();
  kernelSettings.webAssembly = false;
  expect(loadKernel(denseKernel, 8)).toBeUndefined();
});

test("the dense product and its twin give the definition's bits, and write nothing else", () => {
  const workspaces = [true, false].map((on) => ((kernelSettings.webAssembly = on), createDenseWorkspace(600)));
  const size = fc.integer({ min: 0, max: 11 });
  const property = fc.property(size, size, size, fc.boolean(), fc.boolean(), (m, n, k, transposed, keep) => {
    const start = Float64Array.from({ length: 600 }, seededRandom(m + n));
    const [aRow, aColumn] = transposed ? [1, 13] : [13, 1];
    const expected = start.slice();
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let l = 0; l < k; l++) sum += start[1 + i * aRow + l * aColumn] * start[200 + l * 12 + j];
        expected[401 + i * 15 + j] = 2.5 * sum + (keep ? start[401 + i * 15 + j] : 0);
      }
    }
    for (const { heap, multiply } of workspaces) {
      heap.set(start);
      multiply(m, n, k, 1, aRow, aColumn, 200, 12, 401, 15, 2.5, keep);
      expect(heap.findIndex((value, i) => value !== expected[i])).toBe(-1);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
