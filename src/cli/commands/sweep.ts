import { defineCommand } from "../command.js";
import { integerFlag, outputFlags, withJsonFile } from "../flags.js";
import { parseShard } from "../sweep/shard.js";

export const sweep = defineCommand({
  usage: "sweep <experiment>",
  summary: "Solve every combination of the values that a sweep file lists",
  flags: (parser) =>
    withJsonFile(parser, "experiment").options({
      workers: integerFlag("workers", "Threads (default: one per core)", 1, 1024),
      shard: { type: "string", requiresArg: true, coerce: parseShard, describe: "Do only part i of n, as i/n" },
      ...outputFlags,
      out: { ...outputFlags.out, describe: "Write the table and charts to this folder, and resume from it" },
    }),
  run: async (flags, signal) => (await import("../run/sweep.js")).runSweep(flags, signal),
});
