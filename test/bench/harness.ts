import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

/** One side of a comparison. */
export interface Measurement {
  /** The best warm time. */
  seconds: number;
  /** The time of the first call, before the compiler has warmed up. */
  firstSeconds?: number;
  /** How far the process's peak memory rose during the job. */
  megabytes?: number;
  error?: number;
  /** Triangles, faces or cells made. */
  count?: number;
  threads?: number;
}

/** A job beside its peer. A peer that is not installed gives a name and no measurement. */
export interface Row {
  job: string;
  ours: Measurement;
  peerName: string;
  peer?: Measurement;
  /** The largest wanted ratio of our time to the peer's. */
  target?: number;
  note?: string;
}

/** Where generated inputs and compiled peers are kept between runs. */
export function benchFolder() {
  const folder = resolve(process.env.BENCH_FOLDER ?? "build/bench");
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Times a first call, then takes the best of the warm ones. `prepare` runs before each call and is not timed. */
export function time<Input, Result>(
  job: (input: Input) => Result,
  { runs = 5, prepare = (): Input => undefined } = {},
) {
  const times = [];
  let result: Result;
  let megabytes;
  for (let run = 0; run <= runs; run++) {
    const input = prepare();
    const peak = run === 0 ? watchPeakMemory() : undefined;
    const start = performance.now();
    result = job(input);
    times.push((performance.now() - start) / 1000);
    megabytes ??= peak?.();
  }
  return { result, seconds: Math.min(...times), firstSeconds: times[0], megabytes, threads: 1 };
}

/** Linux lets a process reset its own peak resident size. Elsewhere there is no figure. */
function watchPeakMemory() {
  if (process.platform !== "linux") return undefined;
  const kilobytes = (key) => Number(new RegExp(`${key}:\\s+(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))[1]);
  globalThis.gc?.();
  try {
    writeFileSync("/proc/self/clear_refs", "5");
  } catch {
    return undefined;
  }
  const before = kilobytes("VmRSS");
  return () => Math.max(0, kilobytes("VmHWM") - before) / 1024;
}

/** Runs a peer that prints its measurements as JSON. */
export const runPeer = (program: string, args: string[]) =>
  JSON.parse(
    execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: ["ignore", "pipe", "inherit"] }),
  );
