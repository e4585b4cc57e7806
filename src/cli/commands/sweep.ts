import { InputError, quote } from "../../common/errors.js";
import { defineCommand } from "../command.js";
import { integerFlag, outputFlags, withJsonFile } from "../flags.js";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard is ${quote(text)}; it must be i/n with i from 1 to n, such as 2/8.`);
}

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
