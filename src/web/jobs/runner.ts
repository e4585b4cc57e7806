import type { Failure, InputOf, OutputOf, ProgressOf, TaskName } from "../worker/protocol.js";
import { TaskWorker } from "./task-worker.js";

export interface JobState<Name extends TaskName> {
  /** The input that `status` is about. */
  input?: InputOf<Name>;
  status: "idle" | "running" | "done" | "cancelled" | "failed";
  /** The latest output, which belongs to an earlier input unless the status is "done". */
  last?: { input: InputOf<Name>; output: OutputOf<Name> };
  /** The latest report since then. */
  progress?: ProgressOf<Name>;
  /** Takes the place of `last` until there is an output again. */
  failure?: Failure;
}

/** How long a task may go on once its input is out of date. A dragged slider would otherwise let none finish. */
const PATIENCE_MILLISECONDS = 250;

/** Keeps a worker on the latest input of a task, and skips those in between. */
export class Runner<Name extends TaskName> {
  private readonly worker: TaskWorker<Name>;
  private state: JobState<Name> = { status: "idle" };
  private waiting?: InputOf<Name>;
  private busy = false;
  private patience?: ReturnType<typeof setTimeout>;

  constructor(
    task: Name,
    private readonly onChange: (state: JobState<Name>) => void,
  ) {
    this.worker = new TaskWorker(task);
  }

  /** Without an input, there is nothing to do. */
  start(input?: InputOf<Name>): void {
    this.waiting = input;
    this.update({ input, status: input ? "running" : "idle" });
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
      const ending = await this.worker.run(input, (progress) => this.update({ progress }));
      clearTimeout(this.patience);
      this.patience = undefined;
      const wanted = this.state.status === "running" && !this.waiting;
      if ("output" in ending) {
        const status = wanted ? "done" : this.state.status;
        this.update({ status, last: { input, ...ending }, progress: undefined, failure: undefined });
      } else if (wanted) {
        this.update({ status: "failed", ...ending, last: undefined, progress: undefined });
      }
    }
    this.busy = false;
  }

  private update(change: Partial<JobState<Name>>): void {
    this.state = { ...this.state, ...change };
    this.onChange(this.state);
  }
}
