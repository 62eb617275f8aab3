import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createProbe, extractIsosurface, extractSkin, extractSlice, readCellMesh } from "../../../plugin/core/index.js";
import { PYTHON } from "../../support/needs.js";
import { seededRandom } from "../../support/random.js";
import { ballFiles, BALLS, canMakeBalls, readBall } from "../balls.js";
import { fieldError, isosurfaceDistance, ourSamples, peerSamples, skinDeviation } from "../cellErrors.js";
import { benchFolder, runPeer, time } from "../harness.js";

const PLANE = { origin: [0.03, 0.02, 0.1], normal: [1, 2, 3] };
const LEVEL = 0.3;
const DEFAULT_TOLERANCE = Math.sqrt(12) / 2000;

/** Uniform in the ball of radius 0.999. */
function probePoints(count) {
  const random = seededRandom(2);
  const points = [];
  while (points.length < 3 * count) {
    const point = [0, 1, 2].map(() => 2 * random() - 1);
    if (Math.hypot(...point) < 0.999) points.push(...point);
  }
  return Float64Array.from(points);
}

/** The value at each point, and the position that the true cell gives for the place found, from the shape functions. */
function probeError(mesh, points, { cells, parametric }, values) {
  const nodal = mesh.fields.get("f").steps[0];
  let worst = 0;
  for (let i = 0; i < cells.length; i += 20) {
    if (cells[i] < 0) continue;
    const table = mesh.types[mesh.cellTypes[cells[i]]].tabulate(...parametric.subarray(3 * i, 3 * i + 3));
    const nodes = [...mesh.cellNodes.subarray(mesh.cellOffsets[cells[i]], mesh.cellOffsets[cells[i] + 1])];
    const sum = (valueOf) => nodes.reduce((total, node, n) => total + table[4 * n] * valueOf(node), 0);
    const misses = [0, 1, 2].map((axis) => sum((node) => mesh.positions[3 * node + axis]) - points[3 * i + axis]);
    worst = Math.max(worst, Math.abs(sum((node) => nodal[node]) - values[i]), ...misses.map(Math.abs));
  }
  return worst;
}

/** The largest tolerance, in steps of 10% down from the first, at which the sampled error is no more than wanted. */
function toleranceFor(first, wanted, errorAt) {
  let tolerance = first;
  while (errorAt(tolerance) > wanted) tolerance /= 1.1;
  return tolerance;
}

export default function* () {
  if (!canMakeBalls()) return;
  for (const name of Object.keys(BALLS).filter((own) => own.includes(process.env.BALL ?? ""))) {
    const points = probePoints(name.includes("large") ? 1_000_000 : 100_000);
    const [folder, { raw }] = [benchFolder(), ballFiles(name)];
    writeFileSync(join(folder, "probes.bin"), points);
    const vtk = runPeer(PYTHON, ["-B", "test/bench/peers/vtkCells.py", raw, join(folder, "probes.bin"), folder]);
    const peerRows = (job) => new Float64Array(new Uint8Array(readFileSync(join(folder, `${job}.bin`))).buffer);
    const row = (job, own, peer, error, target, note?) => {
      const { result, ...ours } = own;
      return {
        job: `${job}, ${name}`,
        ours: { ...ours, error, count: result.indices?.length / 3 || result.cells.length },
        peerName: "VTK",
        peer,
        target,
        note,
      };
    };
    const mesh = readBall(name);
    // A copy of a mesh has none of its caches.
    const fresh = { prepare: () => ({ ...mesh }), runs: name.includes("large") ? 2 : 8 };

    const deviation = skinDeviation(mesh, peerSamples(peerRows("skin")));
    const skin = time((own) => extractSkin(own, { tolerance: deviation }), fresh);
    const error = skinDeviation(mesh, ourSamples(mesh, skin.result));
    yield row("Skin", skin, { ...vtk.skin, error: deviation }, error, 0.5);
    const both = time(() => extractSkin(readCellMesh(readFileSync(raw)), { tolerance: deviation }), fresh);
    yield row("Read and skin", both, { seconds: vtk.skin.seconds + vtk.read.seconds, threads: 1 }, error, 2);

    const probes = time((own) => createProbe(own).sample("f", points), fresh);
    const peer = { ...vtk.probe, error: probeError(mesh, points, probes.result, peerRows("probe")) };
    const target = BALLS[name].order === 2 ? 1 / 5 : 1 / 15;
    yield row(
      "Probes, index included",
      probes,
      peer,
      probeError(mesh, points, probes.result, probes.result.values),
      target,
    );

    const cuts = [
      [
        "slice",
        "Slice",
        0.1,
        (tolerance) => extractSlice(mesh, { ...PLANE, tolerance }),
        (samples) => fieldError(mesh, samples),
      ],
      [
        "isosurface",
        "Isosurface",
        1,
        (tolerance) => extractIsosurface(mesh, { field: "f", value: LEVEL, tolerance }),
        (samples) => isosurfaceDistance(mesh, samples, LEVEL),
      ],
    ];
    for (const [key, job, part, extract, errorOf] of cuts) {
      const theirs = errorOf(peerSamples(peerRows(key)));
      const { firstSeconds } = time(() => extract(theirs), { runs: 0 });
      const errorAt = (tolerance) => errorOf(ourSamples(mesh, extract(tolerance)));
      const tolerance = toleranceFor(key === "slice" ? DEFAULT_TOLERANCE : 3 * theirs, part * theirs, errorAt);
      const ours = { ...time(() => extract(tolerance), { runs: 15 }), firstSeconds };
      yield row(
        job,
        ours,
        { ...vtk[key], error: theirs },
        errorAt(tolerance),
        0.5,
        `tolerance ${tolerance.toPrecision(2)}`,
      );
    }
  }
}
