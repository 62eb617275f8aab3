import { AxisDragGizmo } from "@babylonjs/core/Gizmos/axisDragGizmo.js";
import { PlaneRotationGizmo } from "@babylonjs/core/Gizmos/planeRotationGizmo.pure.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.pure.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.pure.js";
import { UtilityLayerRenderer } from "@babylonjs/core/Rendering/utilityLayerRenderer.js";
import { CurvedError } from "../../../core/curvedError.js";
import { planeOf } from "../../../core/display/viewOptions.js";
import { type CurvedController, GetCurvedController } from "../../controller/curvedController.js";
import { type CellDisplay, GetCellDisplay } from "./cellDisplay.js";
import type { CurvedMeshOptions } from "./curvedMeshOptions.js";

/** An arrow that drags a curved mesh's cutting plane, and two rings that turn it. It shows while there is such a plane. */
export class CutPlaneGizmo {
  /** At the plane's origin, with its z along the normal. */
  public readonly handle: TransformNode;
  public readonly gizmos: readonly (AxisDragGizmo | PlaneRotationGizmo)[];

  private readonly controller: CurvedController<CurvedMeshOptions>;
  private readonly display: CellDisplay;
  private readonly observers: { remove(defer: boolean): void }[];
  private dragging = false;

  public constructor(mesh: Mesh, layer?: UtilityLayerRenderer) {
    const [controller, display] = [
      GetCurvedController<CurvedController<CurvedMeshOptions>>(mesh),
      GetCellDisplay(mesh),
    ];
    if (!controller || !display)
      throw new CurvedError("invalid-argument", `"${mesh.name}" shows no cells. Give a mesh from CreateCurvedMesh.`);
    [this.controller, this.display] = [controller, display];
    const own = layer ?? new UtilityLayerRenderer(mesh.getScene());
    this.handle = new TransformNode(`${mesh.name} plane`, mesh.getScene());
    this.handle.parent = mesh;
    this.handle.doNotSerialize = true;
    const [arrow, ring] = ["#ffb547", "#5fb3ff"].map((color) => Color3.FromHexString(color));
    this.gizmos = [
      new AxisDragGizmo(new Vector3(0, 0, 1), arrow, own, null, 1.3),
      ...[Vector3.Right(), Vector3.Up()].map((axis) => new PlaneRotationGizmo(axis, ring, own, 48, null, false, 1.5)),
    ];
    // The arrow reaches out of the rings, so that it can be caught.
    this.gizmos[0].scaleRatio = 1.7;
    for (const gizmo of this.gizmos) {
      gizmo.dragBehavior.onDragStartObservable.add(() => (this.dragging = true));
      gizmo.dragBehavior.onDragObservable.add(() => this.movePlane());
      gizmo.dragBehavior.onDragEndObservable.add(() => (this.dragging = false));
    }
    this.observers = [
      controller.onChangedObservable.add(() => this.follow()),
      mesh.onDisposeObservable.add(() => this.dispose()),
      { remove: () => layer ?? own.dispose() },
    ];
    this.follow();
  }

  public dispose(): void {
    if (this.observers.length === 0) return;
    for (const gizmo of this.gizmos) gizmo.dispose();
    for (const observer of this.observers.splice(0)) observer.remove(true);
    this.handle.dispose();
  }

  private follow(): void {
    const { source, frame } = this.display;
    const { options } = this.controller;
    if (this.dragging || !source) return;
    const { origin, normal } = planeOf(source, options);
    const direction = Vector3.FromArray(frame.toLocalDirections(normal)).normalize();
    this.handle.position = frame.toLocal(origin);
    this.handle.rotationQuaternion = Quaternion.FromUnitVectorsToRef(new Vector3(0, 0, 1), direction, new Quaternion());
    const hasPlane = options.cut !== "none" && options.cut !== "isosurface";
    for (const gizmo of this.gizmos) gizmo.attachedNode = hasPlane ? this.handle : null;
  }

  private movePlane(): void {
    const { handle, controller } = this;
    const { frame } = this.display;
    const { x, y, z } = new Vector3(0, 0, 1).applyRotationQuaternion(handle.rotationQuaternion!);
    const plane = {
      planeOrigin: frame.toModel(handle.position),
      planeNormal: [x, y, frame.zSign * z] as const,
      planeOffset: 0,
    };
    // A newer drag cancels this update, and any other failure stands in the controller's `error`.
    controller.updateAsync(plane).catch(() => {});
  }
}
