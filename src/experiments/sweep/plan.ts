import { InputError, naming, quote } from "../../common/errors.js";
import { discretise } from "../../problem/problem.js";
import { parseProblem } from "../../problem/schema.js";
import { prepare } from "./prepare.js";
import type { Sweep, SweepRun, Values } from "./schema.js";

const MOST_RUNS = 100_000;

/** Every combination of the sweep's values, the last factor changing fastest. */
export function planRuns({ vary, truth }: Sweep, content: unknown): SweepRun[] {
  const lists = Object.entries(vary) as [string, unknown[]][];
  const count = lists.reduce((total, [, list]) => total * list.length, 1);
  if (count > MOST_RUNS)
    throw new InputError(`vary makes ${count} runs; the limit is ${MOST_RUNS}. List fewer values.`);

  const problem = content === undefined ? undefined : naming("problem", () => parseProblem(content));
  const check = (values: Values): unknown => discretise(prepare({ problem, truth, values }).problem);
  // Trying each value beside the first of every other list finds a typo now, and not after hours.
  const first: Values = Object.fromEntries(lists.map(([factor, list]) => [factor, list[0]]));
  naming(`the first run, ${describe(first)}`, () => check(first));
  for (const [factor, list] of lists.filter(([factor]) => factor !== "seed" && factor !== "startSeed")) {
    for (const value of list.slice(1)) {
      naming(`vary.${factor} lists ${quote(value)}`, () => check({ ...first, [factor]: value }));
    }
  }

  const combinations = lists.reduce<Values[]>(
    (partial, [factor, list]) => partial.flatMap((values) => list.map((value) => ({ ...values, [factor]: value }))),
    [{}],
  );
  return combinations.map((values, index) => ({ number: index + 1, problem, truth, values }));
}

function describe(values: Values): string {
  return Object.entries(values)
    .map(([factor, value]) => `${factor} ${quote(value)}`)
    .join(", ");
}
