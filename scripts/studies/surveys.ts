import type { Series } from "../../src/data/series.js";
import { flatten } from "../../src/experiments/nodes.js";
import { trueError } from "../../src/experiments/test-bed/errors.js";
import { randomGame } from "../../src/experiments/test-bed/games.js";
import { rewardedGame, surveyed } from "../../src/experiments/test-bed/surveys.js";
import { forecast } from "../../src/forecast/forecast.js";
import { addConstant, difference, multiplyBy, norm, sum } from "../../src/numerics/vectors.js";
import { createGrid } from "../../src/problem/grid.js";
import type { NodeValues, ProblemSpec } from "../../src/problem/spec.js";
import { solve } from "../../src/solver/solve.js";
import type { Estimate } from "../../src/solver/types.js";
import { median, page, type Study, seeds, table } from "./study.js";

/** The constants of the fit were chosen on the seeds 201 to 216. */
const SEEDS = seeds(16).map((seed) => 2000 + seed);
const [LEVELS, SURVEYS, AHEAD] = [21, 21, 10];
const GRID = { space: [LEVELS], time: SURVEYS + AHEAD };
const { cells, spacings } = createGrid({ horizon: 1, grid: GRID });

/** The mean Wasserstein distance of forecast shares from the true densities. */
function distance(forecasts: ArrayLike<number>[], truth: NodeValues[]): number {
  let total = 0;
  for (const [ahead, shares] of forecasts.entries()) {
    let excess = 0;
    for (const [level, share] of multiplyBy(flatten(truth[SURVEYS + ahead]), cells).entries()) {
      excess += shares[level] - share;
      total += Math.abs(excess) * spacings[0];
    }
  }
  return total / forecasts.length;
}

function seriesOf({ observations = [] }: ProblemSpec): Series {
  return {
    axes: [{ name: "sentiment", levels: seeds(LEVELS).map(String) }],
    period: "day",
    observations: observations.map(({ counts = [] }, step) => {
      const sampleSize = sum(flatten(counts));
      const date = new Date(Date.UTC(2025, 0, 1 + step)).toISOString().slice(0, 10);
      return { date, step, sampleSize, shares: Array.from(flatten(counts), (count) => count / sampleSize) };
    }),
  };
}

type Measured = "ν" | "Error ÷ default's" | "Error of u" | "Error of ν" | "ν, in s.e." | "Error of κ" | "κ, in s.e.";
type Row = Record<Measured, number> & Record<"Seed" | "True game" | "Kernel reversed", string>;

/** Each game's source is replaced by a smooth reward, which is then estimated. Its prior was chosen on the seeds 1 to 12. */
async function rewardRows(): Promise<Record<string, string | number>[]> {
  const rows = [];
  for (const seed of seeds(24).map((each) => 2100 + each)) {
    const { problem, truth, reward } = await rewardedGame(seed, GRID, { surveys: SURVEYS, people: 20_000 });
    const { estimates = {} } = await solve(problem);
    const { value, standardError } = estimates.V as Estimate<number[]>;
    const misses = centred(difference(Float64Array.from(value), truth));
    const covered = misses.filter((miss, node) => Math.abs(miss) <= 2 * standardError[node]).length / LEVELS;
    rows.push({
      ν: Number(problem.diffusion),
      V: reward,
      Error: norm(misses) / norm(centred(truth)),
      Covered: covered,
    });
  }
  return rows;
}

function centred(values: Float64Array): Float64Array {
  return addConstant(values.slice(), -sum(values) / values.length);
}

export const surveys: Study = async () => {
  const rows: Row[] = [];
  for (const seed of SEEDS) {
    const game = await randomGame(seed, GRID);
    const small = surveyed(game, { surveys: SURVEYS, people: 2000, seed });
    const known = await solve(small.problem);
    const { periods } = await forecast(seriesOf(small.problem), { horizon: AHEAD });
    const withGame = distance(
      known.m.slice(SURVEYS).map((m) => multiplyBy(flatten(m), cells)),
      small.truth.m,
    );

    const { problem, strength, shape } = surveyed(game, { surveys: SURVEYS, people: 20_000, seed });
    const truth = { nu: problem.diffusion, kappa: strength };
    const unknowns = { nu: truth.nu * (seed % 2 ? 1.5 : 0.5), kappa: truth.kappa * (seed % 4 < 2 ? 1.5 : 0.5) };
    const { estimates = {} } = await solve({ ...problem, diffusion: "nu", kernel: `kappa * ${shape}`, unknowns });
    const wrong = await solve({ ...problem, kernel: `-(${problem.kernel})` });
    rows.push({
      Seed: String(seed),
      ν: truth.nu,
      "Error ÷ default's":
        withGame /
        distance(
          periods.map(({ shares }) => shares),
          small.truth.m,
        ),
      "Error of u": sum(Float64Array.from(trueError(known, small.truth).u.slice(0, SURVEYS))) / SURVEYS,
      "Error of ν": estimates.nu.value / truth.nu - 1,
      "ν, in s.e.": (estimates.nu.value - truth.nu) / estimates.nu.standardError,
      "Error of κ": estimates.kappa.value / truth.kappa - 1,
      "κ, in s.e.": (estimates.kappa.value - truth.kappa) / estimates.kappa.standardError,
      "True game": known.fit?.explained ? "fits" : "warned",
      "Kernel reversed": wrong.fit?.explained ? "fits" : "warned",
    });
  }
  const rewards = await rewardRows();
  const column = (key: string): number[] => rewards.map((row) => Number(row[key]));
  const sizes = (key: Measured): number[] => rows.map((row) => Math.abs(row[key]));
  const within = (key: Measured): string => `${sizes(key).filter((size) => size <= 2).length}/${rows.length}`;
  const warned = (key: "True game" | "Kernel reversed"): string =>
    `${rows.filter((row) => row[key] === "warned").length}/${rows.length}`;
  const summary = {
    "Wasserstein error ÷ the default model's, geometric mean": Math.exp(
      rows.reduce((total, row) => total + Math.log(row["Error ÷ default's"]), 0) / rows.length,
    ),
    "Median error of u over the window": median(sizes("Error of u")),
    "Median error of ν": median(sizes("Error of ν")),
    "Median error of κ": median(sizes("Error of κ")),
    "ν within two standard errors": within("ν, in s.e."),
    "κ within two standard errors": within("κ, in s.e."),
    "True games warned of": warned("True game"),
    "Games with the kernel reversed warned of": warned("Kernel reversed"),
  };
  return {
    "7-surveys.md": page(
      "# Study 7: games seen through surveys",
      `${SEEDS.length} simulated games from the generator of study 6, none of which was used to choose a constant: ${LEVELS} levels, ` +
        `${SURVEYS} surveys, and ${AHEAD} periods ahead. The forecasts know the game, and have 2,000 people a survey. The estimates of ν and of ` +
        "the kernel's strength κ have 20,000, and first guesses that are 50% off; so has the fit of the wrong game.",
      table(Object.entries(summary).map(([What, Figure]) => ({ What, Figure }))),
      table(rows),
      "## An unknown reward",
      `V(x) is estimated from ${SURVEYS} surveys of 20,000 people, in ${rewards.length} other games. Less its mean, the median relative error is ` +
        `**${median(column("Error")).toFixed(3)}**, and ${((100 * sum(Float64Array.from(column("Covered")))) / rewards.length).toFixed(0)}% of the nodes lie within two standard errors.`,
      table(rewards),
    ),
  };
};
