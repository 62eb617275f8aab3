import { Logger } from "@babylonjs/core/Misc/logger.js";
import { cellMeshExtensions } from "../../core/formats/reading/formatTable.js";
import type { ReadCellMeshOptions } from "../../core/formats/reading/readOptions.js";
import { CreateCurvedMeshAsync } from "../builders/cells/index.js";
import type { AsyncControl } from "../workers/runJob.js";
import { type CurvedLoaderOptions, RegisterCurvedLoader } from "./curvedLoader.js";
import { ReadCellMeshInWorkerAsync } from "./readCellMeshInWorker.js";

export { type CurvedLoader, type CurvedLoaderOptions, RegisterCurvedLoader } from "./curvedLoader.js";
export type { LoadedFile } from "./loadedFile.js";
export { ReadCellMeshInWorkerAsync };

/** `pluginOptions.cellMesh`: how to read the file, and how to draw it. */
export type CellMeshLoaderOptions = CurvedLoaderOptions &
  ReadCellMeshOptions &
  Omit<Parameters<typeof CreateCurvedMeshAsync>[1], "source">;

declare module "@babylonjs/core/Loading/sceneLoader.js" {
  interface SceneLoaderPluginOptions {
    cellMesh: Partial<CellMeshLoaderOptions>;
  }
}

/** The part of the progress that reading takes. Making the triangles takes the rest. */
const READING = 0.5;

/** Lets Babylon load every format that `readCellMesh` knows. Call it again after `registerCellMeshFormat`. */
export function RegisterCellMeshLoaders(): void {
  RegisterCurvedLoader<CellMeshLoaderOptions>({
    name: "cellMesh",
    extensions: [...cellMeshExtensions(), ".gz"],
    async load({ bytes, name, fetchFile }, options, scene, control) {
      const {
        fileName = name,
        files,
        allowOutsideFolder,
        rationalWeights,
        keepGhostCells,
        meshStep,
        ...rest
      } = options;
      const reading = { fileName, files, fetchFile, allowOutsideFolder, rationalWeights, keepGhostCells, meshStep };
      const source = await ReadCellMeshInWorkerAsync(bytes, { ...reading, ...partOf(control, 0, READING) });
      for (const warning of source.warnings) Logger.Warn(warning);
      const meshName = fileName.replace(/\.gz$/i, "").replace(/\.\w+$/, "") || "cellMesh";
      return CreateCurvedMeshAsync(meshName, { ...rest, source }, scene, partOf(control, READING, 1));
    },
  });
}

function partOf({ signal, onProgress }: AsyncControl, from: number, to: number): AsyncControl {
  return {
    signal,
    onProgress: ({ stage, fraction }) => onProgress?.({ stage, fraction: from + fraction * (to - from) }),
  };
}
