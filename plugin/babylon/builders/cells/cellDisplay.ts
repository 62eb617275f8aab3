import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Node } from "@babylonjs/core/node.js";
import { type CellView, CellViewer } from "../../../core/display/cellView.js";
import { ColorScale } from "../../../core/display/colorScale.js";
import { viewJob } from "../../../core/display/jobs.js";
import { type CellPick, pickCell } from "../../../core/display/pickCell.js";
import { isLinear, shownFieldOf } from "../../../core/display/viewOptions.js";
import { isoLevelOf } from "../../../core/display/viewShape.js";
import { finishSteps } from "../../../core/job.js";
import type { CellMesh } from "../../../core/mesh/cellMesh.js";
import { postMesh } from "../../../core/mesh/cellMeshData.js";
import { timesOf } from "../../../core/mesh/field.js";
import { boundsOfMesh } from "../../../core/mesh/meshBounds.js";
import { quantityAt } from "../../../core/mesh/quantity.js";
import { resolveTolerance } from "../../../core/tessellation/tolerance.js";
import type { Statistic } from "../../controller/curvedController.js";
import type { ModelFrame } from "../../controller/modelFrame.js";
import type { OptionDescription } from "../../controller/optionDescription.js";
import { type AsyncControl, runJobAsync } from "../../workers/runJob.js";
import { CURVED_MESH_OPTIONS, type CurvedMeshOptions } from "./curvedMeshOptions.js";
import { describeOption } from "./describeOption.js";
import { DisplayPart, linesToVertexData, type PartRole } from "./displayPart.js";

/** What a pick on screen found. */
export interface CurvedPick extends CellPick {
  /** The true point in the scene. */
  worldPoint: Vector3;
  /** The value that colours it, if a field is shown. */
  value?: number;
}

/** What a legend shows. */
export interface ShownField {
  field: string;
  /** Not set for a scalar. */
  component?: string;
  /** Not set for a mesh with one step. */
  time?: number;
  scale: ColorScale;
}

const SURFACE_COLOR = "#c9d1de";
const CURVE_COLOR = "#e8a33d";
const OUTLINE_OF_CUT_COLOR = "#8b94a7";
/**
 * Meshes with more entries in their connectivity than these go to a worker: for their first view, and for later ones.
 * A worker starts without the caches that make later views quick.
 */
const MOST_FOR_FIRST_VIEW = 100_000;
const MOST_FOR_LATER_VIEWS = 3_000_000;

const displays = new WeakMap<Node, CellDisplay>();

/** The display of a mesh that shows cells, for picking and legends. An instance has its source's. */
export function GetCellDisplay(mesh: Node): CellDisplay | undefined {
  return displays.get((mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh);
}

/** Shows a `CellMesh` in a Babylon mesh and its children. Any controller whose model is one can keep a display. */
export class CellDisplay {
  public shownField: ShownField | undefined;

  private state: { viewer: CellViewer; view: CellView; options: CurvedMeshOptions } | undefined;
  private readonly parts = new Map<PartRole, DisplayPart>();

  public constructor(
    public readonly mesh: Mesh,
    public readonly frame: ModelFrame,
  ) {}

  /** The mesh that is shown. */
  public get source(): CellMesh | undefined {
    return this.state?.viewer.mesh;
  }

  public get statistics(): Statistic[] {
    if (!this.state) return [];
    const { viewer, view, options } = this.state;
    const { mesh } = viewer;
    const range = view.values?.range.map((end) => Number(end.toPrecision(5))).join(" to ");
    return [
      { label: "Cells", value: mesh.cellCount },
      { label: "Nodes", value: mesh.nodeCount },
      { label: "Order", value: Math.max(1, ...mesh.types.map(({ space }) => space.order)) },
      { label: "Triangles", value: view.shape.surface.indices.length / 3 },
      ...(isLinear(options)
        ? []
        : [{ label: "Error at most", value: resolveTolerance(options.tolerance, boundsOfMesh(mesh)) }]),
      ...(range ? [{ label: "True range", value: range }] : []),
      ...mesh.warnings.map((value) => ({ label: "Warning", value })),
    ];
  }

  public describe(name: keyof CurvedMeshOptions): OptionDescription {
    const { state } = this;
    return state
      ? describeOption(name, state.viewer.mesh, state.options, state.view.values?.range)
      : CURVED_MESH_OPTIONS[name];
  }

  /** Computes first and touches the scene last. @param stale the stages that the changed options invalidate */
  public show(source: CellMesh, options: CurvedMeshOptions, stale?: ReadonlySet<string>): void {
    const viewer = this.viewerFor(source, stale);
    this.apply(viewer, viewer.view(options), options);
  }

  /** As `show`, in a worker if the mesh is large and neither it nor the options hold functions. */
  public async showAsync(
    source: CellMesh,
    options: CurvedMeshOptions,
    stale: ReadonlySet<string> | undefined,
    control: AsyncControl,
  ): Promise<void> {
    const first = source !== this.source;
    const large = source.cellNodes.length > (first ? MOST_FOR_FIRST_VIEW : MOST_FOR_LATER_VIEWS);
    const plain = !options.tessellator && !options.metric && !source.types.some((type) => type.nonPolynomial);
    const styleOnly = !first && stale?.size === 1 && stale.has("style");
    if (!large || !plain || styleOnly) return this.show(source, options, stale);
    const made = await runJobAsync(viewJob, { mesh: postMesh(source), options }, control);
    if (control.signal?.aborted) return;
    const viewer = this.viewerFor(source, stale);
    this.apply(viewer, finishSteps(viewer.steps(options, made)), options);
  }

  /** The cell, the true point and the values where one of Babylon's picks met this mesh or an instance of it. */
  public pick({ pickedMesh, faceId, bu, bv, ray }: PickingInfo): CurvedPick | undefined {
    if (!this.state || !pickedMesh || GetCellDisplay(pickedMesh) !== this || faceId < 0) return undefined;
    const { viewer, view, options } = this.state;
    const { surface } = view.shape;
    const vertices = [0, 1, 2].map((corner) => this.mesh.getIndices()![3 * faceId + corner]);
    const world = pickedMesh.getWorldMatrix();
    const { x, y, z } = ray
      ? Vector3.TransformNormal(ray.direction, world.clone().invert())
      : Vector3.FromArray(this.mesh.getVerticesData("normal")!, 3 * vertices[0]);
    const hit = { vertices, weights: [bu, bv, 1 - bu - bv], direction: [x, y, this.frame.zSign * z] as const };
    const level = options.cut === "isosurface" ? isoLevelOf(viewer.mesh, options) : undefined;
    const pick = pickCell(viewer.poseOf(options), surface, hit, {
      step: options.step,
      linear: isLinear(options),
      level,
    });
    const field = options.field === undefined ? undefined : shownFieldOf(viewer.mesh, options.field);
    const value =
      field && quantityAt(field, options.component, pick.values.get(field.name) ?? [field.steps[0][pick.cell]]);
    return { ...pick, value, worldPoint: Vector3.TransformCoordinates(this.frame.toLocal(pick.point), world) };
  }

  /** Leaves plain meshes with vertex colours. */
  public dispose(): void {
    for (const part of this.parts.values()) part.release();
    this.parts.clear();
    this.state = this.shownField = undefined;
    displays.delete(this.mesh);
  }

  private viewerFor(source: CellMesh, stale?: ReadonlySet<string>): CellViewer {
    const viewer = source === this.source ? this.state!.viewer : new CellViewer(source);
    if (stale?.has("tessellation")) viewer.forgetShape();
    return viewer;
  }

  private apply(viewer: CellViewer, view: CellView, options: CurvedMeshOptions): void {
    const { shape, edges, outline, values } = view;
    const scale = values && new ColorScale(values.range, options);
    const { frame } = this;
    const lines = (own: { positions: Float64Array }, indices: Uint32Array) => () =>
      linesToVertexData(frame.toLocalPositions(own.positions), indices);
    const { edgeColor = CURVED_MESH_OPTIONS.edgeColor.default as string, cut } = options;
    this.part("surface", true)!.show(shape, () => frame.toVertexData(shape.surface), values?.surface);
    this.part("curves", shape.curves.indices.length > 0)?.show(
      shape,
      lines(shape.curves, shape.curves.indices),
      values?.curves,
    );
    this.part("edges", Boolean(edges?.length))?.show(edges, lines(shape.surface, edges!), undefined);
    this.part("outline", Boolean(outline?.indices.length))?.show(
      outline,
      lines(outline!, outline?.indices ?? edges!),
      undefined,
    );
    const inTheOpen = cut !== undefined && cut !== "none";
    const colors = {
      surface: SURFACE_COLOR,
      curves: CURVE_COLOR,
      edges: edgeColor,
      outline: inTheOpen ? OUTLINE_OF_CUT_COLOR : edgeColor,
    };
    for (const [role, part] of this.parts) {
      if (scale) part.paint?.setStyle(scale, values, options);
      part.dress(colors[role], { open: shape.open, points: viewer.mesh.dimension === 0 });
    }
    this.state = { viewer, view, options };
    this.shownField = scale && shownFieldFor(viewer.mesh, options, values.component, scale);
    displays.set(this.mesh, this);
  }

  private part(role: PartRole, wanted: boolean): DisplayPart | undefined {
    const { mesh, parts } = this;
    if (parts.get(role)?.mesh.isDisposed() || !wanted) {
      parts.get(role)?.release();
      parts.delete(role);
    }
    if (!wanted) return void DisplayPart.ChildOf(mesh, role)?.dispose();
    if (!parts.has(role))
      parts.set(role, role === "surface" ? new DisplayPart(mesh, role) : DisplayPart.Under(mesh, role));
    return parts.get(role);
  }
}

function shownFieldFor(
  mesh: CellMesh,
  { field, step = 0 }: CurvedMeshOptions,
  component: string,
  scale: ColorScale,
): ShownField {
  const times = timesOf(mesh);
  const time = times[Math.floor(step)] + (step % 1) * (times[Math.ceil(step)] - times[Math.floor(step)]);
  const scalar = shownFieldOf(mesh, field!).components === 1;
  return { field: field!, component: scalar ? undefined : component, time: times.length > 1 ? time : undefined, scale };
}
