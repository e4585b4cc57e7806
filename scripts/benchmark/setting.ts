import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { GeneralSpec } from "../../src/problem/spec.js";
import type { Run } from "./processes.js";

export interface Setting {
  /** The built command line. */
  main: string;
  /** The folder with peer/, problems/ and data/. */
  shared: string;
  /** The folder of the built baseline. */
  release: string;
  scratch: string;
}

/** Runs for each figure, for those of long or many commands, and for those whose rivals are close. */
export const [ROUNDS, FEW_ROUNDS, MANY_ROUNDS] = [5, 3, 15];
export const TESTS = ["test-1.1", "test-1.2", "test-2.1", "test-2.2", "test-3.1"];

export const solveSeconds = ({ output }: Run<{ seconds: number }>): number => output.seconds;
export const wallSeconds = (run: Run<unknown>): number => run.wallSeconds;

/** A program as one file, with its imports found from a folder. */
export function bundled({ scratch }: Setting, name: string, contents: string, resolveDir: string): string {
  const outfile = join(scratch, `${name}.mjs`);
  const banner = { js: 'import{createRequire as make}from"node:module";const require=make(import.meta.url);' };
  buildSync({ stdin: { contents, resolveDir }, outfile, bundle: true, format: "esm", platform: "node", banner });
  return outfile;
}

export function written({ scratch }: Setting, name: string, problem: GeneralSpec): string {
  writeFileSync(join(scratch, name), JSON.stringify(problem));
  return join(scratch, name);
}
