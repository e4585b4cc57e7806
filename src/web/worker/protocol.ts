import type { TaskContext } from "./context.js";
import type { TaskWorker } from "./task-worker.js";
import type { Tasks } from "./tasks.js";

export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type ProgressOf<Name extends TaskName> =
  Parameters<Tasks[Name]>[1] extends TaskContext<infer Progress> ? Progress : never;
export type WorkerOf<Name extends TaskName> = TaskWorker<InputOf<Name>, OutputOf<Name>, ProgressOf<Name>>;
