import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../../core/curvedError.js";
import { centreOf } from "../../../core/math/bounds.js";
import { type CellMesh, checkIsMesh } from "../../../core/mesh/cellMesh.js";
import { type CellMeshData, cellMeshFromData, cellMeshToData } from "../../../core/mesh/cellMeshData.js";
import { boundsOfMesh } from "../../../core/mesh/meshBounds.js";
import { CurvedController, type OptionChanges, type Statistic } from "../../controller/curvedController.js";
import { ModelFrame } from "../../controller/modelFrame.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import type { SurfaceKind } from "../../controller/surfaceKind.js";
import type { AsyncControl } from "../../workers/runJob.js";
import { CellDisplay, type CurvedPick } from "./cellDisplay.js";
import { CURVED_MESH_OPTIONS, type CurvedMeshOptions } from "./curvedMeshOptions.js";

export interface CreateCurvedMeshOptions extends CurvedMeshOptions {
  source: CellMesh;
  /** Puts the model's centre at the scene's origin. By default the model is at its own coordinates. */
  recenter?: boolean;
}

/** A clone shares its original's mesh, and with it the topology and the index. */
const savedMeshes = new WeakMap<CellMeshData, CellMesh>();

export const CURVED_MESH_KIND: SurfaceKind<CurvedMeshOptions> = {
  name: "cells",
  label: "Finite elements",
  builder: "CreateCurvedMesh",
  options: CURVED_MESH_OPTIONS,
  restore: (mesh, source, options) =>
    new CurvedMeshController(
      mesh,
      savedMeshes.get(source as CellMeshData) ?? cellMeshFromData(source as CellMeshData),
      options,
    ).build(),
};

/** The controller of a mesh made by `CreateCurvedMesh` or by the finite-element loaders. */
export class CurvedMeshController extends CurvedController<CurvedMeshOptions> {
  public readonly display: CellDisplay;

  /** @internal */
  public constructor(
    mesh: Mesh,
    public readonly source: CellMesh,
    options: CurvedMeshOptions,
  ) {
    super(CURVED_MESH_KIND, mesh, options);
    const frame = new ModelFrame(centreOf(boundsOfMesh(source)), mesh.getScene().useRightHandedSystem);
    this.display = new CellDisplay(mesh, frame);
  }

  public get statistics(): Statistic[] {
    return this.display.statistics;
  }

  public override describe(name: keyof CurvedMeshOptions): OptionDescription {
    return this.display.describe(name);
  }

  public saveSource(): CellMeshData {
    const data = cellMeshToData(this.source);
    savedMeshes.set(data, this.source);
    return data;
  }

  /** The cell, its file id, the true surface point and the values where one of Babylon's picks met the mesh. */
  public pick(info: PickingInfo): CurvedPick | undefined {
    return this.display.pick(info);
  }

  /** @internal */
  public build(): this {
    this.display.show(this.source, this.options);
    return this;
  }

  /** @internal */
  public async buildAsync(control: AsyncControl): Promise<void> {
    await this.refreshAsync(["view"], control);
  }

  protected rebuild({ options, stale }: OptionChanges<CurvedMeshOptions>): void {
    this.display.show(this.source, options, stale);
  }

  protected override async rebuildAsync(
    { options, stale }: OptionChanges<CurvedMeshOptions>,
    control: Required<AsyncControl>,
  ): Promise<void> {
    await this.display.showAsync(this.source, options, stale, control);
  }

  protected override release(): void {
    this.display.dispose();
  }
}

/**
 * Draws a mesh of curved cells. Its edges, outline and line cells are children of the mesh.
 * @throws CurvedError for a bad source or option, and leaves the scene as it was
 */
export function CreateCurvedMesh(name: string, options: CreateCurvedMeshOptions, scene?: Scene): Mesh {
  const mesh = createMesh(name, options, scene);
  try {
    return createController(mesh, options).build().mesh;
  } catch (error) {
    mesh.dispose();
    throw error;
  }
}

/** As `CreateCurvedMesh`, with a large mesh tessellated in a worker. */
export async function CreateCurvedMeshAsync(
  name: string,
  options: CreateCurvedMeshOptions,
  scene?: Scene,
  control: AsyncControl = {},
): Promise<Mesh> {
  const mesh = createMesh(name, options, scene);
  try {
    await createController(mesh, options).buildAsync(control);
    return mesh;
  } catch (error) {
    mesh.dispose();
    throw error;
  }
}

function createMesh(
  name: string,
  options: CreateCurvedMeshOptions,
  scene = EngineStore.LastCreatedScene ?? undefined,
): Mesh {
  checkIsMesh(options?.source);
  if (!scene) throw new CurvedError("invalid-argument", `There is no scene for the mesh "${name}". Pass one.`);
  return new Mesh(name, scene);
}

function createController(mesh: Mesh, { source, recenter, ...options }: CreateCurvedMeshOptions): CurvedMeshController {
  const controller = new CurvedMeshController(mesh, source, options);
  if (!recenter) mesh.position = controller.display.frame.meshPosition;
  mesh.computeWorldMatrix(true);
  return controller;
}
