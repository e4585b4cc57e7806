import { average, overall } from "../../src/forecast/evaluation/scores.js";
import type { Backtest, Coverage, Forecaster } from "../../src/forecast/types.js";
import { recordsToCsv } from "../../src/report/csv.js";
import { FORECASTERS } from "../../src/report/forecast/view.js";
import { markdownTable } from "../../src/report/text.js";
import { CREDITS, type Result, VARIANTS } from "./cases.js";

const BASELINES = ["smoothing", "persistence", "historicalMean"] as const;

function errorOf({ scores }: Backtest, forecaster: Forecaster): number {
  return overall(scores, (each) => each[forecaster].wasserstein);
}

/** A row of ratios for each series, and their geometric means below each group. */
function ratioTable(results: Result[], header: string[], ratiosOf: (result: Result) => number[]): string {
  const row = (name: string, ratios: number[]): string[] => [name, ...ratios.map((ratio) => ratio.toFixed(3))];
  const rows = [true, false].flatMap((headline) => {
    const group = results.filter((result) => result.headline === headline);
    const means = header.map((_, column) => Math.exp(average(group.map((each) => Math.log(ratiosOf(each)[column])))));
    return [
      ...group.map((each) => row(each.name, ratiosOf(each))),
      row(`**Geometric mean of these ${group.length}**`, means),
    ];
  });
  return markdownTable(["Series", ...header], rows);
}

function coverageTable(results: Result[]): string {
  const header = ["Series", "Levels", "Origins", "80%: mean", "80%: shares", "95%: mean", "95%: shares"];
  const rows = results.map(({ name, series, usual: { scores, forecasts } }) => {
    const held = (coverage: Coverage): string[] =>
      (["mean", "shares"] as const).map(
        (of) => `${(100 * overall(scores, (each) => each.coverage[coverage][of])).toFixed(0)}%`,
      );
    return [
      name,
      series.axes.map(({ levels }) => levels.length).join(" × "),
      forecasts.length,
      ...held("80"),
      ...held("95"),
    ];
  });
  return markdownTable(header, rows);
}

function page(results: Result[]): string {
  const skill = ratioTable(results, ["Tuned smoothing", "Persistence", "Historical mean"], ({ usual }) =>
    BASELINES.map((baseline) => errorOf(usual, "model") / errorOf(usual, baseline)),
  );
  const ablation = ratioTable(results, Object.keys(VARIANTS), ({ usual, variants }) =>
    variants.map((variant) => errorOf(variant, "model") / errorOf(usual, "model")),
  );
  return `# Forecast skill on real series

Each series is [backtested](../../docs/forecasting.md#backtests) with the default settings, 1 to 4 periods ahead, from
every origin in its second half. \`npm run skill -- FOLDER\` rebuilds this page and [scores.csv](scores.csv), which has
every score by horizon, from the files listed under [Data](#data).

Every forecast uses the past alone. The defaults are the same for all series, but were chosen with these data sets in
view, so backtest your own. With a few dozen origins, a difference of a few per cent may be luck.

## Against the baselines

The model's Wasserstein error divided by each baseline's. Below 1, the model wins. The first three series are the long
ones, at their own periods.

${skill}

## Coverage of the intervals

${coverageTable(results)}

## What each term adds

The Wasserstein error with one term switched, divided by the default's. Below 1, the switch helps. Weekly series have
no seasonal term.

${ablation}

## Data

The data belong to their authors and are not distributed with mfgcast.

${markdownTable(["Series", "File", "Credit", "Source on GitHub", "Licence"], CREDITS)}
`;
}

function scoresCsv(results: Result[]): string {
  const rounded = (value: number): number => Number(value.toPrecision(5));
  return recordsToCsv(
    results.flatMap(({ name, usual }) =>
      usual.scores.flatMap((scores) =>
        FORECASTERS.map((forecaster) => ({
          series: name,
          horizon: scores.horizon,
          count: scores.count,
          forecaster,
          ...Object.fromEntries(Object.entries(scores[forecaster]).map(([key, value]) => [key, rounded(value)])),
        })),
      ),
    ),
  );
}

export function skillFiles(results: Result[]): Record<string, string> {
  return { "README.md": page(results), "scores.csv": scoresCsv(results) };
}
