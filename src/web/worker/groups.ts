// Spreads groups over workers of this worker's own, which end with it.
import { InputError } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { backtestSeries } from "../../forecast/backtest.js";
import { forecastSeries, type Undrawn } from "../../forecast/forecast.js";
import { type Attempt, attempt, type Executor, type GroupContext, inTurn, type Task } from "../../forecast/groups.js";
import { threadsFor } from "../../forecast/threads.js";
import type { Backtest } from "../../forecast/types.js";
import { type BrowserBackend, onBackend } from "./backends.js";
import { TaskWorker } from "./task-worker.js";

interface Results {
  forecast: Undrawn;
  backtest: Backtest;
}

const TASKS: { [Name in keyof Results]: Task<Results[Name]> } = { forecast: forecastSeries, backtest: backtestSeries };

interface Shared {
  name: keyof Results;
  backend: BrowserBackend;
  context: GroupContext;
}

/** What all groups share may be large, so it comes only with a worker's first. */
interface GroupInput {
  series: Series;
  shared?: Shared;
}

let shared: Shared;

export function runGroup(input: GroupInput): Promise<Attempt<unknown>> {
  shared = input.shared ?? shared;
  const { name, backend, context } = shared;
  return onBackend(backend, () => attempt<unknown>(TASKS[name], input.series, context));
}

export function onWorkers<Name extends keyof Results>(name: Name, backend: BrowserBackend): Executor<Results[Name]> {
  return async (all, context, signal, onAttempt) => {
    const count = "Worker" in globalThis ? threadsFor(name, all, context.settings, navigator.hardwareConcurrency) : 1;
    if (count <= 1) return inTurn<Results[Name]>(TASKS[name])(all, context, signal, onAttempt);
    const workers = Array.from(
      { length: count },
      () =>
        new TaskWorker<GroupInput, Attempt<Results[Name]>>(
          "group",
          () => new Worker(location.href, { type: "module", name: "group" }),
        ),
    );
    const queue = all.entries();
    const serve = async (worker: TaskWorker<GroupInput, Attempt<Results[Name]>>): Promise<void> => {
      let unsent: Shared | undefined = { name, backend, context };
      for (const [index, series] of queue) {
        const ending = await worker.run({ series, shared: unsent });
        unsent = undefined;
        signal?.throwIfAborted();
        if ("failure" in ending) throw new InputError(ending.failure.message);
        onAttempt(index, ending.output);
      }
    };
    const stop = (): void => {
      for (const worker of workers) worker.terminate();
    };
    signal?.throwIfAborted();
    signal?.addEventListener("abort", stop);
    await Promise.all(workers.map(serve)).finally(stop);
  };
}
