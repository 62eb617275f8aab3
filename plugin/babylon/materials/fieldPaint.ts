import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { parseColor } from "../../core/display/colorMaps.js";
import { type ColorScale, DEFAULT_MISSING_COLOR } from "../../core/display/colorScale.js";
import { type Normalisation, type PatchRecords, TEXTURE_WIDTH } from "../../core/display/patchRecords.js";
import { OFFSET_ATTRIBUTE, POINT_ATTRIBUTE, STYLE_TEXELS } from "./fieldShaders.js";

export interface IsolineOptions {
  /** Lines divide the colour scale into this many equal parts; 0 for none. */
  isolines?: number;
  /** In pixels. */
  isolineWidth?: number;
  isolineColor?: string;
}

export const DEFAULT_ISOLINE_WIDTH = 1.5;
export const DEFAULT_ISOLINE_COLOR = "#10131a";

const blanks = new WeakMap<Scene, { patches: RawTexture; style: RawTexture }>();
const paints = new WeakMap<AbstractMesh, FieldPaint>();

/** The attributes and textures from which materials colour one mesh by a field. Its vertex colours show the same. */
export class FieldPaint {
  public patches: RawTexture | undefined;
  public style: RawTexture | undefined;
  private values: Float64Array = new Float64Array(0);

  /** That of a mesh, or of an instance's source, while it shows a field. */
  public static Of(mesh: AbstractMesh | undefined): FieldPaint | undefined {
    return mesh && paints.get((mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh);
  }

  /** What node materials bind for a mesh without a field: every value is missing. It goes with its scene. */
  public static Blank(scene: Scene): { patches: RawTexture; style: RawTexture } {
    let blank = blanks.get(scene);
    if (blank) return blank;
    const style = new Float32Array(4 * STYLE_TEXELS);
    style.set(parseColor(DEFAULT_MISSING_COLOR), 4 * (STYLE_TEXELS - 2));
    blank = { patches: floatTexture(new Float32Array(4), 1, scene), style: floatTexture(style, STYLE_TEXELS, scene) };
    blanks.set(scene, blank);
    return blank;
  }

  public constructor(private readonly mesh: Mesh) {}

  public setRecords({ texels, points, offsets, values }: PatchRecords): void {
    const { mesh } = this;
    this.values = values;
    this.patches = this.upload(this.patches, texels, TEXTURE_WIDTH);
    mesh.setVerticesData(POINT_ATTRIBUTE, points, false, 4);
    mesh.setVerticesData(OFFSET_ATTRIBUTE, offsets, false, 4);
    // WebGL1 cannot fetch texels, and shows the vertex colours.
    const engine = mesh.getEngine();
    if (engine.isWebGPU || engine.version !== 1) paints.set(mesh, this);
  }

  public setStyle(scale: ColorScale, { shift, unit }: Normalisation, options: IsolineOptions): void {
    const { isolines = 0, isolineWidth = DEFAULT_ISOLINE_WIDTH, isolineColor = DEFAULT_ISOLINE_COLOR } = options;
    const { min, max } = scale;
    const toFraction = scale.logarithmic
      ? [unit / min, shift / min, Math.log(max / min)]
      : [unit / (max - min), (shift - min) / (max - min), 0];
    const width = isolineWidth / this.mesh.getEngine().getHardwareScalingLevel();
    const settings = [
      ...toFraction,
      scale.bands,
      unit,
      shift,
      isolines,
      width,
      ...scale.missing,
      1,
      ...parseColor(isolineColor),
      1,
    ];
    const texels = Float32Array.from([...scale.table.flatMap((color) => [...color, 1]), ...settings]);
    this.style = this.upload(this.style, texels, STYLE_TEXELS);
    const colors = new Float32Array(4 * this.values.length).fill(1);
    for (let vertex = 0; vertex < this.values.length; vertex++) {
      const color = scale.colorOf(this.values[vertex]);
      for (let channel = 0; channel < 3; channel++) colors[4 * vertex + channel] = color[channel];
    }
    this.mesh.setVerticesData("color", colors, false, 4);
  }

  /** Frees the textures. The mesh keeps its vertex colours. */
  public dispose(): void {
    const { mesh } = this;
    paints.delete(mesh);
    this.patches?.dispose();
    this.style?.dispose();
    this.patches = this.style = undefined;
    for (const subMesh of mesh.subMeshes ?? []) subMesh.resetDrawCache();
  }

  private upload(old: RawTexture | undefined, texels: Float32Array, width: number): RawTexture {
    const height = texels.length / (4 * width);
    if (old?.getSize().height === height && old.getInternalTexture()) {
      old.update(texels);
      return old;
    }
    old?.dispose();
    return floatTexture(texels, width, this.mesh.getScene());
  }
}

function floatTexture(texels: Float32Array, width: number, scene: Scene): RawTexture {
  const { TEXTURE_NEAREST_SAMPLINGMODE: nearest, TEXTURETYPE_FLOAT: float } = Constants;
  const texture = RawTexture.CreateRGBATexture(
    texels,
    width,
    texels.length / (4 * width),
    scene,
    false,
    false,
    nearest,
    float,
  );
  texture.name = "curved field";
  return texture;
}
