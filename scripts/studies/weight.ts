import type { SweepRow } from "../../src/experiments/sweep/result.js";
import { type LinePoint, lineChart } from "../../src/report/lines.js";
import { toSvg } from "../../src/report/svg.js";
import { COLORS } from "../../src/report/theme.js";
import { convergedCount, groups, median, page, type Study, seeds, table } from "./study.js";

const SEEDS = 10;
const MOST_ITERATIONS = 60;
const LAMBDAS = [0, 0.5, 1, 1.5, 1.75, 2, 2.25, 2.5, 3];

const SCANS = [
  { file: "lambda", factor: "lambda", symbol: "λ", values: LAMBDAS, noiseLevel: 0.03 },
  { file: "lambda-clean", factor: "lambda", symbol: "λ", values: LAMBDAS, noiseLevel: 0 },
  { file: "alpha", factor: "alpha", symbol: "α", values: [1e-7, 1e-5, 1e-3, 1e-1, 10, 1e3], noiseLevel: 0.03 },
  { file: "d", factor: "d", symbol: "d", values: [0.01, 1, 100, 1e4], noiseLevel: 0.03 },
] as const;

function medianErrors(runs: SweepRow[]): Record<string, number> {
  const of = (measure: `${"error" | "heldError"}${"U" | "M"}`): number => median(runs.map((run) => run[measure]));
  return { u: of("errorU"), m: of("errorM"), "u held constant": of("heldErrorU"), "m held constant": of("heldErrorM") };
}

export const weight: Study = async (cli) => {
  const files: Record<string, string> = {};
  const sections: string[] = [];
  for (const { file, factor, symbol, values, noiseLevel } of SCANS) {
    const runs = cli.sweep({
      test: ["1.1", "1.2"],
      [factor]: values,
      noiseLevel: [noiseLevel],
      seed: seeds(noiseLevel > 0 ? SEEDS : 1),
      method: ["paper"],
      gradient: ["analytic"],
      maxIterations: [MOST_ITERATIONS],
    });
    const cells = groups(runs, "test", factor).map((group) => ({
      first: group[0],
      group,
      errors: medianErrors(group),
    }));
    const points = cells.flatMap(({ first, errors }): LinePoint[] =>
      Object.entries(errors).map(([series, y]) => ({
        x: Number(first[factor]),
        y,
        series,
        panel: `Test ${first.test}`,
      })),
    );
    const rows = cells.map(({ first, group, errors }) => ({
      test: first.test,
      [symbol]: String(first[factor]),
      converged: convergedCount(group),
      iterations: String(median(group.map((run) => run.iterations))),
      ...errors,
    }));
    const conditions = noiseLevel > 0 ? `at noise ${noiseLevel}, medians of ${SEEDS} seeds` : "without noise";
    sections.push(`## ${symbol}, ${conditions}`, table(rows));
    files[`3-${file}.svg`] = await toSvg(
      lineChart(points, {
        title: `Error against ${symbol}`,
        subtitle: `The paper method ${conditions}`,
        x: symbol,
        y: "Relative L2 error",
        guides: ["u held constant", "m held constant"],
        colors: [COLORS.blue, COLORS.vermilion],
      }),
    );
  }
  files["3-weight.md"] = page(
    "# Study 3: the Carleman weight, α and d",
    "The `paper` method, one parameter at a time around λ = 2, α = 1e-5, d = 100. Relative L2 errors on the whole grid; " +
      `a run that has not converged after ${MOST_ITERATIONS} steps counts as it stands. ` +
      "At λ = 0 the weight is constant and q is taken as 1.",
    ...sections,
  );
  return files;
};
