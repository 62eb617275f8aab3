import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { PolygonAttribute } from "../../../core/polygons/polygonMesh.js";
import { gatherValues } from "../../../core/polygons/rearrange.js";
import type { SourceShape } from "../polygons/sourceShape.js";
import type { RefinedShape } from "./refinedShape.js";

/** Morphs and skins a cage on the processor, as Babylon's shaders would. Nothing here allocates once it is made. */
export class CagePose {
  /** The posed cage. */
  public readonly points: Float64Array;
  private readonly next: Float64Array;
  private readonly skin: PolygonAttribute | undefined;
  private matrices: Float32Array | undefined;

  public constructor(
    shape: SourceShape,
    private readonly refined: RefinedShape,
  ) {
    const skin = shape.polygons.attributes?.get("skin");
    this.skin = skin?.joints && !skin.indices ? gatherValues(skin, refined.vertexSources) : undefined;
    this.points = refined.rest.slice();
    this.next = refined.rest.slice();
  }

  /** @returns whether the cage has moved since the last call */
  public update(mesh: Mesh, targets: readonly { influence: number }[]): boolean {
    const { next, points, skin } = this;
    const { rest, morphOffsets } = this.refined;
    next.set(rest);
    for (let t = 0; t < morphOffsets.length; t++) {
      const { influence } = targets[t];
      for (let i = 0; influence !== 0 && i < next.length; i++) next[i] += influence * morphOffsets[t][i];
    }
    const skeleton = skin && mesh.getScene().skeletonsEnabled ? mesh.skeleton : null;
    skeleton?.prepare(true);
    this.matrices = skeleton?.getTransformMatrices(mesh);
    if (this.matrices) applySkin(skin!, this.matrices, next, 3, 1);
    let moved = false;
    for (let i = 0; i < next.length; i++) {
      // A bone that is scaled to nothing can give NaN. The last good pose then stays.
      if (!Number.isFinite(next[i])) return false;
      moved ||= next[i] !== points[i];
    }
    points.set(next);
    return moved;
  }

  /** Turns the fine mesh's tangents with the bones of the last `update`. */
  public turnTangents(tangents: Float32Array): void {
    if (this.matrices) applySkin(this.refined.surface.attributes.get("skin")!, this.matrices, tangents, 4, 0);
  }
}

/** @param w 1 for points and 0 for directions */
function applySkin(
  { size, values, joints }: PolygonAttribute,
  m: Float32Array,
  vectors: Float32Array | Float64Array,
  stride: number,
  w: number,
): void {
  for (let at = 0, i = 0; at < vectors.length; at += stride) {
    const x = vectors[at];
    const y = vectors[at + 1];
    const z = vectors[at + 2];
    // prettier-ignore
    let sumX = 0, sumY = 0, sumZ = 0;
    for (const end = i + size; i < end; i++) {
      const j = 16 * joints![i];
      if (values[i] === 0 || j >= m.length) continue;
      sumX += values[i] * (x * m[j] + y * m[j + 4] + z * m[j + 8] + w * m[j + 12]);
      sumY += values[i] * (x * m[j + 1] + y * m[j + 5] + z * m[j + 9] + w * m[j + 13]);
      sumZ += values[i] * (x * m[j + 2] + y * m[j + 6] + z * m[j + 10] + w * m[j + 14]);
    }
    vectors[at] = sumX;
    vectors[at + 1] = sumY;
    vectors[at + 2] = sumZ;
  }
}
