import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";

export interface Run {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  stdin?: string | Uint8Array;
}

/** Starts the built command line, for tests that signal it or watch it work. */
export function start(
  args: string[],
  { cwd, stdin }: RunOptions = {},
): { child: ChildProcessWithoutNullStreams; done: Promise<Run> } {
  const child = spawn(process.execPath, [inject("cli"), ...args], { cwd });
  const run: Run = { code: null, stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      run[stream] += text;
    });
  }
  // A command that refuses its flags exits without reading its input.
  child.stdin.on("error", () => {}).end(stdin);
  return { child, done: new Promise((resolve) => child.on("close", (code) => resolve({ ...run, code }))) };
}

export function mfgcast(args: string[], options?: RunOptions): Promise<Run> {
  return start(args, options).done;
}

/** A new folder holding these files, removed after the tests. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(inject("scratch"), "case-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
