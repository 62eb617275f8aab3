import { extractSkin } from "../../../core/extraction/skin.js";
import type { CellSurface } from "../../../core/extraction/surfaceBuilder.js";
import { createCageSurface } from "../../../core/fairing/cageSurface.js";
import type { DrawnCage } from "../../../core/fairing/fairingJob.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";
import { cellMeshFromData } from "../../../core/mesh/cellMeshData.js";

/** All that is needed to make the patches again. */
export type FairCage = Omit<DrawnCage, "surface" | "skin">;

export type Stage = "before" | "after";

/** A cage before and after fairing. Patches and triangles are made when they are first asked for. */
export class FairShape {
  private readonly surfaces = new Map<Stage, CellMesh>();
  private readonly skins = new Map<Stage, { tolerance: number | undefined; skin: CellSurface }>();

  public constructor(public readonly data: FairCage) {}

  /** Takes over what a job has made at this tolerance. */
  public static FromJob({ surface, skin, ...data }: DrawnCage, tolerance: number | undefined): FairShape {
    const shape = new FairShape(data);
    shape.surfaces.set("after", cellMeshFromData(surface));
    shape.skins.set("after", { tolerance, skin });
    return shape;
  }

  public positions(stage: Stage): Float64Array {
    return stage === "after" ? this.data.cage.positions : this.data.given;
  }

  public surface(stage: Stage): CellMesh {
    if (!this.surfaces.has(stage)) {
      this.surfaces.set(stage, createCageSurface({ ...this.data.cage, positions: this.positions(stage) }).surface);
    }
    return this.surfaces.get(stage)!;
  }

  public skin(stage: Stage, tolerance: number | undefined): CellSurface {
    const known = this.skins.get(stage);
    if (known && known.tolerance === tolerance) return known.skin;
    const skin = extractSkin(this.surface(stage), { tolerance });
    this.skins.set(stage, { tolerance, skin });
    return skin;
  }
}
