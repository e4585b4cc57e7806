import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { bystanders, Dice, generate, type Outcome, outcomeOf } from "./generator.js";
import { WRITERS } from "./writers.js";

// FILES=1000 SEED=1000000 npx vitest run any-layout tries more files, and others.
const seeds = Array.from(
  { length: Number(process.env.FILES ?? 150) },
  (_, index) => Number(process.env.SEED ?? 0) + index,
);

it("reads every plain table, and misreads no other without a warning", async () => {
  const found: Record<Outcome, number[]> = { right: [], asked: [], refused: [], warned: [], misread: [] };
  for (const seed of seeds) found[await outcomeOf(generate(seed))].push(seed);
  if (process.env.FILES)
    console.log(
      Object.entries(found)
        .map(([outcome, { length }]) => `${length} ${outcome}`)
        .join(", "),
    );
  expect(found.misread).toEqual([]);
  expect(seeds.filter((seed) => !found.right.includes(seed) && generate(seed).isPlain)).toEqual([]);
  // Asking about everything would never be wrong.
  expect(found.right.length).toBeGreaterThan(0.9 * seeds.length);
});

it("is not moved by one more column that has nothing to do with sentiment", async () => {
  const seriesOf = (rows: unknown[][]) =>
    readSeries(WRITERS.csv(rows)).then(
      ({ series }) => series,
      () => undefined,
    );
  for (const seed of seeds) {
    const { rows, isPlain } = generate(seed);
    if (!isPlain || (rows[0].length > 4 && /^\d{4}-/.test(String(rows[0][1])))) continue;
    const dice = new Dice(-seed);
    const [[name, cell], place] = [dice.pick(bystanders(dice)), dice.between(0, rows[0].length)];
    const wider = rows.map((row, line) => row.toSpliced(place, 0, line === 0 ? name : cell(row, line)));
    expect(await seriesOf(wider), `${name} in file ${seed}`).toEqual(await seriesOf(rows));
  }
});
