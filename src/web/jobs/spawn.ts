import type { TaskName, WorkerOf } from "../worker/protocol.js";
import { TaskWorker } from "../worker/task-worker.js";

export function workerFor<Name extends TaskName>(task: Name): WorkerOf<Name> {
  return new TaskWorker(
    task,
    () => new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module", name: task }),
  );
}
