import { defineCommand } from "../command.js";
import { outputFlags, seedFlag, solverFlags } from "../flags.js";

export const gradcheck = defineCommand({
  usage: "gradcheck <problem>",
  summary: "Compare the autodiff, analytic and finite-difference gradients of J",
  flags: (parser) =>
    parser
      .positional("problem", { type: "string", demandOption: true, describe: "JSON file, or - for standard input" })
      .nargs("problem", 1)
      .options({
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
