#!/usr/bin/env node
import yargs, { type Argv } from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { InputError } from "../common/errors.js";
import { COMMANDS } from "./commands/index.js";
import { execute, reportError, type ShellFlags } from "./execute.js";
import { checkSingleValues, checkTypedFlags } from "./flags.js";

const MISSING_FILE = "Name the file to read (%s given, %s needed).";

const typed = process.argv.slice(2);
const parser = yargs(typed)
  .scriptName("mfgcast")
  .usage(`$0 <command>\n\n${manifest.description}`)
  .version(manifest.version)
  .alias("help", "h")
  .detectLocale(false)
  .wrap(Math.min(process.stdout.columns ?? 120, 120))
  .parserConfiguration({
    "dot-notation": false,
    "parse-numbers": false,
    "parse-positional-numbers": false,
    "greedy-arrays": false,
  })
  .updateStrings({
    "Not enough non-option arguments: got %s, need at least %s": { one: MISSING_FILE, other: MISSING_FILE } as never,
  })
  .strict()
  .check((flags, declared) => checkSingleValues(flags, declared))
  .recommendCommands()
  .demandCommand(1, "Name a command.")
  .exitProcess(false)
  .fail((message, error) => {
    throw new InputError(`${message ?? error.message}\nRun with --help for usage.`);
  });

for (const command of COMMANDS) {
  const declare = (own: Argv): Argv =>
    command.flags(own).check((flags, declared) => checkTypedFlags(typed, command.usage, flags, declared));
  parser.command(command.usage, command.summary, declare, async (flags) => {
    process.exitCode = await execute(command, flags as ShellFlags);
  });
}

async function main(): Promise<void> {
  try {
    await parser.parseAsync();
  } catch (error) {
    process.exitCode = reportError(error);
  }
}

void main();
