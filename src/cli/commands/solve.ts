import { defineCommand } from "../command.js";
import { outputFlags, solverFlags } from "../flags.js";

export const solve = defineCommand({
  usage: "solve <problem>",
  summary: "Solve a problem file, or repeat a stored result",
  flags: (parser) =>
    parser
      .positional("problem", { type: "string", demandOption: true, describe: "JSON file, or - for standard input" })
      .nargs("problem", 1)
      .options({ ...solverFlags, ...outputFlags }),
  run: async (flags, signal) => (await import("../run/solve.js")).runSolve(flags, signal),
});
