import type { ReadError } from "../../data/read-error.js";
import type { TaskContext } from "./context.js";
import type { Tasks } from "./tasks.js";

export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type ProgressOf<Name extends TaskName> =
  Parameters<Tasks[Name]>[1] extends TaskContext<infer Progress> ? Progress : never;

/** An error as it crosses from the worker, which would strip an Error of its own fields. */
export interface Failure
  extends Partial<Pick<ReadError, "reason" | "option" | "choices" | "columns" | "sheets" | "settings">> {
  message: string;
}

export type Request = { task: TaskName; input: unknown } | "cancel";
export type Ending<Output> = { output: Output } | { failure: Failure };
export type Reply = { progress: unknown } | Ending<unknown>;
