import { availableParallelism } from "node:os";
import { type Attempt, type Executor, inTurn, type Task } from "../../forecast/groups.js";
import { runOnThreads } from "./pool.js";

/** Starting a thread takes about as long as forecasting, or backtesting, so many periods of history. */
const PERIODS_PER_THREAD = { forecast: 1000, backtest: 100 };

/** Spreads groups over `workers` threads; by default over every core that there is work for. */
export function onThreads<Result>(
  name: "forecast" | "backtest",
  task: Task<Result>,
  workers?: number,
): Executor<Result> {
  return (inputs, shared, signal, onOutput) => {
    const periods = inputs.reduce((sum, { observations }) => sum + observations.length, 0);
    const threads =
      workers ?? Math.min(availableParallelism(), inputs.length, Math.floor(periods / PERIODS_PER_THREAD[name]));
    if (threads <= 1) return inTurn(task)(inputs, shared, signal, onOutput);
    return runOnThreads<Attempt<Result>>({ task: name, inputs, shared, threads, signal, onOutput });
  };
}
