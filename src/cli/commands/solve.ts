import { defineCommand } from "../command.js";
import { outputFlags, solverFlags, withJsonFile } from "../flags.js";

export const solve = defineCommand({
  usage: "solve <problem>",
  summary: "Solve a problem file, or repeat a stored result",
  judgesOwnSteps: true,
  flags: (parser) => withJsonFile(parser, "problem").options({ ...solverFlags, ...outputFlags }),
  run: async (flags, signal) => (await import("../run/solve.js")).runSolve(flags, signal),
});
