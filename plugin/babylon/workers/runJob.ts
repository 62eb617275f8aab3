import { CurvedError } from "../../core/curvedError.js";
import type { Job, Progress } from "../../core/job.js";
import { limits } from "../../core/limits.js";
import { copyForWorker } from "./copyForWorker.js";
import type { JobReply, JobRequest } from "./messages.js";
import { spawnWorker } from "./spawnWorker.js";

/** How a caller follows and stops long work. */
export interface AsyncControl<Preview = unknown> {
  onProgress?: (progress: Progress<Preview>) => void;
  /** Aborting it stops the work, and the promise rejects with the code "cancelled". */
  signal?: AbortSignal;
}

/** Keeps a worker between jobs, which saves its start and its warming up. Whoever makes one disposes of it. */
export class WorkerKeeper {
  private idle: Worker | undefined;
  private disposed = false;

  public take(): Worker | undefined {
    const { idle } = this;
    this.idle = undefined;
    return idle;
  }

  public keep(worker: Worker): void {
    if (this.disposed || this.idle) worker.terminate();
    else this.idle = worker;
  }

  public dispose(): void {
    this.disposed = true;
    this.take()?.terminate();
  }
}

/** How long a job may hold the thread between pauses, where there is no worker. */
const MILLISECONDS_BETWEEN_PAUSES = 30;

const cancelled = (): CurvedError => new CurvedError("cancelled", "The work was cancelled.");

/**
 * Runs a job in a worker of its own. Where none starts (in Node, or under a strict content security policy) the job
 * runs on this thread, and pauses between its steps.
 */
export async function runJobAsync<Input, Output, Preview>(
  job: Job<Input, Output, Preview>,
  input: Input,
  control: AsyncControl<Preview> = {},
  keeper?: WorkerKeeper,
): Promise<Output> {
  if (control.signal?.aborted) throw cancelled();
  const worker =
    typeof Worker === "undefined" ? undefined : (keeper?.take() ?? (await spawnWorker().catch(() => undefined)));
  const result = worker && (await runInWorker(worker, { name: job.name, input, limits }, control, keeper));
  return result ? (result.output as Output) : runHere(job, input, control);
}

/** Resolves to nothing if the worker's script does not load. */
async function runInWorker<Preview>(
  worker: Worker,
  request: JobRequest,
  { onProgress, signal }: AsyncControl<Preview>,
  keeper?: WorkerKeeper,
): Promise<{ output: unknown } | undefined> {
  const listening = new AbortController();
  let idle = false;
  let broken = false;
  worker.onerror = (event): void => {
    event.preventDefault();
    broken = true;
  };
  try {
    const { copy, transfer } = await copyForWorker(request.input, signal);
    return await new Promise((resolve, reject) => {
      if (signal?.aborted) throw cancelled();
      signal?.addEventListener("abort", () => reject(cancelled()), { signal: listening.signal });
      let started = false;
      const die = (event: Event): void => {
        event.preventDefault();
        if (!started) return resolve(undefined);
        const cause = event instanceof ErrorEvent ? event.message : "its reply could not be read";
        reject(new CurvedError("worker-failed", `The worker for "${request.name}" stopped: ${cause}. Try again.`));
      };
      worker.onerror = worker.onmessageerror = die;
      worker.onmessage = ({ data }: MessageEvent<JobReply>): void => {
        started = true;
        idle = data.type === "done";
        if (data.type === "done") resolve(data);
        else if (data.type === "failed") reject(new CurvedError(data.code, data.message));
        else if (data.type === "progress") {
          try {
            onProgress?.(data.progress as Progress<Preview>);
          } catch (error) {
            reject(error);
          }
        }
      };
      if (broken) resolve(undefined);
      else worker.postMessage({ ...request, input: copy }, transfer);
    });
  } finally {
    listening.abort();
    if (idle && keeper) keeper.keep(worker);
    else worker.terminate();
  }
}

async function runHere<Input, Output, Preview>(
  job: Job<Input, Output, Preview>,
  input: Input,
  { onProgress, signal }: AsyncControl<Preview>,
): Promise<Output> {
  const steps = job.run(input);
  let resumed = performance.now();
  for (;;) {
    if (signal?.aborted) throw cancelled();
    const step = steps.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
    if (performance.now() - resumed > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resume) => setTimeout(resume));
      resumed = performance.now();
    }
  }
}
