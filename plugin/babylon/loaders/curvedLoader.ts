import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { RegisterSceneLoaderPlugin } from "@babylonjs/core/Loading/sceneLoader.js";
import type {
  ISceneLoaderAsyncResult,
  ISceneLoaderPluginAsync,
  ISceneLoaderProgressEvent,
} from "@babylonjs/core/Loading/sceneLoader.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../core/curvedError.js";
import type { AsyncControl } from "../workers/runJob.js";
import { type FileSource, type LoadedFile, loadFile } from "./loadedFile.js";

/** What every loader takes in `pluginOptions`. Its `onProgress` follows the work after the download. */
export interface CurvedLoaderOptions extends AsyncControl {
  /** Files that were chosen or dropped together with the main one, which it may refer to. */
  siblings?: Iterable<File>;
}

/** The part of a Babylon loader that differs from one kind of model to the next. */
export interface CurvedLoader<Options> {
  /** Its key in `pluginOptions`. */
  name: string;
  /** In lower case, with the dot. */
  extensions: readonly string[];
  /** If it fails, it must leave nothing in the scene. */
  load(file: LoadedFile, options: Options, scene: Scene, control: AsyncControl): Promise<Mesh>;
}

/**
 * Makes `ImportMeshAsync`, `AppendSceneAsync` and `LoadAssetContainerAsync` open a URL, a `File` or bytes with a loader.
 * They reject with Babylon's `RuntimeError`, whose `innerError` is the `CurvedError`.
 */
export function RegisterCurvedLoader<Options>(loader: CurvedLoader<Options>): void {
  RegisterSceneLoaderPlugin({
    name: loader.name,
    extensions: extensionsOf(loader),
    createPlugin: (all) => new LoaderPlugin(loader, all[loader.name] ?? {}),
  });
}

function extensionsOf<Options>({ extensions }: CurvedLoader<Options>): Record<string, { isBinary: boolean }> {
  return Object.fromEntries(extensions.map((extension) => [extension, { isBinary: true }]));
}

/** Babylon hands this from `loadFile` to the loading methods. For a `data:` URL of plain text it hands the text. */
type PluginData = { source: FileSource; name?: string } | string;
type OnDownload = (event: ISceneLoaderProgressEvent) => void;

class LoaderPlugin<Options> implements ISceneLoaderPluginAsync {
  public readonly name: string;
  public readonly extensions: Record<string, { isBinary: boolean }>;

  public constructor(
    private readonly loader: CurvedLoader<Options>,
    private readonly options: CurvedLoaderOptions & { enabled?: boolean },
  ) {
    this.name = loader.name;
    this.extensions = extensionsOf(loader);
  }

  /** The download waits for the loading methods, so that it fails and is cancelled as the rest of the work is. */
  public loadFile(
    ...[, source, , onSuccess, , , , name]: Parameters<NonNullable<ISceneLoaderPluginAsync["loadFile"]>>
  ): null {
    onSuccess({ source, name } satisfies PluginData);
    return null;
  }

  public async importMeshAsync(
    _meshNames: unknown,
    scene: Scene,
    data: unknown,
    rootUrl: string,
    onDownload?: OnDownload,
  ): Promise<ISceneLoaderAsyncResult> {
    const mesh = await this.makeMesh(scene, data as PluginData, rootUrl, onDownload);
    const meshes = [mesh, ...mesh.getChildMeshes<Mesh>()];
    const geometries = meshes.flatMap(({ geometry }) => geometry ?? []);
    const none = { particleSystems: [], skeletons: [], animationGroups: [], transformNodes: [], lights: [] };
    return { ...none, spriteManagers: [], meshes, geometries };
  }

  public async loadAsync(scene: Scene, data: unknown, rootUrl: string, onDownload?: OnDownload): Promise<void> {
    await this.makeMesh(scene, data as PluginData, rootUrl, onDownload);
  }

  public async loadAssetContainerAsync(
    scene: Scene,
    data: unknown,
    rootUrl: string,
    onDownload?: OnDownload,
  ): Promise<AssetContainer> {
    const { meshes, geometries } = await this.importMeshAsync(null, scene, data, rootUrl, onDownload);
    const materials = [...new Set(meshes.flatMap(({ material }) => material ?? []))];
    const textures = [...new Set(materials.flatMap((material) => material.getActiveTextures()))];
    const container = Object.assign(new AssetContainer(scene), { meshes, geometries, materials, textures });
    container.populateRootNodes();
    container.removeAllFromScene();
    return container;
  }

  private async makeMesh(scene: Scene, data: PluginData, rootUrl: string, onDownload?: OnDownload): Promise<Mesh> {
    const { siblings, onProgress, signal: callers, enabled: _, ...options } = this.options;
    const disposal = new AbortController();
    const observer = scene.onDisposeObservable.add(() => disposal.abort());
    const signal = callers ? AbortSignal.any([callers, disposal.signal]) : disposal.signal;
    try {
      const given = typeof data === "string" ? { source: new TextEncoder().encode(data) } : data;
      const file = await loadFile({ ...given, rootUrl, siblings, signal, onProgress: onDownload });
      const mesh = await this.loader.load(file, options as Options, scene, { onProgress, signal });
      if (!signal.aborted) return mesh;
      mesh.dispose(false, true);
      throw new CurvedError("cancelled", `Loading ${file.name || "the file"} was cancelled.`);
    } finally {
      observer.remove();
    }
  }
}
