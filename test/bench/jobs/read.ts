import { readFileSync } from "node:fs";
import { readCellMesh } from "../../../plugin/core/index.js";
import { PYTHON } from "../../support/needs.js";
import { BALLS, ballFiles, type BallName, canMakeBalls } from "../balls.js";
import { type Row, runPeer, time } from "../harness.js";

export default function* (): Generator<Row> {
  if (!canMakeBalls()) return;
  for (const name of Object.keys(BALLS) as BallName[]) {
    const { zlib, msh } = ballFiles(name);
    const read = (path: string, runs?: number) => {
      const { result, ...ours } = time(() => readCellMesh(readFileSync(path)).cellCount, { runs });
      return { ...ours, count: result };
    };
    const ours = read(zlib);
    const { seconds, megabytes } = read(msh, 1);
    yield {
      job: `Read a zlib .vtu, ${name}`,
      ours,
      peerName: "VTK",
      peer: runPeer(PYTHON, ["test/bench/peers/vtkRead.py", zlib]),
      target: 1,
      note: `The same ball as a binary .msh: ${seconds.toPrecision(3)} s, peak +${megabytes?.toFixed(0)} MB`,
    };
  }
}
