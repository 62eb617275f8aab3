import type { CurvedErrorCode } from "../../core/curvedError.js";
import type { Progress } from "../../core/job.js";
import type { Limits } from "../../core/limits.js";

export interface JobRequest {
  name: string;
  input: unknown;
  limits: Limits;
}

export type JobReply =
  | { type: "started" }
  | { type: "progress"; progress: Progress }
  | { type: "done"; output: unknown }
  | { type: "failed"; code: CurvedErrorCode; message: string };
