import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Subdivide } from "@babylonjs/core/Meshes/mesh.vertexData.subdivide.js";
import { Scene } from "@babylonjs/core/scene.js";
import { CreateAPatchSurface } from "../../../plugin/babylon/builders/aPatches/index.js";
import { CreatePolygonVertexData } from "../../../plugin/babylon/builders/polygons/index.js";
import { GetCurvedController } from "../../../plugin/babylon/controller/index.js";
import { torus } from "../../support/polygonMeshes.js";
import { seededRandom } from "../../support/random.js";
import { type Row, time } from "../harness.js";

/** An irregular torus of about so many triangles, with normals and texture coordinates. */
function sourceOf(faces) {
  const random = seededRandom(1);
  const across = Math.round(Math.sqrt(faces / 6));
  const diagonal = () => 1 + Math.round(random());
  const source = CreatePolygonVertexData(
    torus(3 * across, across, diagonal, () => (4 * (random() - 0.5)) / across ** 2),
  );
  source.uvs = source.positions.filter((_, i) => i % 3 < 2);
  return source;
}

export default function* (): Generator<Row> {
  const scene = new Scene(new NullEngine());
  const timeBuild = (source, tolerance, runs) => {
    const build = () => CreateAPatchSurface("smooth", { source, tolerance }, scene);
    const { result, ...measured } = time(build, { runs, prepare: () => scene.meshes[0]?.dispose() });
    return { ...measured, count: result.getTotalIndices() / 3 };
  };

  const source = sourceOf(1500);
  const beside = (levels, tolerance, runs): Row => {
    const ours = timeBuild(source, tolerance, 4 * runs);
    const { result, ...peer } = time(() => Subdivide(source, levels, {}), { runs });
    const count = result.indices.length / 3;
    return {
      job: `1,536 triangles with normals and texture coordinates, beside ${levels} levels of Subdivide`,
      ours,
      peerName: "Babylon",
      peer: { ...peer, count },
      target: ours.count / count / 10,
      note: `${(ours.count / ours.seconds / (count / peer.seconds)).toPrecision(3)} times as many triangles a second (target 10).`,
    };
  };
  const first = beside(3, 4.7e-4, 2);
  const { ours } = first;
  yield first;
  yield beside(4, 1.05e-4, 1);

  const mesh = CreateAPatchSurface("slid", { source }, scene);
  let step = 0;
  const slide = time(() => GetCurvedController(mesh).update({ faceTop: 0.02 * ++step }), { runs: 30 });
  yield {
    job: "a slider change on those, at the default tolerance",
    ours: { ...slide, count: mesh.getTotalIndices() / 3 },
    peerName: "the budget",
    peer: { seconds: 0.05 },
    target: 1,
  };
  mesh.dispose();

  const large = timeBuild(sourceOf(15_000), 4.7e-5, 2);
  yield {
    job: "ten times the size",
    ours: large,
    peerName: "ours at 1,536",
    peer: ours,
    target: 13,
    note: `The triangles grow ${(large.count / ours.count).toPrecision(3)} times.`,
  };
}
