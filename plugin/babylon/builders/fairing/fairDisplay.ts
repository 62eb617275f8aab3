import type { Material } from "@babylonjs/core/Materials/material.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { curvatureRange } from "../../../core/fairing/curvature.js";
import { isListOf } from "../../../core/fairing/fairingOptions.js";
import { boundsOf } from "../../../core/math/bounds.js";
import { InspectionMaterial } from "../../blocks/fairing/inspectionMaterial.js";
import { PATCH_ATTRIBUTE, PatchNets } from "../../blocks/fairing/patchNets.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import { CageLines } from "../polygons/cageLines.js";
import type { SourceShape } from "../polygons/sourceShape.js";
import { SurfaceBuffers } from "../polygons/surfaceBuffers.js";
import type { FairShape, Stage } from "./fairShape.js";
import type { FairSurfaceOptions } from "./fairSurfaceOptions.js";

/** How far to the left the surface before fairing stands, as a multiple of its width. */
const SIDE_BY_SIDE = 1.08;

/** What each view's material stands in for. A clone starts with its original's view. */
const replaced = new WeakMap<Material, Material | null>();

/** Puts a fair surface's triangles, cage and inspection material on its mesh. */
export class FairDisplay {
  private readonly frame: ModelFrame;
  private drawn: (Pick<FairSurfaceOptions, "show" | "tolerance"> & { shape: FairShape }) | undefined;
  private nets: PatchNets | undefined;
  private lines: CageLines | undefined;
  private inspection: InspectionMaterial | undefined;

  public constructor(
    private readonly mesh: Mesh,
    private readonly source: SourceShape,
  ) {
    this.frame = new ModelFrame(source.centre, source.rightHanded);
  }

  /** Takes the triangles that a cloned or loaded mesh has already as those of this shape. */
  public adopt(shape: FairShape, options: FairSurfaceOptions): void {
    this.drawn = { shape, show: options.show, tolerance: options.tolerance };
    this.nets = this.netsOf(shape, options);
    this.show(shape, options);
  }

  /** @throws CurvedError, having changed nothing, if an option is wrong or there would be too many triangles */
  public show(shape: FairShape, options: FairSurfaceOptions): void {
    const { show, tolerance } = options;
    checkRange(options);
    if (this.drawn?.shape !== shape || this.drawn.show !== show || this.drawn.tolerance !== tolerance) {
      const buffers = this.buffersOf(shape, options);
      this.nets?.dispose();
      this.nets = this.netsOf(shape, options);
      buffers.applyToMesh(this.mesh);
      this.drawn = { shape, show, tolerance };
      this.lines = void this.lines?.dispose();
    }
    if (!options.showCage) this.lines = void this.lines?.dispose();
    else if (!this.lines) {
      const points = this.frame.toLocalPositions(shape.positions(stagesOf(options)[0]));
      this.lines = new CageLines(this.mesh, shape.data.cage, points);
    }
    this.showView(shape, options);
  }

  public dispose(): void {
    this.removeView();
    this.nets?.dispose();
    this.lines?.dispose();
    this.drawn = this.nets = this.lines = undefined;
  }

  private netsOf(shape: FairShape, options: FairSurfaceOptions): PatchNets {
    return new PatchNets(this.mesh, () => stagesOf(options).map((stage) => shape.surface(stage)), this.frame.zSign);
  }

  private buffersOf(shape: FairShape, options: FairSurfaceOptions): SurfaceBuffers {
    const { min, max } = boundsOf(shape.positions("before"));
    let [vertexCount, nodeCount] = [0, 0];
    const parts = stagesOf(options).map((stage, place) => {
      const [surface, skin] = [shape.surface(stage), shape.skin(stage, options.tolerance)];
      const positions = this.frame.toLocalPositions(skin.positions);
      for (let i = 0; i < positions.length; i += 3) positions[i] -= place * SIDE_BY_SIDE * (max[0] - min[0]);
      const indices = skin.indices.map((index) => index + vertexCount);
      const patches = PatchNets.Locate(surface, skin, nodeCount);
      vertexCount += skin.cells.length;
      nodeCount += surface.cellNodes.length;
      return { positions, normals: this.frame.toLocalDirections(skin.normals), indices, patches };
    });
    const join = <List extends Float32Array | Uint32Array>(
      Type: new (length: number) => List,
      key: keyof (typeof parts)[0],
    ): List => {
      const joined = new Type(parts.reduce((sum, part) => sum + part[key].length, 0));
      parts.reduce((at, part) => (joined.set(part[key], at), at + part[key].length), 0);
      return joined;
    };
    const [positions, normals] = [join(Float32Array, "positions"), join(Float32Array, "normals")];
    const buffers = new SurfaceBuffers(this.source, { indices: join(Uint32Array, "indices") }, positions, normals);
    buffers.arrays.set(PATCH_ATTRIBUTE, join(Float32Array, "patches"));
    return buffers;
  }

  private showView(
    shape: FairShape,
    { view = "material", lineCount, curvatureRange: range }: FairSurfaceOptions,
  ): void {
    const { mesh } = this;
    if (this.inspection?.view !== view) this.removeView();
    if (view === "material") return;
    const inspection = (this.inspection ??= new InspectionMaterial(view, mesh.getScene()));
    const { material, curvature } = inspection;
    if (mesh.material !== material) {
      replaced.set(material, ownMaterial(mesh));
      material.doNotSerialize = true;
      mesh.material = material;
    }
    inspection.lineCount = lineCount!;
    if (curvature) inspection.range = range ?? curvatureRange(shape.surface("after"), curvature);
  }

  private removeView(): void {
    const { mesh, inspection } = this;
    if (!inspection) return;
    if (mesh.material === inspection.material) mesh.material = ownMaterial(mesh);
    inspection.material.dispose();
    this.inspection = undefined;
  }
}

function ownMaterial({ material }: Mesh): Material | null {
  return material && replaced.has(material) ? replaced.get(material)! : material;
}

function stagesOf({ show = "after" }: FairSurfaceOptions): Stage[] {
  return show === "both" ? ["after", "before"] : [show];
}

export function checkRange({ curvatureRange: range }: FairSurfaceOptions): void {
  if (range === undefined || (isListOf(range, Number.isFinite, 2) && range[0] < range[1])) return;
  throw new CurvedError("invalid-argument", 'The option "curvatureRange" is not usable. Give [least, most], rising.');
}
