import type { Mesh } from "@babylonjs/core/Meshes/mesh.pure.js";
import { Observable } from "@babylonjs/core/Misc/observable.pure.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.pure.js";
import { CurvedError } from "../../core/curvedError.js";
import type { Progress } from "../../core/job.js";
import type { AsyncControl } from "../workers/runJob.js";
import { applyOptions, type OptionDescription } from "./optionDescription.js";
import { RegisterSurfaceKind, type SurfaceKind } from "./surfaceKind.js";

/** A live count or error figure, for a person to read. */
export interface Statistic {
  label: string;
  value: number | string;
}

/** What an update asks for. */
export interface OptionChanges<Options> {
  options: Readonly<Options>;
  /** The stages that the changed options invalidate. */
  stale: ReadonlySet<string>;
}

const controllers = new WeakMap<Node, unknown>();

/** For a clone or a loaded mesh whose controller is still to be made: what makes it. */
export const pendingControllers = /* @__PURE__ */ new WeakMap<Node, () => void>();

/** The controller of a mesh that one of this library's builders or loaders made. */
export function GetCurvedController<Controller = CurvedController>(mesh: Node): Controller | undefined {
  pendingControllers.get(mesh)?.();
  return controllers.get(mesh) as Controller | undefined;
}

/** The controllers of a scene's meshes. */
export function GetCurvedControllers(scene: Scene): CurvedController[] {
  return scene.meshes.flatMap((mesh) => GetCurvedController(mesh) ?? []);
}

/** Notified as a controller's construction begins: it has its kind, mesh and options, and nothing else yet. */
export const OnControllerCreatedObservable = /* @__PURE__ */ new Observable<CurvedController>();

/**
 * Holds a mesh's true shape and options, and makes its triangles again when they change.
 * An update that fails leaves the mesh and the options as they were, and the newest update wins.
 */
export abstract class CurvedController<Options extends object = Record<string, unknown>> {
  /** Notified when the options, the statistics, the progress or the error have changed. */
  public readonly onChangedObservable = new Observable<void>();
  /** Set while an asynchronous update runs. */
  public progress: Progress | undefined;
  /** Why the last update failed, until one succeeds. */
  public error: Error | undefined;

  private current: Readonly<Options>;
  private running: { abort: AbortController; changes: Partial<Options> } | undefined;
  private disposed = false;

  protected constructor(
    public readonly kind: SurfaceKind<Options>,
    public readonly mesh: Mesh,
    options: Partial<Options>,
  ) {
    this.current = Object.freeze(applyOptions(kind.options, options));
    RegisterSurfaceKind(kind);
    controllers.set(mesh, this);
    mesh.onDisposeObservable.addOnce(() => this.dispose());
    OnControllerCreatedObservable.notifyObservers(this as unknown as CurvedController);
  }

  /** The options that the mesh shows now. */
  public get options(): Readonly<Options> {
    return this.current;
  }

  public abstract get statistics(): Statistic[];

  /** The true shape, as plain data that `structuredClone` keeps, for the kind's `restore`. */
  public abstract saveSource(): unknown;

  /** An option's description for this model: with its own fields to choose from, say, or a slider that suits its size. */
  public describe(name: keyof Options & string): OptionDescription {
    return this.kind.options[name];
  }

  /**
   * Changes options and redoes the work that they invalidate. It cancels an asynchronous update that is under way.
   * @throws CurvedError if an option is wrong or the work fails
   */
  public update(changes: Partial<Options>): void {
    try {
      const request = this.plan(changes);
      this.cancel();
      if (request.stale.size > 0) this.rebuild(request);
      this.settle(request.options);
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * As `update`, with long work done in a worker. It takes over the changes of an update that is under way, whose
   * promise rejects with the code "cancelled".
   */
  public async updateAsync(changes: Partial<Options>, control: AsyncControl = {}): Promise<void> {
    const merged = { ...this.running?.changes, ...changes };
    let request: OptionChanges<Options>;
    try {
      request = this.plan(merged);
    } catch (error) {
      this.fail(error);
    }
    await this.runAsync(request, merged, control);
  }

  /** Stops the asynchronous update that is under way, if there is one. */
  public cancel(): void {
    if (!this.running) return;
    this.running.abort.abort();
    this.running = this.progress = undefined;
    this.onChangedObservable.notifyObservers();
  }

  /** Lets go of the true shape and leaves a plain mesh. Disposing of the mesh does this too. */
  public dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.cancel();
    this.release();
    controllers.delete(this.mesh);
    this.onChangedObservable.clear();
  }

  /** Redoes the stale stages. It computes first and touches the mesh last, so that a failure changes nothing. */
  protected abstract rebuild(changes: OptionChanges<Options>): void;

  /** As `rebuild`, for kinds whose work is long. It must not touch the mesh once the signal is aborted. */
  protected async rebuildAsync(changes: OptionChanges<Options>, _control: Required<AsyncControl>): Promise<void> {
    this.rebuild(changes);
  }

  /** Frees what the controller made beside the mesh. */
  protected release(): void {}

  /** Redoes stages for a reason other than an option: a first build, or a source that has moved. */
  protected async refreshAsync(stages: readonly string[], control: AsyncControl = {}): Promise<void> {
    const changes = this.running?.changes ?? {};
    const { options, stale } = this.plan(changes);
    await this.runAsync({ options, stale: new Set([...stale, ...stages]) }, changes, control);
  }

  private async runAsync(
    request: OptionChanges<Options>,
    changes: Partial<Options>,
    control: AsyncControl,
  ): Promise<void> {
    this.cancel();
    const running = (this.running = { abort: new AbortController(), changes });
    const signal = control.signal ? AbortSignal.any([control.signal, running.abort.signal]) : running.abort.signal;
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      this.progress = progress;
      control.onProgress?.(progress);
      this.onChangedObservable.notifyObservers();
    };
    try {
      // Waiting once lets a burst of updates collapse into the last of them.
      await Promise.resolve();
      if (!signal.aborted && request.stale.size > 0) await this.rebuildAsync(request, { signal, onProgress });
      if (signal.aborted) throw new CurvedError("cancelled", "The update was cancelled, or a newer one replaced it.");
    } catch (error) {
      if (this.running !== running) throw error;
      this.running = this.progress = undefined;
      this.fail(error);
    }
    this.running = this.progress = undefined;
    this.settle(request.options);
  }

  private plan(changes: Partial<Options>): OptionChanges<Options> {
    if (this.disposed) {
      throw new CurvedError(
        "disposed",
        `The mesh "${this.mesh.name}" or its controller is disposed. Create a new one.`,
      );
    }
    const options = Object.freeze(applyOptions(this.kind.options, changes, this.current));
    const names = Object.keys(changes) as (keyof Options)[];
    // An object may have been changed in place, so naming it counts as a change.
    const changed = names.filter((name) => options[name] !== this.current[name] || options[name] instanceof Object);
    return { options, stale: new Set(changed.map((name) => this.kind.options[name].invalidates)) };
  }

  private settle(options: Readonly<Options>): void {
    this.current = options;
    this.error = undefined;
    this.onChangedObservable.notifyObservers();
  }

  private fail(error: unknown): never {
    const cancelled = error instanceof CurvedError && error.code === "cancelled";
    if (error instanceof Error && !cancelled) this.error = error;
    this.onChangedObservable.notifyObservers();
    throw error;
  }
}
