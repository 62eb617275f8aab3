import type { Scene } from "@babylonjs/core";
import { byId } from "./dom.js";

/** Below this width there is room for only one of the Inspector's panes. */
const BOTH_PANES_WIDTH = 1100;
/** Below this width a pane would cover the scene, so it goes under it. */
const ONE_PANE_WIDTH = 700;

/** Opens and closes the Inspector, whose code is fetched when it is first wanted, and moves it from scene to scene. */
export class InspectorSwitch {
  public wanted = false;

  private token: { dispose(): Promise<void> } | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** Shows it for this scene if it is wanted, and otherwise closes it. */
  public follow(scene: Scene | undefined): Promise<void> {
    const done = this.queue.then(() => this.reopen(scene));
    this.queue = done.catch(() => {});
    return done;
  }

  private async reopen(scene: Scene | undefined): Promise<void> {
    byId("inspect").ariaPressed = String(this.wanted);
    await this.token?.dispose();
    this.token = undefined;
    document.body.classList.toggle("inspecting", this.wanted);
    const docked = innerWidth < ONE_PANE_WIDTH && innerHeight > innerWidth;
    byId("dock").hidden = !(this.wanted && docked);
    if (!this.wanted || !scene) return;
    const { ShowCurvedInspector } = await import("babylon-curved/inspector");
    if (scene.isDisposed) return;
    this.token = ShowCurvedInspector(scene, {
      containerElement: byId(docked ? "dock" : "viewport"),
      layoutMode: docked ? "overlay" : "inline",
      themeMode: "dark",
      autoResizeEngine: false,
      disableTeachingMoments: true,
      leftPaneDefaultCollapsed: innerWidth < BOTH_PANES_WIDTH,
    });
  }
}
