import { useLayoutEffect, useState } from "preact/hooks";
import type { InputOf, OutputOf, TaskName } from "../worker/protocol.js";
import { type JobState, Runner } from "./runner.js";

export interface Job<Name extends TaskName> extends JobState<Name> {
  /** The output for the present input, once there is one. */
  output?: OutputOf<Name>;
  cancel(): void;
  retry(): void;
}

/** Runs a task in a worker whenever its input changes. The input is compared by identity, so memoise it. */
export function useJob<Name extends TaskName>(task: Name, input: InputOf<Name> | undefined): Job<Name> {
  const [state, setState] = useState<JobState<Name>>({ status: "idle" });
  const [runner] = useState(() => new Runner(task, setState));
  useLayoutEffect(() => runner.start(input), [runner, input]);
  useLayoutEffect(() => () => runner.dispose(), [runner]);
  const pending = input ? "running" : "idle";
  const status = state.input === input ? state.status : pending;
  return {
    ...state,
    status,
    output: status === "done" ? state.last?.output : undefined,
    cancel: () => runner.cancel(),
    retry: () => runner.start(input),
  };
}
