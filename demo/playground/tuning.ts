import { ArcRotateCamera, type Scene, Vector3 } from "@babylonjs/core";
import { type CurvedController, GetCurvedControllers } from "babylon-curved";

/** What a reader has changed since a script ran, as JSON. It goes into links, and from one engine to the other. */
export interface Tuning {
  /** For each of the scene's controllers in turn. `null` stands for `undefined`. */
  options: Record<string, unknown>[];
  /** The camera's alpha, beta and radius, then its target. */
  view?: number[];
}

const untuned = new WeakMap<CurvedController, Readonly<Record<string, unknown>>>();

/** Remembers the options as a script left them, and then applies a tuning, which may come from anywhere. */
export async function startTuning(scene: Scene, tuning?: Tuning): Promise<void> {
  const controllers = GetCurvedControllers(scene);
  for (const controller of controllers) untuned.set(controller, controller.options);

  const { activeCamera: camera } = scene;
  const view = tuning?.view;
  if (camera instanceof ArcRotateCamera && Array.isArray(view) && view.length === 6 && view.every(Number.isFinite)) {
    camera.target = Vector3.FromArray(view, 3);
    [camera.alpha, camera.beta, camera.radius] = view;
  }
  for (const [i, controller] of controllers.entries()) {
    const changes = Object.entries(tuning?.options?.[i] ?? {})
      .filter(([name]) => isTunable(controller, name))
      .map(([name, value]) => [name, value ?? undefined]);
    // The controller checks the values, and the panel shows its error.
    if (changes.length > 0) await controller.updateAsync(Object.fromEntries(changes)).catch(() => {});
  }
}

export function tuningOf(scene: Scene): Tuning {
  const options = GetCurvedControllers(scene).map((controller) => {
    const before = untuned.get(controller) ?? controller.options;
    const changed = Object.entries(controller.options).filter(
      ([name, value]) => value !== before[name] && isTunable(controller, name),
    );
    return Object.fromEntries(changed.map(([name, value]) => [name, value ?? null]));
  });
  const { activeCamera: camera } = scene;
  if (!(camera instanceof ArcRotateCamera)) return { options };
  const view = [camera.alpha, camera.beta, camera.radius, ...camera.target.asArray()];
  return { options, view: view.map((x) => Number(x.toPrecision(7))) };
}

function isTunable({ kind }: CurvedController, name: string): boolean {
  return Object.hasOwn(kind.options, name) && !["data", "code"].includes(kind.options[name].type);
}
