import { trueError } from "../../src/experiments/test-bed/errors.js";
import { forecastOf, randomGame } from "../../src/experiments/test-bed/games.js";
import { carlemanExponent } from "../../src/functional/methods/carleman.js";
import type { Parameters, ProblemSpec } from "../../src/problem/spec.js";
import { lineChart } from "../../src/report/lines.js";
import { toSvg } from "../../src/report/svg.js";
import { solve } from "../../src/solver/solve.js";
import type { ErrorOverTime, Solution } from "../../src/solver/types.js";
import { convergedCount, groups, median, page, quantile, type Study, seeds, table } from "./study.js";

/** The constants of `robust` were chosen on the seeds 1 to 60 and 1001 to 1040. */
const SEEDS = seeds(200).map((seed) => 3000 + seed);
/** The games that the other methods are given too. */
const COMPARED = 40;
const GRID = { space: [41], time: 21 };
const MOST_ITERATIONS = 60;
const WRONG = 0.25;

interface Run {
  method: string;
  data: string;
  status: string;
  solution: Solution;
  errors: ErrorOverTime;
}

/** The same J with a constant weight, as firm throughout as this one is at t = 0. */
function withoutWeight(parameters: Parameters): Parameters {
  const flat = { ...parameters, lambda: 0 };
  const [first, last, constant] = [
    carlemanExponent(parameters, 1, 0),
    carlemanExponent(parameters, 1, 1),
    carlemanExponent(flat, 1, 0),
  ];
  return {
    ...flat,
    alpha: parameters.alpha * Math.exp(constant - first),
    dataWeight: parameters.dataWeight * Math.exp(last - first),
  };
}

const VARIANTS: Record<string, (robust: Solution) => Partial<ProblemSpec>> = {
  "robust, no weight": ({ parameters }) => ({ parameters: withoutWeight(parameters) }),
  paper: () => ({ method: "paper" }),
  "paper, no weight": () => ({ method: "paper", parameters: { lambda: 0 } }),
};

const largest = ({ u, m }: ErrorOverTime, levels: number = u.length): number =>
  Math.max(...u.slice(0, levels), ...m.slice(0, levels));

function accuracyRow(runs: Run[]): Record<string, string | number> {
  const errors = runs.map((run) => largest(run.errors));
  return {
    Data: runs[0].data,
    Method: runs[0].method,
    Converged: convergedCount(runs),
    "Median steps": median(runs.map(({ solution }) => solution.iterations)),
    "Median error": median(errors),
    "90th percentile": quantile(errors, 0.9),
    Worst: Math.max(...errors),
  };
}

function honestyRow(runs: Run[], data: string): Record<string, string | number> {
  const ratios = (field: keyof ErrorOverTime): number[] =>
    runs.flatMap(({ solution, errors }) =>
      errors[field].map((error, i) => solution.estimatedError[field][i] / error).slice(GRID.time >> 1),
    );
  const covered = (field: keyof ErrorOverTime): number =>
    ratios(field).filter((ratio) => ratio >= 1).length / ratios(field).length;
  const trusted = ({ t, trustHorizon }: Solution): number => t.filter((time) => time <= trustHorizon.time).length;
  return {
    Data: data,
    "u covered": covered("u"),
    "m covered": covered("m"),
    "Estimate ÷ error, u": median(ratios("u")),
    "Estimate ÷ error, m": median(ratios("m")),
    "Runs over 0.25": runs.filter(({ errors }) => largest(errors) > WRONG).length,
    "…inside the trust horizon": runs.filter(({ errors, solution }) => largest(errors, trusted(solution)) > WRONG)
      .length,
    "Mean horizon ÷ T":
      runs.reduce((sum, { solution }) => sum + solution.trustHorizon.time / solution.problem.horizon, 0) / runs.length,
  };
}

function worstRows(runs: Run[]): Record<string, string | number>[] {
  const worst = runs.toSorted((a, b) => largest(b.errors) - largest(a.errors)).slice(0, 8);
  return worst.map(({ errors, solution: { problem, trustHorizon } }) => ({
    "ν T": Number(problem.diffusion) * problem.horizon,
    "Error of u": Math.max(...errors.u),
    "…up to 0.8 T": Math.max(...errors.u.slice(0, 1 + 0.8 * (GRID.time - 1))),
    "Error of m": Math.max(...errors.m),
    "Trust horizon ÷ T": trustHorizon.time / problem.horizon,
  }));
}

export const testBed: Study = async () => {
  const runs: Run[] = [];
  for (const seed of SEEDS) {
    const game = await randomGame(seed, GRID);
    for (const [data, level] of Object.entries({ clean: 0, "2% noise": 0.02 })) {
      const attempt = async (method: string, change: Partial<ProblemSpec>): Promise<Solution> => {
        const solution = await solve(
          { ...forecastOf(game, level, seed), ...change },
          { maxIterations: MOST_ITERATIONS },
        );
        runs.push({ method, data, status: solution.status, solution, errors: trueError(solution, game.truth) });
        return solution;
      };
      const robust = await attempt("robust", {});
      if (SEEDS.indexOf(seed) >= COMPARED) continue;
      runs.push({ ...runs[runs.length - 1], method: `robust, first ${COMPARED}` });
      for (const [method, change] of Object.entries(VARIANTS)) await attempt(method, change(robust));
    }
  }
  const robust = runs.filter(({ method }) => method === "robust");
  const overTime = groups(robust, "data").flatMap((group) =>
    seeds(GRID.time - 1).flatMap((level) => {
      const point = { x: level / (GRID.time - 1), panel: group[0].data };
      return [
        {
          ...point,
          series: "median estimate",
          y: median(group.map(({ solution }) => solution.estimatedError.u[level])),
        },
        { ...point, series: "median error", y: median(group.map(({ errors }) => errors.u[level])) },
        {
          ...point,
          series: "90th percentile of the error",
          y: quantile(
            group.map(({ errors }) => errors.u[level]),
            0.9,
          ),
        },
      ];
    }),
  );
  return {
    "6-test-bed.md": page(
      "# Study 6: random coupled games",
      `${SEEDS.length} simulated games on 41 × 21 nodes, none of which was used to choose a constant: ν from 0.04 to 0.6, T from 0.5 to 1.5, ` +
        "and random kernels, sources and terminal values. The truth is the equilibrium on a grid four times finer. Each forecast starts " +
        "from it at t = 0, clean or with noise of 2% of each field's spread, which is not stated. A run's error is the largest over u, m and time, " +
        `as [\`estimatedError\` measures it](../../docs/method.md#the-error-estimate). Runs end after ${MOST_ITERATIONS} steps. The other methods had the first ${COMPARED} games.`,
      table(groups(runs, "data", "method").map(accuracyRow)),
      "## The worst clean forecasts of `robust`",
      table(worstRows(robust.filter(({ data }) => data === "clean"))),
      "## The error estimate of `robust`",
      "Coverage and the median ratios are over the later half of the time.",
      table([...groups(robust, "data").map((group) => honestyRow(group, group[0].data)), honestyRow(robust, "both")]),
    ),
    "6-test-bed.svg": await toSvg(
      lineChart(overTime, {
        title: "The error of u under robust, and its estimate",
        x: "t ÷ T",
        y: "Relative error",
        guides: ["median estimate"],
        markers: false,
      }),
    ),
  };
};
