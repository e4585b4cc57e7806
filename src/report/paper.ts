import type { TopLevelSpec } from "vega-lite";
import type { PaperRun } from "../experiments/paper/run.js";
import { type Cell, recordsToCsv, toCsv } from "./csv.js";
import { convergenceChart, costChart } from "./solution/diagnostics.js";
import { BANDS, profileChart } from "./solution/profiles.js";
import { nearestLevels } from "./solution/view.js";
import { toSvgFiles } from "./svg.js";
import { markdownTable, textTable } from "./text.js";

/** The times in the paper's figures. */
const FIGURE_TIMES = [0, 0.6, 1, 1.2, 1.6, 2];

const COLUMNS: [key: string, heading: string, cell: (run: PaperRun) => Cell][] = [
  ["test", "test", (run) => run.test],
  ["status", "status", (run) => run.solution.status],
  ["iterations", "steps", (run) => run.solution.iterations],
  ["J", "J", (run) => run.solution.J],
  ["optimality", "optimality", (run) => run.solution.optimality],
  ["largestCost", "max F", (run) => Math.max(...run.solution.relativeCost)],
  ["trustHorizon", "trust", (run) => run.solution.trustHorizon.time],
  ["errorU", "error u", (run) => run.errors?.predicted.u],
  ["errorM", "error m", (run) => run.errors?.predicted.m],
  ["heldErrorU", "held u", (run) => run.errors?.held.u],
  ["heldErrorM", "held m", (run) => run.errors?.held.m],
];

const HEADINGS = COLUMNS.map(([, heading]) => heading);
const LEGEND =
  "error: relative L2 distance from the truth on the whole grid. held: the same for the data held constant.";

function rows(runs: PaperRun[]): Cell[][] {
  return runs.map((run) => COLUMNS.map(([, , cell]) => cell(run)));
}

/** `conditions` says how the runs were made: the method, the noise and the seed. */
export function paperSummary(runs: PaperRun[], conditions: string): string {
  const beaten = runs.some(
    ({ errors, solution }) => solution.method === "paper" && errors && errors.predicted.u > errors.held.u,
  );
  const hint = beaten ? "\nThe paper's method forecasts u worse than the held data here. Compare --method robust." : "";
  return `${conditions}\n\n${textTable(HEADINGS, rows(runs))}\n\n${LEGEND}${hint}`;
}

function figures({ title, solution, truth }: PaperRun, conditions: string): Record<string, TopLevelSpec> {
  const levels = nearestLevels(solution.t, FIGURE_TIMES);
  const heading = { title: { text: title, subtitle: conditions } };
  const banded = { title: { text: title, subtitle: `${conditions} ${BANDS}.` } };
  return {
    u: { ...profileChart(solution, "u", { levels, truth }), ...banded },
    m: { ...profileChart(solution, "m", { levels, truth }), ...banded },
    cost: { ...costChart(solution), ...heading },
    optimality: { ...convergenceChart(solution.history, "optimality"), ...heading },
  };
}

/** The tables and figures, and a page that shows them all. */
export async function paperFiles(runs: PaperRun[], conditions: string): Promise<Record<string, string>> {
  const charts: Record<string, TopLevelSpec> = {};
  const page = ["# The paper's tests", conditions, markdownTable(HEADINGS, rows(runs)), LEGEND];
  for (const run of runs) {
    page.push(`## ${run.title}`);
    if (run.solution.settings.start)
      page.push("The steps and the optimality count from a warm start, found by lowering α in stages.");
    for (const [name, chart] of Object.entries(figures(run, conditions))) {
      charts[`test-${run.test}-${name}`] = chart;
      page.push(`![Test ${run.test}: ${name}](test-${run.test}-${name}.svg)`);
    }
  }
  const costs = runs.flatMap(({ test, solution, errors }) =>
    solution.t.map((t, level) => ({
      test,
      t,
      relativeCost: solution.relativeCost[level - 1],
      errorU: errors?.overTime[level].u,
      errorM: errors?.overTime[level].m,
    })),
  );
  return {
    "tests.md": `${page.join("\n\n")}\n`,
    "tests.csv": toCsv(
      COLUMNS.map(([key]) => key),
      rows(runs),
    ),
    "over-time.csv": recordsToCsv(costs),
    ...(await toSvgFiles(charts)),
  };
}
