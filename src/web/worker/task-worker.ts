import type { Ending, Reply, Request } from "./messages.js";

/** How long a cancelled task gets to stop by itself, which spares the worker and its compiled shaders. */
const GRACE_MILLISECONDS = 3000;

const CRASH = "The page's worker stopped. It may have run out of memory, or lost its server; try again, or reload.";

/** Runs one kind of task, one at a time, in a worker that starts when it is first needed. */
export class TaskWorker<Input, Output, Progress = never> {
  private worker?: Worker;
  private end?: (ending: Ending<Output>) => void;
  private deadline?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly task: string,
    private readonly spawn: () => Worker,
  ) {}

  run(input: Input, onProgress?: (progress: Progress) => void): Promise<Ending<Output>> {
    this.worker ??= this.spawn();
    this.worker.onerror = () => this.finish({ failure: { message: CRASH } });
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) =>
      "progress" in reply ? onProgress?.(reply.progress as Progress) : this.finish(reply as Ending<Output>);
    this.post({ task: this.task, input });
    return new Promise((resolve) => {
      this.end = resolve;
    });
  }

  cancel(): void {
    if (!this.end) return;
    this.post("cancel");
    this.deadline ??= setTimeout(() => this.terminate(), GRACE_MILLISECONDS);
  }

  terminate(): void {
    this.finish({ failure: { message: "Cancelled." } });
  }

  private post(request: Request): void {
    this.worker?.postMessage(request);
  }

  private finish(ending: Ending<Output>): void {
    // After a failure, such as a lost GPU context, the next task gets a clean start.
    if ("failure" in ending) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    clearTimeout(this.deadline);
    this.end?.(ending);
    this.end = this.deadline = undefined;
  }
}
