import { PAPER_TEST_NAMES } from "../../experiments/paper/tests.js";
import { defineCommand } from "../command.js";
import { numberFlag, outputFlags, seedFlag, solverFlags } from "../flags.js";

export const paper = defineCommand({
  usage: "paper [tests..]",
  summary: "Run the paper's numerical tests and draw its figures",
  flags: (parser) =>
    parser
      .positional("tests", {
        type: "string",
        array: true,
        describe: `Any of ${PAPER_TEST_NAMES.join(", ")}; by default all`,
      })
      .options({
        seed: seedFlag("Seed of the noise (default 1)"),
        noise: numberFlag(
          "noise",
          "Noise level (default 0.03, the paper's 3%)",
          "from 0 to 1",
          (level) => level >= 0 && level <= 1,
        ),
        ...solverFlags,
        ...outputFlags,
      }),
  run: async (flags, signal) => (await import("../run/paper.js")).runPaper(flags, signal),
});
