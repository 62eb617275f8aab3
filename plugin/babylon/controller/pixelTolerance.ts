import type { Camera } from "@babylonjs/core/Cameras/camera.pure.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.pure.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { CurvedError } from "../../core/curvedError.js";
import { GetCurvedController } from "./curvedController.js";

/** The tolerance stays between these parts of the mesh's diagonal, however near or far the camera is. */
const FINEST = 2e-5;
const COARSEST = 0.05;
/** The triangles are left alone until they are this many times finer than they need be. */
const SLACK = 4;

const followers = new WeakMap<Mesh, { pixels: number; stop(): void }>();

/**
 * Makes a curved mesh's `tolerance` follow the active camera, so that its triangles are within so many pixels of the
 * true shape at its nearest point, or at that of its nearest instance. `undefined` stops it, and keeps the last tolerance.
 */
export function SetPixelTolerance(mesh: Mesh, pixels: number | undefined): void {
  const controller = GetCurvedController(mesh);
  if (!controller)
    throw new CurvedError("invalid-argument", `"${mesh.name}" is not a curved mesh. Give one that a builder made.`);
  if (pixels !== undefined && !(pixels > 0 && pixels < Infinity))
    throw new CurvedError("invalid-argument", `The tolerance is ${pixels} pixels. Give a number above zero.`);
  followers.get(mesh)?.stop();
  if (pixels === undefined) return;
  const scene = mesh.getScene();
  let asked = NaN;
  let busy = false;
  const follow = (): void => {
    if (GetCurvedController(mesh) !== controller) return stop();
    if (busy || controller.progress || !scene.activeCamera || !mesh.geometry) return;
    const size = 2 * mesh.getBoundingInfo().boundingSphere.radius;
    const finest = Math.min(...[mesh, ...mesh.instances].map((user) => pixelSizeAt(user, scene.activeCamera!)));
    const needed = Math.min(COARSEST * size, Math.max(FINEST * size, pixels * finest));
    if (!(needed > 0) || (asked <= needed && needed < SLACK * asked)) return;
    // Asking for half of it leaves room to come nearer before the next change.
    asked = 2 ** Math.floor(Math.log2(needed) - 0.5);
    busy = true;
    // A failure stands in the controller's `error`, and is not tried again until the camera moves on.
    void controller
      .updateAsync({ tolerance: asked })
      .catch(() => {})
      .finally(() => (busy = false));
  };
  const observers = [scene.onBeforeRenderObservable.add(follow), mesh.onDisposeObservable.add(() => stop())];
  const stop = (): void => {
    for (const observer of observers) observer.remove(true);
    followers.delete(mesh);
  };
  followers.set(mesh, { pixels, stop });
}

export function GetPixelTolerance(mesh: Mesh): number | undefined {
  return followers.get(mesh)?.pixels;
}

/** In the mesh's own units, at the nearest point of its box. */
function pixelSizeAt(mesh: AbstractMesh, camera: Camera): number {
  const world = mesh.computeWorldMatrix();
  const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
  const eye = camera.getViewMatrix().clone().invert().getTranslation();
  const distance = Math.max(camera.minZ, Vector3.Distance(eye, Vector3.Clamp(eye, minimumWorld, maximumWorld)));
  const { m } = camera.getProjectionMatrix();
  const height = camera.viewport.height * camera.getEngine().getRenderHeight();
  const scale = Math.max(...[0, 4, 8].map((row) => Math.hypot(world.m[row], world.m[row + 1], world.m[row + 2])));
  return (2 * (m[11] === 0 ? 1 : distance)) / (Math.abs(m[5]) * height * scale);
}
