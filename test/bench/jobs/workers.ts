import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { openPage } from "../../browser/chromium.js";
import { chromiumPath } from "../../support/needs.js";
import { ballFiles, canMakeBalls } from "../balls.js";

const JOBS = { validity: "Validity", sample: "A million probes" };

export default async function* () {
  if (!chromiumPath()) return console.log("Skipped: it needs Chromium.");
  if (!canMakeBalls()) return;
  const files = { "ball.vtu": readFileSync(ballFiles("order 4").raw) };
  const { call, close } = await openPage("test/bench/workers.page.ts", { files });
  try {
    for (const [job, name] of Object.entries(JOBS)) {
      yield {
        job: `${name} in Chromium, order 4, shared among workers`,
        ours: await call("run", job, "ball.vtu", Math.min(4, availableParallelism())),
        peerName: "one worker",
        peer: await call("run", job, "ball.vtu", 1),
      };
    }
  } finally {
    await close();
  }
}
