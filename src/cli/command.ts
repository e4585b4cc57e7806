import type { Argv } from "yargs";

/** File contents by name. */
export type Files = Record<string, string>;

/** What a command found. The shell prints it, writes it and picks the exit code. */
export interface Outcome {
  /** Printed under `--json`. */
  json: unknown;
  /** Printed otherwise. */
  text: string;
  /** For stderr, with or without `--json`. */
  warnings?: string[];
  /** Called only under `--out`, so charts cost nothing without it. */
  files?: () => Promise<Files>;
  /** Paths that were read, which `--out` must not replace. */
  inputs?: string[];
  /** Why the exit code is 1. The result is still printed and written. */
  failure?: string;
}

export interface Command<Flags> {
  /** As yargs spells it: "solve <problem>". */
  usage: string;
  summary: string;
  /** It calls `expectLongSteps` when it needs to, so that small jobs are spared the cost. */
  judgesOwnSteps?: boolean;
  flags(parser: Argv): Argv<Flags>;
  /** Imports its work lazily, to keep `--help` quick. Ctrl-C aborts the signal. */
  run(flags: Flags, signal: AbortSignal): Promise<Outcome>;
}

/** Infers the type of the flags from their declaration. */
export function defineCommand<Flags>(command: Command<Flags>): Command<Flags> {
  return command;
}
