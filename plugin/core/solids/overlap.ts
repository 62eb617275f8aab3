import { CurvedError } from "../curvedError.js";
import { boundsOf, type Vec3 } from "../math/bounds.js";
import { add, pointAt, subtract } from "../math/vec3.js";
import { CellFunction } from "../mesh/cellFunction.js";
import type { CellMesh } from "../mesh/cellMesh.js";
import { createProbe } from "../mesh/probe.js";
import { assemble, type Piece } from "./assemble.js";
import { createBoxSearch } from "./surface/boxSearch.js";

/** At most so many cells of a part are looked for in the others. */
const SAMPLES = 2000;
/** How far from a cell's corners towards its middle it is sampled. */
const INSET = 0.2;

/**
 * Parts may touch, but points inside the cells of one must not lie in another.
 * @throws CurvedError that names the two parts and the place
 */
export function checkApart(pieces: readonly Piece[]): void {
  if (pieces.length < 2) return;
  const meshes = pieces.map((piece) => assemble([piece], []));
  const boxes = meshes.map(({ positions }) => Object.values(boundsOf(positions)) as Vec3[]);
  const near = createBoxSearch(boxes);
  const samples = meshes.map(samplesOf);
  meshes.forEach((mesh, index) => {
    const probe = createProbe(mesh);
    for (const other of near(boxes[index], 0).filter((one) => one !== index)) {
      const inside = probe.locate(samples[other]).cells.findIndex((cell) => cell >= 0);
      if (inside < 0) continue;
      const [a, b] = [index, other].map((i) => `part ${i}${pieces[i].name ? ` (${pieces[i].name})` : ""}`);
      const place = pointAt(samples[other], inside).map((x) => +x.toPrecision(6));
      throw new CurvedError(
        "invalid-mesh",
        `Shells cross each other: ${a} and ${b} overlap at (${place.join(", ")}). ` +
          "Unite them in the CAD system, or pass `allowOverlap` to fill each by itself.",
      );
    }
  });
}

function samplesOf(mesh: CellMesh): Float64Array {
  const geometry = new CellFunction();
  const samples: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell += Math.ceil(mesh.cellCount / SAMPLES)) {
    const { centre, corners } = geometry.loadGeometry(mesh, cell).space.domain;
    for (const corner of [centre, ...corners]) {
      const values = geometry.evaluateValues(...add(corner, subtract(centre, corner), INSET));
      samples.push(...[0, 1, 2].map((axis) => geometry.origin[axis] + values[4 * axis]));
    }
  }
  return Float64Array.from(samples);
}
