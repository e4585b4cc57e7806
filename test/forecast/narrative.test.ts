import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { forecast } from "../../src/forecast/forecast.js";
import { headlineOf, summaryOf } from "../../src/forecast/narrative/summary.js";
import { trackRecordSentence } from "../../src/forecast/narrative/track-record.js";
import { periodName } from "../../src/forecast/narrative/words.js";
import type { ForecastOptions } from "../../src/forecast/options.js";
import { forecastReport } from "../../src/report/forecast/report.js";
import { csv, day } from "../data/tables.js";
import { madeUpBacktest } from "../report/forecast/fixture.js";
import { simulatedPanel, simulatedPolls, tableOf } from "./simulated.js";

const month = (index: number): string => new Date(Date.UTC(2021, index)).toISOString().slice(0, 10);
/** Of 1,000 people, 400 neutral, with this net in points. */
const counts = (net: number): number[] => [300 - 5 * net, 400, 300 + 5 * net];
/** About the sampling noise of such a survey. */
const wobble = (index: number): number => [0, 2, -2, 1, -3, 3, -1][index % 7];

async function forecastOfNets(nets: number[], options?: ForecastOptions) {
  const table = csv([["date", "bad", "neutral", "good"], ...nets.map((net, index) => [month(index), ...counts(net)])]);
  return forecast((await readSeries(table)).series, { seasonal: false, ...options });
}

/** The figures in a sentence, less those of its dates. */
function figuresIn(sentence: string): number[] {
  const figures = sentence.replace(/(\d+ )?[A-Z][a-z]+ \d{4}/g, "").match(/[−+]?\d+(\.\d+)?/g) ?? [];
  return figures.map((figure) => Number(figure.replace("−", "-")));
}

const inPoints = (net: number) => expect.toSatisfy((shown: number) => Math.abs(shown - 100 * net) <= 0.0501);
const calm = Array.from({ length: 35 }, (_, index) => 10 + wobble(index));

describe.each([
  [
    "a rise",
    40,
    /^Net sentiment rose 31.0 points in December 2023/,
    /\+40.0: a surprise, well above .* up 31.0 points from November 2023, which is more than the noise/,
  ],
  [
    "a fall",
    -20,
    /^Net sentiment fell 29.0 points in December 2023/,
    /−20.0: a surprise, well below .* down 29.0 points from November 2023, which is more than the noise/,
  ],
  [
    "no change",
    11,
    /^Net sentiment stands at \+\d+.\d; no clear change is ahead$/,
    /\+11.0: in line with .* up 2.0 points from November 2023, which is within the noise/,
  ],
])("after %s", async (_, last, headline, wave) => {
  const result = await forecastOfNets([...calm, last]);
  // The same jump, once it has lasted.
  const lasting = await forecastOfNets([...calm.slice(0, 32), last - 1, last + 2, last - 2, last]);
  const { summary = [], latest, outlook, periods } = result as Required<typeof result>;

  it("the headline and the latest wave say what the data hold", () => {
    expect(headlineOf(result)).toMatch(headline);
    expect(summary[1]).toMatch(wave);
    expect(figuresIn(summary[1])[1]).toEqual(inPoints(latest.expected.net));
  });

  it("the level is the history's, against that of a year before", () => {
    const { history = [], summary = [] } = lasting;
    const [now, then] = [history[35], history[23]];
    const [net, positive, negative, ...change] = figuresIn(summary[0]);
    expect([net, positive, negative]).toEqual([
      inPoints(now.net),
      ...[2, 0].map((at) => Math.round(100 * now.shares[at])),
    ]);
    expect(change).toEqual(last === 11 ? [] : [inPoints(Math.abs(now.net - then.net))]);
    expect(summary[0]).toMatch(
      last === 11 ? "no clear change since December 2022" : `${last > 0 ? "higher" : "lower"} than in December 2022`,
    );
  });

  it("the outlook is the last period's", () => {
    const { net, intervals } = periods[3];
    expect(summary[2]).toContain("forecast for April 2024");
    expect(figuresIn(summary[2]).slice(-4)).toEqual([inPoints(net), 80, ...intervals[80].net.map(inPoints)]);
    const chance = /A fall/i.test(summary[2]) ? 1 - outlook.chanceOfRise : outlook.chanceOfRise;
    expect(Math.abs((figuresIn(summary[2]).at(-5) as number) - 100 * chance)).toBeLessThanOrEqual(1);
  });
});

it.each([
  [1.5, /^A rise is likely/, /is up since .*a rise is likely next/],
  [-1.5, /^A fall is likely/, /is down since .*a fall is likely next/],
])(
  "a steady trend of %s points a month is told, though no single move is more than noise",
  async (slope, next, headline) => {
    const result = await forecastOfNets(
      Array.from({ length: 50 }, (_, index) => Math.round(slope * (index - 25))),
      { horizon: 8 },
    );
    expect(result.summary?.[1]).toContain("within the noise");
    expect(result.summary?.[2]).toMatch(next);
    expect(headlineOf(result)).toMatch(headline);
  },
);

it("tells of a dip on the way, and of the first chance asked", async () => {
  const nets = calm.map((net, index) => (index === 10 || index === 22 ? net - 40 : net));
  const events = [{ name: "tax", dates: [10, 22, 36].map(month) }];
  const { summary = [], periods, chances = [] } = await forecastOfNets(nets, { events, chances: ["net < -30"] });
  expect(summary[2]).toMatch(/^A dip to .* is likely in January 2024; after that, the forecast for March 2024/);
  expect(figuresIn(summary[2])[0]).toEqual(inPoints(periods[1].net));
  expect(summary[3]).toBe(
    `The chance of net < -30 at least once by March 2024 is ${Math.round(100 * chances[0].ever)}%.`,
  );
});

it("tells of a peak and a dip in their order", async () => {
  const result = await forecastOfNets(calm);
  const periods = result.periods.map((period, index) => ({ ...period, net: [0.1, 0.4, -0.1, 0.2][index] }));
  expect(summaryOf({ ...result, periods })[2]).toMatch(
    /^A peak of \+40.0 is likely in January 2024, then a dip to −10.0 in February 2024; after that/,
  );
});

it("says when the underlying level has not followed a surprise", async () => {
  const result = await forecastOfNets([...calm, 40]);
  const withLevel = (net: number) => ({ ...result, history: result.history?.map((past) => ({ ...past, net })) });
  expect([summaryOf(withLevel(0.15))[1], headlineOf(withLevel(0.15))].join()).toMatch(/one-off.*one-off/);
  expect([summaryOf(withLevel(0.35))[1], headlineOf(withLevel(0.35))].join()).not.toContain("one-off");
});

it("names the groups that moved the total", async () => {
  const lastNets = { North: -30, South: 10, West: 16 };
  const rows = Object.entries(lastNets).flatMap(([name, last]) =>
    [...calm, 10, last].map((net, index) => [month(index), name, ...counts(net)]),
  );
  const { groups = [] } = await readSeries(csv([["date", "region", "bad", "neutral", "good"], ...rows]), {
    by: "region",
  });
  // Each is a third of the sample: −40 / 3 and +6 / 3.
  expect((await forecast(groups)).summary?.[2]).toBe(
    "In points, that move came most from North (−13.3), while West (+2.0) went the other way.",
  );
});

it("speaks of the Net Promoter Score on a scale of 0 to 10, where net sentiment would miss the move", async () => {
  // At the end, 200 of one shop's 1,000 go from 9 to 7. All stay above the middle.
  const rows = ["A", "B"].flatMap((shop) =>
    calm.map((net, index) => {
      const moved = shop === "A" && index === 34 ? 200 : 0;
      return [month(index), shop, 20, 20, 20, 20, 20, 50, 50, 300 + moved - net, 100, 300 - moved + net, 100];
    }),
  );
  const levels = Array.from({ length: 11 }, (_, level) => `score_${level}`);
  const { groups = [] } = await readSeries(csv([["date", "shop", ...levels], ...rows]), { by: "shop", levels });
  const result = await forecast(groups, { seasonal: false });
  const [level, wave, movers, outlook] = result.summary as string[];
  expect(level).toMatch(/^The Net Promoter Score over 2 groups stands at .* promoters, 20% detractors/);
  expect(wave).toMatch(/gave \+10.9: a surprise.* down 10.4 points .* more than the noise/);
  expect(movers).toBe("In points, that move came most from A (−10.2) and B (−0.2).");
  expect(figuresIn(outlook).at(-4)).toEqual(inPoints((result.total?.periods[3].nps as number) / 100));
  // Sampling alone: the score's variance is 0.41 + 0.2 − 0.21² for each of 2,000 people, in two waves.
  const [low, high] = result.total?.latest?.npsChange?.intervals[95] ?? [];
  expect((high as number) - (low as number)).toBeGreaterThan(0.8 * 2 * 1.96 * Math.sqrt((2 * 0.566) / 2000));
  expect((high as number) - (low as number)).toBeLessThan(0.2);
});

it("does not stand behind a forecast that failed, nor one from few periods", async () => {
  const result = await forecastOfNets(calm.slice(0, 7));
  expect(summaryOf(result)[2]).toMatch(/with only 7 months of data, that range is rough\.$/);
  expect(summaryOf({ ...result, status: "stalled" })[2]).toMatch(/do not rely on it\.$/);
  expect(headlineOf({ ...result, status: "stalled" })).not.toContain(";");
});

it.each([
  [3, 0.001, /^Tried from 3 past dates only, it cannot yet be judged/],
  [
    12,
    0.0015,
    /beat the best simple rule, a moving average, with 50% less error; on so few dates, that may be luck\.$/,
  ],
  [40, 0.00303, /were about as accurate as the best simple rule, a moving average\.$/],
  [40, 0.004, /lost to the best simple rule, a moving average, which had 25% less error\.$/],
])(
  "a backtest of %i origins, with an error of %f against 0.003, gives its verdict or none",
  (origins, error, sentence) => {
    const tested = madeUpBacktest(origins);
    for (const { model } of tested.scores) model.rankedProbability = error;
    expect(trackRecordSentence(tested)).toMatch(sentence);
  },
);

it("is two to six whole sentences on any series", async () => {
  const nets = fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 6, maxLength: 15 });
  const property = fc.asyncProperty(nets, fc.integer({ min: 1, max: 5 }), async (nets, horizon) => {
    const { summary = [] } = await forecastOfNets(nets, { horizon });
    expect(summary).toHaveLength(4);
    for (const sentence of summary) expect(sentence).toMatch(/^(?!.*(NaN|undefined|[−+]0\.0\b| {2}))[A-Z].*\.$/);
  });
  await fc.assert(property, { seed: 1, numRuns: 12, examples: [[[0, 0, 0, 0, 0, 0], 1]] });
});

it("names each kind of period", () => {
  const names = (["day", "week", "month", "quarter", "half-year", "year"] as const).map((period) =>
    periodName("2024-07-01", period),
  );
  expect(names.join("; ")).toBe(
    "1 July 2024; the week of 1 July 2024; July 2024; Q3 2024; the second half of 2024; 2024",
  );
});

const stars = Array.from({ length: 60 }, (_, index) => [day(index), [1, 1, 5, 1, 2, 1, 4, 1][index % 8]]);

it.each<[string, string, ReadOptions, RegExp]>([
  [
    "a tracker",
    csv([["date", "slightly_worse", "same", "slightly_better"], ...calm.map((net, i) => [month(i), ...counts(net)])]),
    {},
    /The latest figures/,
  ],
  [
    "polls",
    tableOf(simulatedPolls({ days: 30, pollsters: 4, seed: 1 }).rows, "firm"),
    { pollster: "firm" },
    /each pollster's lean.*The latest polls/,
  ],
  [
    "a panel",
    tableOf(simulatedPanel({ weeks: 24, groups: 3, seed: 1 }), "region"),
    { by: "region", where: ["region!=G2"] },
    /rows where region is not G2.*came most from G\d/,
  ],
  [
    "sparse reviews",
    csv([["date", "stars"], ...stars]),
    { range: [[1, 5]] },
    /average \d\.\d\d on the scale of 1 to 5.*too few answers/,
  ],
])(
  "the report on %s opens with what happened and what next, and no word of solvers or scores",
  async (_, table, options, own) => {
    const reading = await readSeries(table, { ...options, name: "mood.csv" });
    const data = (reading.groups ?? reading.series) as typeof reading.series;
    const page = await forecastReport(reading, await forecast(data), await backtest(data, { origins: 3 }), {
      title: "A <b>title",
    });
    const plain = (markup: string): string =>
      markup
        .replace(/<[^>]+>/g, " ")
        .replaceAll("&#39;", "'")
        .replace(/\s+/g, " ");
    const opening = plain(page.slice(page.indexOf("<h1>"), page.indexOf("</figure>")));
    expect(opening).toMatch(/^ A &lt;b&gt;title Data: mood.csv.*stands at.*the forecast for .*cannot yet be judged/);
    expect(opening).toMatch(own);
    expect(opening).not.toMatch(/solver|score|trust|wasserstein|converge|_/i);
    expect(plain(page.slice(page.indexOf("<h1>"), page.indexOf("<h2>How the data")))).not.toMatch(/_|--|beats/);
  },
);
