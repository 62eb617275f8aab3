// Runs in the page: loads files in each way that Babylon offers, and says what became of the scene.
import { AppendSceneAsync, ImportMeshAsync, LoadAssetContainerAsync } from "@babylonjs/core";
import { CurvedError, GetCurvedController } from "../../../plugin/index.js";
import { createScene } from "../../browser/stage.js";

const scenePromise = createScene();
const fetchBytes = async (path) => new Uint8Array(await (await fetch(`fixtures/formats/${path}`)).arrayBuffer());
const fetchFile = async (path) => new File([await fetchBytes(path)], path.split("/").pop());
const countsOf = ({ meshes, materials, textures, geometries }) =>
  [meshes, materials, textures, geometries].map(({ length }) => length);

let workers = 0;
globalThis.Worker = class extends Worker {
  constructor(...parameters) {
    super(...parameters);
    workers++;
  }
};

const SOURCES = {
  url: async (path) => path,
  file: fetchFile,
  bytes: fetchBytes,
  base64: async (path) => `data:;base64,${btoa(String.fromCharCode(...(await fetchBytes(path))))}`,
  text: async (path) => `data:${new TextDecoder().decode(await fetchBytes(path))}`,
};

export async function importMesh(kind, path, { siblings = [], cancel = false, cellMesh = {}, ...options } = {}) {
  const scene = await scenePromise;
  const [before, workersBefore, fractions, abort] = [countsOf(scene), workers, [], new AbortController()];
  const onProgress = ({ fraction }) => (cancel ? abort.abort() : fractions.push(fraction));
  const own = { ...cellMesh, siblings: await Promise.all(siblings.map(fetchFile)), onProgress, signal: abort.signal };
  try {
    const source = await SOURCES[kind](path);
    const [mesh] = (await ImportMeshAsync(source, scene, { ...options, pluginOptions: { cellMesh: own } })).meshes;
    const { tolerance, field } = GetCurvedController(mesh).options;
    const drawn = mesh.getTotalIndices() > 0;
    mesh.dispose(false, true);
    return { name: mesh.name, drawn, tolerance, field, fractions, inWorker: workers > workersBefore };
  } catch ({ message, innerError }) {
    const code = innerError instanceof CurvedError && innerError.code;
    return { code, message, unchanged: `${countsOf(scene)}` === `${before}` };
  }
}

/** How many meshes the scene gains: from a container, from adding that to the scene, and from appending. */
export async function meshesAdded(url) {
  const scene = await scenePromise;
  const before = scene.meshes.length;
  const container = await LoadAssetContainerAsync(url, scene);
  const added = [scene.meshes.length - before];
  container.addAllToScene();
  added.push(scene.meshes.length - before);
  container.dispose();
  await AppendSceneAsync(url, scene);
  return [...added, scene.meshes.length - before];
}
