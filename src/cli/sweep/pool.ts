import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { SweepRun } from "../../experiments/sweep/plan.js";
import { failedRun, type RunResult } from "../../experiments/sweep/result.js";

/** The build puts the worker beside every other chunk. */
const WORKER = new URL("./sweep-worker.js", import.meta.url);

/** Performs the runs on `size` threads. A thread that dies fails its run and is replaced. */
export async function performOnThreads(
  runs: SweepRun[],
  size: number,
  signal: AbortSignal,
  onResult: (run: SweepRun, result: RunResult) => void,
): Promise<void> {
  const queue = runs.values();
  const abandon = new AbortController();
  const stop = AbortSignal.any([signal, abandon.signal]);

  async function serve(): Promise<void> {
    let worker: Worker | undefined;
    try {
      for (const run of queue) {
        worker ??= new Worker(WORKER);
        worker.postMessage(run);
        let result: RunResult;
        try {
          // Rejects on the worker's "error" event too.
          [result] = await once(worker, "message", { signal: stop });
        } catch (error) {
          stop.throwIfAborted();
          result = failedRun(error);
          worker = undefined;
        }
        onResult(run, result);
      }
    } finally {
      await worker?.terminate();
    }
  }

  try {
    await Promise.all(Array.from({ length: Math.min(size, runs.length) }, serve));
  } finally {
    abandon.abort();
  }
}
