/** Starts a worker that runs one job. */
export async function spawnWorker(): Promise<Worker> {
  return new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
}
