import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { ReadError } from "../../src/data/read-error.js";
import { readSeries } from "../../src/data/read-series.js";
import type { Series } from "../../src/data/series.js";
import { day } from "./tables.js";
import { type Rows, WRITERS } from "./writers.js";

// Simulated surveys, written in a random layout, width, sample size, unit, naming, order and format.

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

export class Dice {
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
  /** As written, in the file's unit. */
  amounts: number[];
  declined: number;
  size: number;
}

/** A heading, and the cell of a row. */
type Column<Item> = [string, (item: Item, row: number) => unknown];

export interface Generated {
  rows: Rows;
  format: string;
  /** Nothing but dates, sentiment and sample sizes. */
  isPlain: boolean;
  /** `sampleSize` is NaN where the file cannot tell it. */
  truth: { date: string; shares: number[]; sampleSize?: number }[];
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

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

/** Columns whose names say that they are no sentiment. */
export function bystanders(dice: Dice): Column<unknown>[] {
  return [
    ["id", (_, row) => row + 1],
    ["poll_id", () => dice.between(50_000, 90_000)],
    ["likes", () => dice.between(0, 9) ** 3],
    ["upvotes", () => dice.between(0, 5)],
    ["confidence", () => dice.between(50, 99) / 100],
    ["margin of error", () => dice.between(15, 45) / 10],
    ["version", () => 2],
    ["age", () => dice.between(18, 80)],
    ["duration", () => dice.between(40, 900)],
    ["source", () => dice.pick(["web", "phone"])],
    ["verified", () => dice.pick(["yes", "no"])],
    ["url", (_, row) => `https://example.org/${row}`],
    ["notes", (_, row) => (row % 5 ? "" : "Checked again")],
    ["comment", (_, row) => `Good, or "bad"; who knows after ${row} days`],
  ];
}

/** One in four has a name that says nothing. */
function strayColumns(dice: Dice): Column<Wave>[] {
  const net = ({ amounts }: Wave): number => Math.round((100 * (Number(amounts.at(-1)) - amounts[0])) / sum(amounts));
  const derived: Column<Wave>[] = [
    ["net", net],
    ["index", (wave) => 100 + net(wave)],
    ["average", () => dice.between(250, 350) / 100],
  ];
  return dice
    .shuffled([...bystanders(dice), ...derived])
    .slice(0, dice.pick([0, 0, 1, 2, 4]))
    .map(([name, cell], index) => [dice.between(0, 3) > 0 ? name : `x${"qzjk"[index]}`, cell]);
}

function scaleOf(dice: Dice): { kind: "words" | "points" | "unknown"; levels: string[] } {
  const run = (length: number, name: (index: number) => unknown): string[] =>
    Array.from({ length }, (_, index) => String(name(index)));
  const kind = dice.pick(["words", "words", "points", "unknown"] as const);
  if (kind === "words") return { kind, levels: dice.pick(SCALES) };
  if (kind === "points") {
    const [first, length] = dice.pick([
      [1, 5],
      [1, 7],
      [0, 11],
      [-2, 5],
    ]);
    return { kind, levels: run(length, (index) => first + index) };
  }
  const [stem, first] = [dice.pick(["level", "L", "bin_", "cat ", "c", "V", ""]), dice.between(0, 1)];
  const width = dice.pick([2, 3, 4, 5, 7, 9, 11, 15, 21, 21, 41]);
  return {
    kind,
    levels: run(width, (index) =>
      stem
        ? stem + (first + index)
        : `z${(index + 36).toString(36).replace(/\d/g, (digit) => "ABCDEFGHIJ"[Number(digit)])}q`,
    ),
  };
}

/** A wandering bell, narrow or wide, or two camps. */
function countsOf(dice: Dice, levels: number, sizes: number[]): number[][] {
  const [spread, isSplit] = [dice.pick([0.15, 0.3, 0.6, 2]) + 1 / levels, dice.between(0, 5) === 0];
  let centre = dice.between(-40, 40) / 100;
  return sizes.map((size) => {
    centre += dice.between(-4, 4) / 100;
    const odds = Array.from({ length: levels }, (_, level) => {
      const place = (2 * level) / (levels - 1) - 1;
      return Math.exp(-0.5 * ((isSplit ? Math.abs(place) - 0.8 : place - centre) / spread) ** 2);
    });
    // All but a few hundred people are shared out, and those are drawn.
    const counts = odds.map((each) => Math.floor((Math.max(0, size - 300) * each) / sum(odds)));
    for (let left = size - sum(counts); left > 0; left--) {
      let draw = (dice.between(0, 999_999) / 1e6) * sum(odds);
      let level = 0;
      for (; level < levels - 1 && draw >= odds[level]; level++) draw -= odds[level];
      counts[level]++;
    }
    return counts;
  });
}

function tableOf<Item>(dice: Dice, items: Item[], own: Column<Item>[], others: Column<Item>[]): Rows {
  const order = [...own];
  for (const column of others) order.splice(dice.pick([0, order.length, dice.between(0, order.length)]), 0, column);
  const rows = dice.pick([items, items, items.toReversed(), dice.shuffled(items)]);
  return [order.map(([name]) => name), ...rows.map((item, row) => order.map(([, cell]) => cell(item, row)))];
}

export function generate(seed: number): Generated {
  const dice = new Dice(seed);
  const { kind, levels } = scaleOf(dice);
  const layout = kind === "unknown" ? "wide" : dice.pick(["wide", "wide", "long", "people", "across"]);
  const usual = dice.pick(layout === "people" ? [12, 25, 40] : [20, 50, 80, 100, 105, 130, 400, 1000, 20_000]);
  const swing = dice.pick([0, 3, 20]);
  const sizes = Array.from({ length: dice.pick([8, 12, 30]) }, () =>
    Math.round(usual * (1 + dice.between(-swing, swing) / 100)),
  );
  const counts = countsOf(dice, levels.length, sizes);
  // People's rows cannot show an answer that nobody gives.
  if (layout === "people") counts[0] = counts[0].map((count) => count + 1);
  const [whole, decimals] = layout === "people" ? [] : dice.pick([[], [], [100, 0], [100, 1], [1, 4]]);
  const hasDeclined = kind !== "unknown" && dice.between(0, 3) === 0;
  const gap = dice.pick([1, 7, 14]);
  const waves = counts.map((own, wave): Wave => {
    const declined = hasDeclined ? Math.round((sizes[wave] * dice.between(2, 14)) / 100) : 0;
    const size = sum(own) + declined;
    const written = (count: number): number => (whole ? Number(((whole * count) / size).toFixed(decimals)) : count);
    return { date: day(gap * wave), amounts: own.map(written), declined: written(declined), size };
  });

  const [dates, strays] = [dateColumns(dice), strayColumns(dice)];
  const hasSizes = whole !== undefined && dice.between(0, 2) > 0;
  const size: Column<Wave>[] = hasSizes
    ? [[dice.pick(["n", "sample_size", "Respondents", "Base", "N_RESP"]), ({ size }) => size]]
    : [];
  const names = [...levels, ...(hasDeclined ? [dice.pick(["Don't know", "Refused", "No opinion"])] : [])];
  const amountOf = (wave: Wave, level: number): number => wave.amounts[level] ?? wave.declined;
  const affix = kind === "words" ? dice.pick(["$", "$", whole ? "$_pct" : "n_$", "Q1 $"]) : "$";
  const columns = names.map((name, level): Column<Wave> => [affix.replace("$", name), (wave) => amountOf(wave, level)]);
  const ordered = kind === "unknown" ? columns : dice.pick([columns, columns.toReversed(), dice.shuffled(columns)]);
  const cells = waves.flatMap((wave) => names.map((_, level) => ({ ...wave, level })));
  const answer: Column<{ level: number }> = [
    dice.pick(kind === "words" ? ["answer", "response", "sentiment", "q1"] : ["rating", "score", "answer"]),
    ({ level }) => names[level],
  ];
  const amount: Column<(typeof cells)[number]> = [
    dice.pick(whole ? ["pct", "value", "share"] : ["count", "n", "votes"]),
    (cell) => amountOf(cell, cell.level),
  ];
  const layouts: Record<string, () => Rows> = {
    wide: () => tableOf(dice, waves, ordered, [...dates, ...size, ...strays]),
    long: () => tableOf(dice, cells, [answer, amount], [...dates, ...size, ...strays]),
    people: () =>
      tableOf(
        dice,
        cells.flatMap((cell) => Array(amountOf(cell, cell.level)).fill(cell)),
        [answer],
        [...dates, ...strays],
      ),
    across: () => [
      ["answer", ...waves.map(({ date }) => date)],
      ...[...ordered, ...size, ...strays].map(([name, cell]) => [name, ...waves.map(cell)]),
    ],
  };
  // Counts that come to a little under 100 look just like per cents without their don't-knows.
  const areLikePerCents =
    !whole && layout !== "people" && waves.slice(0, 12).every(({ amounts, size }) => size >= 70 && sum(amounts) <= 103);
  const truth = waves.map(({ date, amounts, size }) => ({
    date,
    shares: amounts.map((each) => each / sum(amounts)),
    sampleSize: areLikePerCents ? Number.NaN : whole ? (hasSizes ? size : undefined) : sum(amounts),
  }));
  const format = dice.pick(Object.keys(WRITERS));
  return { rows: layouts[layout](), format, isPlain: strays.length === 0, truth };
}

function agrees({ observations }: Series, truth: Generated["truth"]): boolean {
  return (
    observations.length === truth.length &&
    truth.every(({ date, shares, sampleSize }, step) => {
      const found = observations[step];
      const isSameSize = Number.isNaN(sampleSize) || found.sampleSize?.toFixed(6) === sampleSize?.toFixed(6);
      const areSame =
        found.shares.length === shares.length &&
        shares.every((share, level) => Math.abs(share - found.shares[level]) < 1e-9);
      return found.date === date && isSameSize && areSame;
    })
  );
}

export type Outcome = "right" | "asked" | "refused" | "warned" | "misread";

/** `warned` is a misreading with a warning, and `asked` a refusal that offers choices. */
export async function outcomeOf({ rows, format, truth }: Generated, read = readSeries): Promise<Outcome> {
  try {
    const { series, warnings } = await read(WRITERS[format](rows));
    return agrees(series, truth) ? "right" : warnings.length > 0 ? "warned" : "misread";
  } catch (error) {
    if ((error as Error).name !== "InputError") throw error;
    return (error as ReadError).choices.length > 0 ? "asked" : "refused";
  }
}
