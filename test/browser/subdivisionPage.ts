// Runs in the page: subdivides models and draws them beside their sources.
import { Color3, ImportMeshAsync, MeshBuilder, RawTexture, StandardMaterial } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { studio } from "../../demo/studio.js";
import { CreateSubdivisionSurface, GetCurvedController } from "../../plugin/index.js";
import { createScene, draw } from "./stage.js";

let scene;

async function clear() {
  scene ??= await createScene({ antialias: false });
  for (const list of [scene.animationGroups, scene.rootNodes]) for (const item of [...list]) item.dispose();
}

/** Draws only these meshes, and gives each pixel's red, or -1 for the background. */
async function picture(meshes) {
  for (const mesh of scene.meshes) mesh.isVisible = meshes.includes(mesh);
  scene.clearColor.set(0, 0, 0, 0);
  await draw(scene);
  const engine = scene.getEngine();
  const rgba = await engine.readPixels(0, 0, engine.getRenderWidth(), engine.getRenderHeight());
  return Array.from({ length: rgba.length / 4 }, (_, i) => (rgba[4 * i + 3] > 0 ? rgba[4 * i] : -1));
}

/** The part of one silhouette that lies within another. */
const within = (a, b) => a.filter((x, i) => x >= 0 && b[i] >= 0).length / a.filter((x) => x >= 0).length;

async function load(name) {
  await clear();
  const { meshes } = await ImportMeshAsync(`shared/data/surfaces/triangles/${name}.glb`, scene);
  studio(scene, { alpha: 1.2, zoom: 0.9 });
  return meshes.filter((mesh) => mesh.getTotalVertices() > 0);
}

/** How much of the subdivided model lies within its source at two moments, and within its source at the other moment. */
export async function animate(name, moments, options) {
  const [source] = await load(name);
  const mesh = CreateSubdivisionSurface("smooth", { source, levels: 1, ...options }, scene);
  GetCurvedController(mesh).update({ levels: 2 });
  const [group] = scene.animationGroups;
  const pictures = [];
  for (const moment of moments) {
    group
      .start()
      .pause()
      .goToFrame(moment * group.to);
    pictures.push([await picture([mesh]), await picture([source])]);
  }
  return {
    inStep: pictures.map(([smooth, coarse]) => within(smooth, coarse)),
    outOfStep: pictures.map(([smooth], i) => within(smooth, pictures[1 - i][1])),
  };
}

/** The truck's body with its materials painted in three reds: how many pixels of each, before and after. */
export async function paintTruck() {
  const source = (await load("milk-truck")).filter(({ name }) => name.includes("primitive"));
  const mesh = CreateSubdivisionSurface("smooth", { source, creaseAngle: 40 }, scene);
  source.forEach(({ material }, i) =>
    Object.assign(material, { unlit: true, albedoTexture: null, albedoColor: new Color3(i / 2, 0, 0) }),
  );
  const count = (reds) => [0, 1, 2].map((i) => reds.filter((red) => red >= 0 && Math.floor(red / 120) === i).length);
  return [count(await picture(source)), count(await picture([mesh]))];
}

/** A row of pixels across a checkered sphere, seen from the side that has its seam. */
export async function crossSeam(scheme) {
  await clear();
  const source = MeshBuilder.CreateSphere("ball", { segments: 3 }, scene);
  const material = (source.material = new StandardMaterial("checker", scene));
  const texels = new Uint8Array(16 * 3 * 4).map((_, i) => (i % 4 === 3 ? 255 : 255 * (((i >> 2) + (i >> 6)) % 2)));
  material.emissiveTexture = RawTexture.CreateRGBATexture(
    texels,
    16,
    3,
    scene,
    false,
    false,
    RawTexture.NEAREST_SAMPLINGMODE,
  );
  material.disableLighting = true;
  const mesh = CreateSubdivisionSurface("smooth", { source, scheme, levels: 3 }, scene);
  studio(scene, { alpha: 0, beta: Math.PI / 2 });
  const reds = await picture([mesh]);
  const width = scene.getEngine().getRenderWidth();
  return reds.slice(reds.length / 2, reds.length / 2 + width);
}
