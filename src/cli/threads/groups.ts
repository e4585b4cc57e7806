import { availableParallelism } from "node:os";
import { type Attempt, type Executor, inTurn, type Task } from "../../forecast/groups.js";
import { threadsFor } from "../../forecast/threads.js";
import { runOnThreads } from "./pool.js";

/** Spreads groups over `workers` threads; by default over every core that there is work for. */
export function onThreads<Result>(
  name: "forecast" | "backtest",
  task: Task<Result>,
  workers?: number,
): Executor<Result> {
  return (inputs, shared, signal, onOutput) => {
    const threads = workers ?? threadsFor(name, inputs, shared.settings, availableParallelism());
    if (threads <= 1) return inTurn(task)(inputs, shared, signal, onOutput);
    return runOnThreads<Attempt<Result>>({ task: name, inputs, shared, threads, signal, onOutput });
  };
}
