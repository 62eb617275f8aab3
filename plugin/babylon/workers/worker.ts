import * as aPatches from "../../core/aPatches/jobs.js";
import { CurvedError } from "../../core/curvedError.js";
import * as display from "../../core/display/jobs.js";
import * as fairing from "../../core/fairing/jobs.js";
import * as formats from "../../core/formats/jobs.js";
import { finishSteps, type Job } from "../../core/job.js";
import { limits } from "../../core/limits.js";
import * as mesh from "../../core/mesh/jobs.js";
import * as solids from "../../core/solids/jobs.js";
import type { JobReply, JobRequest } from "./messages.js";

const jobs = Object.values({ ...aPatches, ...display, ...fairing, ...formats, ...mesh, ...solids }) as Job<
  unknown,
  unknown
>[];

/** The buffers under a value, so that they move to the page without a copy. Cell `types` are cached here, and stay. */
function collectBuffers(value: unknown, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (value instanceof Object) {
    for (const [key, part] of value instanceof Map ? value : Object.entries(value))
      if (key !== "types") collectBuffers(part, found);
  }
  return found;
}

function reply(message: JobReply, transfer: Iterable<ArrayBuffer> = []): void {
  self.postMessage(message, { transfer: [...transfer] });
}

self.onmessage = ({ data }: MessageEvent<JobRequest>): void => {
  reply({ type: "started" });
  try {
    Object.assign(limits, data.limits);
    const job = jobs.find(({ name }) => name === data.name);
    if (!job) throw new Error(`it has no job called "${data.name}"`);
    const output = finishSteps(job.run(data.input), (progress) => reply({ type: "progress", progress }));
    reply({ type: "done", output }, collectBuffers(output, new Set()));
  } catch (error) {
    if (error instanceof CurvedError) reply({ type: "failed", code: error.code, message: error.message });
    else reply({ type: "failed", code: "worker-failed", message: `The worker failed: ${String(error)}.` });
  }
};
