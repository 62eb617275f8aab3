import {
  ArcRotateCamera,
  Color3,
  Color4,
  DirectionalLight,
  HemisphericLight,
  type Scene,
  StandardMaterial,
  Vector3,
} from "@babylonjs/core";

export interface StudioOptions {
  /** The camera's turn about the vertical and its angle from it, in radians. A scene in the xy plane is faced squarely. */
  alpha?: number;
  beta?: number;
  /** At 1 the scene fits the canvas with a margin, whatever their shapes. Above 1 moves closer. */
  zoom?: number;
}

const FIELD_OF_VIEW = 0.55;
/** The part of the canvas's width and height that the scene may take. */
const FILL = 0.84;
/** How many of a mesh's vertices are looked at to frame it, at most. */
const SAMPLES = 4000;
/** In CSS pixels. On a canvas lower than this, a legend in its corner would cover the model. */
const LOW_CANVAS = 640;
const LEGEND_WIDTH = 110;

/** Adds an orbiting camera that frames what is in the scene, and lights that follow it. Call it last. */
export function studio(scene: Scene, options: StudioOptions = {}): ArcRotateCamera {
  scene.clearColor = Color4.FromHexString("#14171fff");
  const points = samplePoints(scene);
  const { centre, size } = boxOf(points);
  const isFlat = points.every(({ z }) => Math.abs(z - centre.z) < 1e-6 * size);
  const { alpha = isFlat ? -Math.PI / 2 : -1.1, beta = isFlat ? Math.PI / 2 : 1.15, zoom = 1 } = options;
  const camera = new ArcRotateCamera("camera", alpha, beta, size, centre, scene);
  camera.fov = FIELD_OF_VIEW;
  camera.minZ = size / 50;
  camera.maxZ = size * 50;
  camera.lowerRadiusLimit = size / 20;
  camera.wheelDeltaPercentage = camera.pinchDeltaPercentage = 0.01;
  camera.panningSensibility = 4000 / size;
  Object.assign(camera.inputs.attached.keyboard, { panningSensibility: 600 / size, zoomingSensibility: 300 / size });
  camera.attachControl();
  keepFramed(camera, points, zoom);
  addLights(camera);
  scene.defaultMaterial = clay(scene);
  return camera;
}

/** For meshes that have no material. Babylon's own is pure white, and hides the inside of an open surface. */
function clay(scene: Scene): StandardMaterial {
  const material = new StandardMaterial("clay", scene);
  material.diffuseColor = new Color3(0.6, 0.68, 0.8);
  material.specularColor.set(0.35, 0.35, 0.35);
  material.backFaceCulling = false;
  material.twoSidedLighting = true;
  return material;
}

/** They add up to 1 on a face that looks at the camera, so it has the colour that its legend gives. */
function addLights(camera: ArcRotateCamera): void {
  const scene = camera.getScene();
  const ahead = scene.useRightHandedSystem ? -1 : 1;
  const sky = new HemisphericLight("sky", Vector3.Up(), scene);
  sky.intensity = 0.56;
  sky.groundColor = new Color3(0.68, 0.68, 0.74);
  sky.specular = Color3.Black();
  const key = new DirectionalLight("key", new Vector3(0.42, -0.6, 0.68 * ahead), scene);
  key.intensity = 0.57;
  const fill = new DirectionalLight("fill", new Vector3(-0.55, 0.6, 0.58 * ahead), scene);
  fill.intensity = 0.2;
  fill.specular = Color3.Black();
  key.parent = fill.parent = camera;
  // A hemispheric light does not turn with a parent.
  const skyInView = new Vector3(0, 1, -0.4 * ahead);
  camera.onViewMatrixChangedObservable.add(() => camera.getDirectionToRef(skyInView, sky.direction));
}

/** In world coordinates. An empty scene gives the corners of a unit box. */
function samplePoints(scene: Scene): Vector3[] {
  const points: Vector3[] = [];
  for (const mesh of scene.meshes.filter((own) => own.isEnabled() && own.isVisible)) {
    const world = mesh.computeWorldMatrix(true);
    mesh.skeleton?.prepare(true);
    const positions = mesh.getPositionData(true, true) ?? [];
    const stride = 3 * Math.ceil(positions.length / 3 / SAMPLES);
    for (let i = 0; i < positions.length; i += stride) {
      points.push(Vector3.TransformCoordinates(Vector3.FromArray(positions, i), world));
    }
  }
  return points.length > 0 ? points : [new Vector3().setAll(-0.5), new Vector3().setAll(0.5)];
}

function boxOf(points: Vector3[]): { centre: Vector3; size: number } {
  const [min, max] = [points[0].clone(), points[0].clone()];
  for (const point of points) Vector3.CheckExtends(point, min, max);
  return { centre: Vector3.Center(min, max), size: Vector3.Distance(min, max) || 1 };
}

/** Backs off until every point is in view, and keeps the reader's own zoom when the canvas changes its shape. */
function keepFramed(camera: ArcRotateCamera, points: Vector3[], zoom: number): void {
  const [scene, engine] = [camera.getScene(), camera.getEngine()];
  const view = camera.getViewMatrix(true);
  const target = Vector3.TransformCoordinates(camera.target, view);
  const offsets = points.map((point) => Vector3.TransformCoordinates(point, view).subtractInPlace(target));
  const legendShare = (): number => {
    const { width, height } = engine.getRenderingCanvasClientRect() ?? { width: 0, height: Infinity };
    return height < LOW_CANVAS && scene.layers.some(({ isEnabled }) => isEnabled)
      ? Math.min(LEGEND_WIDTH / width, 0.3)
      : 0;
  };
  const distanceToFit = (): number => {
    const up = FILL * Math.tan(FIELD_OF_VIEW / 2);
    const across = up * (engine.getAspectRatio(camera) || 1) * (1 - legendShare());
    const needed = ({ x, y, z }: Vector3): number =>
      Math.max(Math.abs(x) / across, Math.abs(y) / up) - z * Math.sign(target.z);
    return offsets.reduce((most, offset) => Math.max(most, needed(offset)), camera.lowerRadiusLimit!);
  };

  let fitted = distanceToFit();
  camera.radius = fitted / zoom;
  // The picture moves aside as by a shift lens, so the camera still turns about the scene's centre.
  camera.onProjectionMatrixChangedObservable.add(() => {
    const projection = camera.getProjectionMatrix();
    projection.addAtIndex(8, legendShare() * projection.m[11]);
  });
  camera.getProjectionMatrix(true);
  const observer = engine.onResizeObservable.add(() => {
    const before = fitted;
    fitted = distanceToFit();
    camera.radius *= fitted / before;
    camera.getProjectionMatrix(true);
  });
  scene.onDisposeObservable.addOnce(() => observer.remove());
}
