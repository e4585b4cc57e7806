import { useLayoutEffect, useState } from "preact/hooks";
import type { Failure } from "../worker/messages.js";
import type { InputOf, OutputOf, TaskName } from "../worker/protocol.js";
import { type JobState, Runner } from "./runner.js";

export interface Job<Name extends TaskName> extends Pick<JobState<Name>, "status" | "progress"> {
  /** How the task ended on the present input. */
  output?: OutputOf<Name>;
  failure?: Failure;
  /** The same or, while the task runs, how it ended on a kindred input. This keeps the page from jumping. */
  shown: { output?: OutputOf<Name>; failure?: Failure };
  cancel(): void;
  retry(): void;
}

/** Runs a task in a worker whenever its input changes. The input is compared by identity, so memoise it. */
export function useJob<Name extends TaskName>(
  task: Name,
  input: InputOf<Name> | undefined,
  isKindred?: (earlier: InputOf<Name>) => boolean,
): Job<Name> {
  const [state, setState] = useState<JobState<Name>>({ status: "idle" });
  const [runner] = useState(() => new Runner(task, setState));
  useLayoutEffect(() => runner.start(input), [runner, input]);
  useLayoutEffect(() => () => runner.dispose(), [runner]);
  const { last } = state;
  const { status, progress }: JobState<Name> = state.input === input ? state : { status: input ? "running" : "idle" };
  const isShown = last && (last.input === input || (status === "running" && isKindred?.(last.input)));
  const shown = isShown ? last.ending : {};
  return {
    status,
    progress,
    ...((status === "done" || status === "failed") && shown),
    shown,
    cancel: () => runner.cancel(),
    retry: () => runner.start(input),
  };
}
