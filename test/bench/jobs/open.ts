import { readFileSync } from "node:fs";
import { openPage } from "../../browser/chromium.js";
import { chromiumPath, PYTHON } from "../../support/needs.js";
import { ballFiles, canMakeBalls } from "../balls.js";
import { runPeer } from "../harness.js";

/** The peak resident size of the page's process, which holds its workers too. */
async function peakMegabytes(page) {
  const session = await page.context().browser().newBrowserCDPSession();
  const renderers = (await session.send("SystemInfo.getProcessInfo")).processInfo.filter(
    ({ type }) => type === "renderer",
  );
  return Math.max(
    ...renderers.map(({ id }) => Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1]) / 1024),
  );
}

export default async function* () {
  if (!chromiumPath() || process.platform !== "linux") return console.log("Skipped: it needs Chromium on Linux.");
  if (!canMakeBalls()) return;
  const { zlib } = ballFiles("order 2, large");
  const { page, call, problems, close } = await openPage("test/bench/open.page.ts", {
    files: { "ball.vtu": readFileSync(zlib) },
  });
  try {
    const before = await peakMegabytes(page);
    const { seconds, count, longTasks } = await call("open", "ball.vtu");
    const peak = await peakMegabytes(page);
    if (problems.length > 0) throw new Error(problems.join("\n"));
    yield {
      job: "Open a million quadratic tetrahedra in Chromium, with a field",
      ours: { seconds, megabytes: peak - before, count, threads: 2 },
      peerName: "VTK, reading only",
      peer: runPeer(PYTHON, ["test/bench/peers/vtkRead.py", zlib]),
      note: `The page's process peaked at ${peak.toFixed(0)} MB. Main-thread tasks over 50 ms, in order: ${longTasks.join(", ") || "none"}.`,
    };
  } finally {
    await close();
  }
}
