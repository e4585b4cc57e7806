import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { ThreadTask } from "./tasks.js";

/** The build puts the worker beside every other chunk. */
const WORKER = new URL("./worker.js", import.meta.url);

export interface ThreadWork<Output> {
  task: ThreadTask;
  inputs: unknown[];
  /** Posted once to each thread. */
  shared?: unknown;
  threads: number;
  signal?: AbortSignal;
  onOutput(index: number, output: Output): void;
  /** The output for an input whose thread died, which is then replaced. Without this, the work fails. */
  recover?(error: unknown): Output;
}

/** Does a task for each input, on several threads. */
export async function runOnThreads<Output>(work: ThreadWork<Output>): Promise<void> {
  const { task, inputs, shared, threads, signal, onOutput, recover } = work;
  const queue = inputs.entries();
  const abandon = new AbortController();
  const stop = signal ? AbortSignal.any([signal, abandon.signal]) : abandon.signal;

  async function serve(): Promise<void> {
    let worker: Worker | undefined;
    try {
      for (const [index, input] of queue) {
        worker ??= new Worker(WORKER, { workerData: { task, shared } });
        worker.postMessage(input);
        let output: Output;
        try {
          // Rejects on the worker's "error" event too.
          [output] = await once(worker, "message", { signal: stop });
        } catch (error) {
          stop.throwIfAborted();
          if (!recover) throw error;
          output = recover(error);
          worker = undefined;
        }
        onOutput(index, output);
      }
    } finally {
      await worker?.terminate();
    }
  }

  try {
    await Promise.all(Array.from({ length: Math.min(threads, inputs.length) }, serve));
  } finally {
    abandon.abort();
  }
}
