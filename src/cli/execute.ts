import { InputError } from "../common/errors.js";
import { printable } from "../report/text.js";
import type { Command } from "./command.js";
import { checkOutFolder, writeFiles } from "./out-folder.js";
import { note, print, reserveStdout } from "./terminal.js";

const EXIT = { done: 0, notConverged: 1, badInput: 2, internalError: 70, interrupted: 130 } as const;

/** How long cancelled work gets to stop by itself. */
const GRACE_MS = 1000;

export interface ShellFlags {
  json?: boolean;
  out?: string;
}

/** Runs a command, delivers its outcome, and returns the exit code. */
export async function execute<Flags>(command: Command<Flags>, flags: Flags & ShellFlags): Promise<number> {
  reserveStdout();
  const signal = interruption();
  try {
    if (flags.out !== undefined) checkOutFolder(flags.out);
    const outcome = await command.run(flags, signal);
    const files = flags.out === undefined || signal.aborted ? undefined : await outcome.files?.();
    signal.throwIfAborted();
    if (flags.out !== undefined && files) writeFiles(flags.out, files, outcome.inputs);

    if (flags.json) await print(JSON.stringify(outcome.json));
    else if (outcome.text) await print(printable(outcome.text));
    for (const warning of outcome.warnings ?? []) note(`Warning: ${warning}`);
    if (files) note(`Wrote ${listFiles(Object.keys(files))} to ${flags.out}`);
    if (outcome.failure === undefined) return EXIT.done;
    note(`mfgcast: ${outcome.failure}`);
    return EXIT.notConverged;
  } catch (error) {
    return signal.aborted ? reportInterruption() : reportError(error);
  }
}

export function reportError(error: unknown): number {
  if (error instanceof InputError) {
    note(`mfgcast: ${error.message}`);
    return EXIT.badInput;
  }
  const stack = process.env.MFGCAST_DEBUG && error instanceof Error ? error.stack : undefined;
  note(`mfgcast: unexpected failure: ${stack ?? `${error}\nSet MFGCAST_DEBUG=1 to see where it happened.`}`);
  return EXIT.internalError;
}

function reportInterruption(): number {
  note("mfgcast: interrupted.");
  return EXIT.interrupted;
}

function interruption(): AbortSignal {
  const controller = new AbortController();
  // `once`: a second Ctrl-C meets the default handler and ends the process at once.
  process.once("SIGINT", () => {
    controller.abort();
    setTimeout(() => process.exit(reportInterruption()), GRACE_MS).unref();
  });
  return controller.signal;
}

function listFiles(names: string[]): string {
  return names.length > 8 ? `${names.length} files` : names.join(", ");
}
