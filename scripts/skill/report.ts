import { average, overall } from "../../src/forecast/evaluation/scores.js";
import type { Forecaster, HorizonScores } from "../../src/forecast/types.js";
import { recordsToCsv } from "../../src/report/csv.js";
import { FORECASTERS, percent } from "../../src/report/forecast/view.js";
import { markdownTable } from "../../src/report/text.js";
import { CREDITS, VARIANTS } from "./cases.js";
import type { Result } from "./measure.js";
import { PATH_FIGURES } from "./paths.js";

export type Results = Record<"polls" | "panels" | "series", Result[]>;

/** A row of peers.csv. */
export interface PeerScores {
  series: string;
  count: number;
  arima: number;
  ets: number;
}

const BASELINES = { smoothing: "Tuned smoothing", persistence: "Persistence", historicalMean: "Historical mean" };

function errorOf(scores: HorizonScores[], forecaster: Forecaster = "model"): number {
  return overall(scores, (each) => each[forecaster].wasserstein);
}

function countOf(scores: HorizonScores[]): number {
  return scores.reduce((sum, { count }) => sum + count, 0);
}

/** A row of ratios for each result, then their geometric means. */
function ratioTable(results: Result[], header: string[], ratiosOf: (result: Result) => number[]): string {
  const row = (name: string, ratios: number[]): string[] => [name, ...ratios.map((ratio) => ratio.toFixed(3))];
  const means = (some: Result[]): number[] =>
    header.map((_, column) => Math.exp(average(some.map((each) => Math.log(ratiosOf(each)[column])))));
  const heldOut = results.filter((each) => each.heldOut);
  return markdownTable(
    ["Data", ...header],
    [
      ...results.map((each) => row(each.name + (each.heldOut ? " †" : ""), ratiosOf(each))),
      row(`**Geometric mean of the ${heldOut.length} marked †**`, means(heldOut)),
      row(`**Geometric mean of all ${results.length}**`, means(results)),
    ],
  );
}

/** The model's error over each of some others', and then over each baseline's. */
function skillTable(results: Result[], rivals: string[] = [], errorsOf = (_: Result): number[] => []): string {
  return ratioTable(results, [...rivals, ...Object.values(BASELINES)], (result) => {
    const baselines = Object.keys(BASELINES).map((key) => errorOf(result.scores, key as Forecaster));
    return [...errorsOf(result), ...baselines].map((error) => errorOf(result.scores) / error);
  });
}

function peerErrors({ name, scores }: Result, peers: PeerScores[]): number[] {
  const peer = peers.find(({ series }) => series === name);
  if (peer?.count !== countOf(scores))
    throw new Error(`peers.csv is out of date for ${name}: run scripts/skill-peers.ts.`);
  return [peer.arima, peer.ets];
}

function coverageTable(results: Result[]): string {
  const columns = (["80", "95"] as const).flatMap((coverage) =>
    (["mean", "net", "shares"] as const).map((of) => ({ coverage, of })),
  );
  const rows = results.map(({ name, series, scores }) => [
    series.polls ? `${name}, each poll` : name,
    series.axes.map(({ levels }) => levels.length).join(" × "),
    countOf(scores),
    ...columns.map(({ coverage, of }) => percent(overall(scores, (each) => each.coverage[coverage][of]))),
  ]);
  return markdownTable(
    ["Data", "Levels", "Outcomes", ...columns.map(({ coverage, of }) => `${coverage}%: ${of}`)],
    rows,
  );
}

function page({ polls, panels, series }: Results, peers: PeerScores[]): string {
  const ablation = ratioTable(
    series.filter(({ ablated }) => ablated),
    Object.keys(VARIANTS),
    ({ scores, variants }) => variants.map((variant) => errorOf(variant) / errorOf(scores)),
  );
  const scorable = series.filter(({ paths }) => paths?.every(Number.isFinite));
  return `# Forecast skill on real data

Each file is [backtested](../../docs/forecasting.md#backtests) with the default settings, 1 to 4 periods ahead, from
every origin in its second half. The tables divide the model's Wasserstein error by each rival's: below 1, the model wins.
\`npm run skill -- FOLDER\` rebuilds this page and [scores.csv](scores.csv), which has every score by horizon, from the
files listed under [Data](#data).

Every forecast uses the past alone. The model's constants are the same for all data. They were chosen on the rows
without †, so the marked rows are the fairer guide, though some come from the same surveys as the others. Backtest
your own data: with a few dozen origins, a difference of a few per cent may be luck.

## Pollsters

By week, with \`--pollster\`. Each later poll is forecast, given its pollster. The baselines see the pooled weeks.

${skillTable(polls)}

## Groups

With \`--by\`, over all the groups' forecasts. Smoothing is tuned for each group.

${skillTable(panels, ["Each group alone"], ({ variants }) => variants.map((alone) => errorOf(alone)))}

## Single series

${skillTable(series, ["ARIMA", "ETS"], (result) => peerErrors(result, peers))}

The peers come from R's forecast package 8.20, on the same origins. ARIMA is \`auto.arima\` on each share's centred
log-ratio, and ETS is the best additive \`ets\` on each share. Both may be seasonal, are chosen and fitted again whenever
the history has grown by 5%, and bridge gaps with straight lines. \`npx tsx scripts/skill-peers.ts FOLDER\` rebuilds their
errors in [peers.csv](peers.csv). Nothing else needs R.

## Simulated futures

The continuous ranked probability score of 400 paths of net, four periods long, over that of a Gaussian local level
fitted by maximum likelihood at each origin. Below 1, the model wins. Origins with a gap in those periods are left out.

${ratioTable(scorable, [...Object.keys(PATH_FIGURES), "Paths in the 80% interval"], ({ paths = [] }) => paths)}

## Coverage of the intervals

${coverageTable([...polls, ...panels, ...series])}

## What each term adds

The Wasserstein error with one term switched, divided by the default's. Below 1, the switch helps. Weeks and fortnights
have no seasonal term.

${ablation}

## Data

The data belong to their authors and are not distributed with mfgcast.

${markdownTable(["Data", "Files", "Credit", "Source on GitHub", "Licence"], CREDITS)}
`;
}

function scoresCsv(results: Results): string {
  const rounded = (value: number): number => Number(value.toPrecision(5));
  return recordsToCsv(
    Object.entries(results).flatMap(([kind, some]) =>
      some.flatMap(({ name, scores }) =>
        scores.flatMap((score) =>
          FORECASTERS.map((forecaster) => ({
            kind,
            series: name,
            horizon: score.horizon,
            count: score.count,
            forecaster,
            ...Object.fromEntries(Object.entries(score[forecaster]).map(([key, value]) => [key, rounded(value)])),
          })),
        ),
      ),
    ),
  );
}

export function skillFiles(results: Results, peers: PeerScores[]): Record<string, string> {
  return { "README.md": page(results, peers), "scores.csv": scoresCsv(results) };
}
