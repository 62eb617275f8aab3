import type { Scene } from "@babylonjs/core/scene.pure.js";
import { ShowInspector } from "@babylonjs/inspector";
import { CreateCurvedInspectorService } from "./curvedService.js";

/** The options of Babylon's `ShowInspector`. All of them are passed on, named here or not. */
export interface CurvedInspectorOptions {
  containerElement?: HTMLElement;
  layoutMode?: "inline" | "overlay";
  themeMode?: "system" | "light" | "dark";
  /** Services of your own. */
  serviceDefinitions?: readonly object[];
  [other: string]: unknown;
}

/** What Babylon's `ShowInspector` returns. */
export interface CurvedInspectorToken {
  readonly isDisposed: boolean;
  readonly onDisposed: { add(callback: () => void): { remove(): void } | null };
  /** Closes the Inspector. */
  dispose(): Promise<void>;
}

/** Opens Babylon's Inspector with a list of the scene's curved meshes, and selects the first of them. */
export function ShowCurvedInspector(scene: Scene, options: CurvedInspectorOptions = {}): CurvedInspectorToken {
  const serviceDefinitions = [CreateCurvedInspectorService(scene), ...(options.serviceDefinitions ?? [])];
  return ShowInspector(scene, { ...options, serviceDefinitions });
}
