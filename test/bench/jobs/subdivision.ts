import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Subdivide } from "@babylonjs/core/Meshes/mesh.vertexData.subdivide.js";
import { Scene } from "@babylonjs/core/scene.js";
import { spawnSync } from "node:child_process";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CreatePolygonVertexData } from "../../../plugin/babylon/builders/polygons/index.js";
import { CreateSubdivisionSurface } from "../../../plugin/babylon/builders/subdivision/index.js";
import { GetCurvedController } from "../../../plugin/babylon/controller/index.js";
import { subdivide, Subdivider } from "../../../plugin/core/subdivision/index.js";
import { facesOf, pointsOf, torus } from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";
import { benchFolder, type Row, runPeer, time } from "../harness.js";

const LEVELS = 3;

/** The path of a peer's program, or nothing if the compiler or the library is missing. */
function compile(name, libraries) {
  const [source, program] = [`test/bench/peers/${name}.cpp`, join(benchFolder(), name)];
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  const flags = ["-std=c++17", "-O3", "-DNDEBUG", source, "-o", program, ...libraries];
  return spawnSync("c++", flags).status === 0 ? program : undefined;
}

/** A bumpy torus. Random diagonals make most of its vertices irregular; with quads, one in twenty is cut. */
function cageFor(scheme, faces) {
  const random = seededRandom(1);
  const quads = faces / 4 ** LEVELS / (scheme === "catmull-clark" ? 1.025 : 2);
  const across = Math.round(Math.sqrt(quads / 2));
  const cut = scheme === "catmull-clark" ? () => +(random() < 0.05) : () => 1 + +(random() < 0.5);
  return torus(Math.round(quads / across), across, cut, () => 0.02 * random());
}

function saveOff(cage) {
  const path = join(benchFolder(), "cage.off");
  const [points, faces] = [pointsOf(cage.positions), facesOf(cage).map((face) => [face.length, ...face])];
  const lines = [["OFF"], [points.length, faces.length, 0], ...points, ...faces];
  writeFileSync(path, lines.map((line) => line.join(" ")).join("\n"));
  return path;
}

function timeBuild(cage, scheme, peer?) {
  const { result, ...timing } = time(() => subdivide(cage, { scheme, levels: LEVELS }), { runs: 10 });
  // The sum of the squared coordinates does not depend on how the vertices are numbered.
  const error = peer && Math.abs(result.positions.reduce((sum, x) => sum + x * x, 0) / peer.squares - 1);
  return { ...timing, error, count: result.faceOffsets.length - 1 };
}

export default function* (): Generator<Row> {
  const openSubdiv = compile("openSubdiv", ["-losdCPU"]);
  const openMesh = compile("openMeshButterfly", ["-lOpenMeshCore", "-lOpenMeshTools"]);
  for (const scheme of ["catmull-clark", "loop", "butterfly"] as const) {
    const isButterfly = scheme === "butterfly";
    const faces = isButterfly ? 400_000 : 300_000;
    const cage = cageFor(scheme, faces);
    const runBeside = (input, runs) =>
      isButterfly
        ? openMesh && runPeer(openMesh, [saveOff(input), `${LEVELS}`, `${runs}`])
        : openSubdiv && runPeer(openSubdiv, [saveOff(input), scheme, `${LEVELS}`, `${runs}`]);
    const peer = runBeside(cage, 10);
    const ours = timeBuild(cage, scheme, peer);
    const peerName = isButterfly ? "OpenMesh" : "OpenSubdiv";
    yield { job: `${scheme}: first build`, ours, peerName, peer: peer?.build, target: isButterfly ? 0.5 : 1 };

    if (!isButterfly) {
      const subdivider = new Subdivider(cage, { scheme, levels: LEVELS });
      yield {
        job: `${scheme}: cage update`,
        ours: time(() => subdivider.update(cage.positions), { runs: 20 }),
        peerName,
        peer: peer && { seconds: Math.min(peer.byLevels, peer.byStencils) },
        target: 1,
        note: peer && `The faster of ${peer.byLevels} s level by level and ${peer.byStencils} s by its stencil table.`,
      };
    }
    const largeCage = cageFor(scheme, 10 * faces);
    const largePeer = runBeside(largeCage, 1);
    const large = timeBuild(largeCage, scheme, largePeer);
    const growth = (after, before) => (after.seconds / before.seconds).toPrecision(3);
    yield {
      job: `${scheme}: ten times the size`,
      ours: large,
      peerName,
      peer: largePeer?.build,
      note: `Our time grows ${growth(large, ours)} times (target 13)${peer ? `, the peer's ${growth(largePeer.build, peer.build)}` : ""}.`,
    };
  }

  const scene = new Scene(new NullEngine());
  const source = CreatePolygonVertexData(cageFor("loop", 100_000));
  source.uvs = source.positions.filter((_, i) => i % 3 < 2);
  const build = () => CreateSubdivisionSurface("smooth", { source, scheme: "loop", levels: LEVELS }, scene);
  const { result: mesh, ...ours } = time(build, { runs: 20, prepare: () => scene.meshes[0]?.dispose() });
  const { result: theirs, ...peer } = time(() => Subdivide(source, LEVELS, {}), { runs: 2 });
  const controller = GetCurvedController(mesh);
  const update = time(() => controller.updateCage(source.positions), { runs: 20 });
  yield {
    job: "loop: a Babylon mesh with normals and texture coordinates",
    ours: { ...ours, count: mesh.getTotalIndices() / 3 },
    peerName: "Babylon",
    peer: { ...peer, count: theirs.indices.length / 3 },
    target: 1 / 50,
    note: `Its updateCage takes ${(1000 * update.seconds).toPrecision(3)} ms.`,
  };
}
