import { createContext, Script } from "node:vm";
import { CurvedError } from "../../plugin/core/index.js";
import { seededRandom } from "../support/random.js";
import { mutate } from "./mutate.js";
import type { Parser } from "./parsers.js";

/** A case that runs this long is stopped as a hang. */
const HANG_MILLISECONDS = 20_000;

export interface Outcome {
  seed: number;
  bytes: Uint8Array;
  /** Whether the parser gave a result. */
  read: boolean;
  /** Anything thrown that is not a CurvedError. */
  crash?: unknown;
  /** Processor time. */
  seconds: number;
  /** How far the heap and the array buffers grew. */
  megabytes: number;
}

/** Runs one case for each seed. The same seed and fixtures give the same case. */
export function* fuzz(parser: Parser, firstSeed: number, count: number): Generator<Outcome> {
  const samples = parser.samples();
  if (samples.length === 0) throw new Error("The parser has no samples.");
  const [script, context] = [new Script("run()"), createContext()];
  const memory = ({ heapUsed, arrayBuffers } = process.memoryUsage()) => (heapUsed + arrayBuffers) / 2 ** 20;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const bytes = mutate(samples, seededRandom(seed));
    const outcome = { seed, bytes, read: false, crash: undefined };
    context.run = () => parser.parse(bytes);
    const [clock, before] = [process.cpuUsage(), memory()];
    try {
      script.runInContext(context, { timeout: HANG_MILLISECONDS });
      outcome.read = true;
    } catch (error) {
      if (!(error instanceof CurvedError)) outcome.crash = error;
    }
    const { user, system } = process.cpuUsage(clock);
    yield { ...outcome, seconds: (user + system) / 1e6, megabytes: memory() - before };
  }
}
