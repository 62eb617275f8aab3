import { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import {
  type CurvedController,
  GetCurvedController,
  OnControllerCreatedObservable,
  pendingControllers,
} from "../controller/curvedController.js";
import { follow, type Recipe, recipeOf } from "./recipe.js";
import { fromStored, type Json, toStored } from "./storedData.js";

/** The keys in a saved mesh's `metadata`: the recipe, and metadata of the user's that is not an object. */
const RECIPE = "curvedRecipe";
const OWN_METADATA = "curvedMetadata";

let registered = false;

/**
 * Makes clones of curved meshes, and curved meshes that `SceneSerializer` saved, get controllers of their own.
 * The recipe is kept in the saved mesh's `metadata`, which is all that each of Babylon's loading calls carries over.
 */
export function RegisterCurvedSaving(): void {
  if (registered) return;
  registered = true;
  OnControllerCreatedObservable.add(({ mesh }) => watchClones(mesh));

  const { serialize } = Mesh.prototype;
  Mesh.prototype.serialize = function (this: Mesh, ...given): unknown {
    const controller = GetCurvedController(this);
    const saved = serialize.apply(this, given);
    if (controller) saved.metadata = withRecipe(saved.metadata, controller);
    return saved;
  };

  const parse = Mesh.Parse;
  Mesh.Parse = (...given): Mesh => {
    const mesh = parse.apply(Mesh, given);
    const stored = mesh.metadata?.[RECIPE] as Json | undefined;
    if (stored)
      restoreSoon(
        mesh,
        () => fromStored(stored) as Recipe,
        () => (mesh.metadata = withoutRecipe(mesh.metadata)),
      );
    return mesh;
  };
}

function withRecipe(own: unknown, controller: CurvedController): object {
  const isRecord = typeof own === "object" && !Array.isArray(own);
  return {
    ...(isRecord ? own : own !== undefined && { [OWN_METADATA]: own }),
    [RECIPE]: toStored(recipeOf(controller, false)),
  };
}

function withoutRecipe(metadata: Record<string, unknown> | null): unknown {
  if (!metadata?.[RECIPE]) return metadata;
  const { [RECIPE]: _, ...own } = metadata;
  return OWN_METADATA in own ? own[OWN_METADATA] : Object.keys(own).length > 0 ? own : null;
}

const watched = new WeakSet<Mesh>();

function watchClones(mesh: Mesh): void {
  if (watched.has(mesh)) return;
  watched.add(mesh);
  mesh.onClonedObservable.add((clone) => {
    const controller = GetCurvedController(mesh);
    const recipe = controller && recipeOf(controller, true);
    if (recipe) restoreSoon(clone as Mesh, () => recipe);
  });
}

/**
 * A copy's children, material and skeleton are linked up after it is made, so its controller waits until the current
 * task is done or it is asked for. If that fails the mesh keeps its triangles, and its recipe for the next save.
 */
function restoreSoon(mesh: Mesh, read: () => Recipe, succeeded?: () => void): void {
  const restore = (): void => {
    if (!pendingControllers.delete(mesh) || mesh.isDisposed()) return;
    try {
      follow(mesh, read());
      succeeded?.();
    } catch (error) {
      GetCurvedController(mesh)?.dispose();
      Logger.Warn(`The mesh "${mesh.name}" keeps its triangles, but cannot be tuned. ${(error as Error).message}`);
    }
  };
  pendingControllers.set(mesh, restore);
  watchClones(mesh);
  void Promise.resolve().then(restore);
}
