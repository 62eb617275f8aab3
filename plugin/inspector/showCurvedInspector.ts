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
  /** Closes the Inspector. Await it before you dispose of the scene. */
  dispose(): Promise<void>;
}

/** Opens Babylon's Inspector with a list of the scene's curved meshes, and selects the first of them. */
export function ShowCurvedInspector(scene: Scene, options: CurvedInspectorOptions = {}): CurvedInspectorToken {
  let markStarted!: () => void;
  const started = new Promise<void>((resolve) => (markStarted = resolve));
  const starter = { friendlyName: "Curved surfaces: start", factory: () => markStarted() };
  const serviceDefinitions = [starter, CreateCurvedInspectorService(scene), ...(options.serviceDefinitions ?? [])];
  const token = ShowInspector(scene, { ...options, serviceDefinitions });
  token.onDisposed.add(markStarted);
  return {
    get isDisposed() {
      return token.isDisposed;
    },
    onDisposed: token.onDisposed,
    // An Inspector that is closed before it has started never finishes closing, and no other can open.
    dispose: () => started.then(() => token.dispose()),
  };
}
