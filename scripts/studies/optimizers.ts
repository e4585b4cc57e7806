import { fieldErrors } from "../../src/experiments/accuracy.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import { lineChart } from "../../src/report/lines.js";
import { toSvgFiles } from "../../src/report/svg.js";
import { METRICS, OPTIMIZERS } from "../../src/solver/names.js";
import { solve } from "../../src/solver/solve.js";
import type { Fields, SolveOptions, Status } from "../../src/solver/types.js";
import { HARDWARE, page, type Study, table } from "./study.js";

const BUDGET_SECONDS = 1.5;
/** The paper stops at this first-order optimality. */
const PAPER_RULE = 1e-5;
/** Below this, the distance only shows the precision of the reference. */
const FLOOR = 1e-6;

const problem = { ...paperCase(PAPER_TESTS["1.1"]).problem, method: "paper" as const };

interface Trace {
  status: Status;
  iterations: number;
  J: number;
  points: { seconds: number; distance: number }[];
  /** The distance when the paper's rule was first met. */
  atPaperRule?: number;
}

async function trace(options: SolveOptions, minimiser: Fields): Promise<Trace> {
  const budget = new AbortController();
  const found: Pick<Trace, "points" | "atPaperRule"> = { points: [] };
  const distanceOf = (fields: Fields): number => Math.max(FLOOR, ...Object.values(fieldErrors(fields, minimiser)));
  let nextSample = 0;
  const solution = await solve(problem, {
    ...options,
    maxIterations: 1e6,
    signal: budget.signal,
    onProgress({ iteration, seconds, optimality, snapshot }) {
      if (optimality < PAPER_RULE) found.atPaperRule ??= distanceOf(snapshot());
      if (seconds > BUDGET_SECONDS) budget.abort();
      if (iteration < nextSample) return;
      // Ever sparser, so that measuring takes little of the time measured.
      nextSample = 1.15 * iteration;
      found.points.push({ seconds, distance: distanceOf(snapshot()) });
    },
  });
  found.points.push({ seconds: solution.history[solution.iterations].seconds, distance: distanceOf(solution) });
  return { ...found, status: solution.status, iterations: solution.iterations, J: solution.J };
}

export const optimizers: Study = async () => {
  const minimiser = await solve(problem, { tolerance: 1e-12 });
  if (minimiser.status !== "converged") throw new Error(minimiser.message);
  // Lets the JIT compile the loop before anything is timed.
  for (const metric of METRICS) await solve(problem, { metric, optimizer: "adam", maxIterations: 100 });

  const runs = [];
  for (const metric of METRICS) {
    for (const optimizer of OPTIMIZERS)
      runs.push({ metric, optimizer, ...(await trace({ metric, optimizer }, minimiser)) });
  }
  const rows = runs.map(({ metric, optimizer, status, iterations, J, points, atPaperRule }) => ({
    metric,
    optimizer,
    status: status === "cancelled" ? "out of time" : status,
    iterations,
    J: J.toPrecision(7),
    ...points[points.length - 1],
    "distance at the paper's rule": atPaperRule,
  }));
  const curves = runs.flatMap(({ metric, optimizer, points }) =>
    points.map(({ seconds, distance }) => ({ x: seconds, y: distance, series: optimizer, panel: `${metric} metric` })),
  );
  return {
    "2-optimizers.md": page(
      "# Study 2: optimizer and metric",
      `Test 1.1 under \`paper\` (noise 0.03, seed 1), with autodiff on float64 and the line search, for at most ${BUDGET_SECONDS} s. ` +
        `The distance is the larger of the relative L2 distances of u and m from the minimiser that the default settings reach, shown down to ${FLOOR.toExponential()}. ` +
        `The last column is the distance when the first-order optimality first fell below ${PAPER_RULE.toExponential()}, if it did.`,
      `Measured on ${HARDWARE}.`,
      table(rows),
    ),
    ...(await toSvgFiles({
      "2-optimizers": lineChart(curves, {
        title: "Distance to the minimiser",
        subtitle: "Test 1.1, paper method",
        x: "Seconds",
        y: "Relative L2 distance",
        markers: false,
      }),
    })),
  };
};
