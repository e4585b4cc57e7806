// Usage: npx tsx scripts/games.ts. Fits two games to the real series in ../shared/data, and writes results/games.md.
import { readFileSync, writeFileSync } from "node:fs";
import { average, type Contender, errorsIn, overall } from "../src/forecast/evaluation/scores.js";
import { type Backtest, backtest, type Forecast, forecast, type ReadOptions, readSeries } from "../src/index.js";
import { percent } from "../src/report/forecast/view.js";
import { formatNumber, markdownTable } from "../src/report/text.js";

const GAMES = ["consensus", "learn"];
const HORIZON = 4;
const ORIGINS = 8;
const CASES: [name: string, file: string, options: ReadOptions][] = [
  ["Tweets, by day, 7 bins", "covid-tweets.csv", { bins: [7] }],
  ["Economy Watchers, by month", "economy-watchers.csv", {}],
  ["Favorability, by week", "favorability.csv", {}],
];

interface Result {
  names: [series: string, game: string];
  latest: Forecast;
  seconds: number;
  past: Backtest;
}

const pathOf = (path: string): URL => new URL(`../${path}`, import.meta.url);

async function measure(): Promise<Result[]> {
  const results: Result[] = [];
  for (const [name, file, reading] of CASES) {
    const { series } = await readSeries(readFileSync(pathOf(`../shared/data/${file}`)), reading);
    for (const game of GAMES) {
      const spec = game === "learn" ? game : JSON.parse(readFileSync(pathOf(`examples/${game}.json`), "utf8"));
      const options = { game: spec, horizon: HORIZON };
      const before = process.cpuUsage();
      const latest = await forecast(series, options);
      const seconds = process.cpuUsage(before).user / 1e6;
      results.push({
        names: [name, game],
        latest,
        seconds,
        past: await backtest(series, { ...options, origins: ORIGINS }),
      });
      console.error(`${name}, ${game}: ${results.at(-1)?.past.verdict[0]}`);
    }
  }
  return results;
}

function fitRow({ names, latest: { estimates = {}, fit, status }, seconds }: Result): string[] {
  const unknowns = [estimates.nu, estimates.kappa].map(
    ({ value, standardError }) => `${formatNumber(value, 2)} ± ${formatNumber(standardError, 2)}`,
  );
  const verdict = fit
    ? [`${fit.chiSquared.toFixed(0)} / ${fit.degreesOfFreedom}`, fit.explained ? "yes" : "no"]
    : [status, ""];
  return [...names, ...unknowns, ...verdict, seconds.toFixed(0)];
}

function ratioTo({ past: { scores } }: Result, rival: Contender): number {
  const errorOf = (contender: Contender): number => overall(scores, (each) => errorsIn(each, contender).wasserstein);
  return errorOf("model") / errorOf(rival);
}

function skillRow(result: Result): string[] {
  const { scores, forecasts } = result.past;
  return [
    ...result.names,
    ...(["defaultModel", "smoothing", "persistence"] as const).map((rival) => ratioTo(result, rival).toFixed(2)),
    percent(overall(scores, ({ coverage }) => coverage["80"].shares)),
    percent(overall(scores, ({ coverage }) => coverage["95"].shares)),
    String(forecasts.filter(({ fit }) => fit?.explained).length),
    String(forecasts.filter(({ status }) => status !== "converged").length),
  ];
}

function page(results: Result[]): string {
  const [stated, learnt] = [false, true].map((isLearnt) =>
    results.filter(({ names }) => (names[1] === "learn") === isLearnt),
  );
  const ratios = stated.map((result) => ratioTo(result, "defaultModel"));
  const [typical, ofLearnt] = [stated, learnt].map((some) =>
    Math.exp(average(some.map((result) => Math.log(ratioTo(result, "defaultModel"))))),
  );
  const explained = stated.filter(({ latest }) => latest.fit?.explained).length;
  return `# Stated games on real series

The [example game](../docs/forecasting-games.md#your-own-game) \`consensus\`, with its ν and κ unknown, and \`learn\`, on the default window.
\`npx tsx scripts/games.ts\` writes this page. [The skill page](skill/README.md) credits the data.

Of ${stated.length} series, the example game explains the latest window in ${explained}, and beats the default
model out of sample in ${ratios.filter((ratio) => ratio < 1).length}. As a geometric mean, its error is ${typical.toFixed(2)} times the default model's.
That of \`learn\`, which is averaged with the default model, is ${ofLearnt.toFixed(2)} times.
With ${ORIGINS} overlapping origins a series, a difference of a tenth may be luck.

## The fit to the latest window

A game that is true has a χ² near its degrees of freedom. Where it is not explained, the estimates are those of the nearest
such game, and their standard errors do not allow for its being wrong. Seconds are of CPU time.

${markdownTable(["Series", "Game", "ν", "κ", "χ² / degrees of freedom", "Explained", "Seconds"], results.map(fitRow))}

## Out of sample

The game's Wasserstein error over that of each rival, 1 to ${HORIZON} periods ahead, from the last ${ORIGINS} origins. Below 1, the game wins.

${markdownTable(
  [
    "Series",
    "Game",
    "Default model",
    "Smoothing",
    "Persistence",
    "Shares in the 80% intervals",
    "In the 95%",
    "Origins explained",
    "Not converged",
  ],
  results.map(skillRow),
)}
`;
}

writeFileSync(pathOf("results/games.md"), page(await measure()));
