import type { ReadError } from "../../data/read-error.js";

/** An error as it crosses from the worker, which would strip an Error of its own fields. */
export interface Failure
  extends Partial<Pick<ReadError, "reason" | "option" | "choices" | "columns" | "sheets" | "settings">> {
  message: string;
}

export type Request = { task: string; input: unknown } | "cancel";
export type Ending<Output> = { output: Output } | { failure: Failure };
export type Reply = { progress: unknown } | Ending<unknown>;
