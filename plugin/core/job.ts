/** How far a job has come. */
export interface Progress<Preview = unknown> {
  /** From 0 to 1. */
  fraction: number;
  /** What is being done, in a few words for a person. */
  stage: string;
  /** The result so far, where a job has one to show. */
  preview?: Preview;
}

/** Work that reports its progress between steps, and can be dropped there. */
export type Steps<Output, Preview = unknown> = Generator<Progress<Preview>, Output, void>;

/** Long work that can run in a worker. Its input, previews and output are plain data that `structuredClone` keeps. */
export interface Job<Input, Output, Preview = unknown> {
  /** Unique among jobs: the worker finds the job by it. */
  name: string;
  run(input: Input): Steps<Output, Preview>;
}

/** Runs the steps to their end on this thread. */
export function finishSteps<Output, Preview>(
  steps: Steps<Output, Preview>,
  onProgress?: (progress: Progress<Preview>) => void,
): Output {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    onProgress?.(step.value);
  }
}
