import {
  ArcRotateCamera,
  Color3,
  Color4,
  DirectionalLight,
  HemisphericLight,
  type Scene,
  Vector3,
} from "@babylonjs/core";

export interface StudioOptions {
  /** The camera's turn about the vertical and its angle from it, in radians. */
  alpha?: number;
  beta?: number;
  /** Above 1 moves closer. */
  zoom?: number;
}

/** Adds an orbiting camera that frames what is in the scene, and lights that follow it. Call it last. */
export function studio(scene: Scene, { alpha = -1.1, beta = 1.15, zoom = 1 }: StudioOptions = {}): ArcRotateCamera {
  scene.clearColor = Color4.FromHexString("#14171fff");
  const { min, max } = scene.getWorldExtends((mesh) => mesh.isEnabled() && mesh.getTotalVertices() > 0);
  const empty = min.x > max.x;
  const size = (empty ? 0 : Vector3.Distance(min, max)) || 1;
  const camera = new ArcRotateCamera(
    "camera",
    alpha,
    beta,
    1,
    empty ? Vector3.Zero() : Vector3.Center(min, max),
    scene,
  );
  camera.fov = 0.55;
  camera.radius = (1.75 * size) / zoom / Math.min(1, scene.getEngine().getAspectRatio(camera));
  camera.minZ = size / 50;
  camera.maxZ = size * 50;
  camera.lowerRadiusLimit = size / 20;
  camera.wheelDeltaPercentage = camera.pinchDeltaPercentage = 0.01;
  camera.panningSensibility = 4000 / size;
  camera.attachControl();

  const sky = new HemisphericLight("sky", Vector3.Up(), scene);
  sky.intensity = 0.55;
  sky.groundColor = new Color3(0.45, 0.45, 0.5);
  sky.specular = Color3.Black();
  const key = new DirectionalLight("key", new Vector3(0.4, -0.5, scene.useRightHandedSystem ? -0.77 : 0.77), scene);
  key.intensity = 0.6;
  key.parent = camera;
  return camera;
}
