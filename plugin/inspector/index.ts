import type { Scene } from "@babylonjs/core/scene.pure.js";
import { ShowInspector } from "@babylonjs/inspector";

export function ShowCurvedInspector(scene: Scene, options: object = {}): { dispose(): Promise<void> } {
  return ShowInspector(scene, options);
}
