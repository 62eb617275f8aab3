import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { CellPoints } from "../../../core/extraction/extraction.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";

/** The vertex attribute that holds u, v, the patch's first texel in fours, and its degree. */
export const PATCH_ATTRIBUTE = "fairPatch";
/** Texels in a row of the texture. */
export const NET_ROW = 2048;
/** Nets have 16 or 100 points. Counting in fours keeps the number small enough to survive interpolation. */
export const NET_UNIT = 4;

const netsOfMesh = new WeakMap<Mesh, PatchNets>();

/**
 * The Bézier nets of a mesh's patches, for shaders: a texel for each point, relative to its patch's first, in the model's
 * coordinates, with the sign of the mesh's z as alpha. The texture is made when a material first asks for it.
 */
export class PatchNets {
  private texture: RawTexture | undefined;

  public constructor(
    private readonly mesh: Mesh,
    private readonly surfaces: () => CellMesh[],
    private readonly zSign: number,
  ) {
    netsOfMesh.set(mesh, this);
  }

  public static TextureOf(mesh: Mesh): RawTexture | undefined {
    const nets = netsOfMesh.get(mesh);
    return nets && (nets.texture ??= nets.upload());
  }

  /**
   * The values of the vertex attribute.
   * @param first how many texels the surfaces before this one take
   */
  public static Locate({ cellOffsets }: CellMesh, { cells, parametric }: CellPoints, first: number): Float32Array {
    const values = new Float32Array(4 * cells.length);
    cells.forEach((cell, vertex) => {
      values[4 * vertex] = parametric[3 * vertex];
      values[4 * vertex + 1] = parametric[3 * vertex + 1];
      values[4 * vertex + 2] = (first + cellOffsets[cell]) / NET_UNIT;
      values[4 * vertex + 3] = Math.sqrt(cellOffsets[cell + 1] - cellOffsets[cell]) - 1;
    });
    return values;
  }

  public dispose(): void {
    this.texture?.dispose();
    netsOfMesh.delete(this.mesh);
  }

  private upload(): RawTexture {
    const surfaces = this.surfaces();
    const rows = Math.ceil(surfaces.reduce((sum, { cellNodes }) => sum + cellNodes.length, 1) / NET_ROW);
    const texels = new Float32Array(4 * NET_ROW * rows).fill(this.zSign);
    let to = 0;
    for (const { positions, cellNodes, cellOffsets, cellCount } of surfaces) {
      for (let cell = 0; cell < cellCount; cell++) {
        const origin = 3 * cellNodes[cellOffsets[cell]];
        for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++, to += 4) {
          for (let axis = 0; axis < 3; axis++)
            texels[to + axis] = positions[3 * cellNodes[at] + axis] - positions[origin + axis];
        }
      }
    }
    const { TEXTURE_NEAREST_SAMPLINGMODE, TEXTURETYPE_FLOAT } = Constants;
    const scene = this.mesh.getScene();
    return RawTexture.CreateRGBATexture(
      texels,
      NET_ROW,
      rows,
      scene,
      false,
      false,
      TEXTURE_NEAREST_SAMPLINGMODE,
      TEXTURETYPE_FLOAT,
    );
  }
}
