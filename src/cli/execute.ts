import { closeSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../common/errors.js";
import { printable } from "../report/text.js";
import type { Command } from "./command.js";
import { expectLongSteps, onInterruption } from "./interruption.js";
import { checkOutFolder, writeFiles } from "./out-folder.js";
import { note, print, reserveStdout } from "./terminal.js";

const EXIT = { done: 0, notConverged: 1, badInput: 2, internalError: 70, interrupted: 130 } as const;

export interface ShellFlags {
  json?: boolean;
  out?: string;
}

/** Runs a command, delivers its outcome, and returns the exit code. */
export async function execute<Flags>(command: Command<Flags>, flags: Flags & ShellFlags): Promise<number> {
  reserveStdout();
  const signal = onInterruption(exitInterrupted);
  if (!command.judgesOwnSteps) void expectLongSteps();
  try {
    if (flags.out !== undefined) checkOutFolder(flags.out);
    const outcome = await command.run(flags, signal);
    const files = flags.out === undefined || signal.aborted ? undefined : await outcome.files?.();
    // Lets a Ctrl-C from the last step be heard.
    await setTimeout();
    signal.throwIfAborted();
    const leftovers = flags.out !== undefined && files ? writeFiles(flags.out, files, outcome.inputs) : [];
    // The same for a signal that came during the writing.
    if (files) await setTimeout();

    if (flags.json) await print(JSON.stringify(outcome.json));
    else if (outcome.text) await print(printable(outcome.text));
    for (const warning of outcome.warnings ?? []) note(`Warning: ${warning}`);
    if (files) note(`Wrote ${listFiles(Object.keys(files))} to ${flags.out}`);
    if (leftovers.length > 0) note(`Warning: left from an earlier run, as edited or in use: ${listFiles(leftovers)}.`);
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

function exitInterrupted(): never {
  // The progress line may still be drawn.
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  const code = reportInterruption();
  // When the watchdog ends a step, Node would add that it is waiting for a debugger.
  process.once("exit", () => closeSync(process.stderr.fd));
  process.exit(code);
}

function listFiles(names: string[]): string {
  return names.length > 8 ? `${names.length} files` : names.join(", ");
}
