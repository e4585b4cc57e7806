import type { Ending } from "../worker/messages.js";
import type { InputOf, OutputOf, ProgressOf, TaskName, WorkerOf } from "../worker/protocol.js";
import { workerFor } from "./spawn.js";

/** Whatever a worker has said goes with the input that it was said of, so it cannot be shown under another. */
export interface JobState<Name extends TaskName> {
  /** The input that `status` and `progress` are about. */
  input?: InputOf<Name>;
  status: "idle" | "running" | "done" | "cancelled" | "failed";
  progress?: ProgressOf<Name>;
  last?: { input: InputOf<Name>; ending: Ending<OutputOf<Name>> };
}

/** How long a task may go on once its input is out of date. A dragged slider would otherwise let none finish. */
const PATIENCE_MILLISECONDS = 250;

/** Keeps a worker on the latest input of a task, and skips those in between. */
export class Runner<Name extends TaskName> {
  private readonly worker: WorkerOf<Name>;
  private state: JobState<Name> = { status: "idle" };
  private waiting?: InputOf<Name>;
  private busy = false;
  private patience?: ReturnType<typeof setTimeout>;

  constructor(
    task: Name,
    private readonly onChange: (state: JobState<Name>) => void,
  ) {
    this.worker = workerFor(task);
  }

  /** Without an input, there is nothing to do. */
  start(input?: InputOf<Name>): void {
    this.waiting = input;
    this.update({ input, status: input ? "running" : "idle", progress: undefined });
    if (this.busy) this.patience ??= setTimeout(() => this.worker.cancel(), PATIENCE_MILLISECONDS);
    else void this.work();
  }

  cancel(): void {
    this.waiting = undefined;
    this.update({ status: "cancelled" });
    this.worker.cancel();
  }

  dispose(): void {
    this.waiting = undefined;
    this.worker.terminate();
  }

  private async work(): Promise<void> {
    this.busy = true;
    while (this.waiting) {
      const input = this.waiting;
      this.waiting = undefined;
      const isWanted = (): boolean => this.state.status === "running" && !this.waiting;
      const ending = await this.worker.run(input, (progress) => isWanted() && this.update({ progress }));
      clearTimeout(this.patience);
      this.patience = undefined;
      const last = { input, ending };
      if (isWanted()) this.update({ status: "output" in ending ? "done" : "failed", last, progress: undefined });
      else if ("output" in ending) this.update({ last, progress: undefined });
    }
    this.busy = false;
  }

  private update(change: Partial<JobState<Name>>): void {
    this.state = { ...this.state, ...change };
    this.onChange(this.state);
  }
}
