import { execFile } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "../../scripts/build/cli.js";

const SET_BY_THE_TEST_RUN =
  /^(npm_(package|lifecycle|config_local_prefix|config_loglevel)|INIT_CWD$|NODE_(ENV|PATH)$|VITEST|TEST$)/;

/** A user's environment: nothing in it leads back to this checkout. */
export const USER_ENV: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !SET_BY_THE_TEST_RUN.test(name))),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  // npx must run what is installed, and never fetch a package of the same name.
  npm_config_yes: "false",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

/** Runs a script in bash and returns its stdout. Any command in it that fails is an error. `args` are $1, $2, … */
export function sh(cwd: string, script: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: USER_ENV, maxBuffer: 2 ** 26 };
  return new Promise((resolve, reject) => {
    execFile("bash", ["-eo", "pipefail", "-c", script, "bash", ...args], options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ).stdin?.end();
  });
}

/** An empty folder outside the checkout, removed after these tests. */
export function useFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "mfgcast-package-"));
  afterAll(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** Clones what is committed, as a user would get it. */
export async function cloneInto(folder: string): Promise<void> {
  await sh(folder, 'git clone --quiet "$1" .', ROOT);
}
