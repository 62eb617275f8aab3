import { openPage } from "../../browser/chromium";
import { describeWith } from "../../support/needs";

describeWith(["chromium"], "jobs that workers share", () => {
  let page;
  beforeAll(async () => (page = await openPage("test/babylon/workers/workers.page.ts")));
  afterAll(() => page?.close());

  test("give the validity that one thread gives", async () => {
    const { shared, alone, started, alive } = await page.call("validity", 3);
    expect([shared, started, alive]).toEqual([alone, 3, 0]);
    expect(alone.invalidCells.length).toBeGreaterThan(0);
    expect(alone.invalidCells.length).toBeLessThan(alone.scaledJacobians.length);
  });

  test("give the samples that one thread gives, inside and outside", async () => {
    const { shared, alone, started, alive } = await page.call("samples", 3);
    expect([shared, started, alive]).toEqual([alone, 3, 0]);
    expect(new Set(alone.cells.map((cell) => cell < 0)).size).toBe(2);
  });

  test("stop all their workers on a cancel, a bad argument or one worker's death, and the next call works", async () => {
    const { codes, alive } = await page.call("faults");
    expect([codes, alive]).toEqual([["cancelled", "unknown-field", "invalid-argument", "worker-failed", "done"], 0]);
  });
});
