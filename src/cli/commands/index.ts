import type { Command } from "../command.js";

/** In the order that `--help` lists them. */
export const COMMANDS: Command<unknown>[] = [];
