import fc from "fast-check";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { expect, it } from "vitest";
import { ReadError } from "../../src/data/read-error.js";
import { readSeries } from "../../src/data/read-series.js";
import type { Series } from "../../src/data/series.js";
import { day, expectSameSeries } from "./tables.js";
import { type Rows, WRITERS } from "./writers.js";

// A forecast depends on the series alone, so the same series is the same forecast.

const RUNS = 200;

const SCALES = [
  "Disapprove|Approve",
  "Wrong track|Right direction",
  "negative|neutral|positive",
  "Bearish|Neutral|Bullish",
  "schlechter|unverändert|besser",
  "Poor|Fair|Good|Excellent",
  "Très mécontent|Plutôt mécontent|Plutôt satisfait|Très satisfait",
  "Strongly disagree|Disagree|Neither agree nor disagree|Agree|Strongly agree",
  "Muy mala|Mala|Regular|Buena|Muy buena",
].map((scale) => scale.split("|"));

class Dice {
  private readonly generator;
  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    for (let roll = 0; roll < 8; roll++) this.between(0, 9);
  }
  between = (low: number, high: number): number => uniformInt(this.generator, low, high);
  pick = <Item>(items: Item[]): Item => items[this.between(0, items.length - 1)];
  shuffled = <Item>(items: Item[]): Item[] =>
    items
      .map((item) => ({ item, key: this.between(0, 1e6) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
}

interface Wave {
  date: string;
  counts: number[];
  size: number;
}

/** A heading, and the cell of a row. */
type Column<Item> = [string, (item: Item, row: number) => unknown];

function dateColumns(dice: Dice): Column<{ date: string }>[] {
  const spelled = (date: string, locale: string): string =>
    new Date(date).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
  const locale = dice.pick(["en-US", "en-GB", "de", "fr", "es", "it", "pt", "nl"]);
  const name = dice.pick(["date", "Date", "Datum", "end_date", "when"]);
  return dice.pick<Column<{ date: string }>[]>([
    [[name, ({ date }) => date]],
    [[name, ({ date }) => spelled(date, locale)]],
    [[name, ({ date }) => `${date} 9:30 AM EST`]],
    [[name, ({ date }) => `Reviewed on ${spelled(date, "en-US")}`]],
    [
      [
        name,
        ({ date }) =>
          `${spelled(new Date(Date.parse(date) - 3 * 864e5).toISOString(), "en-GB")} – ${spelled(date, "en-GB")}`,
      ],
    ],
    ["year", "month", "day"].map((part, index) => [part, ({ date }) => Number(date.split("-")[index])]),
  ]);
}

/** Each has a telling name and an obscure one. */
function strayColumns(dice: Dice): Column<Wave>[] {
  const net = ({ counts, size }: Wave): number => Math.round((100 * (Number(counts.at(-1)) - counts[0])) / size);
  const kinds: Column<Wave>[] = [
    ["id", (_, row) => row + 1],
    ["poll_id", () => dice.between(50_000, 90_000)],
    ["likes", () => dice.between(0, 9) ** 3],
    ["upvotes", () => dice.between(0, 5)],
    ["confidence", () => dice.between(50, 99) / 100],
    ["margin of error", () => dice.between(15, 45) / 10],
    ["version", () => 2],
    ["net", net],
    ["index", (wave) => 100 + net(wave)],
    ["average", () => dice.between(250, 350) / 100],
    ["age", () => dice.between(18, 80)],
    ["source", () => dice.pick(["web", "phone"])],
    ["verified", () => dice.pick(["yes", "no"])],
    ["comment", (_, row) => `Good, or "bad"; who knows after ${row} days`],
  ];
  return dice
    .shuffled(kinds)
    .slice(0, dice.between(0, 4))
    .map(([name, cell], index) => [dice.between(0, 3) > 0 ? name : `x${"qzjk"[index]}`, cell]);
}

function tableOf<Item>(dice: Dice, items: Item[], columns: Column<Item>[]): Rows {
  const order = dice.shuffled(columns);
  const rows = dice.pick([items, items.toReversed(), dice.shuffled(items)]);
  return [order.map(([name]) => name), ...rows.map((item, row) => order.map(([, cell]) => cell(item, row)))];
}

function writeAnyhow(dice: Dice, levels: string[], waves: Wave[]): Rows {
  const [dates, strays] = [dateColumns(dice), strayColumns(dice)];
  const whole = dice.pick([undefined, 1, 100]);
  const amount = ({ counts, size }: Wave, level: number): number =>
    whole ? (whole * counts[level]) / size : counts[level];
  const sizes: Column<Wave>[] = whole
    ? [[dice.pick(["n", "sample_size", "Respondents", "Base"]), ({ size }) => size]]
    : [];
  const affix = dice.pick(["$", "$", whole ? "$_pct" : "n_$", "Q1 $"]);
  const named = levels.map((name, level): Column<Wave> => [affix.replace("$", name), (wave) => amount(wave, level)]);
  const cells = waves.flatMap((wave) => levels.map((_, level) => ({ ...wave, level })));
  const answer: Column<{ level: number }> = [
    dice.pick(["answer", "response", "sentiment", "q1"]),
    ({ level }) => levels[level],
  ];
  const people = cells.flatMap((cell) => Array<typeof cell>(cell.counts[cell.level]).fill(cell));
  const layouts = [
    () => tableOf(dice, waves, [...dates, ...named, ...sizes, ...strays]),
    () =>
      tableOf(dice, cells, [
        ...dates,
        answer,
        [whole ? dice.pick(["pct", "value"]) : "count", (cell) => amount(cell, cell.level)],
        ...sizes,
        ...strays,
      ]),
    () => tableOf(dice, people, [...dates, answer, ...strays]),
    () => {
      const rows = dice.shuffled([...named, ...sizes, ...strays]).map(([name, cell]) => [name, ...waves.map(cell)]);
      return [["answer", ...waves.map(({ date }) => date)], ...rows];
    },
  ];
  if (levels.length === 5) {
    const name = dice.pick(["rating", "stars", "overall", "q1"]);
    layouts.push(() => tableOf(dice, people, [...dates, [name, ({ level }) => level + 1], ...strays]));
  }
  return dice.pick(layouts)();
}

it("reads one series as itself or refuses it, in any layout, order and format, with any stray columns", async () => {
  let refused = 0;
  const property = fc.asyncProperty(fc.noBias(fc.noShrink(fc.nat())), async (seed) => {
    const dice = new Dice(seed);
    const levels = dice.pick(SCALES);
    const waves = Array.from({ length: 12 }, (_, week) => {
      const counts = levels.map(() => dice.between(2, 12));
      return { date: day(7 * week), counts, size: counts.reduce((a, b) => a + b) };
    });
    const truth: Series = {
      axes: [{ name: "sentiment", levels }],
      period: "week",
      observations: waves.map(({ date, counts, size }, step) => ({
        date,
        step,
        shares: counts.map((count) => count / size),
        sampleSize: size,
      })),
    };
    const rows = writeAnyhow(dice, levels, waves);
    const format = dice.pick(Object.keys(WRITERS));
    const outcome = await readSeries(WRITERS[format](rows)).catch((error) => error);
    if (outcome instanceof ReadError) refused++;
    else expectSameSeries(outcome.series, truth);
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS });
  // Refusing everything would never be wrong.
  expect(refused).toBeLessThan(0.1 * RUNS);
});
