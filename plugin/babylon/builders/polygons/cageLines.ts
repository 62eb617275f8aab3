import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import { LinesMesh } from "@babylonjs/core/Meshes/linesMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { buildHalfEdges } from "../../../core/polygons/halfEdges.js";
import type { PolygonMesh } from "../../../core/polygons/polygonMesh.js";

const NAME = "curved cage";

/** A cage's edges, drawn as a child of the surface's mesh. */
export class CageLines {
  private readonly lines: LinesMesh;
  private readonly positions: Float32Array;

  /** @param points the cage's vertices in the mesh's coordinates */
  public constructor(parent: Mesh, cage: PolygonMesh, points: ArrayLike<number>) {
    // A clone brings copies of the original's children.
    for (const copy of parent.getChildMeshes(true, ({ name }) => name.endsWith(NAME))) copy.dispose();
    const topology = buildHalfEdges(cage, points.length / 3);
    const indices = new Uint32Array(2 * topology.edgeCount);
    topology.edgeHalfEdge.forEach((h, e) => {
      indices[2 * e] = cage.faceVertices[h];
      indices[2 * e + 1] = topology.head(h);
    });
    const lines = (this.lines = new LinesMesh(NAME, parent.getScene(), parent));
    lines.setVerticesData("position", (this.positions = new Float32Array(points)), true);
    lines.setIndices(indices);
    lines.color = new Color3(1, 0.75, 0.3);
    lines.isPickable = false;
    lines.doNotSerialize = true;
  }

  public move(points: ArrayLike<number>): void {
    this.positions.set(points);
    this.lines.updateVerticesData("position", this.positions, true);
  }

  public dispose(): void {
    if (!this.lines.isDisposed()) this.lines.dispose();
  }
}
