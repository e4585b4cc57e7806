import type { Files } from "../../src/cli/command.js";
import { errorsOverTime, type FieldErrors } from "../../src/experiments/accuracy.js";
import { heldConstant } from "../../src/experiments/nodes.js";
import { PAPER_NOISE_LEVEL } from "../../src/experiments/noise.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import type { SweepRow } from "../../src/experiments/sweep/result.js";
import { METHODS, type ProblemSpec } from "../../src/problem/spec.js";
import { type LinePoint, lineChart } from "../../src/report/lines.js";
import { toSvgFiles } from "../../src/report/svg.js";
import { COLORS } from "../../src/report/theme.js";
import { solve } from "../../src/solver/solve.js";
import { convergedCount, groups, median, page, type Study, seeds, table } from "./study.js";

const SEEDS = 20;
const LEVELS = [0.0003, 0.001, 0.003, 0.01, 0.03, 0.1];
const MOST_ITERATIONS = 60;
const HELD = "data held constant";
const ROOT_LAW = "slope of √δ";
const VARIANTS: Record<string, Partial<ProblemSpec>> = {
  paper: { method: "paper" },
  robust: { method: "robust" },
  "paper with λ = 1": { method: "paper", parameters: { lambda: 1 } },
};
const FIELDS = ["u", "m"] as const;

type LevelRow = { test: string; noise: number; forecast: string; converged?: string } & FieldErrors;
type TimeRow = { T: number; t: number; forecast: string } & FieldErrors;

function byLevel(runs: SweepRow[]): LevelRow[] {
  return groups(runs, "test", "noiseLevel").flatMap((level) => {
    const place = { test: String(level[0].test), noise: Number(level[0].noiseLevel) };
    const errors = (group: SweepRow[], prefix: "error" | "heldError"): FieldErrors => ({
      u: median(group.map((run) => run[`${prefix}U`])),
      m: median(group.map((run) => run[`${prefix}M`])),
    });
    const methods = groups(level, "method").map((group) => ({
      ...place,
      forecast: String(group[0].method),
      converged: convergedCount(group),
      ...errors(group, "error"),
    }));
    return [...methods, { ...place, forecast: HELD, ...errors(level, "heldError") }];
  });
}

/** Medians at each time, and how each method's runs ended. */
async function byTime(horizon: number): Promise<{ rows: TimeRow[]; endings: Record<string, string | number>[] }> {
  const samples: TimeRow[] = [];
  const runs: { method: string; status: string; trust: number }[] = [];
  for (const seed of seeds(SEEDS)) {
    const { problem, truth } = paperCase(PAPER_TESTS["1.1"], { horizon, seed });
    if (!truth) throw new Error("Test 1.1 has a truth.");
    const record = (forecast: string, errors: FieldErrors[]): number =>
      samples.push(
        ...errors.map((error, j) => ({ T: horizon, t: (horizon * j) / (errors.length - 1), forecast, ...error })),
      );
    for (const [method, variant] of Object.entries(VARIANTS)) {
      // Past T = 1, `paper` needs room to follow its minimiser from a larger α.
      const maxIterations = method === "paper" && horizon > 1 ? undefined : MOST_ITERATIONS;
      const solution = await solve({ ...problem, ...variant }, { maxIterations });
      record(method, errorsOverTime(solution, truth));
      runs.push({ method, status: solution.status, trust: solution.trustHorizon.time });
    }
    record(HELD, errorsOverTime(heldConstant(problem), truth));
  }
  return {
    rows: groups(samples, "forecast", "t").map((group) => ({
      ...group[0],
      u: median(group.map((row) => row.u)),
      m: median(group.map((row) => row.m)),
    })),
    endings: groups(runs, "method").map((group) => ({
      T: horizon,
      method: group[0].method,
      converged: convergedCount(group),
      "median trust horizon": median(group.map((run) => run.trust)),
    })),
  };
}

function levelPoints(rows: LevelRow[]): LinePoint[] {
  return groups(rows, "test").flatMap((test) =>
    FIELDS.flatMap((field) => {
      const panel = `${field} in Test ${test[0].test}`;
      const paper = test.filter((row) => row.forecast === "paper");
      const anchor = paper[LEVELS.indexOf(PAPER_NOISE_LEVEL)];
      return [
        ...test.map((row) => ({ x: row.noise, y: row[field], series: row.forecast, panel })),
        ...paper.map((row) => ({
          x: row.noise,
          y: anchor[field] * Math.sqrt(row.noise / anchor.noise),
          series: ROOT_LAW,
          panel,
        })),
      ];
    }),
  );
}

export const noise: Study = async (cli): Promise<Files> => {
  const levels = byLevel(
    cli.sweep({
      test: ["1.1", "1.2"],
      noiseLevel: LEVELS,
      method: [...METHODS],
      seed: seeds(SEEDS),
      gradient: ["analytic"],
      maxIterations: [MOST_ITERATIONS],
    }),
  );
  const horizons = [await byTime(1), await byTime(2)];
  const timePoints = horizons.flatMap(({ rows }) =>
    FIELDS.flatMap((field) =>
      rows.map((row) => ({
        x: row.t,
        y: row[field],
        series: row.forecast,
        panel: `${field}, solved up to T = ${row.T}`,
      })),
    ),
  );
  const { vermilion, blue, green, orange, grey } = COLORS;
  const shared = {
    y: "Relative L2 error",
    guides: [HELD, ROOT_LAW],
  };
  const everyOther = horizons.flatMap(({ rows }) => rows.filter((row) => Math.round(10 * row.t) % 2 === 0));
  return {
    "5-noise.md": page(
      "# Study 5: error against noise and time",
      `Medians over ${SEEDS} seeds of relative L2 errors, with the paper's noise model and grid. ` +
        `A run that has not converged after ${MOST_ITERATIONS} steps counts as it stands.`,
      "## By noise level, on the whole grid",
      table(levels.map((row) => ({ ...row, noise: String(row.noise) }))),
      "## By time: Test 1.1 at noise 0.03",
      "At T = 2 `paper` gets the [warm start](../../docs/paper.md#the-run-up-to-t--2) of `mfgcast paper`.",
      table(horizons.flatMap(({ endings }) => endings)),
      table(everyOther.map((row) => ({ ...row, t: row.t.toFixed(1) }))),
    ),
    ...(await toSvgFiles({
      "5-noise": lineChart(levelPoints(levels), {
        ...shared,
        title: "Error against the noise level",
        colors: [vermilion, blue, grey, orange],
        subtitle: `Medians of ${SEEDS} seeds`,
        x: "Noise level δ",
      }),
      "5-time": lineChart(timePoints, {
        ...shared,
        title: "Error against time",
        colors: [vermilion, blue, green, grey],
        subtitle: `Test 1.1 at noise 0.03, medians of ${SEEDS} seeds`,
        x: "Time t",
      }),
    })),
  };
};
