import type { Command } from "../command.js";
import { backtest } from "./backtest.js";
import { forecast } from "./forecast.js";
import { gradcheck } from "./gradcheck.js";
import { paper } from "./paper.js";
import { solve } from "./solve.js";
import { sweep } from "./sweep.js";
import { web } from "./web.js";

/** In the order that `--help` lists them. */
export const COMMANDS: Command<unknown>[] = [forecast, backtest, solve, paper, gradcheck, sweep, web];
