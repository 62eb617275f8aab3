import { Logger } from "@babylonjs/core/Misc/logger.js";
import { readSplineModelJob } from "../../core/formats/jobs.js";
import type { ReadSplineModelOptions } from "../../core/formats/readSplineModel.js";
import { CreateExactSolidAsync, type CreateExactSolidOptions } from "../builders/solids/exactSolidBuilder.js";
import type { ExactSolidController } from "../builders/solids/exactSolidController.js";
import { GetCurvedController } from "../controller/curvedController.js";
import { runJobAsync } from "../workers/runJob.js";
import { type CurvedLoaderOptions, RegisterCurvedLoader } from "./curvedLoader.js";

/** `pluginOptions.splineModel`: how to read the file, and how to fill and draw it. */
export type SplineLoaderOptions = CurvedLoaderOptions &
  ReadSplineModelOptions &
  Omit<CreateExactSolidOptions, "source">;

declare module "@babylonjs/core/Loading/sceneLoader.js" {
  interface SceneLoaderPluginOptions {
    splineModel: Partial<SplineLoaderOptions>;
  }
}

/** Lets Babylon load STEP, `.dat`, `.iga` and `.bpt` files. IGES and Rhino files get an error that says what to do. */
export function RegisterSplineLoaders(): void {
  RegisterCurvedLoader<SplineLoaderOptions>({
    name: "splineModel",
    extensions: [".step", ".stp", ".dat", ".iga", ".bpt", ".iges", ".igs", ".3dm"],
    async load({ bytes, name }, { fileName = name, unit, ...options }, scene, control) {
      const source = await runJobAsync(readSplineModelJob, { bytes, options: { fileName, unit } }, control);
      const meshName = fileName.replace(/\.gz$/i, "").replace(/\.\w+$/, "") || "splineModel";
      const mesh = await CreateExactSolidAsync(meshName, { ...options, source }, scene, control);
      const { gap, solid } = GetCurvedController<ExactSolidController>(mesh)!;
      for (const warning of [...(solid?.warnings ?? source.warnings ?? []), ...(gap ? [gap] : [])])
        Logger.Warn(warning);
      return mesh;
    },
  });
}
