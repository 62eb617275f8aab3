import { CurvedError } from "../../core/curvedError.js";
import type { Job } from "../../core/job.js";
import { type AsyncControl, runJobAsync } from "./runJob.js";

export interface SharedControl extends AsyncControl {
  /** By default one for each core, up to four: each gets a copy of the mesh. */
  workers?: number;
}

const MOST_BY_DEFAULT = 4;
const MOST_WORKERS = 64;
/** Fewer cells or points than this are done sooner than a further worker starts. */
const LEAST_SHARE = 5000;

/** How many workers share this many cells or points. */
export function shareCountOf(items: number, { workers }: SharedControl): number {
  if (workers === undefined) {
    const cores = typeof Worker === "undefined" ? 1 : navigator.hardwareConcurrency || 1;
    return Math.max(1, Math.min(cores, MOST_BY_DEFAULT, Math.floor(items / LEAST_SHARE)));
  }
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new CurvedError(
    "invalid-argument",
    `There cannot be ${workers} workers. Give a whole number from 1 to ${MOST_WORKERS}.`,
  );
}

/**
 * Runs a job on each input at once, a worker for each. They share no memory, so the page needs no cross-origin
 * isolation. If one fails, the others are stopped.
 */
export async function shareJobAsync<Input, Output>(
  job: Job<Input, Output>,
  inputs: readonly Input[],
  { onProgress, signal }: AsyncControl,
): Promise<Output[]> {
  const all = new AbortController();
  if (signal?.aborted) all.abort();
  signal?.addEventListener("abort", () => all.abort(), { signal: all.signal });
  const fractions = inputs.map(() => 0);
  const runShare = (input: Input, share: number): Promise<Output> =>
    runJobAsync(job, input, {
      signal: all.signal,
      onProgress: ({ fraction, stage }) => {
        fractions[share] = fraction;
        onProgress?.({ stage, fraction: fractions.reduce((sum, own) => sum + own) / inputs.length });
      },
    });
  try {
    return await Promise.all(inputs.map(runShare));
  } finally {
    all.abort();
  }
}
