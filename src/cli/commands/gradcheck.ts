import { defineCommand } from "../command.js";
import { outputFlags, seedFlag, solverFlags, withJsonFile } from "../flags.js";

export const gradcheck = defineCommand({
  usage: "gradcheck <problem>",
  summary: "Compare the autodiff, analytic and finite-difference gradients of J",
  flags: (parser) =>
    withJsonFile(parser, "problem").options({
      method: solverFlags.method,
      backend: {
        ...solverFlags.backend,
        array: true,
        describe: "Check this backend; repeatable (default: all installed)",
      },
      seed: seedFlag("Seed of the point and the directions (default 1)"),
      ...outputFlags,
    }),
  run: async (flags) => (await import("../run/gradcheck.js")).runGradcheck(flags),
});
