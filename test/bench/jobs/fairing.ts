// The peer, Kiciak's own program, is not packaged: its times are recorded ones, from this kind of machine and from his paper.
import { existsSync } from "node:fs";
import {
  createFairingFunctional,
  createTubeJunctionCage,
  fairSurface,
  type FairingOptions,
  type PolygonMesh,
} from "../../../plugin/core/index.js";
import { planCholesky } from "../../../plugin/core/math/choleskyPlan.js";
import { kernelSettings } from "../../../plugin/core/math/kernels/loadKernel.js";
import { SparseCholesky } from "../../../plugin/core/math/sparseCholesky.js";
import { readJunction } from "../../core/fairing/cages.js";
import { sharedPath } from "../../support/needs.js";
import { type Row, time } from "../harness.js";

function fair(cage: PolygonMesh, options: FairingOptions, runs: number) {
  let processor = Infinity;
  const run = () => {
    const before = process.cpuUsage();
    const result = fairSurface(cage, options);
    const { user, system } = process.cpuUsage(before);
    processor = Math.min(processor, (user + system) / 1e6);
    return result;
  };
  const { result, ...measured } = time(run, { runs });
  const { energy, converged, iterations, levels } = result;
  if (!converged) throw new Error("The optimiser did not converge.");
  const note = `F = ${energy.toFixed(3)} after ${iterations} Hessians on the finest of ${levels} levels, in ${processor.toFixed(2)} s of processor time`;
  return { ours: { ...measured, count: result.cage.positions.length / 3 }, note };
}

/** A T with a thin branch. */
const tee = (segments: number) =>
  createTubeJunctionCage(
    [
      { position: [2.5, 0, 0], direction: [1, 0, 0], radius: 1 },
      { position: [-2.5, 0, 0], direction: [-1, 0, 0], radius: 1 },
      { position: [0, 2.8, 0], direction: [0, 1, 0], radius: 0.4 },
    ],
    { segments },
  );

export default function* (): Generator<Row> {
  if (!existsSync(sharedPath("data"))) console.log("Kiciak's junctions are not in ../shared: skipped");
  else {
    for (const [level, seconds, speedUp, energy] of [
      [3, 8, 10, 8.199],
      [4, 22, 10, 10.869],
      [5, 385, 25, 19.538],
    ]) {
      const { cage, fixed } = readJunction(level);
      const { ours, note } = fair(cage, { fixed }, 2);
      yield {
        job: `Fair trojnik${level}`,
        ours,
        peerName: "Kiciak, recorded",
        peer: { seconds },
        target: 1 / speedUp,
        note: `${note}; his is ${energy}`,
      };
    }
  }

  const small = fair(tee(20), { refinements: 1 }, 1);
  const large = fair(tee(16), { refinements: 3 }, 0);
  yield {
    job: "Fair 28,000 vertices",
    ...large,
    peerName: "Kiciak's paper",
    peer: { seconds: 4647 },
    target: 120 / 4647,
  };
  yield {
    job: "Fair ten times the vertices",
    ...large,
    peerName: "ours, a tenth",
    peer: small.ours,
    target: 20,
    note: `A tenth: ${small.note}`,
  };
  const blocks = fair(tee(20), { refinements: 1, solver: "blocks" }, 0);
  yield { job: "One factor", ...small, peerName: "ours, in blocks", peer: blocks.ours, note: blocks.note };
  const oneLevel = fair(tee(20), { refinements: 1, coarseToFine: false }, 0);
  yield { job: "Coarse to fine", ...small, peerName: "ours, one level", peer: oneLevel.ours, note: oneLevel.note };

  const { cage, functional } = createFairingFunctional(fairSurface(tee(16), { refinements: 1 }).cage);
  const plan = planCholesky(functional.pattern, 3);
  const { values } = functional.hessian(cage.positions);
  const kernels = {
    "F and its gradient": () => functional.evaluate(cage.positions),
    "Hessian assembly": () => functional.hessian(cage.positions, 4),
    "Cholesky factorisation": () => new SparseCholesky(plan).factor(values),
  };
  for (const [job, run] of Object.entries(kernels)) {
    const [peer, ours] = [false, true].map((webAssembly) => {
      kernelSettings.webAssembly = webAssembly;
      return time<undefined, unknown>(run);
    });
    yield { job: `${job}, in WebAssembly`, ours, peerName: "TypeScript twin", peer };
  }
}
