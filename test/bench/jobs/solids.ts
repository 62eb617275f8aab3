import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createTorus, measure, meshSolid, readSplineModel } from "../../../plugin/core/index.js";
import type { CellMesh } from "../../../plugin/core/index.js";
import { topologyOf } from "../../../plugin/core/mesh/topology.js";
import { findProgram, hasPythonModule, PYTHON } from "../../support/needs.js";
import { benchFolder, type Measurement, type Row, runPeer, time } from "../harness.js";

/** TetGen gets our boundary triangles, and a bound on the volume that makes it give about as many cells. */
function tetgen(mesh: CellMesh, runs: number): Measurement | undefined {
  if (!findProgram("tetgen")) return undefined;
  const { faces } = mesh.types[0].domain;
  const numbers = new Map<number, number>();
  const numberOf = (node: number) => numbers.get(node) ?? numbers.set(node, numbers.size).get(node);
  const triangles = Array.from(topologyOf(mesh).skin, (face) =>
    faces[face & 7].map((corner) => numberOf(mesh.cellNodes[4 * (face >> 3) + corner])),
  );
  const points = [...numbers.keys()].map((node) => mesh.positions.subarray(3 * node, 3 * node + 3).join(" "));
  const path = join(benchFolder(), "solid.off");
  const lines = [
    "OFF",
    `${points.length} ${triangles.length} 0`,
    ...points,
    ...triangles.map((own) => `3 ${own.join(" ")}`),
  ];
  writeFileSync(path, lines.join("\n") + "\n");
  const run = (volume: number) => execFileSync("tetgen", [`-pqa${volume.toFixed(12)}NEF`, path], { encoding: "utf8" });
  const countOf = (output: string) => Number(/Mesh tetrahedra: (\d+)/.exec(output)[1]);
  let volume = (2 * measure(mesh)) / mesh.cellCount;
  volume *= countOf(run(volume)) / mesh.cellCount;
  const { result, seconds } = time(() => run(volume), { runs });
  return { seconds, count: countOf(result) };
}

function linear(size: number, runs: number) {
  const torus = createTorus({ radius: 2, tubeRadius: 1 });
  const { result, ...measured } = time(() => meshSolid(torus, { size, degree: 1 }), { runs });
  return { ours: { ...measured, count: result.cellCount }, peer: tetgen(result, runs) };
}

/** Where Gmsh's optimiser of curved cells gives up, it is timed without it. */
function gmsh(path: string, degree: number, size: number) {
  if (!hasPythonModule("gmsh")) return undefined;
  const args = ["test/bench/peers/gmshSolid.py", path, `${degree}`, `${size}`];
  try {
    return { ...runPeer(PYTHON, [...args, "1"]), mode: "optimised" };
  } catch {
    return { ...runPeer(PYTHON, [...args, "0"]), mode: "not optimised, since that failed" };
  }
}

function exact(name: string, size: number) {
  const path = `test/fixtures/splines/${name}`;
  const volume = JSON.parse(readFileSync("test/fixtures/splines/volumes.json", "utf8"))[name];
  const bytes = readFileSync(path);
  const { result, ...measured } = time(() => meshSolid(readSplineModel(bytes), { size }), { runs: 1 });
  const { degree, minScaledJacobian } = result.report;
  const ours = { ...measured, count: result.cellCount, error: Math.abs(measure(result) / volume - 1) };
  const theirs = gmsh(path, degree, size);
  const peer = theirs && { ...theirs, error: Math.abs(theirs.volume / volume - 1) };
  const quality = `Degree ${degree}; our worst scaled Jacobian is ${minScaledJacobian.toFixed(2)}`;
  const peerQuality = theirs ? `. Gmsh's cells are ${theirs.mode}; ${theirs.invalid} are invalid` : "";
  return { ours, peer, note: quality + peerQuality };
}

export default function* (): Generator<Row> {
  const small = linear(0.15, 2);
  yield { job: "A linear mesh of a torus", ...small, peerName: "TetGen", target: 5 };
  const large = linear(0.069, 1);
  yield { job: "The same at ten times the size", ...large, peerName: "TetGen" };
  yield { job: "Its growth", ours: large.ours, peerName: "ours, a tenth", peer: small.ours, target: 13 };

  yield { job: "A drilled block, from STEP to curved cells", ...exact("drilled.step", 0.8), peerName: "Gmsh" };
  const few = exact("elbow.step", 0.29);
  yield { job: "An elbow, from STEP to curved cells", ...few, peerName: "Gmsh" };
  const many = exact("elbow.step", 0.13);
  yield { job: "The same at ten times the size", ...many, peerName: "Gmsh" };
  yield { job: "Its growth", ours: many.ours, peerName: "ours, a tenth", peer: few.ours, target: 13 };
}
