import type { Command } from "../command.js";
import { gradcheck } from "./gradcheck.js";
import { paper } from "./paper.js";
import { solve } from "./solve.js";
import { sweep } from "./sweep.js";

/** In the order that `--help` lists them. */
export const COMMANDS: Command<unknown>[] = [solve, paper, gradcheck, sweep];
