import { failedRun, type RunResult } from "../../experiments/sweep/result.js";
import type { SweepRun } from "../../experiments/sweep/schema.js";
import { runOnThreads } from "../threads/pool.js";

/** Performs the runs on so many threads. A thread that dies fails its run and is replaced. */
export function performOnThreads(
  runs: SweepRun[],
  threads: number,
  signal: AbortSignal,
  onResult: (run: SweepRun, result: RunResult) => void,
): Promise<void> {
  const onOutput = (index: number, result: RunResult): void => onResult(runs[index], result);
  return runOnThreads({ task: "sweep", inputs: runs, threads, signal, onOutput, recover: failedRun });
}
