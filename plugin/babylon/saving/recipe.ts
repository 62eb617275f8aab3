import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { CurvedError } from "../../core/curvedError.js";
import type { CurvedController } from "../controller/curvedController.js";
import { GetPixelTolerance, SetPixelTolerance } from "../controller/pixelTolerance.js";
import { GetSurfaceKind } from "../controller/surfaceKind.js";

/** Raise it when a kind's saved source or options change shape, and turn older recipes into the new form in `follow`. */
export const RECIPE_VERSION = 1;

/** All that makes a mesh's controller again. */
export interface Recipe {
  version: number;
  kind: string;
  options: Record<string, unknown>;
  source: unknown;
  pixelTolerance?: number;
}

/** @param withCode whether to keep options that are objects with behaviour, which a clone can share but a file cannot hold */
export function recipeOf(controller: CurvedController, withCode: boolean): Recipe {
  const { kind, mesh } = controller;
  const kept = Object.entries(controller.options).filter(
    ([name, value]) => withCode || value === null || kind.options[name].type !== "code",
  );
  return {
    version: RECIPE_VERSION,
    kind: kind.name,
    options: Object.fromEntries(kept),
    source: controller.saveSource(),
    pixelTolerance: GetPixelTolerance(mesh),
  };
}

/** @throws CurvedError if the recipe is of a newer version or an unknown kind */
export function follow(mesh: Mesh, { version, kind: name, options, source, pixelTolerance }: Recipe): void {
  if (!(version <= RECIPE_VERSION))
    throw new CurvedError(
      "unsupported",
      `Its recipe is of version ${version}, and this package reads up to ${RECIPE_VERSION}. Update babylon-curved.`,
    );
  const kind = GetSurfaceKind(name);
  if (!kind)
    throw new CurvedError(
      "unsupported",
      `The kind of surface "${name}" is not registered. Import "babylon-curved", or call its Register function.`,
    );
  kind.restore(mesh, source, options);
  if (pixelTolerance !== undefined) SetPixelTolerance(mesh, pixelTolerance);
}
