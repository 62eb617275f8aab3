import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import type { CurvedController } from "./curvedController.js";
import type { OptionDescriptions } from "./optionDescription.js";

/** What is the same for all surfaces that one builder makes. */
export interface SurfaceKind<Options extends object = Record<string, unknown>> {
  /** Stored in saved scenes, so it never changes. */
  name: string;
  label: string;
  /** The name of the function that makes such a mesh. */
  builder: string;
  options: OptionDescriptions<Options>;
  /**
   * Gives a controller to a mesh that was cloned or loaded, and so already has its triangles, transform and material.
   * @param source what the original controller's `saveSource` returned
   */
  restore(mesh: Mesh, source: unknown, options: Partial<Options>): CurvedController<Options>;
}

const kinds = new Map<string, unknown>();

/** Makes a kind of surface known, so that saved scenes and clones can find it. */
export function RegisterSurfaceKind<Options extends object>(kind: SurfaceKind<Options>): void {
  kinds.set(kind.name, kind);
}

export function GetSurfaceKind(name: string): SurfaceKind | undefined {
  return kinds.get(name) as SurfaceKind | undefined;
}
