// Runs in the page.
import { CheckValidityAsync, readCellMesh, SampleFieldAsync } from "babylon-curved";
import { seededRandom } from "../support/random.js";

const random = seededRandom(2);
const JOBS = {
  validity: (mesh, _points, workers) => CheckValidityAsync(mesh, { workers }),
  sample: (mesh, points, workers) => SampleFieldAsync(mesh, "f", points, { workers }),
};

/** Every run starts its workers afresh, so there is no warm time. */
export async function run(job, file, workers) {
  const mesh = readCellMesh(new Uint8Array(await (await fetch(file)).arrayBuffer()));
  const points = Float64Array.from({ length: 3_000_000 }, () => 1.15 * (random() - 0.5));
  const times = [];
  for (let round = 0; round < 3; round++) {
    const start = performance.now();
    await JOBS[job](mesh, points, workers);
    times.push((performance.now() - start) / 1000);
  }
  return { seconds: Math.min(...times), firstSeconds: times[0], threads: workers };
}
