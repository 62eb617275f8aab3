/**
 * Drag a fixed vertex
 * The rim and the three orange vertices are fixed. Drag one: the surface is faired again, starting from the last result.
 */
import { Color3, MeshBuilder, PointerDragBehavior, type Scene, StandardMaterial, Vector3 } from "@babylonjs/core";
import { CreateFairSurfaceAsync, type FairSurfaceController, GetCurvedController } from "babylon-curved";
import { studio } from "../../studio.js";

export default async function (scene: Scene) {
  const source = MeshBuilder.CreateGround("cage", { width: 6, height: 6, subdivisions: 16 }, scene);
  const positions = source.getVerticesData("position")!;
  const moved = [
    [90, 0.7],
    [130, 0.5],
    [194, 0.6],
  ].map(([vertex, height]) => ({
    vertex,
    point: [positions[3 * vertex], height, positions[3 * vertex + 2]] as const,
  }));
  const mesh = await CreateFairSurfaceAsync("sheet", { source, moved, view: "highlight lines", lineCount: 12 }, scene);
  source.dispose();

  const controller = GetCurvedController<FairSurfaceController>(mesh)!;
  const orange = new StandardMaterial("orange", scene);
  orange.diffuseColor = new Color3(1, 0.55, 0.15);
  for (const { vertex, point } of moved) {
    const handle = MeshBuilder.CreateSphere("handle", { diameter: 0.25 }, scene);
    handle.position.set(...point);
    handle.material = orange;
    const drag = new PointerDragBehavior({ dragAxis: Vector3.Up() });
    handle.addBehavior(drag);
    // A newer move cancels the one under way, so only the last is sent while one runs.
    const follow = () => controller.moveVertexAsync(vertex, handle.position.asArray()).catch(() => {});
    let busy: Promise<unknown> | undefined;
    drag.onDragObservable.add(() => (busy ??= follow().then(() => (busy = undefined))));
    drag.onDragEndObservable.add(follow);
  }
  studio(scene, { beta: 1.0 });
}
